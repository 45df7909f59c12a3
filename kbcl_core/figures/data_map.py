"""The map of the data alone."""

from kbcl_core.figures.canvas import Canvas
from kbcl_core.figures.colours import ACCENT
from kbcl_core.figures.markers import demand_labels, demand_sizes, drawn_points, ringed, site_name
from kbcl_core.figures.text import Trace, plain
from kbcl_core.model.layer import Layer

SITE_FILL = "#ffc94d"


def data_traces(canvas: Canvas, demand: Layer, sites: Layer) -> list[Trace]:
    rows = drawn_points(demand)
    points = canvas.trace(
        demand.places[rows],
        name="demand",
        mode="markers",
        marker={"size": demand_sizes(demand.weights[rows]), "color": ACCENT, "opacity": 0.6},
        hovertext=demand_labels(demand, rows),
        hoverinfo="text",
    )
    labels = [
        f"<b>{plain(site_name(sites, row))}</b><br>Candidate site" for row in range(len(sites))
    ]
    size = 9 if len(sites) <= 60 else 6
    return [points, *ringed(canvas, "sites", sites.places, labels, SITE_FILL, size)]
