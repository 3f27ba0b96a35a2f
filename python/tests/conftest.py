import numpy as np
import pytest

import lanenoise as ln


@pytest.fixture(scope="session")
def hills():
    return ln.Noise.perlin(1337).frequency(1 / 256).fbm(6).build()


@pytest.fixture
def rng():
    return np.random.default_rng(1)
