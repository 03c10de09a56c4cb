"""Outlines of devices as complex points, `x + iz` in metres. NaN lifts the pen."""

import math
from dataclasses import dataclass, replace

import numpy as np

from wecscope.core.base.numeric import Complex, Real
from wecscope.core.geometry.section import Point

_LIFT = complex(math.nan, math.nan)
_MAX_POINTS = 80


@dataclass(frozen=True, eq=False)
class Shape:
    points: Complex
    follows: Real | float = 1.0
    """The share of the body's motion that each point has."""
    solid: bool = True
    body: int = 0
    idea: str = "ink"


def hull_shape(outline: list[Point], freeboard: float) -> Shape:
    """Both halves of a section. It is cut off at the deck, and an end that is not on the axis is carried up to it."""
    half = np.array(outline) @ [1, 1j]
    half = half[np.unique(np.linspace(0, len(half) - 1, _MAX_POINTS).round().astype(int))]
    half = half.real + 1j * np.minimum(half.imag, freeboard)
    on_axis = half.real < 1e-9 * half.real.max()
    if half[0] != half[-1]:
        before, after = ([] if on_axis[end] else [complex(half[end].real, freeboard)] for end in (0, -1))
        half = np.array([*before, *half, *after])
    if on_axis.any():
        return Shape(np.array([*half, *-half[::-1].conj(), half[0]]))
    ring = np.append(half, half[0])
    return Shape(np.array([*ring, _LIFT, *-ring.conj()]))


def oscillator_shapes(size: float, travel: float) -> list[Shape]:
    """A block on a spring and a dashpot, with room for it to travel."""
    block = size * np.array([-1 - 0.5j, 1 - 0.5j, 1 + 0.5j, -1 + 0.5j, -1 - 0.5j])
    top, ground = -0.5 * size, -1.5 * size - min(travel, 2 * size)
    share = np.array([1, *np.linspace(0.9, 0.1, 10), 0])
    spring = size * (-0.5 + 0.16 * np.array([0, 0, *[1, -1] * 4, 0, 0])) + 1j * (ground + share * (top - ground))
    middle, lip = (top + ground) / 2, 0.75 * top + 0.25 * ground
    piston = size * np.array([0.5, 0.5, 0.38, 0.62]) + 1j * np.array([top, middle, middle, middle])
    pot = size * np.array([0.32, 0.32, -1, 1, 0.68, 0.68]) + 1j * np.array([lip, *[ground] * 4, lip])
    links = Shape(np.array([*spring, _LIFT, *piston, _LIFT, *pot]), np.array([*share, 0, *[1] * 4, *[0] * 7]), False)
    return [Shape(block), links]


def sliding_blocks(size: float) -> list[Shape]:
    """Two bodies of unknown shape: a block that slides on a post."""
    ring = hull_shape([(0.3 * size, 0), (0.3 * size, -0.4 * size), (size, -0.4 * size), (size, 0)], 0.3 * size)
    post = hull_shape([(0, -2 * size), (0.25 * size, -2 * size), (0.25 * size, 0)], 0.7 * size)
    return [ring, replace(post, body=1)]
