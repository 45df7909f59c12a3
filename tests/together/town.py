"""One small town in every form that an option needs, and the options as flags."""

import json
import random

import geopandas as gpd
import numpy as np
import shapely

COLUMNS, ROWS, STEP, CORNER = 6, 4, 0.004, np.array([5.0, 52.0])
# A site stands in a block, which is given by its column and its row.
SITES = {"Ash": (0, 1), "Birch": (2, 2), "Cedar": (5, 1), "Dale": (1, 3), "Elm": (3, 0)}
SITES |= {"Fir": (4, 3)}
TODAY = ("Ash", "Birch", "Cedar")

# Each option, with the flags of each of its choices. The first choice is the plainest.
OPTIONS = {
    "demand": {
        "blocks": "--demand blocks.geojson --weight pupils",
        "log": "--demand calls.csv --incident incident --hours 0-23",
    },
    "travel": {
        "straight": "",
        "timed": "--speed 20 --delay 30s",
        "streets": "--roads streets.geojson",
        "timed streets": "--roads streets.geojson --speed 20",
        "table": "--matrix {demand}-trips.csv --speed-factor 0.9",
    },
    "planning": {"sites": "", "fire": "--planning fire", "schools": "--planning schools"},
    "assign": {"nearest": "", "capacity": "--assign capacity", "zones": "--assign zones"},
    "today": {
        "nearest": "",
        "column": "--today-zones school",
        "file": "--today-zones zones.geojson",
    },
    "capacity": {"none": "--capacity none", "column": "--capacity {demand}_room"},
    "standard": {"none": "", "one": "--standard {near}", "by place": "--standard target_{unit}"},
    "forecast": {"none": "", "one": "--forecast later"},
    "groups": {"none": "", "column": "--group poor", "areas": "--areas ward"},
    "rules": {"none": "", "closures": "--max-closures 1", "sites": "--require Dale --exclude Elm"},
    "cost": {"none": "", "budget": "--site-cost price --limit cost=13"},
    "backup": {"none": "", "one": "--backup {far}"},
    "busy": {"none": "", "calls": "--calls-per-year 9000 --busy-minutes 40"},
    "neighbour": {"none": "", "one": "--neighbours Fir"},
    "method": {"auto": "", "plus": "--method sopr-plus", "sopr": "--method sopr"},
    "aims": {"usual": "", "mean": "", "moved": "", "its own": ""},
}
PLAIN = {name: next(iter(choices)) for name, choices in OPTIONS.items()}


def drawn_options(seed):
    """Leave about half of the options plain, or nearly every draw would be refused."""
    rng = random.Random(seed)
    return {
        name: rng.choice(list(choices)) if rng.random() < 0.75 else PLAIN[name]
        for name, choices in OPTIONS.items()
    }


def aims_of(options):
    own = {"standard": "uncovered", "capacity": "overflow", "groups": "worst_group"}
    own |= {"backup": "no_backup", "cost": "cost"}
    return {
        "usual": ["f1", "f2", "f3"],
        "mean": ["mean"],
        "moved": ["mean", "moved"],
        "its own": ["f1", *(key for name, key in own.items() if options[name] != "none")],
    }[options["aims"]]


def flags_of(options):
    is_timed = options["travel"] not in ("straight", "streets")
    words = {"near": "2min", "far": "4min", "unit": "min"}
    words = words if is_timed else {"near": "500", "far": "1km", "unit": "m"}
    flags = [OPTIONS[name][choice] for name, choice in options.items()]
    flags += ["--fill 20-160"] * (options["assign"] != "nearest")
    flags += ["--sites sites.csv", f"--objectives {','.join(aims_of(options))}"]
    return " ".join(flags).format(demand=options["demand"], **words)


def write_town(folder):
    rng = np.random.default_rng(0)
    cells = [(column, row) for row in range(ROWS) for column in range(COLUMNS)]
    pupils = rng.integers(5, 30, len(cells))
    pupils[-1] = 0  # a park
    columns = {
        "later": pupils + rng.integers(0, 9, len(cells)),
        "poor": pupils // 3,
        "school": [TODAY[column // 2] for column, _ in cells],
        "ward": [f"Ward <{'NS'[row < 2]}>" for _, row in cells],
        "target_m": [400 + 200 * (row % 2) for _, row in cells],
        "target_min": [2 + row % 2 for _, row in cells],
    }
    ids = [f"B{number}" for number in range(len(cells))]
    boxes = [shapely.box(*_at(cell, 0), *_at(cell, 1)) for cell in cells]
    blocks = gpd.GeoDataFrame({"id": ids, "pupils": pupils, **columns}, geometry=boxes, crs=4326)
    blocks.to_file(folder / "blocks.geojson")
    blocks.dissolve("school").reset_index()[["school", "geometry"]].to_file(
        folder / "zones.geojson"
    )

    # Two incidents in each block, and two units at the first of them.
    calls = [(f"I{n}", _at(cells[n // 2], 0.3 + 0.4 * (n % 2))) for n in range(2 * len(cells))]
    rows = [
        [id_, f"2025-03-{1 + n % 28:02} {n % 20:02}:15", *place]
        + [
            2 if name == "later" else n % 2 if name == "poor" else values[n // 2]
            for name, values in columns.items()
        ]
        for n, (id_, place) in enumerate(calls)
        for _ in range(2 - n % 2)
    ]
    _write(folder / "calls.csv", ["incident", "call_time", "lon", "lat", *columns], rows)

    rows = [
        [name, *_at(cell, 0.5), "existing" * (name in TODAY), 150, 18, 2 + n % 3]
        for n, (name, cell) in enumerate(SITES.items())
    ]
    _write(
        folder / "sites.csv",
        ["id", "lon", "lat", "status", "blocks_room", "log_room", "price"],
        rows,
    )

    homes = [(id_, _at(cell, 0.5)) for id_, cell in zip(ids, cells, strict=True)]
    for name, points in ("blocks", homes), ("log", calls):
        rows = [
            [id_, site, round(0.5 + np.abs(place - _at(cell, 0.5)).sum() / STEP, 2)]
            for id_, place in points
            for site, cell in SITES.items()
        ]
        _write(folder / f"{name}-trips.csv", ["demand", "site", "minutes"], rows)

    lines = [[_at((column, row), 0.5) for column in range(COLUMNS)] for row in range(ROWS)]
    lines += [[_at((column, row), 0.5) for row in range(ROWS)] for column in range(COLUMNS)]
    streets = gpd.GeoSeries(map(shapely.LineString, lines), crs=4326)
    (folder / "streets.geojson").write_text(json.dumps(streets.__geo_interface__))


def _at(cell, part):
    return (CORNER + STEP * (np.array(cell) + part)).round(6)


def _write(path, header, rows):
    path.write_text("\n".join(",".join(map(str, row)) for row in [header, *rows]))
