"""Devices that come from a user's file: a mesh to solve, or the results of another solver."""

from dataclasses import replace
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import model_validator

from wecscope.core.base.errors import CaseError, ModelWarning, Question, faults_at
from wecscope.core.base.froude import Scale
from wecscope.core.base.numeric import Real
from wecscope.core.base.units import format_quantity, round_to_digits
from wecscope.core.case import device_keys as keys
from wecscope.core.case.affects import Affects
from wecscope.core.case.attachment import DENSITY_RATIO, FROUDE_FACTOR, File
from wecscope.core.case.devices import Device, Panelled
from wecscope.core.case.parameter import Choice, Modes, Number
from wecscope.core.case.rigid import Rigid
from wecscope.core.case.settings import Water
from wecscope.core.case.several import MOST, Matrix, as_matrix
from wecscope.core.geometry.panels.wetted import WettedHull
from wecscope.core.geometry.surface import Surface
from wecscope.core.hydro.coefficients import Coefficients
from wecscope.core.hydro.general import UsersHull
from wecscope.core.hydro.tabulated import TabulatedHydrodynamics
from wecscope.core.io.at_scale import at_scale
from wecscope.core.io.attachment import Attachment
from wecscope.core.io.bem.data import Assumed, BemResults, Couplings, FileMode
from wecscope.core.io.bem.first_column import COLUMNS
from wecscope.core.io.bem.units import UNITS
from wecscope.core.io.hull_mesh import METRES, SURELY_METRES, unit_questions, walled_surface, wetted_mesh, whole_surface
from wecscope.core.io.meshes.data import HullMesh
from wecscope.core.io.recognise import read_as
from wecscope.core.model.modes import Mode
from wecscope.core.waves.directions import degrees_apart

_OFFSET = Number(
    "Vertical offset", "m", "Height of the mesh's origin above still water.", valid=(-1e4, 1e4), usual=(-10, 10)
)
_UNIT = Choice(
    "Unit",
    "",
    "The unit of the mesh's coordinates.",
    options={name: name for name in METRES} | {SURELY_METRES: "m, confirmed"},
)


class Mesh(Panelled, Rigid):
    """Any hull."""

    title = "Mesh from a file"
    shape_key = "file"
    kind: Literal["mesh"] = "mesh"
    file: Annotated[Attachment, File("Mesh", "", "STL, GDF or Nemoh. The whole hull, or its wetted part.")]
    unit: Annotated[str, _UNIT] = "m"
    z_offset: Annotated[float, _OFFSET] = 0.0
    freeboard: Annotated[float | None, keys.FREEBOARD] = None
    froude_factor: Annotated[float | None, FROUDE_FACTOR] = None

    @property
    def factor(self) -> float:
        """By which the file's hull is shrunk."""
        return self.froude_factor or 1.0

    @property
    def hulls(self) -> tuple[WettedHull]:
        return (wetted_mesh(self.file, self.z_offset, self.unit, self.factor),)

    @property
    def surfaces(self) -> tuple[Surface]:
        return (self._whole_surface or walled_surface(self.hulls[0], self.freeboard),)

    @property
    def is_open_above_water(self) -> bool:
        return not self._whole_surface

    @property
    def _whole_surface(self) -> Surface | None:
        return whole_surface(self.file, self.z_offset, self.unit, self.factor, self.freeboard)

    @property
    def size(self) -> float:
        return self.hulls[0].radius

    @property
    def caveats(self) -> list[ModelWarning]:
        return [*read_as((HullMesh,), "", self.file).warnings, *self.hulls[0].repairs]

    def questions_in(self, water: Water) -> dict[str, Question]:
        questions = unit_questions(self.file, self.factor * self.z_offset, self.unit)
        return {f"device.{key}": asked for key, asked in questions.items()} or super().questions_in(water)

    def to_solve(self, depth: float, refinement: float) -> list[UsersHull]:
        return [UsersHull(self.file, self.z_offset, self.unit, depth, refinement, self.only_heaves, self.factor)]

    def to_solve_in_six_modes(self, depth: float, refinement: float) -> list[UsersHull]:
        return [replace(hull, only_heaves=False) for hull in self.to_solve(depth, refinement)]

    @model_validator(mode="after")
    def _is_a_hull(self) -> Self:
        with faults_at("file"):
            read_as((HullMesh,), "a hull mesh", self.file)
        with faults_at("z_offset"):
            size = self.size
        if not 1e-3 <= size <= 500:
            others = [(unit, unit) for unit in METRES if unit not in (self.unit, SURELY_METRES)]
            raise CaseError(
                {"unit": Question(f"In this unit the hull is {format_quantity(2 * size, 'm')} across.", others)}
            )
        return self


CONVENTION = Choice(
    "Convention",
    "",
    "The time factor with which the file stores its excitation.",
    options={"": "As detected", "exp(+iwt)": "exp(+iωt)", "exp(-iwt)": "exp(−iωt)"},
)
_LENGTH_SCALE = Number(
    "Length scale",
    "m",
    "WAMIT's ULEN, where the files do not hold it. HAMS has none.",
    valid=(1e-3, 1e3),
    usual=(0.5, 20),
    scaled=False,
)
PER_MODE = ("mass", "stiffness", "friction")
"""The keys that hold a value for each mode."""


_FIRST_COLUMN = Choice(
    "First column",
    "",
    "Of a .1 and a .3 file from WAMIT or HAMS, which do not say what it holds.",
    options={"": "Automatic", **COLUMNS},
    affects=Affects.HYDRODYNAMICS,
)
_UNITS = Choice(
    "Units",
    "",
    "Those in which the results were solved. They are asked for if the file's water is unusual in SI.",
    options={"": "Automatic", **UNITS},
    affects=Affects.HYDRODYNAMICS,
)


class Imported(Device):
    """Any of the modes of a boundary element result."""

    title = "Results from a file"
    kind: Literal["imported"] = "imported"
    file: Annotated[Attachment, File("Results", "", "Capytaine, WecOptTool, WAMIT, NEMOH or BEMIO.")]
    modes: Annotated[tuple[int, ...] | None, Modes("Modes", "", "The motions that are free.")] = None
    mass: Annotated[Matrix | None, keys.mass("Without added {mass}. For several modes, as first; second.")] = None
    stiffness: Annotated[Matrix | None, keys.stiffness("Hydrostatic. The file's unless given.")] = None
    convention: Annotated[Literal["exp(+iwt)", "exp(-iwt)"] | None, CONVENTION] = None
    first_column: Annotated[str | None, _FIRST_COLUMN] = None
    length_scale: Annotated[float | None, _LENGTH_SCALE] = None
    units: Annotated[str | None, _UNITS] = None
    froude_factor: Annotated[float | None, FROUDE_FACTOR] = None
    density_ratio: Annotated[float | None, DENSITY_RATIO] = None

    def results(self, water: Water | None = None) -> BemResults:
        scale = Scale(self.froude_factor or 1.0, self.density_ratio or 1.0)
        assumed = Assumed(
            length_scale=self.length_scale or 1.0,
            convention=self.convention,
            first_column=self.first_column,
            units=self.units,
        )
        if water:
            density = water.density / scale.density_ratio
            depth = water.depth and water.depth * scale.factor
            assumed = replace(assumed, density=density, gravity=water.gravity, depth=depth)
        return at_scale(read_as((BemResults,), "a boundary element result", self.file, assumed), scale)

    @property
    def indices(self) -> list[int]:
        return [number - 1 for number in self.modes or [1]]

    def chosen(self, water: Water | None = None) -> list[FileMode]:
        return [self.results(water).modes[index] for index in self.indices]

    @property
    def wet_modes(self) -> tuple[Mode, ...]:
        chosen = self.chosen()
        names = [mode.name.lower().replace(",", "").replace(";", "") for mode in chosen]
        if len(chosen) == len({mode.body for mode in chosen}) <= 2:
            names = ["first body", "second body"] if len(chosen) > 1 else ["hull"]
        motions = ["" if mode.motion == "other" else mode.motion for mode in chosen]
        return tuple(map(Mode.along, motions, names, [mode.body for mode in chosen]))

    @property
    def usual_takeoffs(self) -> list[str]:
        """Of three modes or more, between the heaves of two bodies, or else from one to the ground."""
        if self.dry_modes or len(modes := self.wet_modes) < 3:
            return super().usual_takeoffs
        heaves = [mode.name for mode in modes if mode.motion == "heave"]
        return [" against ".join(heaves[:2] or [modes[0].name])]

    @property
    def size(self) -> float:
        """From the added mass, which for a disc of radius r is about 2 rho r³."""
        first = self.indices[0]
        volume = np.abs(self.results().added_mass[:, first, first]).max() / 1025
        return float(
            np.clip((5 * volume) ** 0.2 if self.wet_modes[0].terms.rotates else (volume / 2) ** (1 / 3), 1e-2, 200)
        )

    @property
    def caveats(self) -> list[ModelWarning]:
        return self.results().warnings

    @property
    def knows_the_depth(self) -> bool:
        return self.results().depth is not None

    @property
    def known_headings(self) -> Real:
        return self.results().headings

    def questions_in(self, water: Water) -> dict[str, Question]:
        asked = self.results(water).questions
        return {f"{'water' if key == 'depth' else 'device'}.{key}": question for key, question in asked.items()}

    def warnings_in(self, water: Water, refinement: float) -> list[ModelWarning]:
        if self.knows_the_depth or water.depth:
            return self.caveats
        detail = "The file does not hold it, and they depend on it. Give water.depth, which is 10000 m for deep water."
        return [ModelWarning("The wave power and the capture width need the depth", detail), *self.caveats]

    @property
    def volume(self) -> float | None:
        return sum({mode.body: mode.volume or 0 for mode in self.chosen()}.values()) or None

    @property
    def fixed_water(self) -> list[str]:
        return [key for key in Water.parameters() if getattr(self.results(), key) is not None]

    def in_water(self, water: Water, heading: float | None) -> Water:
        with faults_at("device"):
            water = self._settled(water)
        self._check_excited(heading)
        return water

    def given_hydrodynamics(self, water: Water, heading: float | None) -> TabulatedHydrodynamics:
        results, modes, chosen = self.results(water), self.indices, self.chosen(water)
        table = Coefficients(
            results.omega,
            results.added_mass[:, modes][:, :, modes],
            results.radiation_damping[:, modes][:, :, modes],
            results.excitation[:, nearest_heading(results, heading), modes],
        )
        mass = _matrix([mode.mass for mode in chosen], results.mass_couplings, modes)
        stiffness = _matrix([mode.stiffness for mode in chosen], results.stiffness_couplings, modes)
        if self.stiffness is not None:
            stiffness = as_matrix(self.stiffness, MOST)[: len(modes), : len(modes)]
        return TabulatedHydrodynamics(table, mass, stiffness, water, self.size)

    def _settled(self, water: Water) -> Water:
        """The file's own water comes first. The masses and stiffnesses, which depend on it, must then be known."""
        found = self.results()
        stated: dict[str, Any] = {"density": found.density, "gravity": found.gravity, "depth": found.depth}
        try:
            water = Water(**dict(water) | {key: value for key, value in stated.items() if value is not None})
        except CaseError as error:
            raise CaseError({"units": found.questions.get("units") or str(error)}) from None
        chosen, faults = self.chosen(water), dict[str, str]()
        if self.mass is None and not all(mode.mass and mode.mass > 0 for mode in chosen):
            faults["mass"] = self._ask_for_mass(chosen, water)
        least = [0 if len(chosen) == 1 or mode.motion == "heave" else -np.inf for mode in chosen]  # Lines may right it.
        usable = [mode.stiffness is not None and mode.stiffness >= at for mode, at in zip(chosen, least, strict=True)]
        if self.stiffness is None and not all(usable):
            faults["stiffness"] = "The file has no usable hydrostatic stiffness. Give it, or 0 for none."
        if faults:
            raise CaseError(faults)
        return water

    def _check_excited(self, heading: float | None) -> None:
        """A mode that symmetry hides from the waves has only round-off for a force, and as little damping."""
        found = self.results()
        forces = np.median(
            np.abs(found.excitation[: 1 + len(found.omega) // 2, nearest_heading(found, heading)]), axis=0
        )
        if forces[self.indices].max() <= 1e-5 * forces.max():
            raise CaseError({"device.modes": "Waves from this heading do not move this mode, so it absorbs nothing."})

    def _ask_for_mass(self, chosen: list[FileMode], water: Water) -> str:
        turns = any(mode.terms.rotates for mode in self.wet_modes)
        if turns or not all(mode.volume for mode in chosen):
            each = ", for each mode" * (len(chosen) > 1)
            return f"The file does not hold the {'moment of inertia' if turns else 'mass'}. Give it here{each}."
        masses = [round_to_digits(water.density * (mode.volume or 0), digits=5) for mode in chosen]
        text = "; ".join(format_quantity(mass, "kg", digits=5, pad=False) for mass in masses)
        question = f"The file does not hold the mass. A body that floats freely has its displaced mass: {text}."
        return Question(question, [(masses if len(masses) > 1 else masses[0], "Use that")])

    @model_validator(mode="after")
    def _modes_are_in_the_file(self) -> Self:
        with faults_at("file"):
            found = self.results()
        listed = ", ".join(f"{index + 1} ({found.modes[index].name})" for index in found.solved[:24])
        if (self.modes is None and len(found.modes) > 1) or not set(self.indices) <= set(found.solved):
            raise CaseError({"modes": f"Choose one mode or more from {listed}."})
        modes = self.wet_modes
        if len(modes) == 2 and modes[0].terms != modes[1].terms and not (self.takeoffs or self.dry_modes):
            fault = "A take-off cannot act between a translation and a rotation. Say what it acts on under takeoffs."
            raise CaseError({"modes": fault})
        if isinstance(self.mass, float) and len({(mode.body, mode.terms) for mode in modes}) > 1:
            raise CaseError({"mass": "Give one value for each mode: first; second."})
        return self


READING_KEYS = {key: Imported.parameters()[key] for key in ("convention", "first_column", "length_scale", "units")}
"""Those that say how a file of results is read."""


def _matrix(diagonal: list[float | None], couplings: Couplings, modes: list[int]) -> Real:
    """Made symmetric. A mode without a usable value of its own has no couplings either."""
    matrix = np.array([[couplings.get((row, column), 0.0) for column in modes] for row in modes])
    is_known = np.array([value is not None for value in diagonal])
    return np.diag([value or 0.0 for value in diagonal]) + np.outer(is_known, is_known) * (matrix + matrix.T) / 2


def listed_headings(headings: Real) -> str:
    return ", ".join(f"{each:g}" for each in headings[:24])


def nearest_heading(found: BemResults, heading: float | None) -> int:
    """By default the waves travel towards +x, or as near to that as the file has them."""
    offsets = degrees_apart(heading or 0, found.headings)
    if heading is not None and offsets.min() > 0.51:
        raise CaseError({"sea.heading": f"The file has the headings {listed_headings(found.headings)}° only."})
    return int(offsets.argmin())
