"""Demand in classes: by the length of its trip, by the change in that, or by its density."""

import math
from dataclasses import replace

import numpy as np
import shapely

from kbcl_core.charts.colours import ACCENT, FAINT, PALE
from kbcl_core.charts.ground import Ground
from kbcl_core.charts.scene import Key, Shades
from kbcl_core.model.arrays import Floats
from kbcl_core.model.problem import Problem
from kbcl_core.model.units import format_standard
from kbcl_core.words.names import capitalised

# From ColorBrewer, by Cynthia Brewer. All three keep their order with colour blindness.
LENGTHS = ("#ffffcc", "#a1dab4", "#41b6c4", "#2c7fb8", "#253494")
CHANGES = ("#2166ac", "#92c5de", PALE, "#fdb863", "#b35806")
BACKUPS = (CHANGES[1], CHANGES[-1], FAINT)
DENSITIES = (FAINT, "#c6dbef", "#9ecae1", "#6baed6", "#3182bd")


def class_width(problem: Problem, longest: float) -> float:
    """Return the width of a class of trips. With a standard, the last class is beyond it."""
    if problem.standard:  # the longest, where it differs by place
        return problem.standard / (len(LENGTHS) - 1)
    rough = (longest or 1) / len(LENGTHS)
    power = 10.0 ** math.floor(math.log10(rough))
    return min((step * power for step in (1, 2, 2.5, 5, 10)), key=lambda width: abs(width - rough))


def by_length(lengths: Floats, width: float, unit: str) -> Shades:
    edges = width * np.arange(1, len(LENGTHS))
    texts = [format_standard(edge, unit) for edge in edges.tolist()]
    labels = [f"Up to {texts[0]}", *texts[1:], "More"]
    return _classes(LENGTHS, np.searchsorted(edges, lengths).tolist(), labels)


def by_change(before: Floats, after: Floats, width: float, unit: str) -> Shades:
    edges = after < before - width, after < before, after > before + width, after > before
    much = format_standard(width, unit)
    labels = [f"Over {much} shorter", "Shorter", "The same", "Longer", f"Over {much} longer"]
    return _classes(CHANGES, np.select(edges, [0, 1, 4, 3], 2).tolist(), labels)


def by_backup(problem: Problem, trips: Floats, weights: Floats) -> Shades:
    nouns, within = problem.nouns, format_standard(problem.backup or 0, problem.unit)
    labels = [f"{nouns.count(problem.backup_sites)} within {within}", "Without backup"]
    classes = np.where(weights > 0, trips > (problem.backup or 0), 2).tolist()
    shades = _classes(BACKUPS, classes, [*labels, f"No {nouns.people}"])
    return shades if 2 in classes else replace(shades, legend=shades.legend[:2])


def by_density(ground: Ground, people: str) -> Shades:
    """Polygons come in all sizes, so they are shaded by density. A dot's size tells its demand."""
    demand = ground.demand
    if not ground.has_polygons:
        drawn = len(ground.rows)
        sample = f", at {drawn:,} of {len(demand):,} places" * (drawn < len(demand))
        return Shades([ACCENT], [0] * drawn, [Key("shade", capitalised(people) + sample, ACCENT)])
    areas = shapely.area(shapely.from_wkb([demand.outlines.get(id_) for id_ in demand.ids]))
    density = demand.weights / np.where(areas > 0, areas, np.nanmedian(areas) or 1)
    edges = np.quantile(density[density > 0] if density.any() else density, [0.25, 0.5, 0.75])
    classes = np.where(density > 0, 1 + np.searchsorted(edges, density), 0).tolist()
    return _classes(DENSITIES, classes, [f"No {people}", "", "", "", "Densest"])


def _classes(palette: tuple[str, ...], classes: list[int], labels: list[str]) -> Shades:
    legend = [Key("shade", *entry) for entry in zip(labels, palette, strict=True)]
    return Shades(palette, classes, legend)
