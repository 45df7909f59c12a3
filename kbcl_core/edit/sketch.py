"""Turns clicks on a map into changes of a draft."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from kbcl_core.edit.draft import Draft
from kbcl_core.edit.points import kept, moved, row_near, scattered, with_status
from kbcl_core.model.errors import Role

Tool = Literal["look", "add", "move", "remove", "scatter", "status"]


class Click(NamedTuple):
    place: tuple[float, float]
    reach: tuple[float, float]  # how far off a point may be, along each axis


@dataclass
class Sketch:
    """A tool in hand, with the move or the area that is half done."""

    role: Role = "demand"
    tool: Tool = "look"
    status: str = "existing"  # that the status tool gives
    picked: int | None = None
    corners: list[tuple[float, float]] = field(default_factory=list)

    def click(self, draft: Draft, click: Click, weight: float) -> Draft:
        if self.tool == "status":
            sites = draft.placed["sites"]
            row = row_near(sites, *click)
            if row is None:
                return draft
            return draft.edited("sites", with_status(sites, row, self.status))
        layer = draft.placed[self.role]
        if self.tool == "add":
            return draft.with_points(self.role, np.array([click.place]), weight)
        if self.tool == "scatter":
            self.corners.append(click.place)
        elif self.tool == "move" and self.picked is None:
            self.picked = row_near(layer, *click)
        elif self.tool == "move" and self.picked is not None:
            row, self.picked = self.picked, None
            return draft.edited(self.role, moved(layer, row, click.place))
        elif self.tool == "remove" and (near := row_near(layer, *click)) is not None:
            return draft.edited(self.role, kept(layer, np.arange(len(layer)) != near))
        return draft

    def scatter(self, draft: Draft, number: int, weight: float) -> Draft:
        # Seeded by the layer's size, so that two scatters in one area differ.
        rng = np.random.default_rng(len(draft.placed[self.role]))
        places = scattered(np.array(self.corners), number, rng)
        self.corners = []
        return draft.with_points(self.role, places, weight)
