"""Fetches an area's streets from OpenStreetMap, on request."""

import os
import threading
from collections.abc import Callable
from importlib.metadata import version
from typing import TYPE_CHECKING

from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import InputError
from kbcl_core.model.size_limits import MOST_BYTES
from kbcl_core.read.streets.osm.extracts import is_osm, read_osm
from kbcl_core.read.tables.table import Table

if TYPE_CHECKING:
    import requests

PUBLIC_SERVER = "https://overpass-api.de/api"
WIDEST_DOWNLOAD = 1.0  # degrees; the public server is meant for towns
MARGIN = 0.01  # degrees, since the best way may leave the places' box
QUERY_SECONDS = 180
PAUSES = (5, 15)  # seconds before each further try
LONGEST_PAUSE = 60
BUSY = {429: "has had too many requests from this address", 504: "is too busy"}
REFUSALS = {
    **BUSY,
    400: "did not accept the query",
    403: "does not serve this address",
    404: "is not at that address, which KBCL_OVERPASS_URL sets",
    406: "turned this program away",
    503: "is out of service",
}
REMEDY = "Try again later, or upload an OpenStreetMap extract."


def download_streets(
    places: Floats,
    tell: Callable[[str], None] = lambda _: None,
    stop: threading.Event | None = None,
) -> Table:
    """Ask an Overpass server for the streets around these places. Only their box is sent."""
    import requests

    server = os.environ.get("KBCL_OVERPASS_URL") or PUBLIC_SERVER
    if server == "off":
        raise InputError("Downloads are switched off on this server. Upload a file of streets.")
    query, stop = _query(places), stop or threading.Event()
    try:
        with _answer(server, query, tell, stop) as answer:
            data = _body(answer, tell, stop)
    except requests.ReadTimeout:
        raise InputError(f"The street server did not answer in time. {REMEDY}") from None
    except requests.exceptions.ChunkedEncodingError:
        raise InputError(f"The street server broke off its answer. {REMEDY}") from None
    except requests.RequestException:
        raise InputError(
            "The street server could not be reached. Check the network, or upload the streets."
        ) from None
    if not is_osm(data):
        raise InputError(f"The street server sent something other than streets. {REMEDY}")
    tell("Reading the streets")
    return read_osm(data)


def _query(places: Floats) -> str:
    """Ask for every way of travel at once, and for the nodes' tags, which hold the barriers."""
    low, high = places.min(axis=0) - MARGIN, places.max(axis=0) + MARGIN
    if (high - low).max() > WIDEST_DOWNLOAD:
        raise InputError(
            f"The area spans {(high - low).max():.1f} degrees, too much to download. "
            "Upload an OpenStreetMap extract of it."
        )
    box = f"({low[1]:.5f},{low[0]:.5f},{high[1]:.5f},{high[0]:.5f})"
    ways = f'way["highway"]{box};way["route"~"^(ferry|shuttle_train)$"]{box};'
    return f"[out:json][timeout:{QUERY_SECONDS}];({ways});(._;>;);out body qt;"


def _answer(
    server: str, query: str, tell: Callable[[str], None], stop: threading.Event
) -> "requests.Response":
    import requests

    for pause in *PAUSES, None:
        _check_wanted(stop)
        tell("Waiting for OpenStreetMap to gather the streets")
        answer = requests.post(
            f"{server.rstrip('/').removesuffix('/interpreter')}/interpreter",
            {"data": query},
            headers={"User-Agent": f"kbcl/{version('kbcl')} (facility location planning)"},
            timeout=(15, QUERY_SECONDS + 30),
            stream=True,
        )
        if (status := answer.status_code) == 200:
            return answer
        answer.close()
        if status not in BUSY or pause is None:
            break
        asked = answer.headers.get("Retry-After", "")
        seconds = min(int(asked), LONGEST_PAUSE) if asked.isdecimal() else pause
        tell(f"The street server {BUSY[status]}. Trying again in {seconds} s")
        stop.wait(seconds)
    tries = f", after {len(PAUSES) + 1} tries" if status in BUSY else ""
    cause = REFUSALS.get(status, "failed")
    raise InputError(f"The street server {cause} (status {status}{tries}). {REMEDY}")


def _body(answer: "requests.Response", tell: Callable[[str], None], stop: threading.Event) -> bytes:
    data = bytearray()
    for chunk in answer.iter_content(2**16):
        _check_wanted(stop)
        data += chunk
        tell(f"Downloading the streets: {len(data) / 2**20:,.1f} MB so far")
        if len(data) > MOST_BYTES:
            raise InputError(
                f"The area's streets are over {MOST_BYTES // 2**20} MB. "
                "Upload an .osm.pbf extract of it, which is far smaller."
            )
    return bytes(data)


def _check_wanted(stop: threading.Event) -> None:
    if stop.is_set():
        raise InputError("The download was stopped.")
