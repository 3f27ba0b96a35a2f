"""Rivers as lines, at scattered points, and across a fork."""

import os
import signal
import threading

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from lanenoise import Noise

LAND = (Noise.perlin(7).frequency(1 / 700).fbm(4) * 90 + 200).rivers(16, 9, reach=300)


def test_the_lines_lie_in_the_water_and_make_a_path():
    lines = LAND.build().river_lines((0, 0), (400, 400))
    x, y, level = np.concatenate([line.points for line in lines]).T
    assert len(lines) > 5 and all(len(line.widths) == len(line.points) for line in lines)
    assert_allclose(LAND.water().build().points(x, y), level, atol=0.9)
    assert Noise.path([line.points for line in lines], 9).build().points(x, y).max() < 1e-3


def test_points_in_any_order_get_their_own_values():
    field, (x, y) = LAND.build(), np.random.default_rng(1).uniform(0, 500, (2, 100, 100))
    x[3, 4] = np.nan
    values, (dx, _) = field.points_with_gradient(x.T, y.T)
    rows = [field.points_with_gradient(*row) for row in zip(x, y, strict=True)]
    assert_array_equal(values.T, [row[0] for row in rows])
    assert_array_equal(dx.T, [row[1][0] for row in rows])


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_child_does_not_wait_for_its_parents_threads():
    field, places, done = LAND.build(), [0.0], threading.Event()

    def explore():
        while not done.is_set():
            places.append(places[-1] + 1e5)
            field.grid((9, 9), origin=(0, places[-1]))

    thread = threading.Thread(target=explore)
    thread.start()
    try:
        for _ in range(10):
            if (child := os.fork()) == 0:
                signal.alarm(30)
                os._exit(int(np.isnan(field.points(places[-1], 0))))
            assert os.waitpid(child, 0)[1] == 0
    finally:
        done.set()
        thread.join()
