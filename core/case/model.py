"""The case: everything that the dashboard, the command line and the Python API compute from."""

from collections.abc import Mapping
from operator import attrgetter
from pathlib import Path
from typing import Annotated, Any, Self

import numpy as np
from pydantic import PlainValidator, SerializeAsAny, field_validator, model_validator

from wecscope.core.base.errors import CaseError, Question, faults_at
from wecscope.core.case import formats
from wecscope.core.case.affects import Affects
from wecscope.core.case.array import Array
from wecscope.core.case.attachment import Finder, attach, beside, finder
from wecscope.core.case.changing import resolve_relative, still_applying
from wecscope.core.case.cost import Cost
from wecscope.core.case.criteria import Criteria
from wecscope.core.case.details import check_details
from wecscope.core.case.devices import Device
from wecscope.core.case.drivetrain import DrivetrainTable
from wecscope.core.case.kinds import DEVICES, KINDS, SEAS, follows_modes, rotation_in
from wecscope.core.case.limits import check_limits
from wecscope.core.case.mechanics import check_mechanics, laws_of
from wecscope.core.case.parameter import Parameter, Text
from wecscope.core.case.seas import Bretschneider, Sea
from wecscope.core.case.settings import CONVERTER_KEYS, Numerics, Pto, Water
from wecscope.core.case.several import first_of, in_units_of, with_first
from wecscope.core.case.shapes import Cylinder
from wecscope.core.case.simulation import Simulation
from wecscope.core.case.site import Site
from wecscope.core.case.study import Study
from wecscope.core.case.table import CaseTable, read_kind, suggestion
from wecscope.core.case.tank import Tank
from wecscope.core.model.drivetrain import IDEAL
from wecscope.core.model.signals import KEYED_LIMITS, LIMITS
from wecscope.core.model.terms import Terms

FORMAT = 1
_WIDEST_OVER_DEPTH = 50


class Case(CaseTable):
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
    extremes: Criteria = Criteria()
    drivetrain: DrivetrainTable = DrivetrainTable()
    cost: Cost = Cost()
    tank: Tank = Tank()

    @classmethod
    def load(cls, path: str | Path, changes: Mapping[str, Any] | None = None) -> Self:
        """Read a case file. Raises `CaseError`, naming the key or the line, if it is not a valid case.

        `changes` are as for `replace`, and may also mend the file or give what it lacks.
        """
        tables = formats.parse_toml(formats.read_file(Path(path)), formats.MAX_BYTES_ON_DISK)
        if "comparison_format" in tables:
            raise CaseError({"": "This is a saved comparison, not one case. Give it to `wecscope compare`."})
        find = finder(tables.pop(formats.FILES, None), beside(Path(path).parent))
        values = formats.flatten(tables)
        try:
            case = cls.from_values(values, find)
        except CaseError:
            if not changes:
                raise
            return cls.from_values(_changed(with_defaults(values), changes), find)
        return case.replace(changes) if changes else case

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

    def __repr__(self) -> str:
        return f"Case.from_values({self.values()!r})"

    def values(self) -> dict[str, Any]:
        """The case as dotted keys, without the values that are absent."""
        stated = {"format": self.format, "name": self.name or None}
        for name, table in self:
            if isinstance(table, CaseTable):
                stated |= {f"{name}.{key}": value for key, value in _stated(table)}
        fixed = self.from_file
        return {key: value for key, value in stated.items() if value is not None and key not in fixed}

    def replace(self, changes: Mapping[str, Any]) -> Self:
        """A copy with these dotted keys changed. None removes a key; setting `tp` removes `te`, and so on.

        A new kind of device or sea keeps only the keys that it shares with the old one. A value such as "-20%" or
        "80%" is taken of the present one.
        """
        return self.from_values(_changed(self.values(), changes))

    @property
    def from_file(self) -> list[str]:
        """The keys that the device's file fixes. They are left out of `values`, so that they go when the file does."""
        return [f"water.{key}" for key in self.device.fixed_water]

    @property
    def questions(self) -> dict[str, Question]:
        """What its files still ask, by the dotted key that takes the answer. Nothing is computed from such a file."""
        of_the_site = {f"site.{key}": question for key, question in self.site.questions.items()}
        return self.device_and_sea_questions | of_the_site

    @property
    def device_and_sea_questions(self) -> dict[str, Question]:
        of_the_sea = {f"sea.{key}": question for key, question in self.sea.questions.items()}
        return self.device.questions_in(self.water) | of_the_sea

    @property
    def terms(self) -> Terms:
        """The words and units of its first take-off."""
        terms, limited = self.device.ptos[0].terms, self.pto.motion_max
        if isinstance(limited, tuple):
            return Terms(terms.rotates, self.device.dofs[limited.index(first_of(limited) or 0)].terms.rotates)
        return Terms(terms.rotates, self.device.rotates)

    @property
    def has_laws(self) -> bool:
        """Whether its device has drag, or any other force that is not linear."""
        return bool(laws_of(self.device, self.water))

    @property
    def limits(self) -> dict[str, float]:
        """The limits that it sets on signals, by name, as positive numbers. Of a list, the first value is given."""
        stated = {name: first_of(attrgetter(limit.key)(self)) for name, limit in KEYED_LIMITS.items()}
        return {name: abs(value) for name, value in stated.items() if value is not None}

    @property
    def convex(self) -> Self:
        """Without the limits on power and the converter's losses."""
        return self if self.pto.converter == IDEAL else self.replace({f"pto.{key}": None for key in CONVERTER_KEYS})

    def with_limits(self, limits: Mapping[str, float | None]) -> Self:
        """A copy with these limits changed, named as in `limits`. None removes a limit."""
        changes = {LIMITS[name].key: value and self.stated_limit(name, value) for name, value in limits.items()}
        if "stroke" in limits and limits["stroke"] is None:  # An end stop stands at that limit.
            changes |= dict.fromkeys(["pto.end_stop_stiffness", "pto.end_stop_damping"])
        return self.replace(changes)

    def stated_limit(self, name: str, value: float) -> Any:
        """The value of a limit's key, where `limits` has this one. A list keeps its proportions."""
        return with_first(attrgetter(LIMITS[name].key)(self), LIMITS[name].stated(value))

    @property
    def alone(self) -> Self:
        """A copy without the array, which leaves one isolated device."""
        return self.model_copy(update={"array": Array()}) if self.array != Array() else self

    @property
    def positions(self) -> tuple[tuple[float, float], ...]:
        """Of an array's devices (m). Empty for a device on its own."""
        return self.array.placed(self.device.size)

    @property
    def devices(self) -> int:
        return len(self.positions) or 1

    @property
    def takeoffs(self) -> int:
        """Of all its devices together."""
        return self.devices * len(self.device.ptos)

    @property
    def is_independent(self) -> bool:
        """Whether this is an array under independent control."""
        return self.devices > 1 and self.array.control == "independent"

    def parameter(self, key: str) -> Parameter | None:
        """The description of a dotted key, if this case can have it."""
        name, _, inner = key.rpartition(".")
        table = getattr(self, name, None) if name else self
        found = table.parameters().get(inner) if isinstance(table, CaseTable) else None
        owners = self.device.wet_modes if follows_modes(key) else self.device.ptos
        return found and in_units_of(found, [each.terms for each in owners], getattr(table, inner, None))

    def affected_by(self, key: str) -> Affects:
        """What depends on one of its dotted keys."""
        name, _, inner = key.rpartition(".")
        if not isinstance(table := getattr(self, name, None), CaseTable):
            return Affects.NOTHING
        parameter = table.parameters().get(inner)
        return (parameter and parameter.affects) or table.affects

    def inputs(self, to: Affects, *but: str) -> dict[str, Any]:
        """The `values` that affect any of these, `but` for some keys."""
        return {key: value for key, value in self.values().items() if self.affected_by(key) & to and key not in but}

    def to_toml(self, with_files: bool = True) -> str:
        """The text of a case file. With `with_files=False`, it names its files and needs them beside it."""
        if self.device.own_laws:
            raise CaseError({"device.own_laws": "A law that is written in Python cannot be saved. Leave it out."})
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
        if isinstance(device, Device):
            kind, turns = type(device), rotation_in(dict(device))
        elif isinstance(device, dict):
            kind, turns = DEVICES.get(str(device.get("kind")).strip().lower(), Device), rotation_in(device)
        else:
            return tables
        owners: dict[str, type[CaseTable]] = {
            "pto": Pto,
            "drivetrain": DrivetrainTable,
            "device": kind,
            "simulation": Simulation,
        }
        for name, owner in owners.items():
            if isinstance(table := tables.get(name), dict) and any(turns):
                turning = [key for key in table if turns[follows_modes(f"{name}.{key}")]]
                with faults_at(name):
                    tables = tables | {name: table | owner.read_in_rotation({key: table[key] for key in turning})}
        return tables

    @model_validator(mode="after")
    def _suits_its_device(self) -> Self:
        with faults_at("device"):
            check_mechanics(self.device, self.water)
        check_limits(self)
        check_details(self)
        if self.sea.spreading and self.sea.kind in ("regular", "components"):
            raise CaseError({"sea.spreading": "Only a sea of many waves can be spread. Give these a heading."})
        with faults_at("array"):
            self.array.check(self.device)
        return self

    @model_validator(mode="after")
    def _agrees_with_its_results(self) -> Self:
        heading = self.sea.heading
        own = self.sea.directions
        if heading is None and own and self.device.known_headings is None:
            heading = float(own.headings[np.abs(np.sin(np.radians(2 * own.headings))).argmax()])  # The most oblique.
        vars(self)["water"] = self.device.in_water(self.water, heading)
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
        for name, field in cls.model_fields.items():
            kinds = KINDS[name].values() if name in KINDS else [type(field.default)]
            if any(issubclass(kind, CaseTable) and key in kind.model_fields for kind in kinds):
                return f"This key belongs under [{name}]."
        return f"Unknown key. {suggestion(key, cls.model_fields)}"


def table_class(values: Mapping[str, Any], table: str) -> type[CaseTable] | None:
    """The class that checks one table of these dotted keys. The table "" is the case itself."""
    if table in KINDS:
        return KINDS[table].get(str(values.get(f"{table}.kind")).strip().lower())
    default = Case.model_fields[table].default if table in Case.model_fields else None
    return type(default) if isinstance(default, CaseTable) else None if table else Case


def with_defaults(values: Mapping[str, Any]) -> dict[str, Any]:
    """With the default device, or sea, where there is none at all."""
    stated = {key.partition(".")[0] for key in values}
    return dict(values) | formats.flatten(
        {name: dict(Case.model_fields[name].default) for name in KINDS.keys() - stated}
    )


def _changed(values: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    changed, kinds = still_applying(values, changes), {**values, **changes}
    for key, value in changes.items():
        table, _, name = key.rpartition(".")
        owners = [owner for each in (kinds, values) if (owner := table_class(each, table))]
        parameter = owners[0].parameters().get(name) if owners else None
        if value is None and not any(name in owner.model_fields for owner in owners):
            raise CaseError({key: owners[0]._unknown(name) if owners else Case._unknown(key)})
        if parameter and value is not None:
            for rival in owners[0].rivals(name):
                if f"{table}.{rival}" not in changes:
                    changed.pop(f"{table}.{rival}", None)
        changed[key] = resolve_relative(parameter, value, values.get(key))
    return changed


def _stated(table: CaseTable) -> list[tuple[str, Any]]:
    """The keys that have values, with the table's kind first and those that only this kind has next."""
    stated = [item for item in vars(table).items() if item[1] is not None and not item[0].startswith("_")]
    if len(stated) < 2:
        return stated
    inherited = Device.model_fields if isinstance(table, Device) else Sea.model_fields
    return sorted(stated, key=lambda item: (item[0] != "kind", item[0] in inherited))
