"""What the real pressure of the undisturbed sea adds to the linear force on a heaving hull.

Let the *rise* `s` be the hull's position less the wave's elevation. Over the part that is wet then, static and dynamic
pressure give `rho g (V(s) + sum_k eta_k(t) H(k, s))`, where `V` is the submerged volume. The linear model already holds
the part of first order in `s` and `eta`, so only the rest is tabulated here.

`H` is nearly a sum of a few products of a function of `k` and one of `s`. So a few signals in time stand for all the
waves, and an instant costs one look-up whatever the sea and the mesh.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np
import scipy
from scipy.fft import fft, ifft, irfft, rfft

from wecscope.core.base.numeric import Complex, Real
from wecscope.core.geometry.surface import Surface
from wecscope.core.hydro.coefficients import Water
from wecscope.core.model.system import System
from wecscope.core.plant.details import Details, Softening
from wecscope.core.waves.dispersion import wavenumber
from wecscope.core.waves.harmonics import Waves

_RISES = 512
_FREQUENCIES = 48
_NEGLIGIBLE = 2e-3
"""A product that is this much smaller than the first is left out."""
_DEEPEST_CRESTS = 3
"""The table goes this many of the sea's significant heights below the level at which the hull is under water."""


@dataclass(frozen=True, eq=False)
class Pressure:
    modes: tuple[int, ...]
    """The mode of heave of each hull."""
    rises: Real
    """m, in even steps, by hull and row."""
    forces: Real
    """N upward, by hull, row and term. The first term is static, and the others are per metre of their signal."""
    signals: Complex
    """Per metre of the wave at the device, by signal and harmonic."""

    @classmethod
    def of(cls, system: System, waves: Waves, details: Details) -> Self:
        no_signals = np.zeros((0, len(waves.omega)), dtype=complex)
        if details.softening:
            return cls((0,), *_softened(system, details.softening), no_signals)
        if not details.surfaces:
            return cls((), np.zeros((0, 2)), np.zeros((0, 2, 1)), no_signals)
        assert details.water
        surfaces = tuple(details.surfaces.values())
        directions = None if surfaces[0].is_round else system.hydrodynamics.directions
        headings = tuple(directions.headings.tolist()) if directions else (details.heading,)
        nodes, weights = _bands(waves)
        height = math.sqrt(8) * float(np.linalg.norm(waves.elevation))
        depth = 2.0 ** math.ceil(math.log2(_DEEPEST_CRESTS * height)) if height else 0.0
        rises, forces, at_nodes = _tabulate(surfaces, details.water, headings, nodes, weights, depth)
        parts = directions.parts(waves.omega) if directions else np.ones((1, 1))
        signals = np.zeros((at_nodes.shape[0], len(waves.omega)), dtype=complex)
        for signal, by_heading in zip(signals, at_nodes, strict=True):
            for part, values in zip(parts, by_heading, strict=True):
                signal += part * np.interp(waves.omega, nodes, values)
        return cls(tuple(details.surfaces), rises, forces, signals)

    def force(self, hull: int, rise: Real, signals: Real) -> Real:
        """Give the force (N) at some instants. The `signals` are by signal and instant."""
        rises = self.rises[hull]
        static, *dynamic = self.forces[hull].T
        force = scipy.interpolate.make_interp_spline(rises, static, k=1)(rise)
        for term, signal in zip(dynamic, signals, strict=True):
            force += np.interp(rise, rises, term) * signal
        return force


def _softened(system: System, softening: Softening) -> tuple[Real, Real]:
    rises = softening.reach * np.arange(-2.0, 3.0)
    beyond = rises - rises.clip(-softening.reach, softening.reach)
    force = system.hydrodynamics.hydrostatic_stiffness[0] * (1 - 1 / softening.factor) * beyond
    return rises[None], force[None, :, None]


def _bands(waves: Waves) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Give frequencies (rad/s) that span the waves, and about the share of the largest amplitude that each has."""
    amplitudes = np.abs(waves.elevation)
    (present,) = np.nonzero(amplitudes > 1e-4 * amplitudes.max())
    if not len(present):
        return (1.0,), (0.0,)
    bands = np.array_split(present, min(len(present), _FREQUENCIES))
    nodes = np.linspace(0, len(present) - 1, len(bands)).round().astype(int)
    sizes = np.array([np.linalg.norm(amplitudes[band]) for band in bands])
    return tuple(waves.omega[present[nodes]].tolist()), tuple((sizes / sizes.max()).round(3).tolist())


@lru_cache(maxsize=8)
def _tabulate(
    surfaces: tuple[Surface, ...],
    water: Water,
    headings: tuple[float, ...],
    omega: tuple[float, ...],
    weights: tuple[float, ...],
    depth: float,
) -> tuple[Real, Real, Complex]:
    """Give the rises, the forces, and the signals by signal, heading and frequency."""
    wavenumbers = wavenumber(np.array(omega), water.seabed, water.gravity)
    rises = np.array([_rises_of(surface, depth) for surface in surfaces])
    volumes = np.array([_extra_volume(surface, rise) for surface, rise in zip(surfaces, rises, strict=True)])
    areas = np.array(
        [
            [_extra_area(surface, rise, wavenumbers, heading, water.seabed) for heading in headings]
            for surface, rise in zip(surfaces, rises, strict=True)
        ]
    )
    by_wave = np.concatenate(areas, axis=-1)
    weighted = (by_wave * np.array(weights)[:, None]).reshape(-1, rises.size)
    rows = weighted.real if surfaces[0].is_round else np.vstack([weighted.real, weighted.imag])
    shapes = _main_shapes(rows)
    terms = np.concatenate([volumes[None], shapes.reshape(-1, *rises.shape)])
    forces = water.density * water.gravity * np.ascontiguousarray(terms.transpose(1, 2, 0))
    return rises, forces, np.moveaxis(by_wave @ shapes.T, -1, 0)


def _main_shapes(rows: Real) -> Real:
    """Give the right singular vectors that matter, the largest first. A whole SVD takes several times as long."""
    squares, mixtures = np.linalg.eigh(rows @ rows.T)
    matter = np.flatnonzero(squares > _NEGLIGIBLE**2 * squares[-1])[::-1]
    return (mixtures[:, matter] / np.sqrt(squares[matter])).T @ rows


def _rises_of(surface: Surface, depth: float) -> Real:
    """Give even steps (m) with one at rest, from deep under water to just clear of it."""
    lowest = -max(float(surface.levels.max()), 0.0) - depth
    spacing = (-surface.keel - lowest) / (_RISES - 7)
    return spacing * (math.floor(lowest / spacing) - 2 + np.arange(_RISES))


def _surfacing(surface: Surface, rises: Real) -> scipy.sparse.csr_array:
    """Share each facet's area between the two rises that bring it nearest to the surface, by rise and facet."""
    place = (-surface.levels - rises[0]) / (rises[1] - rises[0])
    below = np.floor(place).astype(int)
    share = place - below
    rows = np.append(below, below + 1)
    facets = np.tile(np.arange(len(place)), 2)
    areas = np.append((1 - share) * surface.areas, share * surface.areas)
    return scipy.sparse.csr_array((areas, (rows, facets)), shape=(len(rises), len(place)))


def _over_wet_facets(areas: Real | Complex, at_depths: Real) -> Complex:
    """Sum the areas that surface at each rise, times a value for each depth, over all that are wet at each rise."""
    padded = 2 * _RISES
    if np.isrealobj(areas):  # As for any round hull.
        spectrum = rfft(areas[..., ::-1], padded) * rfft(at_depths, padded)
        return irfft(spectrum)[..., _RISES - 1 :: -1]
    return ifft(fft(areas[..., ::-1], padded) * fft(at_depths, padded))[..., _RISES - 1 :: -1]


def _extra_volume(surface: Surface, rises: Real) -> Real:
    """Give the submerged volume (m³) at each rise, less its tangent at rest."""
    volumes = _over_wet_facets(_surfacing(surface, rises).sum(axis=1), rises - rises[0]).real
    rest = int(np.abs(rises).argmin())
    return volumes - volumes[rest] - np.gradient(volumes, rises)[rest] * rises


def _extra_area(surface: Surface, rises: Real, wavenumbers: Real, heading: float, seabed: float) -> Complex:
    """Give `H(k, s) - H(k, 0)` (m²), by wavenumber and rise. Depths are counted from the wave's surface."""
    k = wavenumbers[:, None]
    depths = np.minimum(rises - rises[0], seabed)
    decay = (np.exp(-k * depths) + np.exp(k * (depths - 2 * seabed))) / (1 + np.exp(-2 * k * seabed))
    wet_share = np.append(0.5, np.ones(_RISES - 1))
    surfacing = _surfacing(surface, rises)
    pressed = _over_wet_facets((surfacing @ surface.wave_shapes(wavenumbers, heading).T).T, decay * wet_share)
    areas = pressed - _over_wet_facets(surfacing.sum(axis=1), wet_share)
    return areas - areas[:, [np.abs(rises).argmin()]]
