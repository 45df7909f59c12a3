import pytest

from kbcl_core.questions.fields import restored_fields
from kbcl_core.questions.question import Question


@pytest.mark.parametrize(
    ("fill", "restored"),
    [([80, 100], {"fill": (80, 100)}), ([80], {}), ([80, 90, 100], {})],
)
def test_a_pair_is_taken_back_only_with_two_values(fill, restored):
    assert restored_fields(Question, {"fill": fill}) == restored
