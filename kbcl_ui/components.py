"""The parts of the page that run in the browser. `st.plotly_chart` reports no 3D clicks."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import plotly
import streamlit as st
from streamlit.components import v1, v2

from kbcl_core.charts import colours
from kbcl_core.charts.data_map import data_scene
from kbcl_core.charts.ground import Ground
from kbcl_core.charts.scene import Scene
from kbcl_core.charts.types import Figure
from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import Role
from kbcl_ui.parcels import Finder, Parcel, shipped

SCRIPTS = Path(__file__).parent / "browser"
PARTS = {
    "plot": (
        *("events", "parcels", "view", "basemap", "theme", "pointer", "keyboard"),
        *("symbols", "paint", "furniture", "scene", "plot"),
    ),
    "table": ("events", "parcels", "table"),
    "studies": ("events", "studies"),
    "login": ("login",),
}
MAP_COLOURS = {
    name: getattr(colours, name.upper()) for name in ("ink", "paper", "muted", "alarm", "highlight")
}
Event = dict[str, Any]
Handler = Callable[[Event], None] | None
_packed_grounds: WeakKeyDictionary[Ground, Parcel] = WeakKeyDictionary()
_packed_data: WeakKeyDictionary[Ground, Parcel] = WeakKeyDictionary()


class Plans(NamedTuple):
    """Lets a map show a picked plan at once, from scenes that it has fetched ahead."""

    prefix: str  # with a plan's key, the name of its scene
    find: Finder
    answered: int  # from `last_pick`, when the selected plan was looked up


def plot(key: str, figure: Figure, *, view: str, height: str, on_point: Handler = None) -> None:
    """Draw a figure. Its camera and zoom stay for as long as `view` does.

    `on_point` gets the `customdata` of a clicked point as "key", also from the arrow keys.
    """
    data = shipped(key, {"figure": Parcel.of(figure)}) | {"clicks": "point" if on_point else None}
    _mount("plot", key, data | _for_any_plot(key, view, height), on_point)


def show_map(
    key: str,
    ground: Ground,
    scene: Scene | Parcel,
    *,
    view: str,
    height: str,
    base_map: bool = False,
    on_ground: Handler = None,
    on_drag: Handler = None,
    stops: Sequence[Role] = ("sites",),
    plans: Plans | None = None,
    choices: Sequence[str] = (),
) -> None:
    """Draw a map with its legend. Its zoom stays for as long as `view` does.

    `on_ground` gets any click, as "place" and "reach". `on_drag` gets those too, and where the drag
    ended as "end". The keyboard does both, and jumps between the points of the layers in `stops`.
    `choices` are keys of segmented controls. A click tells the place of what each of them showed.
    """
    if ground not in _packed_grounds:
        _packed_grounds[ground] = Parcel.of(ground.contents)
    parcels = {
        "figure": Parcel.of(ground.frame(base_map)),
        "ground": _packed_grounds[ground],
        "scene": scene if isinstance(scene, Parcel) else Parcel.of(scene),
    }
    data = {
        **shipped(key, parcels, plans.find if plans else None),
        **_for_any_plot(key, view, height),
        "plans": plans and plans.prefix,
        "answered": plans.answered if plans else 0,
        "colours": MAP_COLOURS,
        "stops": stops,
        "choices": choices,
        "clicks": "ground" if on_ground else "drag" if on_drag else None,
    }
    _mount("plot", key, data, on_ground or on_drag)


def data_parcel(ground: Ground, people: str, marked: Floats | None = None) -> Parcel:
    """Return the scene of the data alone. With thousands of sites, it is too slow for each poll."""
    if marked is not None and len(marked):
        return Parcel.of(data_scene(ground, people, marked))
    if ground not in _packed_data:
        _packed_data[ground] = Parcel.of(data_scene(ground, people))
    return _packed_data[ground]


def _for_any_plot(key: str, view: str, height: str) -> dict[str, Any]:
    # Declaring a folder makes Streamlit serve it, so the browser can cache Plotly's own script.
    folder = v1.declare_component("plotly", path=Path(plotly.__file__).parent / "package_data")
    return {
        "library": f"component/{folder.name}/plotly.min.js?v={plotly.__version__}",
        "view": f"{key} {view}",
        "height": height,
        "inTheDark": colours.IN_THE_DARK,
    }


def plan_table(key: str, table: dict[str, Any], selected: str, on_row: Handler) -> None:
    data = shipped(key, {"table": Parcel.of(table)})
    _mount("table", key, data | {"selected": selected, "answered": last_pick()}, on_row)


def last_pick() -> int:
    """Return when this tab picked the last plan that Python has heard of, by its own clock."""
    return int(st.session_state.get("picked", 0))


def studies(key: str, known: dict[str, Any], on_delete: Handler) -> None:
    _mount("studies", key, known, on_delete)


def keep_the_link(*, is_logged_in: bool) -> None:
    """Have the tab remember a study's address before a login, and go back to it afterwards."""
    _mount("login", "login", {"isLoggedIn": is_logged_in}, None)


def _mount(name: str, key: str, data: dict[str, Any], handle: Handler) -> None:
    def handle_new_events() -> None:
        # Quick clicks share one rerun, so the browser sends its latest few, each with its time.
        for event in st.session_state[key].get("events") or []:
            if event["time"] <= st.session_state.get(f"{key} handled", 0):
                continue
            st.session_state[f"{key} handled"] = event["time"]
            st.session_state["picked"] = event.get("picked", last_pick())
            if "lacks" in event:
                st.session_state[f"{key} lacks"] = event["lacks"]
            elif handle:
                handle(event)

    component = v2.component(f"kbcl_{name}", js=_script(name), isolate_styles=False)
    component(key=key, data=data, on_events_change=handle_new_events)


@cache
def _script(name: str) -> str:
    return "\n".join((SCRIPTS / f"{part}.js").read_text("utf-8") for part in PARTS[name])
