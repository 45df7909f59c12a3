"""The plan to show first."""

from collections.abc import Mapping
from dataclasses import replace

from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan


def no_worse_than(today: Plan, front: Front) -> Front:
    """Keep the plans that give up nothing against today, on any objective.

    Every change moves somebody, so that is no loss here.
    """
    keys = [key for key in front.objectives if key != "moved"]
    plans = (plan for plan in front if all(plan.figure(key) <= today.figure(key) for key in keys))
    return replace(front, plans=tuple(plans))


def first_plan(front: Front, today: Plan | None) -> Plan:
    """Return the compromise, among the plans that are no worse than today if there are any."""
    return ((today and no_worse_than(today, front)) or front).compromise


def within_limits(front: Front, limits: Mapping[str, float]) -> Front:
    """Narrow a front that has plans. A limit on a figure that they lack does not count."""
    return front.within(**{key: limits[key] for key in front[0].limitable if key in limits})
