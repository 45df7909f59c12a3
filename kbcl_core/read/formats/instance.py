"""Tells the benchmark formats apart, and reads the two that start with three whole numbers."""

from dataclasses import dataclass

from kbcl_core.model.arrays import Floats
from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import Layer
from kbcl_core.model.size_limits import MOST_PAIRS
from kbcl_core.read.formats.archive import is_zip
from kbcl_core.read.formats.capacitated import (
    CapacitatedInstance,
    is_capacitated,
    parse_capacitated,
)
from kbcl_core.read.formats.encoding import decode
from kbcl_core.read.formats.instance_lines import Lines, are_whole, bad_line, lines_of, rows_of
from kbcl_core.read.formats.tsplib import is_tsplib, parse_tsplib

FORMATS = (
    "An instance file starts with 'n m k' and then has n + m lines 'x y', or starts with "
    "'n edges k' and then has lines 'i j cost'. TSPLIB's files and the OR-Library's capacitated "
    "ones are read too. "
    "GIS files go to `kbcl solve` with --demand and --sites."
)


@dataclass(frozen=True)
class PointInstance:
    demand: Floats
    sites: Floats
    k: int


@dataclass(frozen=True)
class GraphInstance:
    node_count: int
    costs: dict[tuple[int, int], float]  # by 0-based nodes, the lower first
    k: int


def parse_instance(
    data: bytes, number: int | None = None
) -> PointInstance | GraphInstance | CapacitatedInstance | Layer:
    """`number` chooses among a file's problems. TSPLIB has only a layer of points, and no k."""
    if is_zip(data):
        raise InputError(
            "This is a study, a workbook or a zip, and no instance. Open a study with "
            "`kbcl export`, or on the app's Scenarios page. The others go to `kbcl solve` with "
            "--demand and --sites."
        )
    lines = lines_of(decode(data)[0])
    if is_capacitated(lines):
        return parse_capacitated(lines, number)
    if number not in (None, 1):
        raise InputError(f"There is no problem {number}, since it holds one. Leave --problem out.")
    return parse_tsplib(lines) if is_tsplib(lines) else _points_or_graph(lines)


def _points_or_graph(lines: Lines) -> PointInstance | GraphInstance:
    head = lines.pop(min(lines)) if lines else []
    if not are_whole(head, 3) or not lines:
        raise InputError(f"The file starts with {' '.join(head)[:60]!r}. {FORMATS}")
    n, size, k = map(int, head)
    width = 3 if len(lines[min(lines)]) == 3 else 2
    rows = rows_of(lines, width)
    expected = size if width == 3 else n + size
    if len(rows) != expected:
        raise InputError(
            f"The first line promises {expected} more lines, but {len(rows)} follow. {FORMATS}"
        )
    if width == 2:
        return PointInstance(rows[:n], rows[n:], k)
    if n * n > MOST_PAIRS:
        raise InputError(f"The graph has {n:,} nodes. Keep at most {int(MOST_PAIRS**0.5):,}.")
    costs = {}
    for number, (i, j, cost) in zip(lines, rows.tolist(), strict=True):
        if not all(node.is_integer() and 1 <= node <= n for node in (i, j)) or cost < 0:
            remedy = f"Give two nodes from 1 to {n}, and a cost of 0 or more."
            raise bad_line(number, lines[number], remedy)
        costs[int(min(i, j)) - 1, int(max(i, j)) - 1] = cost  # of a repeated edge, the last counts
    return GraphInstance(n, costs, k)
