"""Predicted travel times against logged ones."""

import numpy as np

from kbcl_core.analysis.calibration import Calibration
from kbcl_core.charts.colours import ACCENT, INK
from kbcl_core.charts.flat_charts import flat_chart
from kbcl_core.charts.types import Figure

MOST_DOTS = 1500


def fit_chart(fit: Calibration) -> Figure:
    """Times far beyond the longest prediction stand on the top edge, or they would hide all."""
    step = 1 + len(fit.logged) // MOST_DOTS
    top = 1.5 * float(np.quantile(fit.predicted, 0.995)) / 60
    predicted, logged = fit.predicted[::step] / 60, fit.logged[::step] / 60
    calls = {
        "name": "Calls",
        "mode": "markers",
        "x": predicted.round(2).tolist(),
        "y": np.minimum(logged, top).round(2).tolist(),
        "customdata": logged.round(2).tolist(),
        "marker": {"color": ACCENT, "size": 4, "opacity": 0.4},
        "hovertemplate": "Predicted %{x} min, logged %{customdata} min<extra></extra>",
    }
    line = {
        "name": "As predicted",
        "mode": "lines",
        "x": [0, top / 1.5],
        "y": [0, top / 1.5],
        "line": {"color": INK, "width": 1.5},
        "hoverinfo": "skip",
    }
    up = "Logged, min" + " (capped)" * bool(logged.max() > top)
    return flat_chart([calls, line], "Predicted, min", up, showlegend=False)
