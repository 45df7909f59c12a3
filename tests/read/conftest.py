import geopandas as gpd
import numpy as np
import pytest

from kbcl_core import ReadOptions
from kbcl_core.read.files import read_layer
from kbcl_core.read.source import Source


@pytest.fixture
def layer_in(tmp_path):
    """Read a path, or the content of a file, as demand."""

    def layer_in(content, name="places.csv", **options):
        if isinstance(content, str | bytes):
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
            content = tmp_path / name
        return read_layer(Source.open(content), "demand", ReadOptions(**options))

    return layer_in


@pytest.fixture
def frame():
    rng = np.random.default_rng(0)
    places = gpd.points_from_xy(*(rng.random((2, 6)) / 20 + [[-71.1], [42.3]]), crs=4326)
    columns = {
        "id": [f"00{n}" for n in range(6)],
        "name": [f"Área {n}" for n in range(6)],
        "population": [3911, 0, 12, 1.234, 5, 120_000],
    }
    return gpd.GeoDataFrame(columns, geometry=places)
