"""Axes in the units that people read."""

from typing import NamedTuple, Self

from kbcl_core.model.figures import FIGURES


class Scale(NamedTuple):
    """The unit in which an axis shows distances."""

    unit: str
    size: float = 1  # of that unit, in the problem's own

    @classmethod
    def fitting(cls, unit: str, longest: float) -> Self:
        return cls("km", 1000) if unit == "m" and longest >= 1000 else cls(unit)

    def titled(self, words: str) -> str:
        return f"{words}, {self.unit}" if self.unit else words

    def title(self, key: str) -> str:
        figure = FIGURES[key]
        if figure.is_share:
            return f"{figure.label}, %"
        return self.titled(figure.label_in(self.unit)) if figure.is_distance else figure.label

    def divisors(self, keys: list[str]) -> list[float]:
        return [self.size if FIGURES[key].is_distance else 1 for key in keys]
