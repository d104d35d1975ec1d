"""Direction and unit, wherever and however a file states them."""

import pytest
from userfile.samples import by_well, levels, record, scaled, table

from gwurt.sources.userfile.headings import Quantity, Role, interpret

DATES, DEPTHS = record(middle=3)
TURNED, IN_CM = scaled(DEPTHS, -1), [round(100 * depth) for depth in DEPTHS]
DEPTH_HEADINGS = """
Water level (m below top of casing) | Level [m below lid] | water level, feet below measuring point
WL (mbTOC) | SWL m bTOC | Level (m BMP) | level_mbgl | GWL (ft bls) | Level (m b.g.l.) | Water level (mbmp)
Level (m below datum) | Reading (m beneath well cap) | Water table below flange | Head (cm under pipe rim)
Below collar (m) | Level mbRP | Wasserstand (m unter Schachtdeckel) | GW-Stand [m u. POK] | Wasserstand muGOK
Messwert [cm u. MP] | WSP m u.Gel. | Wasserspiegel unterhalb Brunnenkopf | Wasserstand u. ROK
Wasserstand [m u. Bezugspunkt] | Stand (m unter OKT) | Wasserstand u. Deckel [m]
Grundwasserstand unter Rohroberkante | Ruhewasserspiegel m. u. T. | Wert (m u. Sebakappe)
Stand (cm onder bovenkant buis) | Waterstand (m beneden deksel) | Grondwaterstand (cm-mv) | Stand (m -bkpb)
Peil (m o. mv) | Waterstand onder kop peilbuis (cm) | Meting (m-ref) | Stand (m onder NAP)
Level (m below sea level) | Niveau (m sous le sol) | Niveau d'eau sous repère (m)
Niveau (m en dessous du tubage) | Profondeur de la nappe (m) | Niveau piézométrique (m sous TN)
Mesure (cm sous la dalle) | Niveau (m ss sol) | Prof. eau (m) | Dip (m)
Profondeur/repère (m) | Niveau (m s. sol) | Level (m b.s.) | Lichtlotmessung [m] | Profundidad del agua (m)
Soggiacenza (m) | Nivel (m bajo brocal) | Livello (m sotto p.c.) | Głębokość zwierciadła (m)
"""
LEVEL_HEADINGS = """
Wasserstand [m u. NN] | Wasserstand muNN | GW-Stand (m ü. M.) | Wasserstand [m ü.A.] | Wasserstand [m u.A.]
Level (mAOD) | Cote NGF (m) | Niveau (m NGF) | Peil (mTAW) | Water level (m above sensor) | Wasserstand B (cm)
Level (m) B West | Wasserstand über Sohle (m) | Niveau de la nappe souterraine | Waterhoogte (cm)
Head [m+ref] | Niveau Aulnay-sous-Bois (m) | Validated level (m) | Water level (ft NAVD88)
Water depth above sensor (m)
"""
OTHER_HEADINGS = """
Température (°C) | Wassertemperatur | T | Rohroberkante [m NHN] | Pipe height (m) | Top of casing (mAOD)
Buishoogte | Bovenkant peilbuis (m NAP) | Hoogte meetpunt | Altitude du repère (m NGF)
Einhängetiefe [m u. ROK] | Höhe Messpunkt | Filter top (m below ground) | EC (µS/cm)
Profondeur du forage (m) | Luftdruck | Battery (V) | Reference level (m)
"""


def listed(headings):
    return [heading.strip() for line in headings.strip().splitlines() for heading in line.split("|")]


@pytest.mark.parametrize(
    ("headings", "expected"),
    [(DEPTH_HEADINGS, Quantity.DEPTH), (LEVEL_HEADINGS, Quantity.LEVEL)],
    ids=["depths", "levels"],
)
def test_the_direction_of_a_heading(headings, expected):
    said = {heading: interpret(heading) for heading in listed(headings)}
    wrong = {text: h for text, h in said.items() if h.quantity != expected or h.role != Role.MEASURE}
    assert not wrong


def test_headings_of_other_things():
    assert [heading for heading in listed(OTHER_HEADINGS) if interpret(heading).role != Role.OTHER] == []


@pytest.mark.parametrize(
    "name", ["Unter den Linden", "Onder de Toren", "Neuilly-sous-Clermont", "Unterbach", "U 12"]
)
def test_a_place_is_no_direction(name):
    assert (interpret(name).role, interpret(name).quantity) == (Role.UNKNOWN, None)


@pytest.mark.parametrize(
    ("notes", "heading"),
    [
        ("Alle Angaben in cm unter Rohroberkante", "Wasserstand"),
        ("Einheit: cm u. MP", "Grundwasserstand"),
        ("Grundwasserstände Oedt\nEinheit;cm unter Gelände", "Wert"),
        ("Unité : cm sous le repère", "Niveau"),
        ("Eenheid: cm\nReferentie: maaiveld", "Stand"),
        ("Units: centimetres\nReference: top of casing", "Reading"),
        ("# h: depth to water in cm\n# z: level in m above sea level", "h"),
        ("Column w2 is the depth in cm", "w2"),
        ("Geländehöhe: 35,2 m NHN, Werte: cm u. GOK", "Wert"),
        ("Oedt: Flurabstand in Zentimetern", "Messwert"),
    ],
)
def test_notes_give_the_unit_and_the_direction(read, notes, heading):
    assert levels(read(f"{notes}\n" + table(f"date;{heading}", DATES, IN_CM))) == TURNED


@pytest.mark.parametrize(
    ("notes", "heading"),
    [
        ("# dtw: depth in cm below ground\n# wl: water level in m", "wl"),
        ("#  lev_va   Water level in feet below land surface", "value"),
        ("Abstich = Tiefe in cm unter Messpunkt", "Wasserstand"),
        ("Filter in m unter Gelände", "Wasserstand"),
        ("The logger hangs 12 m below the top of the casing", "Level"),
        ("Grundwasserstand Brunnen Unter den Linden", "Wert"),
        ("Niederschlag in mm", "Wert"),
    ],
)
def test_a_note_on_something_else_is_silent(read, notes, heading):
    assert levels(read(f"{notes}\n" + table(f"date;{heading}", DATES, DEPTHS))) == DEPTHS


def test_a_legend_speaks_only_for_its_column(read):
    other = record(1)[1]
    file = read("Bokel: cm unter GOK\n" + table("Datum;Bokel;Oedt", DATES, IN_CM, other))
    assert by_well(file) == {"Bokel": TURNED, "Oedt": other}
    text = "# c1 = temperature\n# c2 = level in m\n" + table("date;c1;c2", DATES, DEPTHS, other)
    assert levels(read(text)) == other


@pytest.mark.parametrize(
    ("heading", "unit", "factor"),
    [
        ("Einheit", "cm", 100),
        ("EENHEID_CODE", "mm", 1000),
        ("Unité", "centimètres", 100),
        ("unit_of_measure", "ft", 1 / 0.3048),
        ("Dim.", "cm NAP", 100),
        ("", "cm", 100),
    ],
)
def test_a_column_of_units(read, heading, unit, factor):
    text = table(f"date;value;{heading}", DATES, scaled(DEPTHS, factor), [unit] * 60)
    assert levels(read(text)) == pytest.approx(DEPTHS, abs=1e-4)


def test_the_unit_may_change_from_row_to_row(read):
    text = table("date;level;unit", DATES, IN_CM[:30] + DEPTHS[30:], ["cm"] * 30 + ["m"] * 30)
    assert levels(read(text)) == DEPTHS


@pytest.mark.parametrize(
    "values", [IN_CM, scaled(DEPTHS, 1000), scaled(DEPTHS, 100, 0.5)], ids=["cm", "mm", "logger"]
)
def test_values_that_cannot_be_metres_need_a_unit(read, refusal, values):
    text = table("Datum;Stand", DATES, values)
    assert "--unit" in refusal(text)
    assert levels(read(text, unit="m")) == values


def test_a_well_drawn_down_by_a_mine_is_in_metres(read):
    drawn = [round(level - 0.3 * place, 2) for place, level in enumerate(record()[1])]
    file = read(table("Datum;Stand", DATES, drawn))
    assert (levels(file), file.doubts) == (drawn, {})
