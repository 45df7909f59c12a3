"""What the Learn page remembers."""

from dataclasses import dataclass, field
from typing import Annotated

from kbcl_core.model.problem import Problem
from kbcl_core.questions.fields import UNSAVED, Among, Between

STEP_BY_STEP = "3. SO+PR, step by step"
CHAPTERS = ("1. Ten points", "2. No single best", STEP_BY_STEP, "4. Exercises")


@dataclass
class LearnState:
    chapter: Annotated[str, Among(CHAPTERS)] = CHAPTERS[0]
    three_sites: list[str] = field(default_factory=lambda: ["1", "2", "3"])
    four_sites: list[str] = field(default_factory=lambda: ["1", "2", "3", "4"])
    sum_weight: Annotated[float, Between(0, 1)] = 0.5
    lesson_alpha: Annotated[float, Between(0, 1)] = 0.3
    lesson_beta: Annotated[float, Between(0, 1)] = 0.5
    lesson_step: Annotated[int, Between(1)] = 1
    has_own_points: bool = False
    moved_points: Problem | None = field(default=None, metadata=UNSAVED)
