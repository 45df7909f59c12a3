"""From a relaxation to an assignment of whole points, in one piece if it must be."""

import math
from collections.abc import Callable

import numpy as np

from kbcl_core.model.arrays import Floats, Ints
from kbcl_core.model.borders import neighbours_of
from kbcl_core.model.zones import anchors_of
from kbcl_core.search.engine.dice import new_dice
from kbcl_core.search.zoning.ground import NONE
from kbcl_core.search.zoning.joining import joined
from kbcl_core.search.zoning.moves import run_rounds
from kbcl_core.search.zoning.relaxing import Relaxation, Relaxer
from kbcl_core.search.zoning.walk import BEST_COST, COST, SPRING, Terms, Walk

EMPTY_WEIGHT = 1e-6  # of a usual weight; an empty point is given it, to prefer a near site
COOLING = 0.02  # the last temperature, as a share of the first
FREE_SHARE = 0.4  # of the rounds, before the fines begin
QUENCH_ROUNDS = 4
LINKS_PER_POINT, FEWEST_LINKS = 1.0, 200
LINKS_PER_SLICE = 1_000_000  # looked at between two chances to stop
# These are measured in `_usual_step` and `Ground.usual_weight`, so they suit any scale of data.
HEAT, STIFFNESS, LEAST_FINE = 0.6, 1.5, 4.0
TIDINESS = 0.06  # the cost of a border, without which zones grow tendrils to gain next to nothing
FEW = 20  # points in a zone; with no more than these, borders cost nothing


def annealed(
    relaxer: Relaxer,
    relaxation: Relaxation,
    wished: Ints,
    rounds: int,
    heat: float,
    rng: np.random.Generator,
    is_stopped: Callable[[], bool],
) -> Ints | None:
    """Return each point's slot, starting from `wished`. The loads may still be outside the band."""
    ground, sites = relaxer.ground, np.array(relaxation.sites)
    costs, locks = relaxer.costs(sites), np.searchsorted(sites, ground.locks)
    locks[ground.locks == NONE] = NONE
    priced = costs + relaxation.prices[:, None]
    slots: Ints | None = np.where(ground.weights > 0, wished, costs.argmin(axis=0))
    anchors = [[0]]
    if ground.in_zones:
        anchors = anchors_of(ground.problem, ground.rows[sites].tolist())
        slots = joined(neighbours_of(ground.problem.demand), anchors, wished, locks, priced, rng)
    if slots is None:
        return None
    slots = np.where(locks == NONE, slots, locks)
    terms = _terms(relaxer, sites, costs, _links(relaxer, priced, slots), anchors)
    first = heat * HEAT * _usual_step(relaxer)
    spring = STIFFNESS * first / ground.usual_weight**2
    walk = _new_walk(relaxer, relaxation, terms, slots, spring, rng)
    temperatures, free = first * COOLING ** np.linspace(0, 1, rounds), int(FREE_SHARE * rounds)
    step = max(1, LINKS_PER_SLICE // (len(terms.link_points) + 1))
    fine = LEAST_FINE * first / ground.usual_weight
    for part, least_fine in (temperatures[:free], 0.0), (temperatures[free:], fine):
        for start in range(0, len(part), step):
            if not is_stopped():
                run_rounds(terms, walk, part[start : start + step], least_fine)
    return _quenched(terms, walk, 1e3 * relaxer.fine, QUENCH_ROUNDS + rounds // 10)


def _usual_step(relaxer: Relaxer) -> float:
    """Estimate what it costs to move a border by one point."""
    ground = relaxer.ground
    across = math.sqrt(max(1, ground.total / ground.usual_weight / ground.k))
    flat = relaxer.weight("moved") + relaxer.weight("uncovered") + relaxer.crowding
    return ground.usual_weight * (
        (relaxer.weight("mean") + relaxer.weight("worst_group")) / across + 0.3 * flat
    )


def _links(relaxer: Relaxer, priced: Floats, slots: Ints) -> tuple[Ints, Ints]:
    """In zones, a point may follow any neighbour. Otherwise only the cheapest moves are offered."""
    ground = relaxer.ground
    is_free = ground.locks == NONE
    if ground.in_zones:
        points, others = neighbours_of(ground.problem.demand).pairs
        return points[is_free[points]], others[is_free[points]]
    free = np.flatnonzero(is_free & (ground.weights > 0))
    regrets = (priced[:, free] - priced[:, free].min(axis=0)) * ground.weights[free]
    regrets[slots[free], np.arange(len(free))] = 0  # so that each can go back
    count = min(regrets.size, len(free) + max(FEWEST_LINKS, int(LINKS_PER_POINT * len(free))))
    if not count:
        return free, free
    places, ends = np.nonzero(np.partition(regrets, count - 1, axis=None)[count - 1] >= regrets.T)
    return free[places], ends.copy()


def _terms(
    relaxer: Relaxer, sites: Ints, costs: Floats, links: tuple[Ints, Ints], anchors: list[list[int]]
) -> Terms:
    ground, band, budgets = relaxer.ground, relaxer.band(sites), relaxer.budgets
    uses = np.zeros((len(budgets), *costs.shape))
    for use, key in zip(uses, budgets, strict=True):
        amounts = ground.amounts(key, sites)
        use[:], costs = amounts * ground.weights, costs - relaxer.rates[key] * amounts
    starts = others = np.zeros(0, np.int64)
    if ground.in_zones:
        starts, others, _ = neighbours_of(ground.problem.demand)
    width = max(map(len, anchors))
    costs = costs * np.where(ground.weights > 0, ground.weights, EMPTY_WEIGHT * ground.usual_weight)
    costs[:, ground.empties] += relaxer.fine * ground.usual_weight * relaxer.too_far(sites)
    return Terms(
        costs,
        uses,
        ground.weights,
        np.append(np.where(band.low > 0, band.low, -ground.total), [-ground.total] * len(budgets))
        - ground.slack,
        np.append(band.high, list(budgets.values())) + ground.slack,
        np.append(band.full, [np.inf] * len(budgets)),
        band.crowding,
        *links,
        ground.in_zones,
        starts,
        others,
        np.array([points + points[:1] * (width - len(points)) for points in anchors]),
        ground.locks != NONE,
        TIDINESS
        * _usual_step(relaxer)
        * (ground.in_zones and len(ground.weights) > FEW * ground.k),
    )


def _new_walk(
    relaxer: Relaxer,
    relaxation: Relaxation,
    terms: Terms,
    slots: Ints,
    spring: float,
    rng: np.random.Generator,
) -> Walk:
    k, n = terms.costs.shape
    prices = np.append(relaxation.prices, list(relaxer.rates.values()))
    # Part of a price may be for crowding, which the walk charges itself.
    is_crowded = terms.full < terms.high - 2 * relaxer.ground.slack
    walk = Walk(
        slots=slots,
        best=slots.copy(),
        loads=np.zeros(len(prices)),
        high_margins=np.maximum(0, prices - terms.crowding * is_crowded) / spring,
        low_margins=np.maximum(0, -prices) * (terms.low > 0) / spring,
        fines=np.zeros(len(prices)),
        numbers=np.array([0, np.inf, spring]),
        offers=np.empty(len(terms.link_points), np.int64),
        offer_starts=np.zeros(k + 2, np.int64),
        marks=np.zeros(n + 1, np.int64),
        queue=np.empty(n, np.int64),
        dice=new_dice(rng),
    )
    _recount(terms, walk)
    return walk


def _recount(terms: Terms, walk: Walk) -> None:
    k, points = len(terms.costs), np.arange(len(walk.slots))
    walk.loads[:k] = np.bincount(walk.slots, terms.weights, k)
    walk.loads[k:] = terms.uses[:, walk.slots, points].sum(axis=1)
    walk.numbers[COST] = terms.costs[walk.slots, points].sum()


def _quenched(terms: Terms, walk: Walk, fine: float, rounds: int) -> Ints:
    """Go downhill from the best assignment, or else from the last, with the limits made hard."""
    if walk.numbers[BEST_COST] < np.inf:
        walk.slots[:] = walk.best
    _recount(terms, walk)
    walk.numbers[SPRING], walk.fines[:] = 0, fine
    run_rounds(terms, walk, np.zeros(rounds), 0.0)
    return walk.slots
