"""Gives each use to the data set with the best claim to it, and leaves a tie to the user."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import get_args

from kbcl_core.edit.sorting import claims, tables, zones
from kbcl_core.edit.sorting.claims import BY_CONTENT, BY_DEFAULT, BY_NAME, Claim, Use, size_of
from kbcl_core.edit.sorting.data_sets import DataSet
from kbcl_core.model.errors import Role
from kbcl_core.read.files import ABOUT_THE_DATA
from kbcl_core.read.formats.kml import ALL_FOLDERS
from kbcl_core.read.logs.calls import is_a_log
from kbcl_core.read.tables.table import Table

USES: tuple[Use, ...] = get_args(Use)
WORDS: dict[Use, str] = {
    "demand": "the demand",
    "sites": "the sites",
    "today": "today's sites",
    "zones": "today's zones",
    "areas": "the wards",
    "streets": "the streets",
    "costs": "the travel costs",
    "join": "the table to join",
}
MANY_MORE = 5  # times as many places as any other layer has, to be taken as the demand


@dataclass(frozen=True)
class Row:
    data: DataSet
    use: Use | None  # None while the user has to choose
    reason: str
    tied_for: Use | None = None
    is_spare: bool = False  # it was read, and nothing was proposed for it

    @property
    def choices(self) -> list[Use]:
        if self.data.fault:
            return ["unused"]
        if self.data.table.is_osm:
            return ["streets", "unused"]
        needs = {"streets": "line", "zones": "area", "areas": "area"}
        return [use for use in USES if needs.get(use, self.data.shape) == self.data.shape]


def propose(sets: Sequence[DataSet], own: Mapping[Role, Table] | None = None) -> list[Row]:
    """`own` are the tables of the layers that the user has already."""
    own, sets = own or {}, _without_needless_folders(sets)
    found = {data: claim for data in sets if (claim := _claim_alone(data))}
    found |= zones.claims_of_zones(found, own.get("sites"))
    placed = [
        data for data in found if _has_places(data) and found[data].use not in ("zones", "areas")
    ]
    for data in sets:
        if data not in found:
            found[data] = _claim_of_table(data, placed, found, own)
    _settle_demand(found, "demand" in own)
    _settle_today(found)
    rows = [_row(data, found) for data in sets]
    rows = [replace(row, is_spare=row.use == "unused" and not row.data.fault) for row in rows]
    return sorted(rows, key=lambda row: USES.index(row.use or row.tied_for or "unused"))


def propose_more(
    new: Sequence[DataSet], earlier: Sequence[DataSet], own: Mapping[Role, Table]
) -> list[Row]:
    """A file that is dropped again takes the place of its earlier self."""
    names = {data.source.name for data in new}
    return propose([*(data for data in earlier if data.source.name not in names), *new], own)


def with_use(rows: Sequence[Row], chosen: DataSet, use: Use) -> list[Row]:
    """Whichever file had that use, or was tied for it, makes way."""

    def changed(row: Row) -> Row:
        if row.data is chosen:
            return replace(row, use=use)
        return replace(row, use="unused") if (row.use or row.tied_for) == use else row

    return [changed(row) for row in rows]


def _has_places(data: DataSet) -> bool:
    return bool(len(data.table)) and data.shape in ("place", "area")


def _claim_alone(data: DataSet) -> Claim | None:
    """Return None for a plain table, whose use depends on the other files."""
    is_about = data.is_named(ABOUT_THE_DATA.pattern) or data.name.lower().endswith(".md")
    if is_about and data.shape == "row":
        return Claim("unused", "Notes about the data")
    if data.fault:
        return Claim("unused", data.fault)
    if not len(data.table):
        return Claim("unused", "It has no rows of data")
    if data.shape == "line":
        return claims.claim_of_lines(data)
    return claims.claim_of_places(data) if _has_places(data) else None


def _without_needless_folders(sets: Sequence[DataSet]) -> list[DataSet]:
    """A KML file counts as a whole, unless its folders divide it into different things."""
    needless = set()
    for whole in (data for data in sets if data.layer == ALL_FOLDERS):
        folders = [data for data in sets if data.source is whole.source and data is not whole]
        uses = {claim.use for data in folders if len(data.table) and (claim := _claim_alone(data))}
        is_divided = len(uses) > 1 and sum(len(f.table) for f in folders) == len(whole.table)
        needless |= {whole} if is_divided else set(folders)
    return [data for data in sets if data not in needless]


def _claim_of_table(
    data: DataSet, placed: list[DataSet], found: dict[DataSet, Claim], own: Mapping[Role, Table]
) -> Claim:
    """A layer that the table has counts for gains a claim to be the demand."""
    table, size = data.table, size_of(data)
    if tables.has_a_row_for_each_trip(table):
        return Claim("costs", f"{size}, one for each trip", BY_CONTENT)
    layers = [*(each.table for each in placed), *own.values()]
    if tables.has_a_column_for_each_place(table, layers):
        return Claim("costs", f"A grid of trips, with {size}", BY_CONTENT)
    if data.is_named(tables.COSTS) and tables.is_mostly_numbers(table):
        return Claim("costs", f"{size} of numbers, named as travel costs", BY_NAME)
    demands = [each for each in placed if found[each].use == "demand"]
    # Counts for the sites, such as their enrolment, do not make them the demand.
    unknown = [each for each in placed if found[each].strength == BY_DEFAULT]
    best = max((found[each].strength for each in demands), default=BY_DEFAULT)
    likely = [each for each in demands if found[each].strength == best]
    for layer in likely if best >= BY_CONTENT else [*demands, *unknown]:
        if tables.joins(layer.table, table):
            if found[layer].strength < BY_CONTENT:
                reason = f"{size_of(layer)}, whose counts are in {data.name}"
                found[layer] = Claim("demand", reason, BY_CONTENT)
            return Claim("join", f"{size} of counts for {layer.name}", BY_CONTENT)
    if not demands and "demand" in own and tables.joins(own["demand"], table):
        return Claim("join", f"{size} of counts for your demand", BY_CONTENT)
    if any("addr" in name.lower() for name in table.columns):
        return Claim("unused", f"{size} without coordinates. Addresses must be geocoded first")
    return Claim("unused", f"{size} without coordinates, and no demand to join them to")


def _settle_demand(found: dict[DataSet, Claim], has_demand: bool) -> None:
    demands = [data for data, claim in found.items() if claim.use == "demand"]
    if has_demand or any(found[data].strength > BY_DEFAULT for data in demands):
        for data in demands:
            if found[data].strength == BY_DEFAULT:
                found[data] = claims.claim_as_sites(data) or found[data]
    elif not demands:
        placed = sorted(filter(_has_places, found), key=lambda data: -len(data.table))
        is_far_larger = len(placed) > 1 and len(placed[0].table) >= MANY_MORE * len(placed[1].table)
        if is_far_larger and found[placed[0]].strength == BY_DEFAULT:
            reason = f"{size_of(placed[0])}, by far the most, but without a population"
            found[placed[0]] = Claim("demand", reason)


def _settle_today(found: dict[DataSet, Claim]) -> None:
    """Where the candidates bring today's sites, another file of those is a rival, not a part."""
    if any(claim.has_today for claim in found.values()):
        for data, claim in found.items():
            if claim.use == "today":
                found[data] = claim._replace(use="sites")


def _row(data: DataSet, found: Mapping[DataSet, Claim]) -> Row:
    use, reason, strength, _ = found[data]
    rivals = [other for other, claim in found.items() if claim.use == use and other is not data]
    best = max(rivals, key=lambda other: found[other].strength, default=None)
    if use == "unused" or best is None or found[best].strength < strength:
        if use == "streets" and any(claim.use == "costs" for claim in found.values()):
            return Row(data, "unused", f"{reason}. The table of travel costs takes their place")
        return Row(data, use, reason)
    if found[best].strength == strength:
        return Row(data, None, reason, use)
    reason += f". Another file is likelier as {WORDS[use]}"
    is_log = use == "demand" and is_a_log(data.table)
    return Row(data, "unused", reason + ". To plan by the calls, choose Demand here" * is_log)
