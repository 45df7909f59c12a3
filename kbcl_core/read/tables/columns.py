"""Recognises columns by their names."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

from kbcl_core.model.errors import Fix, InputError
from kbcl_core.model.phrases import listing, quoted
from kbcl_core.read.options import NONE
from kbcl_core.read.tables.table import Table

# A pattern must match a whole name, in lower case, without accents, its words joined by "_".
# Each kind of column has its patterns in order of preference.
Kind = Sequence[str]


def _alone_or_among_words(words: str) -> Kind:
    return words, rf"(\w+_)?({words})(_\w+)?"


def _axis(letter: str, words: str) -> Kind:
    around = "point|pt|coord|coords|coordinate|coordenada|coordinata|koord|koordinate|centroid|cent"
    more = r"inside|center|centre|utm|geo|gps|pos|map|rd|mp|wgs|wgs_?84|etrs_?89|l_?93|lv_?95|m|ft"
    word = rf"({around}|{more}|\d++m?)"
    return f"{letter}|{words}", rf"({word}_?){{0,2}}({letter}|{words})(_?{word}){{0,3}}"


LONGITUDE = _alone_or_among_words(
    "lon|long|lng|longitude|longitud|longitudine|langengrad|laengengrad|lengtegraad|lengdegrad"
    "|langdegrad|pituusaste|dlugosc_geograficzna|zemepisna_delka|долгота|intptlong?|londd|longdd"
    "|(geo|geogr|geografische|geographische)_(lange|laenge)|ddlon|xlong|経度|经度|經度|경도"
)
LATITUDE = _alone_or_among_words(
    "lat|latitude|latitud|latitudine|breitengrad|breedtegraad|breddegrad|leveysaste"
    "|szerokosc_geograficzna|zemepisna_sirka|широта|intptlat|latdd"
    "|(geo|geogr|geografische|geographische)_breite|ddlat|ylat|緯度|纬度|위도"
)
# These also mean length and width, so they only count as a pair.
LENGTH, BREADTH = ("lange|laenge|dlugosc|lengte",), ("breite|szerokosc|breedte",)
X = _axis("x", "eastings?|east|rechtswert|ostwert|este|bng_e")
Y = _axis("y", "northings?|north|hochwert|nordwert|norte|bng_n")
PAIR = (
    r"(\w+_)?(lat(itude)?_?(lon|long|lng|longitude)|(lon|long|lng|longitude)_?lat(itude)?)(_\w+)?",
    r"coord\w*|koordinat\w*|wspolrzedne|geo_?point\w*|(geo_?)?location(_1)?|position|point|gps|x_?y",
)
_PEOPLE = (
    "pop|popn|population|populacao|poblacion|popolazione|bevolkerung|bevoelkerung|bevolking"
    "|befolkning|einwohner|einwohnerzahl|ewz|inwoners|habitants|habitantes|abitanti|ludnosc"
    "|mieszkancy|mieszkancow|obyvatel|folkmangd|vaesto|население|residents|residentes|residenti"
    "|inhabitants|people|persons|pupils|students|schuler|schueler|eleves|alumnos|calls|incidents"
    "|weight|demand|gewicht|poids|peso|households|(総|总|總|常住)?人口(総数|总数|總數|数|數)?|총?인구수?"
)
WEIGHT = (
    rf"(\w+_)?(tot|total|p)?({_PEOPLE})(tot|total|est|estimate)?(_\w+)?"
    r"|p_?0010001|p_?001001|p_?1_001_?n|b_?01003_001_?e|b_?01001_001_?e|pmun(_\d+)?|aant_inw",
)
_PER_AREA = r"den|dens\w*|dichte|q?km|km_?2|sq_?(km|mi)|sqkm|ha|hectares?|acres?"
DENSITY = (
    rf"(\w+_)?({_PEOPLE})_?(\w+_)?({_PER_AREA}|per|rate)(_\w+)?|density|人口密度"
    rf"|(dens\w*|ha)_({_PEOPLE})\w*"
)
NOT_A_COUNT = (
    rf"(\w+_)?({_PER_AREA}|per|pct|perc|percent\w*|share|rate|ratio|change|growth|rank|moe|margin"
    r"|avg|average|mean|median|index|name|class|year|source|id|code|date|type|rescued|injur\w+|hurt"
    r"|killed|dead|fatal\w*|casualt\w+|evacuated|displaced|involved|trapped|affected|treated"
    r"|transported)(_\w+)?"
)
# Words that tell when or whom a count is of, though they look like those of a rate or a date.
_PERIOD = r"mid_year|per_(year|annum|month|week|day)|year_\d+"
IDS = (
    "id",
    r"geo_?id(_\d+)?|(site|school|station|facility)_?(id|no|code)",
    r"object_?id|fid|\w+_id|code",
)
NAMES = (
    "name|nom|nombre|nome|naam|nazwa|navn|namn|nimi|nazev|bezeichnung|название"
    "|名称|名稱|名前|施設名|学校名|명칭|이름|시설명",
    r"\w+_name|(site|sch|school|schul|station|place|fac|facility|area)_?(name|nm)|label|title"
    r"|(name|nom|nombre|nome|naam|appellation)_\w+",
    "location|address|site|school|station|facility",
)
# Such a name is of something that a row lies in or belongs to, unless the rows have no other.
OF_ANOTHER = (
    r"(\w+_)?(ward|district|county|state|city|town|region|borough|commune|la|lea|street|road|head"
    r"|principal|contact|owner|operator|trust)(_\w+)?"
)
AREAS = ("neighbou?rhood|village|town|city|ward|district|area|zone|place",)
STATUS = (
    "status|statut|site_status|facility_type|facilitytype",
    r"\w+_status(_name|_text)?|status_type",
)
CAPACITY = (r"(\w+_)?(capacity|kapazitat|kapazitaet|capacite|capacidad|capaciteit|seats|places)",)
# The words by which a column's name may give its unit.
UNIT_WORDS = {
    "m": "m|met(er|re)s",
    "km": "km|kilomet(er|re)s",
    "mi": "mi|miles",
    "ft": "ft|feet",
    "s": "s|secs?|seconds|sekunden",
    "h": "h|hrs?|hours",
    "min": "mins?|minute[sn]",  # last, since it may also stand for "minimum"
}


@lru_cache(maxsize=4096)
def plain(name: str) -> str:
    """Return "total_pop_2020" for " TotalPop2020 (2)"."""
    name = re.sub(r" \(\d+\)$", "", name[:100])  # the number that a repeated name was given
    name = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d])(?=\d)", "_", name).casefold()
    letters = unicodedata.normalize("NFKD", name.translate(str.maketrans("łøæ", "loa")))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.sub(r"[\W_]+", "_", unicodedata.normalize("NFC", bare)).strip("_")


def fits(name: str, pattern: str) -> bool:
    words = plain(name)
    return any(re.fullmatch(pattern, form) for form in (words, plain(name.lower())))


def matching(names: Iterable[str], kind: Kind) -> list[str]:
    """Return the names that fit the best pattern that any of them fits."""
    names = list(names)
    return next(filter(None, ([n for n in names if fits(n, fit)] for fit in kind)), [])


def is_a_count(name: str) -> bool:
    return fits(name, WEIGHT[0]) and not is_no_count(name)


def is_no_count(name: str) -> bool:
    forms = (re.sub(_PERIOD, "", plain(form)) for form in (name, name.lower()))
    return "%" in name or any(re.fullmatch(NOT_A_COUNT, form) for form in forms)


def is_a_measure(name: str) -> bool:
    """Such a column is no key, however its values happen to fall."""
    kinds = LONGITUDE, LATITUDE, X, Y, CAPACITY
    return is_a_count(name) or any(matching([name], kind) for kind in kinds)


def only_one(table: Table, found: list[str], meaning: str, option: str, flag: str) -> str | None:
    """Return the column that was found, if any. Several that differ are a question."""
    if any(table.columns[name] != table.columns[found[0]] for name in found[1:]):
        raise InputError(
            f"Each of {listing([quoted(name) for name in found])} could be {meaning}. "
            f"Choose one ({flag}).",
            *(Fix(f"Use {quoted(name)}", {option: name}) for name in found[:4]),
        )
    return found[0] if found else None


def named_column(table: Table, wanted: str) -> str:
    if wanted in table.columns:
        return wanted
    for name in table.columns:
        if plain(name.lower()) == plain(wanted.lower()):
            return name
    if len(labelled := [name for name in table.columns if table.labels.get(name) == wanted]) == 1:
        return labelled[0]
    raise InputError(f"There is no column {wanted!r}. Choose from {all_columns(table)}.")


def chosen_column(table: Table, chosen: str) -> str | None:
    return None if chosen.lower() == NONE else named_column(table, chosen)


def all_columns(table: Table) -> str:
    return listing([quoted(name) for name in table.columns], most=20) or "none"


def axis_columns(names: Sequence[str]) -> tuple[list[str], list[str], bool] | None:
    """Return the candidates for x and for y, and whether they are degrees by their names."""
    names = [name for name in names if not fits(name, PAIR[0])]
    for across, up in (LONGITUDE, LATITUDE), (LENGTH, BREADTH), (X, Y):
        if (xs := matching(names, across)) and (ys := matching(names, up)):
            return xs, ys, across is not X
    return None
