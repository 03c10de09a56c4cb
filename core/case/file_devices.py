"""Devices that come from a user's file: a mesh to solve, or the results of another solver."""

from dataclasses import replace
from functools import lru_cache
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import model_validator

from wecscope.core.case.attachment import Attachment, File
from wecscope.core.case.devices import FRICTION, MASS, STIFFNESS, ByBody, Device, Panelled
from wecscope.core.case.parameter import Choice, Modes, Number, PerBody
from wecscope.core.case.settings import Water
from wecscope.core.errors import CaseError, Caveat, Offer, faults_at
from wecscope.core.hydro.panels.geometry import vector_areas
from wecscope.core.hydro.panels.wetted import WettedHull, wetted_hull
from wecscope.core.readers.bem.data import Assumed, BemResults, Mode
from wecscope.core.readers.meshes.data import HullMesh
from wecscope.core.readers.recognise import read_as
from wecscope.core.units import format_quantity, round_to_digits

METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
_OFFSET = Number(
    "Vertical offset", "m", "Height of the mesh's origin above still water.", valid=(-1e4, 1e4), usual=(-10, 10)
)
_UNIT = Choice("Unit", "", "The unit of the mesh's coordinates.", options={name: name for name in METRES})


@lru_cache(maxsize=8)
def wetted_mesh(file: Attachment, z_offset: float, unit: str) -> WettedHull:
    return wetted_hull(read_as((HullMesh,), "a hull mesh", file).corners * METRES[unit], z_offset)


class Mesh(Panelled):
    """Any hull, in heave."""

    title = "Mesh from a file"
    shape_key = "file"
    kind: Literal["mesh"] = "mesh"
    file: Annotated[Attachment, File("Mesh", "", "STL, GDF or Nemoh. The whole hull, or its wetted part.")]
    unit: Annotated[str, _UNIT] = "m"
    z_offset: Annotated[float, _OFFSET] = 0.0

    @property
    def hulls(self) -> tuple[WettedHull]:
        return (wetted_mesh(self.file, self.z_offset, self.unit),)

    @property
    def size(self) -> float:
        return self.hulls[0].radius

    @property
    def caveats(self) -> list[Caveat]:
        return [*read_as((HullMesh,), "", self.file).warnings, *self.hulls[0].repairs]

    @property
    def drag_area(self) -> float:
        """All that faces down."""
        return -float(vector_areas(self.hulls[0].corners)[:, 2].clip(max=0).sum())

    @model_validator(mode="after")
    def _is_a_hull(self) -> Self:
        with faults_at("file"):
            read_as((HullMesh,), "a hull mesh", self.file)
        with faults_at("z_offset"):
            size = self.size
        if not 1e-3 <= size <= 500:
            raise CaseError({"unit": f"In this unit the hull is {format_quantity(2 * size, 'm')} across."})
        return self


_CONVENTION = Choice(
    "Convention",
    "",
    "The time factor with which the file stores its forces.",
    options={"": "As detected", "exp(+iwt)": "exp(+iωt)", "exp(-iwt)": "exp(−iωt)"},
)
_LENGTH_SCALE = Number(
    "Length scale",
    "m",
    "WAMIT's ULEN, where the files do not hold it.",
    valid=(1e-3, 1e3),
    usual=(0.5, 20),
    scaled=False,
)
_ROTATIONS = ("roll", "pitch", "yaw")


class Imported(Device):
    """One mode of a boundary element result, or two with the power take-off between them."""

    title = "Results from a file"
    kind: Literal["imported"] = "imported"
    file: Annotated[Attachment, File("Results", "", "Capytaine, WecOptTool, WAMIT, NEMOH or BEMIO.")]
    modes: Annotated[tuple[int, ...] | None, Modes("Mode", "", "The take-off acts on this motion.")] = None
    mass: Annotated[ByBody | None, PerBody.of(MASS, "Without added mass. For two modes, as first; second.")] = None
    stiffness: Annotated[ByBody | None, PerBody.of(STIFFNESS, "Hydrostatic. The file's unless given.")] = None
    friction: Annotated[ByBody | None, PerBody.of(FRICTION, "For two modes, as first; second.")] = None
    convention: Annotated[Literal["exp(+iwt)", "exp(-iwt)"] | None, _CONVENTION] = None
    length_scale: Annotated[float | None, _LENGTH_SCALE] = None

    def results(self, water: Water | None = None) -> BemResults:
        assumed = Assumed(length_scale=self.length_scale or 1.0, convention=self.convention)
        assumed = replace(assumed, density=water.density, gravity=water.gravity) if water else assumed
        return read_as((BemResults,), "a boundary element result", self.file, assumed)

    @property
    def indices(self) -> list[int]:
        return [number - 1 for number in self.modes or [1]]

    def chosen(self, water: Water | None = None) -> list[Mode]:
        return [self.results(water).modes[index] for index in self.indices]

    @property
    def bodies(self) -> tuple[str, ...]:
        return ("first body", "second body") if len(self.indices) > 1 else ("hull",)

    @property
    def rotates(self) -> bool:
        return self.chosen()[0].motion in _ROTATIONS

    @property
    def size(self) -> float:
        """From the added mass, which for a disc of radius r is about 2 rho r³."""
        first = self.indices[0]
        volume = np.abs(self.results().added_mass[:, first, first]).max() / 1025
        return float(np.clip((5 * volume) ** 0.2 if self.rotates else (volume / 2) ** (1 / 3), 1e-2, 200))

    @property
    def caveats(self) -> list[Caveat]:
        return self.results().warnings

    def settled(self, water: Water) -> Water:
        """The file's own water comes first. The masses and stiffnesses, which depend on it, must then be known."""
        found = self.results()
        stated: dict[str, Any] = {"density": found.density, "gravity": found.gravity, "depth": found.depth}
        with faults_at("file"):
            water = Water(**dict(water) | {key: value for key, value in stated.items() if value is not None})
        chosen, faults = self.chosen(water), dict[str, str]()
        if self.mass is None and not all(mode.mass and mode.mass > 0 for mode in chosen):
            faults["mass"] = self._ask_for_mass(chosen, water)
        if self.stiffness is None and not all(mode.stiffness is not None and mode.stiffness >= 0 for mode in chosen):
            faults["stiffness"] = "The file has no usable hydrostatic stiffness. Give it, or 0 for none."
        if faults:
            raise CaseError(faults)
        return water

    def check_excited(self, heading: float | None) -> None:
        """A mode that symmetry hides from the waves has only round-off for a force, and as little damping."""
        found = self.results()
        forces = np.median(
            np.abs(found.excitation[: 1 + len(found.omega) // 2, nearest_heading(found, heading)]), axis=0
        )
        if forces[self.indices].max() <= 1e-5 * forces.max():
            raise CaseError({"device.modes": "Waves from this heading do not move this mode, so it absorbs nothing."})

    def _ask_for_mass(self, chosen: list[Mode], water: Water) -> str:
        if self.rotates or not all(mode.volume for mode in chosen):
            return f"The file does not hold the {'moment of inertia' if self.rotates else 'mass'}. Give it here."
        masses = [round_to_digits(water.density * (mode.volume or 0), digits=5) for mode in chosen]
        text = "; ".join(format_quantity(mass, "kg", digits=5, pad=False) for mass in masses)
        question = f"The file does not hold the mass. A body that floats freely has its displaced mass: {text}."
        return Offer(question, "Use that", masses if len(masses) > 1 else masses[0])

    @model_validator(mode="after")
    def _modes_are_in_the_file(self) -> Self:
        with faults_at("file"):
            found = self.results()
        listed = ", ".join(f"{index + 1} ({found.modes[index].name})" for index in found.solved[:24])
        if (self.modes is None and len(found.modes) > 1) or not set(self.indices) <= set(found.solved):
            raise CaseError({"modes": f"Choose one mode, or two with the take-off between them, from {listed}."})
        if len({mode.motion in _ROTATIONS for mode in self.chosen()}) > 1:
            raise CaseError({"modes": "A take-off cannot act between a translation and a rotation."})
        for key in ("mass", "stiffness", "friction"):
            count = np.size(getattr(self, key))
            if getattr(self, key) is not None and count != len(self.indices) and (key, count) != ("friction", 1):
                raise CaseError(
                    {key: f"Give one value for each mode: {'first; second' if count == 1 else 'here, one'}."}
                )
        return self


def nearest_heading(found: BemResults, heading: float | None) -> int:
    """By default the waves travel towards +x, or as near to that as the file has them."""
    offsets = np.abs((found.headings - (heading or 0) + 180) % 360 - 180)
    if heading is not None and offsets.min() > 0.51:
        listed = ", ".join(f"{each:g}" for each in found.headings[:24])
        raise CaseError({"sea.heading": f"The file has the headings {listed}° only."})
    return int(offsets.argmin())
