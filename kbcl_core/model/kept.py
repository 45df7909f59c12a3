"""What a user keeps for later, under a name."""

from typing import NamedTuple

from kbcl_core.model.front import Front
from kbcl_core.model.plan import Plan
from kbcl_core.model.problem import Problem
from kbcl_core.model.settings import Settings


class KeptRun(NamedTuple):
    name: str
    problem: Problem
    settings: Settings
    front: Front


class Pin(NamedTuple):
    name: str
    problem: Problem
    plan: Plan
