"""The fields of all the pages. They are kept by name, in the visit and in a saved study."""

import math
from collections.abc import Mapping
from typing import Any

from kbcl_core.edit.candidates import WAYS
from kbcl_core.model import settings
from kbcl_core.model.objectives import DEFAULT_OBJECTIVES, FIGURES
from kbcl_core.samples import SAMPLES

FIRST_SAMPLE = "poland"
FORM_DEFAULTS: dict[str, Any] = {
    "k": SAMPLES[FIRST_SAMPLE].k,
    **{key: key in DEFAULT_OBJECTIVES for key in FIGURES},
    **{f"limit {key}": None for key in FIGURES},
    **dict.fromkeys(("max_closures", "standard", "capacity")),
    "editing": False,
    "axes": [],
    "panel": "Plans",
    "part": "Runs",
    "run_name": "",
    "target": 90,
    "sweep_from": 1,
    "sweep_to": 12,
    "sweep_seconds": 2,
    "making": "grid",
    "site_count": 100,
    "method": "auto",
    "alpha": settings.DEFAULT_ALPHA,
    "beta": settings.DEFAULT_BETA,
    "seconds": int(settings.DEFAULT_SECONDS),
    "seed": settings.DEFAULT_SEED,
    "all_lines": False,
    "base_map": True,
    "new_weight": 1.0,
    "scatter_count": 100,
}
FORM_CHOICES = {
    "method": tuple(settings.METHODS),
    "making": WAYS,
    "panel": ("Plans", "Narrow down", "Trip lengths", "Safe bets"),
    "part": ("Runs", "Two plans", "How many sites?", "Save and export"),
}
FORM_RANGES = {
    "alpha": (0, 1),
    "beta": (0, 1),
    "target": (1, 100),
    "max_closures": (0, 2**53),
    "new_weight": (0, math.inf),
    "scatter_count": (1, 100_000),
    "sweep_seconds": (1, 2**53),
}


def restored_form(saved: Mapping[str, Any]) -> dict[str, Any]:
    known = {name: saved[name] for name in FORM_DEFAULTS if name in saved}
    return FORM_DEFAULTS | {name: value for name, value in known.items() if _fits(value, name)}


def _fits(value: object, name: str) -> bool:
    """Could the field's widget hold this value? A study may come from anywhere."""
    default = FORM_DEFAULTS[name]
    if name in FORM_CHOICES:
        return isinstance(value, str) and value in FORM_CHOICES[name]
    if isinstance(default, list):
        return isinstance(value, list) and all(isinstance(each, str) for each in value)
    if default is None or isinstance(default, float):
        low, high = FORM_RANGES.get(name, (-math.inf, math.inf))
        return (value is None and default is None) or (
            isinstance(value, int | float) and low <= value <= high
        )
    low, high = FORM_RANGES.get(name, (-(2**53), 2**53))
    return type(value) is type(default) and (not isinstance(value, int) or low <= value <= high)
