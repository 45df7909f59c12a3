import pytest
from hypothesis import settings

from kbcl_core import load_sample
from kbcl_core.search.warmup import warm_up

# Seeded, and with no deadline, since a kernel's first call loads it.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def compiled():
    warm_up()


@pytest.fixture(scope="session")
def paper():
    return load_sample("paper")
