"""Fetches an area's streets from OpenStreetMap, on request."""

import os

from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import InputError
from kbcl_core.read.osm import table_of_ways
from kbcl_core.read.table import Table

WIDEST_DOWNLOAD = 1.0  # degrees; the public server is meant for towns


def download_streets(places: Floats) -> Table:
    """Ask an Overpass server for the streets around these places. Only their box is sent."""
    server = os.environ.get("KBCL_OVERPASS_URL")
    if server == "off":
        raise InputError("Downloads are switched off on this server. Upload a file of streets.")
    low, high = places.min(axis=0) - 0.005, places.max(axis=0) + 0.005
    if (high - low).max() > WIDEST_DOWNLOAD:
        raise InputError(
            f"The area spans {(high - low).max():.1f} degrees, too much to download. "
            "Upload an OpenStreetMap extract of it."
        )
    import osmnx

    osmnx.settings.use_cache = False
    osmnx.settings.doh_url_template = None  # or it would ask a third party for the address
    if server:
        osmnx.settings.overpass_url, osmnx.settings.overpass_rate_limit = server, False
    try:
        graph = osmnx.graph_from_bbox(
            (*low.tolist(), *high.tolist()),
            network_type="drive",
            simplify=False,
            retain_all=True,
            truncate_by_edge=True,
        )
    except OSError:
        raise InputError(
            "The street server could not be reached. Check the network, or upload the streets."
        ) from None
    except ValueError:
        raise InputError(
            "The street server sent no streets for this area. Upload a file of them."
        ) from None
    edges = osmnx.graph_to_gdfs(graph, nodes=False).to_dict("records")
    # OSMnx has one edge for each direction of travel.
    return table_of_ways(
        ({**{str(key): tag for key, tag in edge.items()}, "oneway": "yes"}, edge["geometry"])
        for edge in edges
    )
