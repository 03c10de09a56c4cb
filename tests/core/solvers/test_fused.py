"""The compiled rounds of splitting against the plain ones, and their FFT against NumPy's."""

import os
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx
from support.cases import problem_of

from wecscope.core import preset
from wecscope.core.base.compiling import compiled
from wecscope.core.control import bounds
from wecscope.core.control.bounds import Bounds, PricedBounds, StretchedBounds, YieldingBounds
from wecscope.core.control.optimum import optimise
from wecscope.core.control.overrun import closest
from wecscope.core.control.utilisation import utilisation
from wecscope.core.solvers.fused_fft import fft
from wecscope.core.solvers.fused_rounds import run_rounds
from wecscope.core.solvers.splitting import Quadratic, Splitting
from wecscope.core.solvers.tables import transform_for

LENGTHS = [60, 81, 125, 128, 256, 405, 864, 1350]


@compiled
def transformed(values, spare, transform):
    fft(values, spare, transform)


@pytest.mark.parametrize("samples", [2, 3, 4, 5, 8, *LENGTHS, 54_000, 100_000])
def test_the_fft_is_numpys(samples):
    values = np.random.default_rng(samples).normal(size=(2, samples)).astype(np.float32)
    expected = np.fft.fft(values[0].astype(float) + 1j * values[1])
    transformed(values, np.empty_like(values), transform_for(samples))
    assert np.abs(values[0] + 1j * values[1] - expected).max() < 1e-6 * np.abs(expected).max()


def random_quadratic(random, rows, unknowns, terms):
    def draw(*shape):
        return random.normal(size=shape) + 1j * random.normal(size=shape)

    gains = draw(terms, rows, unknowns)
    offsets = draw(rows, terms) / terms**0.5
    drive = draw(unknowns, terms) / terms**0.5
    for mean in (gains[0], offsets[:, 0], drive[:, 0]):
        mean.imag = 0
    curvature = random.uniform(0.5, 2, (terms, 1, 1)) * np.eye(unknowns)
    return Quadratic(curvature, drive, offsets, gains, gains)


def bounds_of(kind, seed, rows, samples):
    random = np.random.default_rng(seed)
    measures = random.choice(["peak", "upper", "lower"], rows).tolist()
    is_special = np.arange(rows) % 2 == 0
    give = np.where(is_special, 0.2, np.inf)
    if kind == "stretched":
        return StretchedBounds(measures, is_special, 0.7, 8.0)
    if kind == "yielding":
        return YieldingBounds(measures, random.uniform(0.3, 1, (rows, samples)), give, np.full((rows, 1), 1.1))
    if kind == "priced":
        return PricedBounds(measures, give)
    return Bounds(measures, random.uniform(0.3, 1, (rows, 1)))


@pytest.mark.parametrize("kind", ["plain", "stretched", "yielding", "priced"])
@pytest.mark.parametrize("seed", range(16))
def test_fused_rounds_are_the_plain_ones(kind, seed):
    random = np.random.default_rng(seed)
    rows = 1 + seed % 5
    samples = LENGTHS[seed % len(LENGTHS)]
    terms = samples // 2 if seed % 3 else samples // 8
    quadratic = random_quadratic(random, rows, 1 + seed % 3, terms)
    penalties = random.uniform(0.5, 2, rows)
    state = random.normal(size=(rows, samples))

    plain = Splitting(quadratic, penalties, state)
    plain_bounds = bounds_of(kind, seed, rows, samples)
    fused = Splitting(quadratic, penalties, state)
    fused_bounds = bounds_of(kind, seed, rows, samples)
    for rounds in (1, 12):
        plain.run(rounds, lambda state: plain_bounds.nearest(state, penalties))
        fused_bounds.run(fused, rounds)
        assert np.count_nonzero(plain.multipliers)
        for name in ("state", "allowed", "signals", "unknowns"):
            assert getattr(fused, name) == approx(getattr(plain, name), abs=2e-4), name
        assert fused_bounds.reach == approx(plain_bounds.reach, rel=1e-4)


@pytest.mark.parametrize("name", ["buoy", "array", "three-tethers", "rm3"])
def test_the_answer_is_the_same_without_them(name, monkeypatch):
    problem = problem_of(preset(name))
    fused = optimise(problem).power, utilisation(problem).value
    closest(problem.with_limits_times(0.3))
    assert len(run_rounds.signatures) == 1  # Another would be compiled within a request.
    monkeypatch.setattr(bounds, "can_fuse", lambda samples: False)
    assert (optimise(problem).power, utilisation(problem).value) == approx(fused, rel=2e-3)


@pytest.mark.slow
def test_the_digits_are_the_same_when_they_come_from_the_disk(tmp_path):
    program = "import wecscope as w; s = w.solve(w.preset()); print(s.mean_power, s.utilisation)"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    first, second = (subprocess.check_output([sys.executable, "-c", program], env=environment) for _ in range(2))
    assert list(tmp_path.rglob("*run_rounds*.nbc"))
    assert first == second
