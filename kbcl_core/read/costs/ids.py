"""Proves that the ids in a travel table are those of a layer."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from kbcl_core.model.arrays import Ints
from kbcl_core.model.errors import Fix, InputError, Role
from kbcl_core.model.layer import Layer
from kbcl_core.model.phrases import listing, quoted
from kbcl_core.read.options import NONE
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.keys import Keys

ID_LIKE = r"(\w+_)?(\w*id|code|key|no|nr|number|urn)(_\w+)?"
OWNERS = {"demand": "the demand", "sites": "the sites"}


class Match(NamedTuple):
    keys: Keys
    shared: int


class KnownIds:
    """All that a layer's rows may be called: their ids, names, other columns and feature ids."""

    def __init__(self, layer: Layer, role: Role) -> None:
        self.layer, self.role = layer, role
        self._ids, self._names = Keys("", layer.ids), Keys("", layer.names)

    def fit(self, given: Keys) -> float:
        """Return how alike the values and the layer's rows are, from 0 to 1."""
        return self.shared(given) / max(len(given.exact), len(self.layer))

    def shared(self, given: Keys) -> int:
        return self._matches(given)[0].shared

    def rows_of(self, given: Keys, notes: list[str]) -> Ints:
        """Return the row that each cell names, or -1. Refuse ids that may be another layer's."""
        keys = self._only_key(given)
        rows = keys.rows_of(given)
        unknown = list(dict.fromkeys(given.cells[row] for row in np.flatnonzero(rows < 0).tolist()))
        absent = np.setdiff1d(np.arange(len(self.layer)), rows)
        absent = absent[self.layer.weights[absent] > 0]
        labels = listing([quoted(self.layer.label(row)) for row in absent])
        strangers = listing([quoted(cell) for cell in unknown])
        self._check_numbers(keys, given)
        if unknown and len(absent):
            raise InputError(
                f"The table has {strangers}, unknown in {OWNERS[self.role]}, and no costs for "
                f"{labels}. Make the ids agree, choose the layer's id column (--{self.role}-id), "
                f"or leave those rows out (--{self.role}-skip)."
            )
        if keys.name:
            notes.append(f"The table names {OWNERS[self.role]} by {quoted(keys.name)}.")
        if unknown:
            notes.append(f"Left out {strangers}, since the layers have no such id.")
        if len(absent) and self.role == "sites":
            notes.append(f"The table has no costs for {labels}, so nobody can go there.")
        return rows

    @cached_property
    def _others(self) -> list[Keys]:
        layer, blank = self.layer, ("",) * len(self.layer.columns)
        cells = zip(*(layer.cells.get(id_, blank) for id_ in layer.ids), strict=True)
        found = [Keys(*column) for column in zip(layer.columns, cells, strict=False)]
        found += [
            Keys(name, [by_id.get(id_, "") for id_ in layer.ids])
            for name, by_id in layer.feature_ids.items()
        ]
        return [keys for keys in found if keys.is_unique and not columns.is_a_measure(keys.name)]

    def _matches(self, given: Keys) -> list[Match]:
        """Return the best first. Among equals, the ids come before the rest."""
        found = [
            Match(keys, keys.shared(given)) for keys in (self._ids, self._names) if keys.is_unique
        ]
        if self.layer.numbered_rows or max(each.shared for each in found) < len(self.layer):
            found += [
                Match(keys, shared)
                for keys in self._others
                if 2 * (shared := keys.shared(given)) >= len(self.layer)
                # A few small numbers are found among any long list of ids.
                and (2 * shared >= len(given.exact) or columns.fits(keys.name, ID_LIKE))
            ]
        return sorted(found, key=lambda each: -each.shared)

    def _only_key(self, given: Keys) -> Keys:
        """Row numbers are only a last resort, so they do not win a tie unasked."""
        best, *rest = self._matches(given)
        if best.keys is self._ids and not self.layer.numbered_rows:
            return best.keys
        rows = best.keys.rows_of(given)
        rivals = [
            keys
            for keys, shared in rest
            if shared == best.shared and (keys.rows_of(given) != rows).any()
        ]
        tied = [best.keys, *rivals]
        same = [k for k in tied if k.name and columns.plain(k.name) == columns.plain(given.name)]
        if not rivals or len(same) == 1:
            return [*same, *tied][0]
        words = {k.name or NONE: quoted(k.name) if k.name else "the row numbers" for k in tied}
        raise InputError(
            f"The table's ids of {OWNERS[self.role]} could be {' or '.join(words.values())}, which "
            f"differ. Say which (--{self.role}-id {' or '.join(words)}).",
            *(Fix(f"Use {word}", {"id": name}, self.role) for name, word in words.items()),
        )

    def _check_numbers(self, keys: Keys, given: Keys) -> None:
        """Refuse numbers that match only by chance, as when one side counts from 0."""
        ours, theirs = keys.whole_numbers, given.whole_numbers
        if not ours & theirs:
            return
        remedy = f"Give the layer a column with the table's ids, and choose it (--{self.role}-id)"
        shifted = (len({number + step for number in theirs} & ours) for step in (-1, 1))
        if theirs - ours and max(shifted) > len(ours & theirs):
            raise InputError(
                f"The table counts {OWNERS[self.role]} from {min(theirs)}, and the layer from "
                f"{min(ours)}, so each would get its neighbour's costs. {remedy}."
            )
        count = self.layer.numbered_rows
        # A table of fewer sites may have been made from a layer that lacked any of the rows.
        least = min(count, max(ours)) if self.role == "sites" else 1
        if keys is self._ids and count and not (min(theirs) and least <= max(theirs) <= count):
            raise InputError(
                f"The table numbers {OWNERS[self.role]} from {min(theirs)} to {max(theirs)}, but "
                f"the layer has no ids and {count:,} rows. {remedy}, or say that they are the "
                f"row numbers (--{self.role}-id none).",
                Fix("They are the row numbers", {"id": NONE}, self.role),
            )
