"""What a German, Dutch or English column heading says."""

import re
import unicodedata
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache


class Role(Enum):
    DATE = auto()
    CLOCK = auto()
    YEAR = auto()
    WATER_YEAR = auto()
    MONTH = auto()
    DAY = auto()
    STATION = auto()
    LABEL = auto()  # "id" or "name": of the well, or of the row
    SCREEN = auto()  # one of several filters in a borehole
    PARAMETER = auto()  # says in each row what the value is
    REMARK = auto()
    MEASURE = auto()  # a level or a depth
    VALUE = auto()  # a number, of who knows what
    OTHER = auto()  # known to be none of these
    UNKNOWN = auto()  # such as a well's name


class Quantity(Enum):
    LEVEL = auto()
    DEPTH = auto()
    FROM_GROUND = auto()  # measured from the ground, without a word on the direction
    ABOVE_GROUND = auto()
    UNCLEAR = auto()


TIME_ROLES = {Role.DATE, Role.CLOCK, Role.YEAR, Role.WATER_YEAR, Role.MONTH, Role.DAY}
METRES_PER_UNIT = {"m": 1.0, "dm": 0.1, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "inch": 0.0254}

_WELL = (
    r"(?:grundwasser|gw ?)?mess?stellen?|mst|gwm|brunnen|pegel|stations?|well|site|borehole|bore|piezometer"
    r"|peilbuis|put|locatie|location|standort|meetlocatie|gmw|nitg"
)
_ID = r"id|nr|no|nummer|number|code|kennung|name|naam|bezeichnung"
_GROUND = (
    r"(?:gok|gel|gelae?nde\w*|flur|mp|mph|mpk|mess?punkt\w*|rok|pok|rohr\w*|mv|maaiveld|meetpunt|bkb"
    r"|bovenkant \w+|(?:ground|land)(?: surface| level)?|surface|gl|toc|top of casing|measuring point)\b"
)
_DATUM = r"\b(?:m|cm)?(?:ue?)?(nhn|nn|nap|taw|asl|amsl|msl|aod|navd|ngvd)\d*\b|\b(sea level)"
_BELOW = rf"\b(?:[cm]?m ?)?(?:u|unter|below|onder|beneden|minus) ?(?:the )?{_GROUND}|\b(?:m|ft)?b(?:gl|gs|ls|toc)\b"
_ABOVE = rf"\b(?:[cm]?m ?)?(?:ue|ueber|uber|above|boven|plus) ?(?:the )?{_GROUND}|\bm?agl\b"
_FROM = rf"\b(?:[cm]?m|ft|t o v|tov|rel|relative to|from|bezogen auf|zu|ab) {_GROUND}"
_DEPTH = r"abstich|flurabst|tiefe|diepte|depth|\b(?:dtw|dtgw|wtd|drawdown|absenkung)\b"
_WATER_DEPTH = r"(?:^| )(?:wasser|water) ?(?:tiefe|depth|diepte)"
_LEVEL = (
    r"(?<!ab)st(?:and|aende)(?:en)?\b|wasserst|spiegel|level|stijghoogte|peil\b|(?:water|wasser|gw) ?(?:table|elev|hoe?he)"
    r"|\b(?:head|heads|gwl|gws|wl|wsp|wst|gw|groundwater|grundwasser|grondwater)\b"
)
_OTHER = (
    r"temp(?:eratur|erature|eratuur)?\b|leitf|conductiv|geleid|niederschlag|neerslag|precip|verdamp|verdunst|evap"
    r"|druck\b|pressure|druk\b|batter|abfluss|discharge|debiet|nitra|chlorid|entnahme|foerder|pumping|^gelae?nde"
    r"|mess?punkt ?(?:hoe?he|[cm]?m\b)|rohrober|sohl|ausbau|endteufe|koordinat|coordina|rechtswert|hochwert|aktual|maaiveld"
    r"|(?:brunnen|filter|sensor|einbau|well|screen) ?(?:tiefe|depth|diepte)|anzahl|aantal|beobachter|waarnemer"
    r"|\bground\b(?! water)|(?<!water )\bsurface|\b(?:gok|mph|rok|ph|ec|lf|rain|rainfall|lat|lon|latitude|longitude"
    r"|easting|northing|e32|n32|count|sl nr|lfd|index|observer|methode?|updated|modified|exported|created|std|sd"
    r"|stdev|error|week|kw|degc|hpa|mbar|kpa|cm h2o|cmh2o|l s|mg l|percent|gemeinde|municipality)\b|^(?:x|n|row|zeile)$"
)
_VALUE = (
    r"wert|waarde|meting|messung|mittel|gemiddeld|hoe?he|hoogte|korrigiert|gecorrigeerd|kompensiert|\b(?:values?|val"
    r"|readings?|measure\w*|result|obs|observed|mean|average|avg|median|min|max|minimum|maximum|raw|roh|corrected"
    r"|compensated|manual|hand|logger|sensor|simulated|model\w*|height|elevation|total|sum|summe|h|z|y)\b"
)
_WATER_YEAR = r"wwj|wy|hj|(?:hydro?\w*|hyd|water|wasserwirtschafts|abfluss) ?(?:jahr|year|jaar)"

# These must match the whole heading, without what it has in brackets.
_WHOLE_HEADINGS = {
    Role.WATER_YEAR: _WATER_YEAR,
    Role.YEAR: r"(?:kalender|calendar|mess)? ?(?:jahre?|years?|jaar|jaren|jaartal|yr|yyyy|jjjj)",
    Role.MONTH: r"monat|month|maand|mon",
    Role.DAY: r"tag|day|dag",
    Role.CLOCK: r"(?:mess|peil|meet)?(?:zeit|uhrzeit|time|tijd|hour|stunde|uur)(?: utc| mez| cet| gmt)?",
    Role.STATION: rf"(?:(?:{_ID}) (?:der |of )?)?(?:{_WELL})(?: ?(?:{_ID}))?",
    Role.LABEL: rf"(?:lgd |bro )?(?:{_ID})",
    Role.SCREEN: r"(?:filter|tube|buis|screen) ?(?:nummer|nr|no|number)?",
    Role.PARAMETER: r"einheit|units?|eenheid|parameter|variable|messgroesse|grootheid|quantity",
}
_DATE = r"datum|\bdate|date\b|time ?stamp|zeitpunkt|zeitstempel|tijdstip|\bdt\b"
_REMARK = r"hinweis|bemerk|anmerk|kommentar|opmerking|bijzonderheid|remark|comment|status|qualit|kwaliteit|flag|\bnotes?\b"
_UNITS = {
    "mm": r"mm|millimet\w+",
    "cm": r"cm(?:nap|nhn|nn)?|[cz]entimet\w+",
    "dm": r"dm",
    "ft": r"ft(?:bgs|bls)?|feet|foot",
    "inch": r"inch|inches",
    "m": r"m(?:ue?)?(?:nhn|nn|nap|taw|asl|aod|bgl|bgs|gok)?|met(?:er|re)[ns]?",
}


@dataclass(frozen=True)
class Heading:
    role: Role
    quantity: Quantity | None = None
    unit: str | None = None
    datum: str | None = None
    """Such as NHN."""
    names_a_well: bool = False


@lru_cache(maxsize=4096)
def interpret(heading: str) -> Heading:
    # The portal's own heading leaves out its datum.
    text = re.sub(r"^wasserstd m$", "wasserstd m nhn", words(heading))
    rest = re.sub(f"{_BELOW}|{_ABOVE}|{_FROM}|{_DATUM}", " ", text).strip()
    datum = re.search(_DATUM, text)
    quantity = _quantity(text, rest, has_datum=bool(datum))
    unit = _unit(text)
    return Heading(
        role=_named_role(heading) or _role(text, rest, quantity, unit),
        quantity=quantity,
        unit=unit,
        datum=(datum[1] or "asl").upper().replace("ASL", "a.s.l.") if datum else None,
        names_a_well=bool(re.search(rf"\b(?:{_WELL}) \w|\b[a-z]{{1,3}} \d+\b|\d{{4}}", rest)),
    )


def words(text: str) -> str:
    """Lower-case words without accents or punctuation: `GW-Höhe2` gives `gw hoehe 2`."""
    text = unicodedata.normalize("NFC", text)
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[a-zA-Z]{3})(?=\d)|(?<=\b[A-Z])(?=\d+\b(?<!32))", " ", text)
    # The sign between a unit and its reference gives the direction: m-mv is below ground.
    text = re.sub(r"(?<![a-z])([cm]?m) ?- ?(?=mv|mp|gok|bkb)", r"\1 minus ", text.casefold())
    text = re.sub(r"(?<![a-z])([cm]?m) ?\+ ?(?=mv|mp|gok|bkb)", r"\1 plus ", text)
    for letter, spelling in {"ä": "ae", "ö": "oe", "ü": "ue", "°c": " degc", "%": " percent"}.items():
        text = text.replace(letter, spelling)
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return " ".join(re.findall(r"[^\W_]+", plain))


def _named_role(heading: str) -> Role | None:
    bare = words(re.sub(r"\(.*?\)|\[.*?\]", " ", heading))
    return next((role for role, pattern in _WHOLE_HEADINGS.items() if re.fullmatch(pattern, bare)), None)


def _role(text: str, rest: str, quantity: Quantity | None, unit: str | None) -> Role:
    if re.search(_REMARK, text):
        return Role.REMARK
    if re.search(_OTHER, rest):
        return Role.OTHER
    if re.match(_DATE, text) or (re.search(_DATE, text) and not quantity and not unit):
        return Role.DATE
    if re.search(f"{_DEPTH}|{_LEVEL}", rest) or (quantity and _says_only_a_unit(rest)):
        return Role.MEASURE
    if re.search(_VALUE, rest) or (unit and _says_only_a_unit(rest)):
        return Role.MEASURE if quantity else Role.VALUE
    return Role.UNKNOWN


def _says_only_a_unit(rest: str) -> bool:
    filler = {"in", "ue", "u", "ueber", "above", "t", "o", "v", "tov", "boven"}
    return all(word in filler or _unit(word) for word in rest.split())


def _quantity(text: str, rest: str, has_datum: bool) -> Quantity | None:
    if re.search(_BELOW, text):
        return Quantity.UNCLEAR if has_datum else Quantity.DEPTH
    if re.search(_DEPTH, rest):
        # A water depth may be the water above a sensor, and a depth above sea level is no depth.
        return Quantity.UNCLEAR if has_datum or re.search(_WATER_DEPTH, rest) else Quantity.DEPTH
    if re.search(r"\b(?:u|unter|below|onder|beneden) (?:mean )?(?:nhn|nn|nap|sea level)\b", text):
        # "u. NN" is as often "ü. NN" without its dots.
        return Quantity.LEVEL if re.search(r"\bu n", text) else Quantity.UNCLEAR
    if re.search(_ABOVE, text):
        return Quantity.ABOVE_GROUND
    if re.search(_FROM, text):
        return Quantity.FROM_GROUND
    return Quantity.LEVEL if has_datum or re.search(_LEVEL, rest) else None


def _unit(text: str) -> str | None:
    """The last unit named. One that is followed by a number is part of a name, such as the well M 12."""
    text = re.sub(r"\bhh mm\b|\b(?:dd|tt|yyyy|jjjj) mm\b|\bmm (?:dd|yyyy)\b", "", text)
    found = [
        (match.start(), unit)
        for unit, pattern in _UNITS.items()
        for match in re.finditer(rf"\b(?:{pattern})\b(?! \d)", text)
    ]
    return max(found)[1] if found else None
