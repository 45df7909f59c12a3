import pytest

from kbcl_core.model.units import format_count, format_distance, format_number


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0"), (19516.0, "19,516"), (3.16228, "3.162"), (0.1 + 0.2, "0.3"), (1199.99, "1,200")],
)
def test_numbers(value, text):
    assert format_number(value) == text


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [(592.3, "m", "592 m"), (999.7, "m", "1.00 km"), (123_456, "m", "123.5 km"), (5.0, "", "5")],
)
def test_distances(value, unit, text):
    assert format_distance(value, unit) == text


def test_a_count_too_large_for_a_float():
    assert format_count(10**600) == "about 10⁶⁰⁰"
