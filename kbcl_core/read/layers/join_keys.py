"""Finds the two columns by which a table joins a layer."""

from dataclasses import replace
from itertools import product

from kbcl_core.model.errors import Fix, InputError, blaming
from kbcl_core.model.phrases import listing, quoted
from kbcl_core.read.tables import columns
from kbcl_core.read.tables.keys import Keys
from kbcl_core.read.tables.table import Table

Pair = tuple[Keys, Keys]  # the layer's column, and the table's
FLAG = "--join-on LAYER_COLUMN=TABLE_COLUMN"
AUTOMATIC = r"|object_?id(_\d+)?|[fo]id|ogc_fid|index|row|unnamed\w*|(column|field)_\d+"


def key_columns(layer: Table, table: Table, chosen: str | None) -> Pair:
    layer = replace(layer, columns=layer.feature_ids | layer.columns)
    if chosen:
        return _chosen(layer, table, chosen)
    pairs = [
        (ours, theirs)
        for ours, theirs in product(_likely_keys(layer), _likely_keys(table))
        if _is_a_match(ours, theirs)
    ]
    if not pairs:
        raise InputError(
            f"No column of the layer ({_samples(layer)}) shares most of its values with one of "
            f"the table ({_samples(table)}). Check that both are of the same places, or name the "
            f"two columns ({FLAG})."
        )
    pairs.sort(key=lambda pair: (_is_by_chance(pair), -pair[1].shared(pair[0])))
    best, rivals = pairs[0], [pair for pair in pairs if _is_a_rival(pair, pairs[0])]
    if rivals or (best[1].is_a_counter and columns.fits(best[1].name, AUTOMATIC)):
        offers = [f"{ours.name}={theirs.name}" for ours, theirs in (best, *rivals)]
        raise InputError(
            f"The rows could be joined by {listing([quoted(offer) for offer in offers])}, but "
            f"the values may match by chance. Say which columns are the key ({FLAG}).",
            *(Fix(f"Join by {quoted(offer)}", {"join_on": offer}) for offer in offers[:4]),
        )
    return best


def _chosen(layer: Table, table: Table, text: str) -> Pair:
    left, is_pair, right = (part.strip() for part in text.partition("="))
    with blaming("In the layer"):
        left = columns.named_column(layer, left)
    with blaming("In the table"):
        right = columns.named_column(table, right if is_pair else left)
    ours, theirs = Keys(left, layer.columns[left]), Keys(right, table.columns[right])
    if not theirs.shared(ours):
        raise InputError(
            f"The layer's {_sample(ours)} and the table's {_sample(theirs)} share no value. "
            f"Choose other columns ({FLAG})."
        )
    return ours, theirs


def _likely_keys(table: Table) -> list[Keys]:
    found = [Keys(name, cells) for name, cells in table.columns.items()]
    found = [keys for keys in found if len(keys.exact) >= min(2, len(table))]
    return [keys for keys in found if not columns.is_a_measure(keys.name)]


def _is_a_match(ours: Keys, theirs: Keys) -> bool:
    """One of the two names its rows, and most values of one are found in the other."""
    names_rows = any(len(keys.exact) >= 0.9 * len(keys.cells) for keys in (ours, theirs))
    shared = theirs.shared(ours) if names_rows else 0
    # A column of small counts is always found among the numbers of the other's rows.
    if ours.is_a_counter and not theirs.is_unique:
        return 2 * shared > len(ours.exact)
    if theirs.is_a_counter and not ours.is_unique:
        return 2 * shared > len(theirs.exact)
    return 2 * shared >= min(len(ours.exact), len(theirs.exact)) > 0


def _is_by_chance(pair: Pair) -> tuple[bool, bool, bool]:
    """Return the signs that the two columns match by chance, the strongest first."""
    ours, theirs = pair
    return (
        any(keys.is_a_counter and columns.fits(keys.name, AUTOMATIC) for keys in pair),
        not (ours.is_unique and theirs.is_unique),
        ours.is_a_counter and columns.plain(ours.name) != columns.plain(theirs.name),
    )


def _is_a_rival(pair: Pair, best: Pair) -> bool:
    if _is_by_chance(pair) != _is_by_chance(best):
        return False
    one, other = (theirs.rows_of(ours) for ours, theirs in (pair, best))
    is_as_full = (one >= 0).sum() >= 0.9 * (other >= 0).sum()
    return bool(is_as_full and ((one != other) & (one >= 0) & (other >= 0)).any())


def _samples(table: Table) -> str:
    likeliest = sorted(_likely_keys(table), key=lambda keys: (keys.is_a_counter, -len(keys.exact)))
    return "; ".join(map(_sample, likeliest[:3])) or "it has no key"


def _sample(keys: Keys) -> str:
    return f"{quoted(keys.name)}, such as {quoted(next(filter(None, keys.cells), ''), 25)}"
