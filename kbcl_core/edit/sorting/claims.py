"""What one data set seems to be for: by its content first, and its name second."""

from typing import Literal, NamedTuple

from kbcl_core.edit.sorting.data_sets import DataSet
from kbcl_core.model.phrases import counted, quoted
from kbcl_core.read.layers.statuses import read_statuses
from kbcl_core.read.layers.weights import count_columns
from kbcl_core.read.logs.calls import is_a_log
from kbcl_core.read.options import ReadOptions
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.cells import Reading

Use = Literal["demand", "sites", "today", "zones", "areas", "streets", "costs", "join", "unused"]
BY_DEFAULT, BY_NAME, BY_CONTENT, BY_BOTH = 0, 2, 4, 5  # how strong a claim is
LIKELY = 3  # content that only suggests it

DEMAND = (
    r"demand|pop|population|census|block|tract|[lm]soa|resident|household|home|address|pupil"
    r"|student|call|incident|einwohner|bevolkerung"
)
CANDIDATES = r"candidate|proposed|potential|planned|new|option|plot|parcel|lot|land|vacant"
SITES = r"site|standort|standorte"
OPEN = r"existing|current|today|open|bestand"
FACILITIES = (
    r"(fire)?station|firehouse|school|facility|facilitie|clinic|hospital|depot|library|librarie"
    r"|schule|schulen|feuerwache|feuerwachen|ecole|caserne|escuela"
)
DISTRICTS = r"boundary|boundarie|limit|outline|district|zone|catchment"
WARDS = r"ward|neighbou?rhood|borough|stadtteile?|quartier"
STREETS = r"street|road|cent(er|re)_?line|network|highway|edge|strasse|strassen"
OTHER_LINES = r"river|stream|water\w*|rail\w*|contour|sewer|pipe\w*|coast\w*|boundary|boundarie"
STREET_COLUMN = r"(\w+_)?(street|road|highway|one_?way|maxspeed|speed)(_\w+)?"


class Claim(NamedTuple):
    use: Use
    reason: str
    strength: int = BY_DEFAULT
    has_today: bool = False  # candidates that bring today's sites with them


def size_of(data: DataSet) -> str:
    return counted(len(data.table), data.shape)


def claim_of_lines(data: DataSet) -> Claim:
    if data.table.is_osm:
        return Claim("streets", "Streets from OpenStreetMap", BY_BOTH)
    has_columns = bool(columns.matching(data.table.columns, [STREET_COLUMN]))
    is_named = data.is_named(STREETS)
    if data.is_named(OTHER_LINES) and not is_named:
        return Claim("unused", f"{size_of(data)} that do not seem to be streets")
    return Claim("streets", size_of(data), LIKELY * has_columns + BY_NAME * is_named)


def claim_of_places(data: DataSet) -> Claim:
    table, size = data.table, size_of(data)
    counts = count_columns(table)
    if data.shape == "area" and len(table) == 1 and not data.is_named(f"{CANDIDATES}|{SITES}"):
        return Claim("unused", "One area, such as a boundary")
    if is_a_log(table):
        return Claim("demand", f"A log of incidents, with {counted(len(table), 'row')}", LIKELY)
    if claim := _by_status(data):
        return claim
    has_capacity = bool(columns.matching(table.columns, columns.CAPACITY))
    if counts and not has_capacity:
        # A school's pupils or a station's calls are no demand, unless there is no other.
        is_of_sites = _by_name(data).use in ("sites", "today")
        strength = BY_DEFAULT if is_of_sites else BY_CONTENT
        return Claim("demand", f"{size} with {_count_words(counts)}", strength)
    claim = _by_name(data)
    if has_capacity and claim.use != "today":
        return Claim("sites", f"{size} with a capacity", LIKELY)
    if claim.use == "unused" and data.shape == "place":
        return Claim("sites", f"{size} without a population")
    return claim


def claim_as_sites(data: DataSet) -> Claim | None:
    """For places with a count of people, once the demand is known to be elsewhere."""
    claim = _by_name(data)
    return claim if claim.use in ("sites", "today") else None


def _count_words(counts: list[str]) -> str:
    is_plain = len(counts) > 1 or "pop" in counts[0].lower()
    return "a population" if is_plain else f"a count in {quoted(counts[0], 25)}"


def _by_status(data: DataSet) -> Claim | None:
    held = read_statuses(Reading(data.table, ReadOptions(), "sites"))
    if not held or (count_columns(data.table) and data.is_named(DEMAND)):
        return None
    if not any(data.table.columns[columns.matching(data.table.columns, columns.STATUS)[0]]):
        return None
    size, today = counted(len(data.table), "site"), int(held["existing"].sum())
    if today == len(data.table):
        return Claim("today", f"{size}, all open today", BY_CONTENT)
    return Claim("sites", f"{size}, {today or 'none'} of them open today", BY_CONTENT, today > 0)


def _by_name(data: DataSet) -> Claim:
    size = size_of(data)
    if data.is_named(CANDIDATES):
        return Claim("sites", f"{size}, named as candidates", BY_NAME)
    if data.is_named(DEMAND) and not data.is_named(SITES):
        return Claim("demand", f"{size}, named as demand but without a population", BY_NAME)
    if data.shape == "area" and data.is_named(WARDS):
        return Claim("areas", f"{size}, named as wards or neighbourhoods", BY_NAME)
    if data.shape == "area" and data.is_named(DISTRICTS):
        return Claim("unused", f"{size} without a population")
    if data.is_named(OPEN) or (data.is_named(FACILITIES) and not data.is_named(SITES)):
        return Claim("today", f"{size} that, by the name, are open today", BY_NAME)
    if data.is_named(SITES):
        return Claim("sites", f"{size}, named as sites", BY_NAME)
    return Claim("unused", f"{size} without a population")
