"""A problem as integers. Built once, and shared by all workers."""

import math
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np

from kbcl_core.model.allowed import Allowed, Rules
from kbcl_core.model.arrays import Flags, Floats, Ints
from kbcl_core.model.figures import FIGURES, OBJECTIVES
from kbcl_core.model.groups import members_of
from kbcl_core.model.nearest import nearest_first
from kbcl_core.model.problem import Problem
from kbcl_core.search.choice import has_extras
from kbcl_core.search.engine.bits import count_ones, empty_sets, set_of, sum_over
from kbcl_core.search.engine.bundle import Bundle
from kbcl_core.search.engine.jit import inline, inner, kernel

# The figures that have a column. `moved` depends on which site serves a point, not on how far.
PRICED = tuple(key for key in OBJECTIVES if key != "moved")
FAR = 2**31 - 1  # in ticks: farther than any site
MOST_WEIGHT = 2**31  # in all, so that sums of weight times ticks fit in 64 bits
MOST_COST = 2**44  # in all, so that costs of billions keep their cents
FINE = 10**6  # parts of a unit of weight, since a capacity need not be a whole number of them
LARGEST_DENOMINATOR = 10**6  # beyond it, a float does not tell which fraction it stands for


class Groups(Bundle):
    """The groups and areas that have people: listed by group, and again by point."""

    sizes: Ints  # [group] -> the sum of its amounts
    starts: Ints  # [group] -> its first member, with the end last
    points: Ints  # [member]
    amounts: Ints  # [member]
    of_point: Ints  # [point, place] -> a group; there is a place for each column, and one for areas
    at_point: Ints  # [point, place] -> its amount, which may be 0


class Tables(Bundle):
    """Who goes where follows from `order` alone, so the rounding of `ticks` moves no load."""

    order: Ints  # [point, rank] -> site, nearest first
    ticks: Ints  # [site, point] -> distance, in steps of about a billionth of the longest
    weights: Ints  # [point], above 0 unless empty places must be reached
    digits: Ints  # [word, place] -> the word's points whose weight has that binary digit
    capacity: Ints  # [site], in weight times FINE
    cost: Ints  # [site]
    has: Flags  # [figure] -> does the problem have it?
    standard: Ints  # [point], in ticks; FAR if there is none
    unreachable: int  # in ticks, likewise
    rules: Rules
    neighbours: int  # so many sites come first, are always open, and have no load that counts
    extras: bool | None  # None if it has none of `Needs.extras`, whose code is then left out
    backed: Ints  # [site] -> the set of points within the backup standard
    backup_sites: int
    groups: Groups


def tabled_sites(problem: Problem) -> Allowed:
    """Return the sites as the search numbers them. To it, neighbours' are required ones."""
    (rows, rules), theirs = problem.allowed, problem.neighbour_rows
    return Allowed(np.concatenate([theirs, rows]), Rules(*(count + len(theirs) for count in rules)))


def build_tables(problem: Problem, points: Ints, threads: int = 1) -> Tables:
    """Tabulate the demand in the rows `points`, in that order, for the sites that are allowed."""
    (rows, rules), neighbours = tabled_sites(problem), len(problem.neighbour_rows)
    numbers = np.argsort(rows)  # of the sites in the file's order, which settles ties
    is_reordered = (numbers != np.arange(len(rows))).any()
    order = np.empty((len(points), len(rows)), np.uint16)
    ticks = np.empty((len(rows), len(points)), np.int32)
    scale, standards = ticks_per_unit(problem), problem.standards[points, None]
    standard = np.rint(np.minimum(FAR, standards * scale)).astype(np.int32)
    unreachable = round(min(FAR, problem.distances.unreachable * scale))

    def fill(share: slice) -> None:
        for part, block in problem.blocks(points[share], rows[numbers]):
            ranked, rounded = nearest_first(block), np.rint(block * scale).astype(np.int32)
            if problem.standard:  # rounding must not bring a trip within the standard
                rounded += (block > standards[share][part]) & (rounded == standard[share][part])
            order[share][part] = numbers[ranked] if is_reordered else ranked
            ticks[:, share][numbers if is_reordered else slice(None), part] = rounded.T

    size = -(-len(points) // threads)
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(fill, [slice(start, start + size) for start in range(0, len(points), size)]))
    weights = _whole_or_zero(problem.demand.weights[points], MOST_WEIGHT)
    shares = np.minimum(problem.capacities[rows] / problem.demand.weights.sum(), 1)
    is_own = np.arange(len(rows)) >= neighbours
    return Tables(
        order,
        ticks,
        weights,
        digits=_digits(weights),
        capacity=np.rint(np.where(is_own, shares, 1) * weights.sum() * FINE).astype(np.int64),
        cost=_whole_or_zero(problem.site_costs[rows] * is_own, MOST_COST),
        has=np.array([not FIGURES[key].lack(problem) for key in PRICED]),
        standard=standard.ravel(),
        unreachable=unreachable,
        rules=rules,
        neighbours=neighbours,
        extras=has_extras(problem) or None,
        backed=_backed(problem, points, rows),
        backup_sites=problem.backup_sites,
        groups=_groups(problem, points),
    )


def _digits(weights: Ints) -> Ints:
    places = range(max(1, int(weights.max()).bit_length()))
    return np.column_stack([set_of(weights >> place & 1 == 1) for place in places])


def _backed(problem: Problem, points: Ints, rows: Ints) -> Ints:
    sets = empty_sets(len(rows), len(points) if problem.backup else 0)
    for site, row in enumerate(rows if problem.backup else ()):
        trips = problem.distances.between(points, np.full(len(points), row))
        is_near = (trips <= (problem.backup or 0)) & (trips < problem.distances.unreachable)
        sets[site] = set_of(is_near)
    return sets


def _groups(problem: Problem, points: Ints) -> Groups:
    members, number = members_of(problem), np.full(len(problem.demand), -1)
    number[points] = np.arange(len(points))
    is_tabled = number[members.points] >= 0
    named, own = members.groups[is_tabled], number[members.points[is_tabled]]
    _, firsts, groups = np.unique(named, return_index=True, return_inverse=True)
    parts = [whole_weights(each) for each in np.split(members.amounts[is_tabled], firsts)[1:]]
    amounts = np.concatenate([np.zeros(0, np.int64), *parts])
    width = len(problem.groups) + bool(problem.areas) if len(parts) else 0
    of_point, at_point = np.zeros((2, len(points), width), np.int64)
    places = np.minimum(named, len(problem.groups))
    of_point[own, places], at_point[own, places] = groups, amounts
    sizes = np.array([each.sum() for each in parts], np.int64)
    return Groups(sizes, np.append(firsts, len(own)), own, amounts, of_point, at_point)


def _whole_or_zero(values: Floats, most: int) -> Ints:
    whole = np.zeros(len(values), np.int64)
    if values.any():
        whole[values > 0] = whole_weights(values[values > 0], most)
    return whole


def neighbours_together(problem: Problem) -> Ints:
    """Order the points that count, so that those in one word of a set are a compact patch."""
    points, xy = problem.counted_points, problem.demand.xy
    return points if xy is None else np.concatenate(list(_patches(points, xy)))


def _patches(points: Ints, xy: Floats) -> Iterator[Ints]:
    """Halve the points between whole words. The curve of `model.curve` would jump within words."""
    if len(points) <= 64:
        yield points
        return
    along = xy[points, np.ptp(xy[points], axis=0).argmax()]
    for half in np.split(
        points[np.argsort(along, kind="stable")], [(len(points) + 64) // 128 * 64]
    ):
        yield from _patches(half, xy)


def ticks_per_unit(problem: Problem) -> float:
    """Return a power of two, which keeps whole distances, and so their sums, exact."""
    _, exponent = math.frexp(max(problem.distances.upper_bound() * 1.001, 1e-100))
    return math.ldexp(1, 31 - exponent)


def whole_weights(weights: Floats, most: int = MOST_WEIGHT) -> Ints:
    """Scale weights to the smallest integers in the same ratios, with a sum under `most`."""
    room = most - len(weights)
    exponent = math.floor(math.log10(room) - math.log10(weights.sum()))
    scaled = weights * 10.0 ** min(exponent, 300)
    if not _are_whole(scaled):  # as with thirds, or shares of a total: rounding would split ties
        shares = weights / weights.max()
        exact = shares * _common_denominator(shares, room / shares.sum())
        scaled = exact if _are_whole(exact) else scaled
    whole = np.maximum(np.rint(scaled), 1).astype(np.int64)
    smallest: Ints = whole // np.gcd.reduce(whole)
    return smallest


def _are_whole(values: Floats) -> bool:
    return bool(np.allclose(values, np.rint(values), rtol=1e-14, atol=0))


def _common_denominator(shares: Floats, most: float) -> int:
    """Return the denominator that all the shares have in common, or 1 if it is above `most`."""
    common = 1
    for share in np.unique(shares).tolist():
        fraction = Fraction(share).limit_denominator(LARGEST_DENOMINATOR)
        common = math.lcm(common, fraction.denominator)
        if common > most:
            return 1
    return common


@inline
def weigh(tables: Tables, index: int, word: int) -> int:
    """Return the weight of the points in a set's word."""
    digits, count = tables.digits[np.uint64(index)], count_ones(word)
    if len(digits) == 1:
        return int(count_ones(word & digits[0]))
    if 2 * count < len(digits):
        return sum_over(tables.weights, index, word)
    total = 0
    for place in range(len(digits)):
        total += count_ones(word & digits[place]) << place
    return total


def nearest_in(tables: Tables, plan: Iterable[int]) -> Ints:
    """Return each point's nearest site among these."""
    is_open, nearest = (
        np.zeros(len(tables.ticks), np.bool_),
        np.empty(len(tables.weights), np.int64),
    )
    is_open[list(plan)] = True
    _find_nearest(tables, is_open, nearest)
    return nearest


@kernel
def _find_nearest(tables: Tables, is_open: Flags, nearest: Ints) -> None:
    for point in range(len(nearest)):
        rank = 0
        while not is_open[tables.order[point, rank]]:
            rank += 1
        nearest[point] = tables.order[point, rank]


@inner
def sites_within(tables: Tables, point: int, radius: int) -> int:
    """Return how many sites lie within `radius` of the point. They lead its order."""
    low, high = 0, len(tables.ticks)
    while low < high:
        middle = (low + high) // 2
        if tables.ticks[tables.order[point, middle], point] <= radius:
            low = middle + 1
        else:
            high = middle
    return low
