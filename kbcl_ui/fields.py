"""Ties widgets to the question and to the pages' states. Streamlit forgets hidden widgets.

Each widget is also given its value as its default. A busy browser may skip the one message that
sets a widget, and would then report the default as the user's choice.
"""

from collections.abc import Callable
from functools import partial
from itertools import count
from typing import Any

import streamlit as st

from kbcl_core.charts.axes import Scale
from kbcl_core.model.figures import FIGURES
from kbcl_ui.visit import Visit

Store = Callable[[Any], None]
_editions = count()
OTHER_TAB = (
    "The data was changed in another tab. This page shows it now, so check it and try again."
)


def tied(name: str, value: Any, store: Store) -> dict[str, Any]:
    """Return the arguments that make a widget show `value`, and hand each change to `store`."""
    if st.session_state.get(key := _key_for(name, value)) != value:
        st.session_state[key] = value
    st.session_state.setdefault("stores", {})[key] = store
    st.session_state.setdefault("on screen", set()).add(key)

    def take() -> None:
        # A poll that crosses a new page still reports the widgets that have left it.
        if key in st.session_state["on screen"]:
            store(st.session_state[key])

    return {"key": key, "on_change": take}


def _key_for(name: str, value: Any) -> str:
    """A widget whose value Python changes, such as k after "Add", is replaced by a new one.

    Otherwise a poll that is under way would report the old value, as if the user had chosen it.
    """
    keys = st.session_state.setdefault("keys of widgets", {})
    if st.session_state.get(key := keys.get(name, name), value) != value:
        st.session_state.get("on screen", set()).discard(key)
        keys[name] = key = f"{name} {next(_editions)}"
    return str(key)


def bound(state: object, name: str) -> dict[str, Any]:
    """Tie a widget to a field of a page's state."""
    return tied(name, getattr(state, name), partial(setattr, state, name))


def asked(visit: Visit, name: str) -> dict[str, Any]:
    """Tie a widget to a field of the question."""
    return tied(name, getattr(visit.question, name), lambda value: visit.ask(**{name: value}))


def begin_drawing(visit: Visit) -> None:
    st.session_state.update(drawn=visit.question, stores={})


def end_drawing() -> None:
    """Only a page that was drawn to its end tells which widgets have left it."""
    st.session_state["on screen"] = set(st.session_state.get("stores", ()))


def is_drawn(visit: Visit) -> bool:
    """Does this tab show the question as it stands? Another tab may have changed it."""
    return st.session_state.get("drawn") is visit.question


def take_from_screen(visit: Visit) -> bool:
    """Before a search, put back what this tab shows. Return False if that is other data."""
    if st.session_state["drawn"].draft is not visit.draft:
        visit.messages["page"] = OTHER_TAB
        return False
    for key, store in st.session_state["stores"].items():
        if key in st.session_state:
            store(st.session_state[key])
    return True


def run_as_shown(visit: Visit) -> None:
    if take_from_screen(visit):
        visit.run()


def ask_optional(label: str, empty: str, tie: dict[str, Any], value: Any, **style: Any) -> None:
    """A field that can be emptied has no default, so it is set on every run."""
    if value is not None:
        st.session_state[tie["key"]] = value
    st.number_input(label, value=None, placeholder=empty, **tie, **style)


def ask_amount(visit: Visit, name: str, label: str, empty: str) -> None:
    value = getattr(visit.question, name)
    ask_optional(label, empty, asked(visit, name), value, step=1.0, format="%g")


def ask_standard(visit: Visit) -> None:
    label = Scale(visit.question.unit or "").titled(
        f"A {visit.question.nouns.trip} should be within"
    )
    ask_amount(
        visit, "standard", label, "By place" if visit.question.has_own_standards else "No standard"
    )


def ask_limit(visit: Visit, key: str, label: str) -> None:
    scale = 100 if FIGURES[key].is_share else 1

    def store(limit: float | None) -> None:
        limits = {**visit.question.limits, key: limit and limit / scale}
        visit.ask(limits={name: each for name, each in limits.items() if each is not None})

    value = visit.question.limits.get(key)
    value = round(value * scale, 9) if value and scale > 1 else value
    ask_optional(label, "Any", tied(f"limit {key}", value, store), value, step=1.0, format="%.15g")


def ask_part(label: str, parts: tuple[str, ...], state: object, name: str) -> None:
    """Offer the parts of a page, or of a panel."""
    st.segmented_control(
        label,
        parts,
        default=getattr(state, name),
        required=True,
        label_visibility="collapsed",
        **bound(state, name),
    )
