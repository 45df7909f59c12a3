"""Random layers, written as people and programs write tables, must read back as they were."""

import csv
import io

import numpy as np
import pytest

from kbcl_core import InputError

HEADERS = [
    ("id", "name", "lat", "lon", "population"),
    ("GEOID", "NAME", "INTPTLAT", "INTPTLONG", "POP20"),
    ("ID", " Name ", "Latitude (WGS84)", "Longitude (WGS84)", "Total Population"),
    ("Id", "Bezeichnung", "Breitengrad", "Längengrad", "Einwohner"),
    ("code", "nom", "latitude", "longitude", "Population légale"),
    ("site_id", "nombre", "Latitud", "Longitud", "Población"),
    ("OBJECTID", "SiteName", "centroid_lat", "centroid_lng", "TotPop"),
]


def sexagesimal(value, letters, mark):
    minutes, seconds = divmod(round(abs(value) * 3600, 3), 60)
    text = f"{minutes // 60:.0f}°{minutes % 60:.0f}'{seconds:.3f}\"{letters[int(value < 0)]}"
    return text.replace(".", mark)


def written(rng, places, weights):
    def pick(*options):
        return options[rng.integers(len(options))]

    separator, mark = pick(",.", ";,", ";.", "\t.", "\t,", "|.", ",,")
    gap = pick("", " ", "'", "\u00a0", {".": ",", ",": "."}[mark])
    id_, name, lat, lon, weight = pick(*HEADERS)
    form = pick("decimal", "decimal", "sexagesimal", "pair", "wkt")
    rows = []
    for number, ((x, y), count) in enumerate(zip(places, weights, strict=True)):
        plain_x, plain_y = (f"{value:.6f}" for value in (x, y))
        if form == "wkt":
            place = {"geom": f"SRID=4326;POINT ({plain_x} {plain_y})"}
        elif form == "pair":
            place = {"Coordinates": pick("{}, {}", "({},{})", "{} {}").format(plain_y, plain_x)}
        elif form == "sexagesimal":
            place = {lat: sexagesimal(y, "NS", mark), lon: sexagesimal(x, "EW", mark)}
        else:
            place = {lat: plain_y.replace(".", mark), lon: plain_x.replace(".", mark)}
        demand = f"{count:_}".replace("_", gap)
        rows.append({id_: f"{number:03}", name: f"Área {number}, süd", **place, weight: demand})
    header = [str(each) for each in rng.permutation(list(rows[0]))]
    total = {header[0]: "Total", name: "Total", weight: str(sum(weights))}
    text = io.StringIO()
    quoting = pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL)
    writer = csv.writer(
        text, delimiter=separator, quoting=quoting, lineterminator=pick("\n", "\r\n", "\r")
    )
    writer.writerows(pick([], [["Residents by area, 2025"], []], [["Title", "", ""], ["Draft 2"]]))
    writer.writerow(map(pick(str, str.upper, str.lower), header))
    for row in [*rows, *pick([], [total])]:
        writer.writerows([[row.get(key, "") for key in header], *pick([], [], [], [[""] * 5])])
    writer.writerows(pick([], [[], ["Source: the census of 2020"], ["* estimated"]]))
    return text.getvalue().encode(pick("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"))


@pytest.mark.parametrize("seed", range(300))
def test_a_random_layer_in_a_random_dialect_reads_back(layer_in, seed):
    rng = np.random.default_rng(seed)
    places = rng.uniform((-170, -55), (170, 70)) + rng.uniform(-0.1, 0.1, (12, 2))
    weights = rng.integers(0, 10 ** rng.integers(2, 8), 12).tolist()
    data, options = written(rng, places, weights), {}
    try:
        layer_in(data)
    except InputError as question:  # only 1.234 may be one, and one answer must settle it
        options = next(fix.changes for fix in question.fixes if "." not in fix.label)
    layer = layer_in(data, **options)
    assert layer.places == pytest.approx(places, abs=1e-6)
    assert layer.weights.tolist() == weights
    assert layer.ids == tuple(f"{number:03}" for number in range(12))
    assert (layer.names[1], layer.crs) == ("Área 1, süd", "EPSG:4326")
