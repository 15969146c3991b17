import numpy as np
import pytest
from PIL import Image


@pytest.fixture(scope="session")
def grey():
    """Sharp blots of every shade, so that any resampling, turn or inversion shows."""
    blots = np.random.default_rng(0).choice([0, 60, 130, 200, 255, 255], (17, 23)).astype(np.uint8)
    return blots.repeat(8, 0).repeat(8, 1)[:131, :181]


@pytest.fixture
def picture(grey):
    return Image.fromarray(grey)
