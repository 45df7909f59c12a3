"""What is being planned. That sets the nouns, the way of travel, and which options matter."""

import math
import re
from dataclasses import dataclass, replace

from kbcl_core.model.errors import InputError
from kbcl_core.model.layer import Layer
from kbcl_core.model.units import format_number

PLAIN_PEOPLE, CALLS, DISPATCHES = "demand", "calls", "dispatches"
FASTEST_WALK = 10  # km/h
STREETS_OWN = ("none", "maxspeed")  # choices of speed that leave it to the way of travel


@dataclass(frozen=True)
class Nouns:
    site: str = "site"
    people: str = PLAIN_PEOPLE  # in the plural
    trip: str = "trip"

    @property
    def sites(self) -> str:
        if re.search(r"[^aeiou]y$", self.site):
            return f"{self.site[:-1]}ies"
        return self.site + ("es" if self.site.endswith(("s", "x", "z", "ch", "sh")) else "s")

    def count(self, sites: int) -> str:
        return f"{sites:,} {self.site if sites == 1 else self.sites}"

    def amount(self, demand: float) -> str:
        """Return "1,200 pupils", or "1,200 of the demand"."""
        of = "of the " if self.people == PLAIN_PEOPLE or demand == 1 else ""
        return f"{format_number(demand)} {of}{self.people}"

    def put_in(self, template: str) -> str:
        """Fill in {site}, {sites}, {people}, {trip} and {number_of_people}."""
        number = self.people if self.people == PLAIN_PEOPLE else f"number of {self.people}"
        return template.format(**vars(self), sites=self.sites, number_of_people=number)


@dataclass(frozen=True)
class Purpose:
    title: str
    nouns: Nouns
    rules: tuple[str, ...]  # the fields of the question that stand in view; the rest are folded
    mode: str = ""  # of travel along streets, if it has one
    direction: str = ""
    clues: str = ""  # a pattern in the names of such sites, or of their files

    def nouns_for(self, demand: Layer) -> Nouns:
        """Call the demand what it counts: a whole population is not "pupils", even at schools."""
        if self.nouns == PLAIN and demand.counts not in (CALLS, DISPATCHES):
            return PLAIN
        return replace(self.nouns, people=demand.counts or self.nouns.people)

    def mode_at(self, speed: str | None) -> str:
        """Pupils who go faster than a walk, or at a column's speeds, come by bus or by car."""
        is_walk = speed in (None, *STREETS_OWN) or (typed_speed(speed) or math.inf) <= FASTEST_WALK
        return "drive" if self.mode == "walk" and not is_walk else self.mode


def typed_speed(speed: str | None) -> float | None:
    """Return the number in text like "30 km/h". A column's name has none."""
    match = re.fullmatch(r"(\d+\.?\d*) ?(km/h|mph)?", (speed or "").strip())
    return float(match[1]) if match else None


PLAIN, OTHER = Nouns(), "other"
PURPOSES = {
    "fire": Purpose(
        "Fire stations",
        Nouns("station", "residents", "response"),
        ("standard",),
        "emergency",
        "from-site",
        r"fire|engine\b|ladder|^station",
    ),
    "schools": Purpose(
        "Schools",
        Nouns("school", "pupils"),
        ("standard", "capacity"),
        "walk",
        "to-site",
        "school|academy",
    ),
    OTHER: Purpose("Something else", PLAIN, ("standard",)),
}


def nouns_named(words: str, demand: Layer) -> Nouns:
    """Read "fire", "schools", or the user's own words such as "clinic,patients"."""
    if words in PURPOSES:
        return PURPOSES[words].nouns_for(demand)
    site, _, people = (word.strip() for word in words.partition(","))
    if not (site and people):
        raise InputError(
            f"{words!r} is not a known thing to plan (--planning). Give fire or schools, or your "
            "own words for a site and for those whom it serves, such as clinic,patients."
        )
    return Nouns(site, people)
