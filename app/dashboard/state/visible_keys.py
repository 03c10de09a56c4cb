"""Which of the case's keys are on show, and in which section."""

from collections.abc import Mapping

from wecscope.app.dashboard.state import lines
from wecscope.app.dashboard.state.draft import Draft, outline, table_class, terms_of
from wecscope.app.dashboard.state.files import file_questions, reading_of
from wecscope.core.case.devices import Device
from wecscope.core.case.file_devices import READING_KEYS, Imported
from wecscope.core.case.flap import Flap
from wecscope.core.case.impedance import Impedance
from wecscope.core.case.lumped import Lumped
from wecscope.core.case.measured import Measured
from wecscope.core.case.parameter import Number
from wecscope.core.case.seas import Spectral
from wecscope.core.case.settings import CONVERTER_KEYS, Water
from wecscope.core.case.site import STORM_KEYS
from wecscope.core.case.wave_file import ANSWER_KEYS
from wecscope.core.io.waves.data import Elevation, SeaStates

GAINS = ["pto.damping", "pto.stiffness"]
ARRANGEMENT = "Modes and take-offs"
_ARRANGING = [
    f"device.{key}"
    for key in (
        "modes",
        "takeoffs",
        "centre_of_mass",
        "radius_of_gyration",
        "dry_modes",
        "dry_mass",
        "dry_stiffness",
    )
]
LINES = "Taut lines"
AS_BUILT = "As built"
_AS_BUILT = [
    "simulation.hydrodynamics",
    "pto.controller",
    "device.freeboard",
    "pto.end_stop_stiffness",
    "pto.end_stop_damping",
    "simulation.delay",
    "simulation.bandwidth",
    "simulation.position_noise",
    "simulation.force_reserve",
    "simulation.mass_error",
    "simulation.stiffness_error",
]
_RELEASE = "simulation.initial_position"
_PLACED_APART = {*_AS_BUILT, _RELEASE}
_STORMS = [f"site.{key}" for key in (*STORM_KEYS[50], *STORM_KEYS[1], "safety_factor")]
_OF_A_MODEL = ["device.froude_factor", "device.density_ratio", "sea.froude_factor", "site.froude_factor"]
_DIRECTIONS = ["sea.heading", "sea.spreading"]
_CONVERTER = [f"pto.{key}" for key in CONVERTER_KEYS]


def has_drivetrain(draft: Draft) -> bool:
    return any(key.startswith("drivetrain.") for key in draft)


def visible_keys(draft: Draft) -> dict[str, list[str]]:
    """By section."""
    hidden = _hidden_keys(draft)
    return {title: [key for key in keys if key not in hidden] for title, keys in keys_by_section(draft).items()}


def keys_by_section(draft: Draft) -> dict[str, list[str]]:
    """Give all that its kinds of device and sea can have, even those that do not apply as it stands."""

    def keys(table: str) -> list[str]:
        return [key for key in all_keys(table) if key not in _PLACED_APART]

    def all_keys(table: str) -> list[str]:
        return [f"{table}.{key}" for key in table_class(draft, table).parameters()]

    device = table_class(draft, "device")
    # With no hull to give it a default, the mass is one of the device's main numbers.
    is_main = {"mass": device in (Lumped, Imported), "stiffness": device in (Lumped, Imported)}
    arranging = [
        key for key in _ARRANGING if key in keys("device") and (key != "device.modes" or device is not Imported)
    ]
    laws = [key for key in keys("device") if key.startswith(("device.quadratic", "device.coulomb", "device.spring"))]
    mechanics = [f"device.{key}" for key in Device.parameters() if not is_main.get(key)]
    mechanics = [key for key in mechanics if key not in arranging + laws]
    rare = [f"device.{key}" for key in READING_KEYS if key in device.parameters()]
    of_lines = [key for key in (*lines.EVEN, lines.TABLE) if key in keys("device")]
    shape = [key for key in keys("device") if key not in mechanics + arranging + of_lines + laws + rare]
    shape.sort(key=lambda key: {"device.stiffness": 1, "device.mass": 2}.get(key, 0))
    sections = {
        # Tables list their keys from the most used to the least.
        "Array": keys("array"),
        "Study": keys("study"),
        "Decay test": [_RELEASE],
        "Measurement": keys("tank"),
        "Simulation": keys("simulation")[:4],
        "More of the simulation": keys("simulation")[4:],
        "PTO limits": keys("pto")[:2],
        "Cost": keys("cost"),
        "Storms": _STORMS,
        "Site": [key for key in keys("site")[:-3] if key not in _STORMS],
        "More of the site": keys("site")[-3:],
        "Sea": ["sea.kind", *(key for key in keys("sea") if key not in (*_DIRECTIONS, "sea.duration"))],
        "Device": ["device.kind", *shape, "water.depth"],
        "More limits and loss": [key for key in keys("pto")[2:] if key not in GAINS + _CONVERTER],
        "Drivetrain": [*_CONVERTER, *(keys("drivetrain") if has_drivetrain(draft) else [])],
        "Your own controller": GAINS,
        AS_BUILT: [key for key in _AS_BUILT if key in all_keys(key.partition(".")[0])],
        terms_of(draft, "device.mass").say("{Mass}, friction and drag"): mechanics,
        LINES: of_lines,
        ARRANGEMENT: arranging,
        "Force laws": laws,
        "Duration and confidence": ["sea.duration", *keys("extremes")],
        "Advanced": [*rare, *keys("numerics"), *keys("water")[1:], "name"],
    }
    sections["Array" if _is_array(draft) else "Sea"] += _DIRECTIONS
    return sections


def faults_without_field(faults: Mapping[str, str], draft: Draft) -> dict[str, str]:
    if not faults:
        return {}
    visible = {key for keys in visible_keys(draft).values() for key in keys}
    return {key: fault for key, fault in faults.items() if key not in visible}


def main_keys(draft: Draft, tab: str) -> list[str]:
    """Those that a presenter sees: the limits in force, and two numbers each of the sea and the device."""
    keys = visible_keys(draft)

    def first_two(section: str, table: str) -> list[str]:
        parameters = table_class(draft, table).parameters()
        stated = [key for key in keys[section] if key in draft]
        return [key for key in stated if isinstance(parameters.get(key.removeprefix(f"{table}.")), Number)][:2]

    more = [key for key in keys["More limits and loss"] + GAINS if key in draft]
    more += [key for key in keys["Drivetrain"] if key in draft and key.endswith(("_max", "ratio", "efficiency"))]
    own = {
        "array": ["array.spacing", "sea.heading", "array.control"],
        "site": ["site.rated_power", "site.cut_out_hs"],
        "realtime": ["simulation.horizon", "simulation.prediction_error"],
    }
    sea = [] if tab == "site" else first_two("Sea", "sea")
    return [*keys["PTO limits"], *more, *own.get(tab, []), *sea, *first_two("Device", "device")]


def _hidden_keys(draft: Draft) -> set[str]:
    """Those that do not apply. Some stay on show while the draft states them, so that they can be cleared."""
    device, sea = table_class(draft, "device"), table_class(draft, "sea")
    from_file = reading_of(draft, "device.file")
    asks_for_period = isinstance(waves := reading_of(draft, "site.file"), SeaStates) and not waves.period_kind
    asked = file_questions(draft)
    has_objective = "study.maximise" in draft or "study.minimise" in draft
    sweeps = draft["study.method"] == "sweep" if "study.method" in draft else not has_objective
    shape = outline(draft)
    modes, feels_heading = shape.dofs if shape else (), _is_array(draft) or not (shape and shape.axisymmetric)
    always = {
        "numerics.mesh_refinement": device in (Lumped, Imported, Impedance),
        "numerics.repeat_period": not issubclass(sea, Spectral | Measured),
        "sea.seed": isinstance(reading_of(draft, "sea.file"), Elevation),
        **{f"water.{key}": bool(getattr(from_file, key, None)) for key in Water.parameters()},
    }
    unless_stated = {
        "sea.heading": not feels_heading,
        "sea.spreading": not (feels_heading and issubclass(sea, Spectral | Measured)),
        "pto.motion_max": len(modes) < 2,
        "pto.own_signal_max": "pto.own_signal" not in draft,
        "device.plate_thickness": "device.plate_radius" not in draft,
        "device.coulomb_velocity": "device.coulomb_friction" not in draft,
        **dict.fromkeys(["device.dry_mass", "device.dry_stiffness"], "device.dry_modes" not in draft),
        **dict.fromkeys(
            ["device.centre_of_mass", "device.radius_of_gyration"], not any(mode.terms.rotates for mode in modes)
        ),
        **{
            f"device.{key}": len(modes) < 2 or f"device.{key[:-3]}" not in draft
            for key in Device.parameters()
            if key.endswith("_on")
        },
        "sea.extent": not isinstance(reading_of(draft, "sea.file"), Elevation),
        "pto.submergence_max": terms_of(draft).rotates,
        "device.drag_coefficient": device in (Lumped, Imported, Impedance),
        "device.drag_velocity": not {"device.drag_coefficient", "device.quadratic_damping"} & draft.keys(),
        "simulation.hydrodynamics": device in (Lumped, Imported, Impedance, Flap),
        "array.positions": True,
        lines.TABLE: True,
        **dict.fromkeys(lines.EVEN, lines.layout_of(draft) in ("none", "table")),
        "array.spacing": "array.layout" not in draft,
        "site.climate": "site.file" in draft,
        **{
            f"{table}.{key}": f"{table}.{key}" not in asked
            for table in ("device", "sea", "site")
            for key in ANSWER_KEYS
        },
        **dict.fromkeys([*_OF_A_MODEL, "tank.column", "tank.position_unit", "tank.frequency_unit"], True),
        "sea.headings": not feels_heading,
        "site.period": not asks_for_period,
        "site.gamma": draft.get("site.spectrum") != "jonswap",
        "simulation.nonlinearity": device is not Lumped,
        "study.steps": not sweeps,
        "study.designs": sweeps,
    }
    hidden = {key for key, hide in always.items() if hide}
    return hidden | {key for key, hide in unless_stated.items() if hide and key not in draft}


def _is_array(draft: Draft) -> bool:
    return "array.layout" in draft or "array.positions" in draft
