"""Choices of sites: a first one, a random kick, and the swaps that are worth a closer look."""

from collections.abc import Iterable

import numpy as np

from kbcl_core.model.arrays import Flags, Floats, Ints
from kbcl_core.search.engine.rules import allows_swap, repaired
from kbcl_core.search.zoning.ground import Ground, Sites
from kbcl_core.search.zoning.relaxing import Relaxation, Relaxer
from kbcl_core.search.zoning.tallies import tally

MOST_PAIRS = 2_000_000  # of a point and a closed site, looked at in one go
NEAR_SITES = 6  # among which a kick draws a site nearby
CAUTIONS = (0.0, 0.3, 1.0)  # how much of the cost of a takeover is added to the bound of a swap


def first_sites(
    ground: Ground, some: Iterable[int], alpha: float, rng: np.random.Generator
) -> Sites:
    """Add to `some` sites until there are k: each within a share α of the best gain in distance."""
    rules, k = ground.rules, ground.k
    if k == len(ground.rows):
        return tuple(range(k))
    sites: list[int] = repaired(rules, np.array(list(some), np.int64), k, rng).tolist()
    trips = ground.lengths[sites].min(axis=0, initial=2 * ground.longest)
    while len(sites) < k:
        closed = _some_closed(ground, sites, rng)
        totals = (np.minimum(ground.lengths[closed], trips) * ground.weights).sum(axis=1)
        sites.append(int(rng.choice(closed[totals <= totals.min() + alpha * np.ptp(totals)])))
        trips = np.minimum(trips, ground.lengths[sites[-1]])
    return tuple(sorted(sites))


def kick_size(k: int, beta: float, rng: np.random.Generator) -> int:
    """Draw a number of swaps from 0 to βk. Any β above 0 allows at least one."""
    return int(rng.integers(max(round(beta * k), beta > 0) + 1))


def kicked(ground: Ground, sites: Sites, swaps: int, rng: np.random.Generator) -> Sites:
    """Make random swaps, half of them for a site nearby."""
    for _ in range(swaps):
        closed = _some_closed(ground, sites, rng)
        is_allowed = _allowed_swaps(ground, np.array(sites), closed)
        if not is_allowed.any():
            break
        slot = rng.choice(np.flatnonzero(is_allowed.any(axis=0)))
        entering = closed[is_allowed[:, slot]]
        if rng.random() < 0.5:
            beside = ground.lengths[sites[slot]].argmin()
            entering = entering[np.argsort(ground.lengths[entering, beside])[:NEAR_SITES]]
        sites = _swapped(sites, slot, rng.choice(entering))
    return sites


def promising_swaps(
    relaxer: Relaxer, now: Relaxation, to_beat: float, count: int, rng: np.random.Generator
) -> list[Sites]:
    """Return the neighbours with the lowest bounds, as far as those are below `to_beat`."""
    ground, sites = relaxer.ground, np.array(now.sites)
    if not len(closed := _some_closed(ground, now.sites, rng)):
        return []
    bounds, takeovers = _swap_bounds(relaxer, now, closed)
    spent = ground.site_costs[sites].sum() - ground.site_costs[sites]
    over = relaxer.overspent(spent + ground.site_costs[closed, None])
    over += relaxer.misfits[sites].sum() - relaxer.misfits[sites] + relaxer.misfits[closed, None]
    over += _stranded_after(relaxer, sites, closed)
    if now.excess:  # first find sites that will do at all, whatever they cost
        bounds -= relaxer.openings[closed, None] - relaxer.openings[sites]
    bounds += relaxer.fine * over
    bounds[~_allowed_swaps(ground, sites, closed)] = np.inf
    # The truth lies between the bound and the cost of taking over a zone as it is.
    guesses = bounds + (0 if now.excess else rng.choice(CAUTIONS)) * takeovers
    hopeful = np.flatnonzero(bounds < to_beat)
    best = hopeful[np.argsort(guesses.flat[hopeful], kind="stable")[:count]]
    places, slots = np.unravel_index(best, bounds.shape)
    return [_swapped(now.sites, *swap) for swap in zip(slots, closed[places], strict=True)]


def recentred(
    relaxer: Relaxer, sites: Sites, slots: Ints, rng: np.random.Generator
) -> tuple[Sites, Ints]:
    """Hand each slot's points, all together, to a closed site that serves them at less cost."""
    ground, chosen, points = relaxer.ground, np.array(sites), np.arange(len(slots))
    closed, loads = _some_closed(ground, sites, rng), np.bincount(slots, ground.weights, ground.k)
    now = relaxer.costs(chosen)[slots, points]
    gains = relaxer.openings[chosen] - relaxer.openings[closed, None]
    gains -= _takeovers(relaxer.costs(closed), now, ground.weights, slots, ground.k)
    low, high, *_ = relaxer.band(closed)
    gains[(loads < low[:, None]) | (loads > high[:, None])] = 0
    while (gains := gains * _allowed_swaps(ground, chosen, closed)).max() > ground.slack:
        place, slot = np.unravel_index(gains.argmax(), gains.shape)
        chosen[slot], gains[place], gains[:, slot] = closed[place], 0, 0
    return tuple(np.sort(chosen).tolist()), np.argsort(np.argsort(chosen))[slots]


def _swap_bounds(relaxer: Relaxer, now: Relaxation, closed: Ints) -> tuple[Floats, Floats]:
    """Return the bounds as [closed site, slot], and what more it costs to serve the slot's points.

    Any prices give a bound. The open sites keep theirs, and a few are tried for the new one.
    """
    sites, weights, k = np.array(now.sites), relaxer.ground.weights, len(now.sites)
    priced, entering = relaxer.costs(sites) + now.prices[:, None], relaxer.costs(closed)
    points, slots = np.arange(len(weights)), priced.argmin(axis=0)
    first = priced[slots, points]
    priced[slots, points] = np.inf
    second, rents = priced.min(axis=0), relaxer.rents(sites, now.prices)
    bounds = np.full((len(closed), k), -np.inf)
    for price in {0.0, now.prices.min(), now.prices.mean(), now.prices.max()}:
        if_kept = tally(entering, first - price, weights, slots, k)
        if_closed = tally(entering, second - price, weights, slots, k)
        totals = (
            if_kept.sum(axis=1) + price * weights.sum() - relaxer.rents(closed, np.array(price))
        )
        bounds = np.maximum(bounds, totals[:, None] + if_closed - if_kept)
    takeovers = _takeovers(entering, first - now.prices[slots], weights, slots, k)
    return bounds + rents - rents.sum() - relaxer.allowance, takeovers


def _stranded_after(relaxer: Relaxer, sites: Ints, closed: Ints) -> Floats:
    """Return `Relaxer.stranded` after each swap, as [closed site, slot]."""
    is_near, misses = ~relaxer.too_far(sites), relaxer.too_far(closed).astype(np.float64)
    choices, slots = is_near.sum(axis=0), is_near.argmax(axis=0)
    newly = tally(misses, np.ones(len(slots)), (choices == 1).astype(np.float64), slots, len(sites))
    still: Floats = misses[:, choices == 0].sum(axis=1, keepdims=True)
    return (newly + still) * relaxer.ground.usual_weight


def _takeovers(entering: Floats, now: Floats, weights: Floats, slots: Ints, k: int) -> Floats:
    """Return how much more each entering site would cost the points of each slot."""
    totals = tally(entering, np.full(len(slots), np.inf), weights, slots, k)
    return totals - np.bincount(slots, now * weights, k)


def _some_closed(ground: Ground, sites: Iterable[int], rng: np.random.Generator) -> Ints:
    closed = np.delete(np.arange(len(ground.rows)), list(sites))
    most = max(NEAR_SITES, MOST_PAIRS // len(ground.weights))
    return closed if len(closed) <= most else rng.choice(closed, most, replace=False)


def _allowed_swaps(ground: Ground, sites: Ints, closed: Ints) -> Flags:
    spare = int((sites < ground.rules.old).sum()) - ground.rules.kept
    return np.asarray(allows_swap(ground.rules, spare, sites, closed[:, None]))


def _swapped(sites: Sites, slot: int, site: int) -> Sites:
    return tuple(sorted([*sites[:slot], int(site), *sites[slot + 1 :]]))
