"""What the user says in a report, and chooses to publish."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Annotated, NamedTuple

from kbcl_core.analysis.stress import Stress
from kbcl_core.charts.front_chart import plan_key
from kbcl_core.model.errors import InputError, refuse
from kbcl_core.model.figures import FIGURES
from kbcl_core.model.plan import Plan
from kbcl_core.model.sameness import same_trips
from kbcl_core.questions.answers import KeptRun, Pin
from kbcl_core.questions.comparing import compared
from kbcl_core.questions.fields import Among

MOST_OPTIONS = 3  # with the chosen plan
LONGEST = {"title": 100, "author": 100, "text": 700}  # so that the decision fits the first page


@dataclass
class Case:
    title: str = ""
    author: str = ""
    text: str = ""
    options: list[str] = field(default_factory=list)  # the keys of plans to stand beside the chosen
    with_points: bool = False  # draw single addresses or calls
    # For the public page. Without figures, it has those of the aims that are not about money.
    figures: list[Annotated[str, Among(FIGURES)]] = field(default_factory=list)
    only_options: bool = False
    with_groups: bool = True


class Brief(NamedTuple):
    """All that an export takes beside the run and its chosen plan."""

    case: Case
    options: Sequence[Plan] = ()
    stress: Stress | None = None

    def checked(self, plan: Plan) -> "Brief":
        """Refuse what does not fit, and drop a test that was of another plan."""
        faults = [
            f"The {name} has {len(words):,} characters. Keep it to {most}."
            for name, most in LONGEST.items()
            if len(words := getattr(self.case, name)) > most
        ]
        others = list(dict.fromkeys(each for each in self.options if each != plan))
        if len(others) >= MOST_OPTIONS:
            faults.append(
                f"With the chosen plan, there are {len(others) + 1} options. Keep at most "
                f"{MOST_OPTIONS}."
            )
        refuse(faults)
        return Brief(
            self.case, others, self.stress if self.stress and self.stress.plan == plan else None
        )


def check_figures(keys: Sequence[str], plan: Plan) -> None:
    refuse(
        [
            f"The plans have no figure {key!r}. Choose from {', '.join(plan.all_figures)}."
            for key in keys
            if key not in plan.all_figures
        ]
    )


def pinned_options(run: KeptRun, pins: Sequence[Pin]) -> dict[Plan, str]:
    """Return the pins' names by their plans, worked out under the run's rules.

    Those with other points or other travel are left out.
    """
    found = {}
    for pin in pins:
        if pin.question.has_problem(run.problem):
            found[pin.plan] = pin.name
        elif same_trips(pin.problem, run.problem):
            with suppress(InputError):
                found[compared([pin], run.question).plans[0]] = pin.name
    return found


def brief_of(case: Case, run: KeptRun, pins: Sequence[Pin], stress: Stress | None) -> Brief:
    """Until the user chooses the options, they are the latest pins."""
    pinned = list(pinned_options(run, pins))
    offer = {plan_key(plan): plan for plan in (*pinned, *run.front)} if case.options else {}
    chosen = [offer[key] for key in case.options if key in offer]
    return Brief(case, chosen[: MOST_OPTIONS - 1] or pinned[1 - MOST_OPTIONS :], stress)
