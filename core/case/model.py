"""The case: everything that the dashboard, the command line and the Python API compute from."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import PlainValidator, SerializeAsAny, field_validator, model_validator

from wecscope.core.case import formats
from wecscope.core.case.array import Array
from wecscope.core.case.attachment import Finder, attach, beside, finder
from wecscope.core.case.devices import Cylinder, Device
from wecscope.core.case.file_devices import Imported
from wecscope.core.case.kinds import DEVICES, KINDS, SEAS, terms_for
from wecscope.core.case.parameter import Parameter, Text
from wecscope.core.case.seas import Bretschneider, Sea
from wecscope.core.case.settings import Numerics, Pto, Water
from wecscope.core.case.simulation import Simulation
from wecscope.core.case.site import Site
from wecscope.core.case.study import Study
from wecscope.core.case.table import Table, read_kind, suggestion
from wecscope.core.case.terms import ROTATED_KEYS, Terms
from wecscope.core.errors import CaseError, faults_at

FORMAT = 1
_WIDEST_OVER_DEPTH = 50


class Case(Table):
    """A device, a sea and the limits of the power take-off, in SI units. Tables may be given as dicts."""

    format: Any = FORMAT
    name: Annotated[str, Text("Name", "", "A name for this case, saved with it.")] = ""
    water: Water = Water()
    device: SerializeAsAny[Annotated[Device, PlainValidator(lambda given: read_kind(given, DEVICES))]] = Cylinder(
        radius=5, draft=6
    )
    sea: SerializeAsAny[Annotated[Sea, PlainValidator(lambda given: read_kind(given, SEAS))]] = Bretschneider(
        hs=2, tp=8
    )
    pto: Pto = Pto()
    numerics: Numerics = Numerics()
    site: Site = Site()
    study: Study = Study()
    simulation: Simulation = Simulation()
    array: Array = Array()

    @classmethod
    def load(cls, path: str | Path) -> Self:
        """Read a case file. Raises `CaseError`, naming the key or the line, if it is not a valid case."""
        tables = formats.parse_toml(formats.read_file(Path(path)))
        if "comparison_format" in tables:
            raise CaseError({"": "This is a saved comparison, not one case. Give it to `wecscope compare`."})
        find = finder(tables.pop(formats.FILES, None), beside(Path(path).parent))
        return cls.from_values(formats.flatten(tables), find)

    @classmethod
    def from_link(cls, link: str, folder: str | Path = ".") -> Self:
        """Read the case in one of the dashboard's links. Any files that it names are looked for in `folder`."""
        return cls.from_values(formats.from_query(link)[0], lambda text: beside(Path(folder))(Path(text).name))

    @classmethod
    def from_values(cls, values: Mapping[str, Any], find: Finder | None = None) -> Self:
        """Build a case from dotted keys, such as `{"pto.force_max": "300 kN"}`. A value of None is left out.

        `find` gives the files that are named by text.
        """
        return cls(**formats.nest(attach(values, find) if find else values))

    def values(self) -> dict[str, Any]:
        """The case as dotted keys, without the values that are absent."""
        tables = {key: _stated(value) if isinstance(value, Table) else value for key, value in self}
        stated, fixed = formats.flatten(tables | {"name": self.name or None}), self.from_file
        return {key: value for key, value in stated.items() if key not in fixed}

    def replace(self, changes: Mapping[str, Any]) -> Self:
        """A copy with these dotted keys changed. None removes a key; setting `tp` removes `te`, and so on.

        A new kind of device or sea keeps only the keys that it shares with the old one.
        """
        values = self.values()
        for name, kinds in KINDS.items():
            if kind := kinds.get(str(changes.get(f"{name}.kind"))):
                unused = {f"{name}.{key}" for key, _ in getattr(self, name) if key not in kind.model_fields}
                values = {key: value for key, value in values.items() if key not in unused}
        for key, value in changes.items():
            name, _, inner = key.partition(".")
            table = getattr(self, name, None)
            parameter = self.parameter(key)
            if value is None and not (parameter or key in type(self).model_fields):
                raise CaseError({key: table._unknown(inner) if isinstance(table, Table) else self._unknown(key)})
            if parameter and parameter.excludes and value is not None:
                values.pop(f"{name}.{parameter.excludes}", None)
        return self.from_values(values | dict(changes))

    @property
    def from_file(self) -> list[str]:
        """The keys that the device's file fixes. They are left out of `values`, so that they go when the file does."""
        found = self.device.results() if isinstance(self.device, Imported) else None
        return [f"water.{key}" for key in Water.parameters() if getattr(found, key, None) is not None]

    @property
    def terms(self) -> Terms:
        return Terms(self.device.rotates)

    @property
    def alone(self) -> Self:
        """Without the array: one of its devices on its own."""
        return self.model_copy(update={"array": Array()}) if self.array != Array() else self

    @property
    def positions(self) -> tuple[tuple[float, float], ...]:
        """Of an array's devices (m). Empty for a device on its own."""
        return self.array.placed(self.device.size)

    def check_single(self) -> None:
        if self.positions:
            raise CaseError({"array": "This is for one device on its own, and does not apply to an array."})

    def parameter(self, key: str) -> Parameter | None:
        """The description of a dotted key, if this case can have it."""
        name, _, inner = key.rpartition(".")
        table = getattr(self, name, None) if name else self
        found = table.parameters().get(inner) if isinstance(table, Table) else None
        return found and self.terms.parameter(key, found)

    def to_toml(self, with_files: bool = True) -> str:
        """Without its files, the text names each with its hash, and needs them beside it."""
        return formats.write_toml(formats.nest(self.values()), with_files)

    def save(self, path: str | Path) -> None:
        Path(path).write_text(self.to_toml(), encoding="utf-8")

    @field_validator("format")
    @classmethod
    def _is_known_format(cls, given: object) -> int:
        if str(given) != str(FORMAT):
            raise ValueError(f"This wecscope reads format {FORMAT}, not {str(given)[:20]}. Is a newer one needed?")
        return FORMAT

    @model_validator(mode="before")
    @classmethod
    def _reads_torques_and_angles(cls, tables: dict[str, Any]) -> dict[str, Any]:
        """The tables themselves know only the units of translation."""
        device = tables.get("device")
        terms = device and (
            Terms(device.rotates) if isinstance(device, Device) else isinstance(device, dict) and terms_for(device)
        )
        if not isinstance(terms, Terms) or not terms.rotates:
            return tables
        for key in ROTATED_KEYS:
            name, _, inner = key.partition(".")
            if isinstance(table := tables.get(name), dict) and table.get(inner) is not None:
                with faults_at(key):
                    value = terms.parameter(key, (Pto if name == "pto" else Imported).parameters()[inner]).read(
                        table[inner]
                    )
                tables = tables | {name: table | {inner: value}}
        return tables

    @model_validator(mode="after")
    def _suits_its_device(self) -> Self:
        if self.device.rotates and self.pto.submergence_max:
            raise CaseError({"pto.submergence_max": "This limit has no meaning for a device that rotates."})
        with faults_at("device.drag_coefficient"):
            _ = self.device.drag_coefficient and self.device.drag_area
        with faults_at("array"):
            self.array.check(self.device)
        return self

    @model_validator(mode="after")
    def _agrees_with_its_results(self) -> Self:
        if isinstance(self.device, Imported):
            with faults_at("device"):
                vars(self)["water"] = self.device.settled(self.water)
            self.device.check_excited(self.sea.heading)
        return self

    @model_validator(mode="after")
    def _hull_fits(self) -> Self:
        if not self.device.hulls:
            return self
        self.device.check_water(self.water)
        size = self.device.size
        if size > _WIDEST_OVER_DEPTH * self.water.seabed:
            raise CaseError({"water.depth": f"The depth must be at least 1/{_WIDEST_OVER_DEPTH} of the hull's radius."})
        refinement = self.numerics.mesh_refinement
        with faults_at("numerics.mesh_refinement" if refinement > 1 else f"device.{self.device.shape_key}"):
            self.device.check_mesh(refinement)
        return self

    @classmethod
    def _unknown(cls, key: str) -> str:
        tables: dict[str, Iterable[type[Table]]] = {
            "water": [Water],
            "pto": [Pto],
            "device": DEVICES.values(),
            "sea": SEAS.values(),
            "numerics": [Numerics],
            "site": [Site],
            "study": [Study],
            "array": [Array],
            "simulation": [Simulation],
        }
        for name, kinds in tables.items():
            if any(key in kind.model_fields for kind in kinds):
                return f"This key belongs under [{name}]."
        return f"Unknown key. {suggestion(key, cls.model_fields)}"


def _stated(table: Table) -> dict[str, Any]:
    """A table's keys, with its kind first and those that only this kind has next."""
    inherited = Device.model_fields if isinstance(table, Device) else Sea.model_fields
    return dict(sorted(table, key=lambda item: (item[0] != "kind", item[0] in inherited)))
