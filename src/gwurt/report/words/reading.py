"""How a user's file was read, and what in it needs a look."""

from gwurt.report.formatting import format_count, format_date, listing, shortened
from gwurt.report.language import _, ngettext
from gwurt.report.words.sentences import sentence

LONGEST_QUOTE = 60
Key = str | int  # a column's heading, or its number if it has none
Tally = list[tuple[str, int]]


def _quoted(text: str) -> str:
    return _('"{text}"').format(text=shortened(text, LONGEST_QUOTE))


def _columns(keys: list[Key], count: int = 0, most: int = 6) -> str:
    shown = [
        _quoted(key) if isinstance(key, str) else _("column {number}").format(number=key)
        for key in keys[:most]
    ]
    rest = (count or len(keys)) - len(shown)
    return listing([*shown, *([_("{count} more").format(count=format_count(rest))] if rest else [])])


def _tallied(marks: Tally) -> str:
    return listing([f"{_quoted(mark)} ({format_count(count)})" for mark, count in marks])


@sentence
def level_axis(datum: str = "", from_ground: bool = False) -> str:
    if from_ground:
        return _("Level relative to ground (m)")
    return _("Level ({unit})").format(unit=f"m {datum}".strip())


@sentence
def sheet_read(name: str) -> str:
    return _("Sheet {name}.").format(name=_quoted(name))


@sentence
def text_encoding(name: str) -> str:
    return _("Text read as {encoding}.").format(encoding=name)


@sentence
def known_layout(name: str) -> str:
    return _("Layout: {provider}.").format(provider=name)


@sentence
def time_runs_across() -> str:
    return _("Time runs across the rows.")


@sentence
def undated_rows(count: int) -> str:
    return ngettext(
        "Skipped {count} row without a date, such as a comment or a total.",
        "Skipped {count} rows without a date, such as comments or totals.",
        count,
    ).format(count=format_count(count))


@sentence
def dates_from(columns: list[Key]) -> str:
    return _("Dates from {columns}.").format(columns=_columns(columns))


@sentence
def date_order(order: str) -> str:
    return {
        "dmy": _("The day comes first."),
        "mdy": _("The month comes first."),
        "ymd": _("The year comes first."),
    }[order]


@sentence
def order_by_rhythm() -> str:
    return _("Only that gives a regular series.")


@sentence
def order_by_dots() -> str:
    return _("That is usual with dots.")


@sentence
def day_numbers(from_1904: bool) -> str:
    if from_1904:
        return _("They are spreadsheet day numbers, in this workbook's 1904 system.")
    return _("They are spreadsheet day numbers.")


@sentence
def short_years(first: int, last: int) -> str:
    return _("Two-digit years are taken as {first} to {last}.").format(first=first, last=last)


@sentence
def annual_by_year(column: Key, written: str, year: int) -> str:
    if written == str(year):
        return _("Annual values, years from {column}.").format(column=_columns([column]))
    return _("Annual values, years from {column}: {written} is the year {year}.").format(
        column=_columns([column]), written=written, year=year
    )


@sentence
def annual_by_date(date: str, year: int) -> str:
    return _("One date a year, so these are annual values: {date} is the year {year}.").format(
        date=format_date(date), year=year
    )


@sentence
def values_from(columns: list[Key], count: int) -> str:
    if count == 1:
        return _("Values from {column}.").format(column=_columns(columns))
    return _("Values from {count} columns, one for each well: {columns}.").format(
        count=format_count(count), columns=_columns(columns, count)
    )


@sentence
def wells_from(column: Key) -> str:
    return _("Wells from {column}.").format(column=_columns([column]))


@sentence
def twin_column(column: Key, twin: Key, mirrored: bool) -> str:
    text = (
        _("{column} mirrors {twin}, so they are one well.")
        if mirrored
        else _("{column} moves exactly as {twin} does, so they are one well.")
    )
    return text.format(column=_columns([column]), twin=_columns([twin]))


@sentence
def columns_not_used(columns: list[Key]) -> str:
    return _("Not used: {columns}.").format(columns=_columns(columns))


@sentence
def other_parameters(count: int, names: list[Key]) -> str:
    return ngettext("Left out {count} row of {names}.", "Left out {count} rows of {names}.", count).format(
        count=format_count(count), names=_columns(names)
    )


@sentence
def decimal_mark(mark: str) -> str:
    return (
        _("The comma is taken as the decimal mark.")
        if mark == "comma"
        else _("The point is taken as the decimal mark.")
    )


@sentence
def values_mean(
    unit: str | None, datum: str, from_ground: bool, turned: bool, negative: bool, columns: list[Key]
) -> str:
    if turned:
        text = _("Depths in {unit}, turned over so that falling means less water.")
    else:
        text = _("Levels relative to ground in {unit}.") if from_ground else _("Levels in {unit}.")
    sentences = [f"{_columns(columns)}:"] if columns else []
    sentences.append(text.format(unit=f"{unit or 'm'} {datum}".strip()))
    if unit != "m":
        sentences.append(_("They are converted to m.") if unit else _("No unit is given."))
    if turned and negative:
        sentences.append(_("Most depths are negative, which puts the water above ground."))
    return " ".join(sentences)


@sentence
def marked_readings(marks: Tally, kept: bool) -> str:
    text = (
        _("Kept, as asked, the readings marked {marks}.")
        if kept
        else _("Left out the readings marked {marks}; `marked: keep` keeps them.")
    )
    return text.format(marks=_tallied(marks))


@sentence
def unknown_marks(column: Key, marks: Tally) -> str:
    return _(
        "Readings with unknown marks in {column} stayed in: {marks}. `reject` leaves a mark out."
    ).format(column=_columns([column]), marks=_tallied(marks))


@sentence
def missing_values(count: int, marks: list[Key]) -> str:
    text = (
        ngettext(
            "Dropped {count} missing value ({marks}).", "Dropped {count} missing values ({marks}).", count
        )
        if marks
        else ngettext("Dropped {count} missing value.", "Dropped {count} missing values.", count)
    )
    return text.format(count=format_count(count), marks=_columns(marks))


@sentence
def exact_repeats(count: int) -> str:
    return ngettext("Dropped {count} exact repeat.", "Dropped {count} exact repeats.", count).format(
        count=format_count(count)
    )


@sentence
def other_values(count: int, rule: str | None) -> str:
    found = ngettext(
        "{count} value shares its time with another.", "{count} values share their time with another.", count
    )
    how = {
        None: _("They are averaged, as the clocks went back."),
        "mean": _("They are averaged."),
        "first": _("The first counts."),
        "last": _("The last counts."),
    }
    return f"{found.format(count=format_count(count))} {how[rule]}"


@sentence
def slips(count: int, named: list[tuple[str, str]], left_out: bool) -> str:
    """A value is shown as the file has it, so that it can be searched for."""
    readings = [_("{value} on {date}").format(value=value, date=format_date(date)) for date, value in named]
    if count > len(named):
        readings.append(_("{count} more").format(count=format_count(count - len(named))))
    text = (
        _(
            "Left out as a slipped decimal point or a code for no reading: {readings}. `marked: keep` keeps such values."
        )
        if left_out
        else _("Check what lies far from the other readings, and stayed in: {readings}.")
    )
    return text.format(readings=listing(readings))


@sentence
def slips_left_out(count: int) -> str:
    return ngettext("Left out {count} slip.", "Left out {count} slips.", count).format(
        count=format_count(count)
    )


@sentence
def hardly_metres() -> str:
    return _("No unit is given, and these values move very far for metres. If they are not, set `unit`.")


@sentence
def readings_used(count: int, dry: int) -> str:
    used = ngettext("Used {count} reading.", "Used {count} readings.", count).format(
        count=format_count(count)
    )
    if not dry:
        return used
    noted = ngettext(
        "{count} dry reading is noted as dry, and never averaged in.",
        "{count} dry readings are noted as dry, and never averaged in.",
        dry,
    )
    return f"{used} {noted.format(count=format_count(dry))}"
