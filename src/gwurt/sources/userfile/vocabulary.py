"""The German, Dutch and English words of headings, as patterns over the output of `words`."""

import re
import unicodedata

SPELLINGS = {"ä": "ae", "ö": "oe", "ü": "ue", "°c": " degc", "%": " percent"}


def words(text: str) -> str:
    """Lower-case words without accents or punctuation: `GW-Höhe2` gives `gw hoehe 2`."""
    text = unicodedata.normalize("NFC", text)
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).casefold()
    for letter, spelling in SPELLINGS.items():
        text = text.replace(letter, spelling)
    text = re.sub(r"(?<=[a-z]{3})(?=\d)", " ", text)
    # The sign between a unit and its reference gives the direction: m-mv is below ground.
    for sign, word in (("-", "minus"), (r"\+", "plus")):
        text = re.sub(rf"(?<![a-z])([cm]?m) ?{sign} ?(?=mv|mp|gok|bkb)", rf"\1 {word} ", text)
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return " ".join(re.findall(r"[^\W_]+", plain))


def _whole(*alternatives: str) -> str:
    return rf"\b(?:{'|'.join(alternatives)})\b"


WELL = (
    r"(?:grundwasser|gw ?)?mess?stellen?|mst|gwm|brunnen|pegel|standort|peilbuis|put|(?:meet)?locatie|gmw"
    r"|nitg|stations?|well|site|borehole|bore|piezometer|location"
)
IDENTIFIER = r"id|nr|no|nummer|number|kennung|name|naam|bezeichnung"
WELL_NAME = rf"\b(?:{WELL}) \w|\b(?!m )[a-z]{{1,3}} ?\d+\b|\d{{4}}"
DATE = r"datum|\bdate|date\b|time ?stamp|zeitpunkt|zeitstempel|tijdstip|\bdt\b"
REMARK = (
    r"hinweis|bemerk|anmerk|kommentar|opmerking|bijzonderheid|remark|comment|\bnotes?\b"
    r"|status|qualit|kwaliteit|flag|^code$"
)

# What a value is measured from.
_GROUND = (
    r"(?:gok|gel|gelae?nde\w*|flur|mp|mph|mpk|mess?punkt\w*|rok|pok|rohr\w*|mv|maaiveld|meetpunt|bkb"
    r"|bovenkant \w+|(?:ground|land)(?: surface| level)?|surface|gl|toc|(?:top of )?casing|measuring point)\b"
)
DATUM = r"\b(?:m|cm)?(?:ue?)?(nhn|nn|nap|taw|asl|amsl|msl|aod|navd|ngvd)\d*\b|\b(sea level)"
BELOW_DATUM = r"\b(?:unter|below|onder|beneden) (?:mean )?(?:nhn|nn|nap|sea level)\b"
BELOW_GROUND = "|".join(
    [
        rf"\b(?:[cm]?m ?)?(?:u|unter|below|onder|beneden|minus) ?(?:the |der |dem |het )?{_GROUND}",
        r"\b(?:[cm]?m|ft)?(?:bgl|bgs|bls|btoc|b g l|b g s)\b",
    ]
)
ABOVE_GROUND = rf"\b(?:[cm]?m ?)?(?:ue|ueber|uber|above|boven|plus) ?(?:the )?{_GROUND}|\bm?agl\b"
FROM_GROUND = rf"\b(?:[cm]?m|ft|t o v|tov|rel|relative to|from|bezogen auf|zu|ab) {_GROUND}|(?<=\w) m[vp]\b"

# What is measured. Most words must end where the pattern does, or a well in Tiefenbach would be a depth.
DEPTH = r"abstich|flurabst|abstand\b|tiefen?\b|diepten?\b|depth|" + _whole(
    r"dtw|dtgw|wtd|drawdown|absenkung|lichtlot|dist\w* to water"
)
WATER_DEPTH = r"\b(?:wasser|water) ?(?:tiefe|depth|diepte)"
LEVEL = (
    r"(?:\b|wasser|water|pegel|gw|ruhe)st(?:and|aende)(?:en)?\b|wasserst|spiegel(?:\b|hoe?he|lage)"
    r"|level|stijghoogte|peil\b|(?:water|wasser|gw) ?(?:table|elev|hoe?he)|"
) + _whole("heads?|gwl|gws|wl|wsp|wst|gw|groundwater|grundwasser|grondwater")
VALUE = (
    r"(?:werte?|waarden?|meting|messung|mittel|hoe?he|hoogte)\b|gemiddeld|korrigiert|gecorrigeerd|kompensiert|"
) + _whole(
    r"values?|val|readings?|measure\w*|result|obs|observed|height|elevation|h|y|z",
    "mean|average|avg|median|min|max|minimum|maximum|total|sum|summe",
    r"raw|roh|corrected|compensated|manual|hand|logger|sensor|simulated|model\w*",
)
SOMETHING_ELSE = "|".join(
    [
        # Other quantities
        r"temp(?:eratur|erature|eratuur)?\b|leitf|conductiv|geleid|nitra|chlorid|druck\b|pressure|druk\b",
        r"niederschlag|neerslag|precip|verdamp|verdunst|evap|abfluss|discharge|debiet|entnahme|pumping|batter",
        _whole("ph|ec|lf|rain|rainfall|degc|hpa|mbar|kpa|cm h2o|cmh 2o|l s|mg l|percent") + r"(?! \d)",
        # The well itself
        r"^gelae?nde|maaiveld|\bground\b(?! water)|(?<!water )\bsurface|mess?punkt ?(?:hoe?he|[cm]?m\b)",
        r"rohrober|sohl(?:e\b|t|h)|ausbau|endteufe|koordinat|coordina|rechtswert|hochwert",
        r"(?:brunnen|filter|sensor|einbau|well|screen) ?(?:tiefe|depth|diepte)",
        _whole("gok|mph|rok|lat|lon|latitude|longitude|easting|northing|e32|n32|gemeinde|municipality"),
        # Bookkeeping
        r"aktual|anzahl|aantal|beobachter|waarnemer|^(?:x|n|row|zeile|week|kw)$",
        _whole(
            "count|sl nr|lfd|index|observer|methode?|updated|modified|exported|created|std|sd|stdev|error"
        ),
    ]
)

UNITS = {
    "mm": r"mm|millimet\w+",
    "cm": r"cm(?:ue?)?(?:nap|nhn|nn|gok|bgl|bgs)?|[cz]entimet\w+",
    "dm": r"dm",
    "ft": r"ft(?:bgs|bls)?|feet|foot",
    "inch": r"inch|inches",
    "m": r"m(?:ue?)?(?:nhn|nn|nap|taw|asl|aod|bgl|bgs|gok)?|met(?:er|re)[ns]?",
}
