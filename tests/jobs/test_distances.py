from dataclasses import replace

import pytest

from kbcl_core.edit.draft import Draft, Part
from kbcl_core.jobs.chores import Chores
from kbcl_core.jobs.distances import work_out_distances
from kbcl_core.model.layer import WGS84, Layer
from kbcl_core.read.tables.table import Table
from kbcl_core.travel.ways import Travel

POINTS = Layer.at([(5, 52), (5.1, 52)])
TRAVEL = Travel("costs.csv", Table({"cost": ["1"]}, [2]), False)


def draft_of(layer):
    return Draft({"demand": Part(layer, "homes.csv"), "sites": Part(layer, "plots.csv")}, TRAVEL)


@pytest.mark.parametrize(
    ("changes", "are_kept"),
    [
        ({"existing": frozenset("1")}, True),
        ({"crs": WGS84}, False),
        ({"feature_ids": {"fid": {"1": "2", "2": "1"}}}, False),
        ({"numbered_rows": 2}, False),
    ],
)
def test_distances_are_kept_only_if_nothing_changed_that_they_depend_on(
    changes, are_kept, monkeypatch
):
    monkeypatch.setenv("KBCL_SMALL_FILE_MB", "0.000001")
    chores, earlier, draft = Chores(), draft_of(POINTS), draft_of(replace(POINTS, **changes))
    earlier.made.append(earlier.straight_problem())
    work_out_distances(chores, draft, earlier)
    chores.stop()
    for _, chore in chores.all():
        chore.job.wait(120)
    assert (bool(draft.made), bool(chores.all())) == (are_kept, not are_kept)
