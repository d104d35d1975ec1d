"""Every word that the guesser knows, in German, Dutch, French and English. Add a word here and nowhere else.

The first part is matched against whole cells, whatever their letter case, by both Python and Arrow.
The rest is searched for in the output of `words`.
"""

import re
import unicodedata
from functools import lru_cache

# Cells

MONTHS = (
    "jan|januar|january|januari|jän|jänner|janv|janvier",
    "feb|februar|february|februari|f[ée]vr?|f[ée]vrier",
    "mar|march|mär|märz|maerz|mrz|mrt|maart|mars",
    "apr|april|avr|avril",
    "may|mai|mei",
    "jun|june|juni|juin",
    "jul|july|juli|juil|juillet",
    "aug|august|augustus|ao[ûu]t?",
    "sep|sept|september|septembre",
    "oct|october|okt|oktober|octobre",
    "nov|november|novembre",
    "d[ée]c|december|dez|dezember|d[ée]cembre",
)
WEEKDAY = r"(?:mo|di|mi|do|fr|sa|so|tu|we|th|su|ma|wo|vr|za|zo|lu|me|je|ve)[a-z]*\.?,? "
ZONE = r" ?(?:z|uhr|uur|utc|gmt|me[s]?[zt]|[a-z]{1,3}t)? ?(?:[-+]\d\d?(?::?\d\d)?)?"
MISSING = (
    r"[-–—_.,?*/x ]*|n[./ ]*(?:a|an|v|b|d|g|m|v\.?t)\.?|k\. ?[aw]\.?|ka|<na>|nat|null|none|nil|\\n|#.*[!?]"
    r"|#(?:n/a|nv|n/b|na)|missing|no ?data|no value|not measured|gap|fehlt|fehlwert|lücke|luecke|ausfall"
    r"|keine? (?:messung|wert|daten|angabe)|nicht (?:gemessen|messbar)|ontbreekt|geen (?:meting|data|waarde)"
    r"|niet gemeten|hiaat|lacune|manquante?|non mesurée?|pas de (?:mesure|données?)"
)
DRY = (
    r"\(?(?:(?:messstelle|brunnen|pegel|well|peilbuis|put|filter|puits|piézomètre) (?:is |ist |staat )?)?"
    r"(?:trocken(?: ?gefallen)?|tr\.|droog(?: ?gevallen)?|dry(?: well)?|(?:[àa] )?sec|assec)"
    r"(?:[.!)]|[,;:] .*| \(.*| (?:bei|at|op) .*)?"
)
SUMMARY = (
    r"(?:total|summe?|somme|gesamt|totaal|mean|average|m[eé]dian|mittel|jahresmittel|gemiddeld|moyenne"
    r"|min|max|anzahl|count|std).*"
)
PAGE = r"(?:page|seite|pagina|blatt) .*"

# Headings and notes

_DATUMS = "nhn|nn|hn|dhhn|nap|taw|dng|asl|amsl|msl|aod|ahd|navd|ngvd|ngf|ign"
_MARKS = "gok|ok|mp|mph|mpk|rok|pok|sok|fok|mv|bkb|bkp|gl|gs|ls|toc|tn"
_SPELLINGS = {"ä": "ae", "ö": "oe", "ü": "ue", "°c": " degc", "%": " percent", "n°": " no ", "-sous-": "sous"}


@lru_cache(maxsize=4096)
def words(text: str) -> str:
    """Lower-case words without accents or punctuation: `GW-Höhe2 (müNN)` gives `gw hoehe 2 m ue nn`."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", unicodedata.normalize("NFC", text)).casefold()
    for letters, spelling in _SPELLINGS.items():
        text = text.replace(letters, spelling)
    text = re.sub(r"(?<=[a-z]{3})(?=\d)", " ", text)
    # The sign between a unit and its reference gives the direction: m-mv is below ground.
    for sign, word in (("[-–−]", "minus"), (r"\+", "plus")):
        text = re.sub(rf"(?<![a-z])([cm]?m) ?{sign} ?(?=(?:{_MARKS})\b|maaiv|ref)", rf"\1 {word} ", text)
    text = " ".join(
        re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)))
    )
    glued = rf"\b([cm]?m|ft)(?:(ue?|b)({_DATUMS}|{_MARKS}|[amd]|r?p|ref)?|({_DATUMS}|gok))\b"
    return re.sub(glued, lambda parts: " ".join(filter(None, parts.groups())), text)


def _whole(*alternatives: str) -> str:
    return rf"\b(?:{'|'.join(alternatives)})\b"


UNITS = {
    "mm": r"mm|millimet\w+",
    "cm": r"cm|[cz]entimet\w+",
    "dm": r"dm|de[cz]imet\w+",
    "ft": r"ft|feet|foot|fuss|voet|pieds?",
    "inch": r"inch|inches",
    "m": r"m|met(?:er|re)[ns]?",
}
_UNIT = _whole(*UNITS.values())
FILLERS = _whole("in|en|ue|u|t o v|tov")

# These must match a whole heading, without what it has in brackets.
WELL = (
    r"(?:grundwasser|gw ?)?mess?(?:stellen?|ort)|mst|mkz|gwms?|brunnen|pegel|standort|peilbuis|put|gmw|nitg"
    r"|(?:meet)?locatie|stations?|well|site|borehole|bore|piezomet(?:er|re)|location|ouvrage|forage|puits|bss"
)
IDENTIFIER = r"id|nr|no|nummer|number|numero|kennung|kennzahl|name|naam|nom|bezeichnung|identifi\w+"
STATION = rf"(?:(?:{IDENTIFIER}|code) (?:der |of |du |de la |de l )?)?(?:{WELL})(?: ?(?:{IDENTIFIER}|code))?"
LABEL = rf"(?:lgd |bro )?(?:{IDENTIFIER})"
SCREEN = r"(?:filter|tube|buis|screen) ?(?:nummer|nr|no|number)?"
WATER_YEAR = r"wwj|wy|hj|(?:hydro?\w*|hyd|water|wasserwirtschafts|abfluss) ?(?:jahr|year|jaar)|annee hydro\w*"
YEAR = r"(?:kalender|calendar|mess)? ?(?:jahre?|years?|jaar|jaren|jaartal|yr|yyyy|jjjj|annees?)"
MONTH = r"monat|month|maand|mon|mois"
DAY = r"tag|day|dag|jour|doy|day of year|tag (?:im|des) jahr(?:es)?"
CLOCK = (
    r"(?:mess|peil|meet|waarneming)?(?:zeit|uhrzeit|time|tijd|hour|stunde|uur|heure)(?: utc| mez| cet| gmt)?"
)
REFERENCE_KEY = r"referentie(?:vlak)?|referen(?:ce|z)|(?:hoehen)?bezug(?:spunkt)?|hoedanigheid"
PARAMETER = (
    r"(?:\w+ ){0,2}(?:(?:mass?)?einheit(?:en)?|units?|(?:meet)?eenheid|unites?|uom) ?"
    rf"(?:code|name|symbol|of measure\w*|de mesure)?|dimension|{REFERENCE_KEY}"
    r"|(?:parameter|parametre|variable|messgroesse|grootheid|grandeur|quantity)(?: name| omschrijving)?"
)

# These may stand anywhere in it.
WELL_NAME = rf"\b(?:{WELL}) \w|\b(?!m )[a-z]{{1,3}} ?\d+\b|\d{{4}}"
NUMBERING = rf"\w ?(?:{IDENTIFIER.replace('|no|', '|')}|code)$"
COLUMN = _whole("column|col|spalte|kolom|colonne|field|feld")
DATE = r"datum|\bdate|date\b|time ?stamp|zeitpunkt|zeitstempel|tijdstip|peilmoment|horodat|\bdt\b"
REMARK = r"hinweis|bemerk|anmerk|kommentar|opmerking|bijzonderheid|remar[kq]|comment|\bnotes?\b"
QUALITY = r"statu[st]|quali[tf]|kwaliteit|flag|vlag|guete\b|pruef|plausib|valid|oordeel|bewertung|" + _whole(
    r"q[acf]|state of value|approval\w*|grade|kennzeichen|freigabe"
)
# Headings in these words show a file that writes the day first.
CONTINENTAL = r"datum|stand|zeit|wert|abstich|tiefe|nhn|niveau|profondeur|mesure"

# What is measured. Most words must end where the pattern does, or a well in Tiefenbach would be a depth.
DEPTH = r"abstich|flurabst|abstand\b|tiefen?\b|diepten?\b|depth|profondeur|" + _whole(
    r"dtw|dtgw|wtd|prof|dip|drawdown|absenkung|rabattement|lichtlot|dist\w* to water"
)
WATER_DEPTH = r"\b(?:wasser|water) ?(?:tiefe|depth|diepte)"
LEVEL = (
    r"(?:\b|wasser|water|pegel|gw|ruhe|peil)st(?:and|aende)(?:en)?\b|wasserst|spiegel(?:\b|hoe?he|lage)|level"
    r"|stijghoogte|peil\b|(?:water|wasser|gw) ?(?:table|elev|hoe?he|hoogte)|niveau|piezometri|hauteur d eau|"
) + _whole("heads?|gwl|gws|swl|wl|wsp|wst|gw|groundwater|grundwasser|grondwater|cote|nappe")
VALUE = (
    r"(?:werte?|waarden?|meting|messung|mittel|hoe?he|hoogte)\b|gemiddeld|korrigiert|gecorrigeerd|"
    + _whole(
        r"values?|val|readings?|measure\w*|result|obs|observed|height|elevation|h|y|z|valeurs?|mesures?|hauteur",
        "mean|average|avg|median|min|max|minimum|maximum|total|sum|summe|moyenne",
        r"raw|roh|corrected|compensated|kompensiert|manual|hand|logger|sensor|simulated|model\w*",
    )
)
SOMETHING_ELSE = "|".join(
    [
        # Other quantities
        r"temp(?:eratur|erature|eratuur)?\b|leitf|conductiv|geleid|nitra|chlorid|druck\b|pressure|druk\b|pression",
        r"niederschlag|neerslag|precip|verdamp|verdunst|evap|abfluss|discharge|debiet|entnahme|pumping|batter",
        _whole("ph|ec|egv|lf|rain|rainfall|pluie|debit|degc|hpa|mbar|kpa|cm h2o|cmh 2o|l s|mg l|s cm|percent")
        + r"(?! \d)|^(?:t|tw|wt)$|salin|sauerstoff|oxygen|volt(?:s|age)?\b|spannung|baro\b",
        # The well itself
        r"^gelae?nde|maaiveld|\bground\b(?! water)|(?<!water )\bsurface|mess?punkt ?(?:hoe?he|[cm]?m\b)",
        r"(?:ober|unter)kante|(?:boven|onder)kant|sohl(?:e\b|t|h)|ausbau|endteufe|[kc]oordin|rechtswert|hochwert",
        r"(?:brunnen|filter|sensor|einbau|einhaenge|well|screen|rohr|buis|meetpunt|bezugs) ?"
        r"(?:tiefe|depth|diepte|hoe?he|hoogte|top|bottom)|(?:hoe?he|hoogte) (?:mess|meet)pun|profondeur du",
        _whole(
            r"gok|mph|rok|pok|toc|casing|pipe|stick ?up|(?:measuring|reference) point|repere|margelle|tubage|sol",
            r"lat|lon|latitude|longitude|(?:breiten|laengen)grad|easting|northing|e32|n32|epsg|utm|wgs",
            "gemeinde|municipality|commune|wetter|weather|weer|meteo",
        ),
        # Bookkeeping
        r"aktual|anzahl|aantal|beobachter|waarnemer|^(?:x|n|row|zeile|week|kw|ms)$",
        _whole(
            "count|sl nr|lfd|index|observer|methode?|updated|modified|exported|created|std|sd|stdev|error"
        ),
    ]
)

# What it is measured from.
DATUM = rf"\b({_DATUMS})\d*\b|\b(sea level|niveau de la mer|meeresspiegel|adria|m ue? [am]\b)"
_GROUND = (
    rf"(?:(?:the|der|dem|des|het|de|du|au|le|la|l) )*(?:{_MARKS}|gel|gelae?nde\w*|flur|terrain|mess?punkt\w*"
    r"|rohr\w*|\w*oberkante|maaiveld|(?:meet|nul|referentie)punt|bovenkant|kop|sol|repere|margelle|tubage"
    r"|ground|land|surface|top of|casing|well ?(?:head|top)|(?:measuring|reference) point)\b"
)
_BELOW = r"below|beneath|under|unter(?:halb)?|onder|beneden|(?:au |en )?(?:des)?sous|minus"
_SHORT = rf"(?:u|unt|bel|blw|ond|ss)(?= [a-z]{{2}})(?! (?:{_DATUMS}|adria))"
_ABOVE = r"ue|ue?ber|oberhalb|above|boven|plus|(?:au )?dessus"
_FROM = r"t o v|tov|ten opzichte van|rel|relative(?: to)?|from|bezogen auf|zu|ab|par rapport|depuis"
# "Unter" also begins names of places. So before an unknown reference, a unit or a quantity must lead to it.
BELOW = "|".join(
    [
        rf"\b(?:{_BELOW}|u|unt|ond|ss) ?(?:{_GROUND}|ref)|\bb ?(?:g ?[ls]|l ?s|to?c|[mr] ?p|ref)\b",
        rf"{_UNIT} (?:{_BELOW}|{_SHORT}|b (?:d|datum|{_GROUND})|o m[vp])\b|^(?:{_BELOW}) .*{_UNIT}$",
        rf"(?:{LEVEL}|{VALUE}|{DEPTH})s? (?:measured |gemessen |gemeten )?(?:(?:{_BELOW}) \w|{_SHORT} \w+ .*{_UNIT})",
    ]
)
BELOW_DATUM = rf"\b(?:{_BELOW}) (?:mean |le |du |dem )?(?:{DATUM})"
ABOVE = rf"\b(?:{_ABOVE}) \w"
ABOVE_GROUND = rf"\b(?:{_ABOVE}) ?{_GROUND}|\bm?agl\b"
FROM_GROUND = rf"(?:{_UNIT}|\b(?:{_FROM})) {_GROUND}|(?<=\w) m[vp]\b"
REFERENCE = rf"\b(?:{_BELOW}|{_ABOVE}|u|unt|b|bel|blw|ond|ss|o) .*|(?:{BELOW_DATUM}|{FROM_GROUND}).*"

# Quality marks. The first list is plain enough to count in a free remark too.
REJECTED = _whole(
    r"reject\w*|suspect\w*|suspicious|doubtful|questionable|dubious|invalide?|unreliable|erroneous|implausible",
    r"verworfen|abgelehnt|ungueltig|(?:un|im)plausibel|fraglich|zweifelhaft|fehlerhaft|fehlmessung|verdaechtig",
    r"afgekeurd|verworpen|ongeldig|onbetrouwbaar|twijfelachtig|verdacht|dubieus|foutief|onjuist",
    r"rejetee?|douteu\w+|incorrecte?|erronee?|aberrante?|invalidee?|outlier|ausreisser|uitschieter",
    r"(?:not|nicht|niet|non|pas) (?:valide?|ok|good|reliable|plausi\w+|gueltig|betrouwbaar|geldig|fiable)",
)
POOR = _whole(
    r"bad|poor|fail\w*|error|fault\w*|wrong|false|uncertain|unusable|discarded|missing|do not use|nok",
    r"schlecht|falsch|fehler|unsicher|gestoert|defekt|unbrauchbar|unzuverlaessig|gesperrt|mangelhaft",
    r"slecht|fout|onzeker|onbeslist|hiaat\w*|mauvaise?|fau(?:x|sse)|incertaine?|refusee?",
)
UNCHECKED = _whole(
    r"(?:un|on|not |nicht |niet |non )(?:checked|verified|gepruef\w+|gecontroleerd|beoordeeld|qualifi\w+)",
    r"unknown|unbekannt|onbekend|provisional|provisoire|vorlaeufig|voorlopig|raw|roh\w*|ruw|brute?",
)
GOOD = _whole(
    r"ok|good|fair|excellent|valid\w*|approved|accepted|checked|verified|reliable|pass\w*|normale?|final",
    r"gut|gueltig|geprueft|plausib\w+|freigegeben|goed\w*|geldig|betrouwbaar|gecontroleerd|gevalideerd",
    r"definitie?f|bon(?:ne)?|correcte?|controlee?|fiable|measured|gemessen|gemeten|mesuree?",
    r"estim\w+|geschaetzt|geschat|(?:ge)?interpol\w+|corrected|korrigiert|gecorrigeerd|ergaenzt",
)
VALID = _whole(r"ok|good|valide?|reliable|gueltig|plausib(?:el|le)|geldig|betrouwbaar|goedgekeurd|fiable")
NEGATION = _whole(r"not|no|nicht|kein\w*|niet|geen|non|pas")
YES, NO = r"yes|y|ja|j|oui|true|wahr|waar|vrai|1|x", r"no|n|nein|nee|non|false|falsch|onwaar|faux|0"

# Positions
NORTH = _whole(
    r"lat|latitude|breite(?:ngrad)?|breedte(?:graad)?|north(?:ing)?|nord(?:wert)?|hoch(?:wert)?|n32|y"
)
EAST = _whole(r"lon|lng|long|longitude|laenge(?:ngrad)?|lengte(?:graad)?|east(?:ing)?|ost(?:wert)?|e32|x")
EAST += r"|\brechts(?:wert)?\b"
DEGREES = r"\blat|\bbreite|\bbreedte|wgs|etrs"
SYSTEM = r"epsg|\b[cs]rs\b|srid|[kc]oordin\w* ?(?:system|stelsel)|projection|projektion|lagebezug|systeme"
SYSTEMS = {
    r"\b[en]32\b": 25832,
    r"\brd\b|rijksdriehoek|amersfoort": 28992,
    r"lambert 93|\bl93": 2154,
    r"lambert 72": 31370,
    r"lambert (?:ii|2) ?e": 27572,
    r"\blv ?95": 2056,
    r"\blv ?03": 21781,
    r"osgb|\bbng\b|british national grid": 27700,
}
GAUSS_KRUEGER = r"gauss krue?ger|\bgk ?\d?\b"
