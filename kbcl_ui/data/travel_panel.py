"""How people travel: in a straight line, along streets, or as a table says."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from kbcl_core.jobs.reading import reading
from kbcl_core.model.errors import InputError
from kbcl_core.read.costs.matrix import read_cost_table
from kbcl_core.read.files import EXPORT_ALONE
from kbcl_core.read.options import NONE
from kbcl_core.read.source import Source
from kbcl_core.read.streets.osm.tags import has_tags
from kbcl_core.read.streets.pieces import BY_TAGS, lacks_crs, read_street_table
from kbcl_core.read.streets.rules import DIRECTIONS, MODES
from kbcl_core.travel.ways import Travel
from kbcl_core.words.data import notes_by_topic
from kbcl_ui.data.reading import offer_fixes
from kbcl_ui.data.street_download import offer_download
from kbcl_ui.router import link_to
from kbcl_ui.text import line, notice, small_print
from kbcl_ui.uploads import ask_files
from kbcl_ui.visit import Visit

WORDS = {
    "drive": "By car",
    "emergency": "By fire engine or ambulance",
    "walk": "On foot",
    "from-site": "From the site, as a fire engine",
    "to-site": "To the site, as a pupil",
}
UNITS = ["m", "km", "ft", "mi", "min", "s", "h"]
LAYOUTS = (
    "Either a row for each trip, with the demand's id, the site's id and the distance or time, "
    "or a grid with the demand down the side and the sites across the top."
)
DEPENDENT = {"oneway": ("oneway_codes",), "speed": ("speed_unit",)}


class _Field(NamedTuple):
    label: str
    name: str  # in `Travel`
    values: list[str]
    empty: str = ""  # what holds while nothing is chosen
    is_free: bool = False  # other values may be typed


def show_travel_panel(visit: Visit) -> None:
    travel = visit.draft.travel
    with st.expander("Travel: straight lines, streets or a table", key="travel_panel"):
        if travel:
            line(f"{'Along the streets of' if travel.by_road else 'By the table'} {travel.name}")
            if isinstance(travel, Travel):
                _ask_options(visit, travel)
            with st.container(horizontal=True, vertical_alignment="center"):
                st.button("Use straight lines", on_click=_use, args=(visit, None))
                link_to("explore", "Go on to Explore", ":material/arrow_forward:")
            return
        ask_files(
            visit, "Streets: a layer of lines, or an OpenStreetMap extract", "roads", _take_roads
        )
        offer_download(visit)
        ask_files(visit, "Or a table of distances or times", "matrix", _take_matrix, LAYOUTS)


def _use(visit: Visit, travel: Travel | None) -> None:
    visit.change(replace(visit.draft, travel=travel))


def _take_roads(visit: Visit, source: Source) -> None:
    work = reading(source, partial(read_street_table, flag=EXPORT_ALONE))
    visit.chores.do("travel", work, lambda table: _use(visit, Travel(source.name, table, True)))


def _take_matrix(visit: Visit, source: Source) -> None:
    work = reading(source, read_cost_table)
    visit.chores.do("travel", work, lambda table: _use(visit, Travel(source.name, table, False)))


def _ask_options(visit: Visit, travel: Travel) -> None:
    fields = _street_fields(travel) if travel.by_road else _table_fields(travel)
    for pair in range(0, len(fields), 2):
        for place, field in zip(st.columns(2), fields[pair : pair + 2], strict=False):
            with place:
                _ask(visit, travel, field)
    try:
        small_print(notes_by_topic(visit.draft.problem.notes).get("Travel", ""))
    except InputError as error:
        if str(error).startswith(travel.name):  # the page's top, which has it too, is out of view
            notice(str(error), "error")
            offer_fixes(visit, error.fixes, place="travel")


def _table_fields(travel: Travel) -> list[_Field]:
    return [
        _Field("Cost column", "cost", list(travel.table.columns), "Automatic"),
        _Field("Unit", "unit", UNITS, "Automatic"),
        _Field("Cost that means no route", "no_route", [NONE], "Such as 9999", is_free=True),
    ]


def _street_fields(travel: Travel) -> list[_Field]:
    """Return only the fields that matter for these streets."""
    table = travel.table
    columns = [] if table.is_osm else list(table.columns)
    own = "OpenStreetMap's own" if has_tags(table, range(len(table))) else ""
    speeds = ["5 km/h", "30 km/h", "50 km/h"]
    speeds += [NONE] if table.is_osm else [BY_TAGS, *columns] if own else columns
    no_speed = own if table.is_osm else "Type km/h, or pick"
    fields = [
        _Field("People go", "mode", list(MODES)),
        _Field("Trips go", "direction", list(DIRECTIONS)),
        _Field("Speed, to get minutes", "speed", speeds, no_speed, is_free=True),
    ]
    if travel.speed in columns:
        fields.append(_Field("Unit of the speeds", "speed_unit", ["km/h", "mph"], "Automatic"))
    if columns and travel.mode != "walk":
        fields.append(_Field("One-way column", "oneway", columns, own or "All are two-way"))
        if travel.oneway or travel.oneway_codes:
            label, example = "What the one-way codes mean", "Such as 2=against,N=both"
            fields.append(_Field(label, "oneway_codes", [], example, is_free=True))
    if lacks_crs(table):
        fields.append(_Field("Coordinate system", "crs", [], "Such as EPSG:26986", is_free=True))
    return fields


def _ask(visit: Visit, travel: Travel, field: _Field) -> None:
    def use_choice() -> None:
        # What was said of one column does not hold for another.
        changes = {
            **dict.fromkeys(DEPENDENT.get(field.name, ())),
            field.name: st.session_state[key],
        }
        _use(visit, replace(travel, **changes))

    key, chosen = f"travel {field.name} {visit.revision}", getattr(travel, field.name)
    values = list(dict.fromkeys([*field.values, *([chosen] if chosen else [])]))
    st.selectbox(
        field.label,
        values,
        values.index(chosen) if chosen else None,
        format_func=lambda value: value if field.empty else WORDS[value],
        placeholder=field.empty,
        accept_new_options=field.is_free,
        key=key,
        on_change=use_choice,
    )
