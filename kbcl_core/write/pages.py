"""What the report and the public page share."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2

from kbcl_core.charts.group_chart import STYLE
from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan
from kbcl_core.model.units import format_number
from kbcl_core.study.case import MOST_OPTIONS
from kbcl_core.words.answer import in_order
from kbcl_core.words.names import capitalised

TEMPLATES = Path(__file__).parent / "templates"


def rendered(template: str, **values: Any) -> bytes:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES), autoescape=True, undefined=jinja2.StrictUndefined
    )
    environment.filters["number"] = format_number
    environment.filters["capitalised"] = capitalised
    page = environment.get_template(template).render(group_style=STYLE, **values)
    return page.encode(errors="replace")


def lettered(
    front: Front, plan: Plan, picked: Sequence[Plan], today: Plan | None
) -> dict[Plan, str]:
    """Return the options, the chosen first. Unless the user picks, they are best on an aim."""
    others = picked or [front.best(key) for key in in_order(front.objectives)]
    plans = dict.fromkeys([plan, *(each for each in others if each != today)])
    return dict(zip(plans, "ABC"[:MOST_OPTIONS], strict=False))
