"""Small hulls, and the files in which users bring them. Corners are by panel, corner (four) and axis."""

import numpy as np


def box(length=4.0, width=2.0, bottom=-1.0, top=1.0):
    """Six panels round the z axis, the top one last."""
    points = np.array([[x, y, z] for z in (bottom, top) for y in (-0.5, 0.5) for x in (-0.5, 0.5)]) * [length, width, 1]
    return points[[[0, 2, 3, 1], [0, 1, 5, 4], [1, 3, 7, 5], [3, 2, 6, 7], [2, 0, 4, 6], [4, 5, 7, 6]]]


def revolved(profile, wedges=24):
    """The (r, z) points run with the body on their left. The polygons have the areas of the circles."""
    step = 2 * np.pi / wedges
    r, z = np.array(profile, float).T
    plan = np.exp(1j * step * (np.arange(wedges + 1) % wedges))[:, None] * r * np.sqrt(step / np.sin(step))
    points = np.stack([plan.real, plan.imag, np.broadcast_to(z, plan.shape)], axis=-1)
    return np.stack([points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]], axis=2).reshape(-1, 4, 3)


def cylinder(radius=2.0, draft=2.0, wedges=24):
    return revolved([(0, -draft), (radius, -draft), (radius, 1), (0, 1)], wedges)


def ring(inner=2.0, outer=5.0, draft=2.0, wedges=24):
    return revolved([(inner, -draft), (outer, -draft), (outer, 1), (inner, 1), (inner, -draft)], wedges)


def sphere(radius=1.0, wedges=24):
    angle = np.linspace(0, np.pi, wedges // 2 + 1)
    return revolved(radius * np.column_stack([np.sin(angle), -np.cos(angle)]).round(12), wedges)


def triangles(corners):
    halves = np.concatenate([corners[:, [0, 1, 2, 2]], corners[:, [0, 2, 3, 3]]])
    return halves[np.cross(halves[:, 1] - halves[:, 0], halves[:, 2] - halves[:, 0]).any(axis=1)]


def ascii_stl(corners):
    facets = [
        "facet normal 0 0 0\n outer loop\n"
        + "".join(f"  vertex {_row(p)}\n" for p in panel[:3])
        + " endloop\nendfacet\n"
        for panel in triangles(corners)
    ]
    return f"solid hull\n{''.join(facets)}endsolid hull\n".encode()


def binary_stl(corners, header=b"hull"):
    facets = [bytes(12) + panel[:3].astype("<f4").tobytes() + bytes(2) for panel in triangles(corners)]
    return header.ljust(80) + len(facets).to_bytes(4, "little") + b"".join(facets)


def gdf(corners, symmetry="0 0", per_line=3):
    numbers = corners.ravel()
    rows = [_row(numbers[first : first + per_line]) for first in range(0, len(numbers), per_line)]
    return "\n".join(["A hull", "1 9.81 ULEN GRAV", f"{symmetry} ISX ISY", str(len(corners)), *rows, ""]).encode()


def nemoh(corners, mirrored=False):
    vertices, panels = _indexed(corners)
    numbered = [f"{index} {vertex}" for index, vertex in enumerate(vertices, start=1)]
    return "\n".join([f"2 {mirrored:d}", *numbered, "0 0. 0. 0.", *panels, "0 0 0 0", ""]).encode()


def nemoh_mesher_input(corners):
    vertices, panels = _indexed(corners)
    return "\n".join([str(len(vertices)), str(len(panels)), *vertices, *panels, ""]).encode()


def _indexed(corners):
    vertices, indices = np.unique(corners.reshape(-1, 3), axis=0, return_inverse=True)
    return [_row(vertex) for vertex in vertices], [" ".join(map(str, panel)) for panel in indices.reshape(-1, 4) + 1]


def _row(numbers):
    return " ".join(f"{number:.6e}" for number in numbers)
