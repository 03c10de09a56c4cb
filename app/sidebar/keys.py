"""Which of the case's keys are on show, and in which section."""

from collections.abc import Mapping

from wecscope.app.session.draft import Draft, table_class, terms_of
from wecscope.app.sidebar.files import reading_of
from wecscope.core.case.devices import Device, Lumped, TwoBody
from wecscope.core.case.file_devices import Imported
from wecscope.core.case.measured import Measured
from wecscope.core.case.parameter import Number
from wecscope.core.case.seas import Spectral
from wecscope.core.case.settings import Water
from wecscope.core.readers.waves.data import Elevation, SeaStates


def visible_keys(draft: Draft) -> dict[str, list[str]]:
    """By section."""

    def keys(table: str) -> list[str]:
        return [f"{table}.{key}" for key in table_class(draft, table).parameters()]

    device = table_class(draft, "device")
    # With no hull to give it a default, the mass is one of the device's main numbers.
    mechanics = [f"device.{key}" for key in Device.parameters() if key != "mass" or device not in (Lumped, Imported)]
    rare = ["device.convention", "device.length_scale"] if device is Imported else []
    shape = sorted((key for key in keys("device") if key not in mechanics + rare), key=lambda key: key == "device.mass")
    found = {
        # Tables list their keys from the most used to the least.
        "Array": keys("array"),
        "Study": keys("study"),
        "Simulation": keys("simulation")[:4],
        "More of the simulation": keys("simulation")[4:],
        "PTO limits": keys("pto")[:2],
        "More limits and loss": keys("pto")[2:],
        "Site": keys("site"),
        "Sea": ["sea.kind", *(key for key in keys("sea") if key != "sea.heading")],
        "Device": ["device.kind", *shape, "water.depth"],
        "Mass, friction and drag": mechanics,
        "Advanced": [*rare, *keys("numerics"), *keys("water")[1:], "name"],
    }
    found["Array" if _is_array(draft) else "Sea"].append("sea.heading")
    hidden = _hidden_keys(draft)
    return {title: [key for key in listed if key not in hidden] for title, listed in found.items()}


def faults_without_field(faults: Mapping[str, str], draft: Draft) -> dict[str, str]:
    visible = {key for keys in visible_keys(draft).values() for key in keys}
    return {key: fault for key, fault in faults.items() if key not in visible}


def main_keys(draft: Draft, tab: str) -> list[str]:
    """Those that a presenter sees: the limits in force, and two numbers each of the sea and the device."""
    keys = visible_keys(draft)

    def first_two(section: str, table: str) -> list[str]:
        parameters = table_class(draft, table).parameters()
        stated = [key for key in keys[section] if key in draft]
        return [key for key in stated if isinstance(parameters.get(key.removeprefix(f"{table}.")), Number)][:2]

    more = [key for key in keys["More limits and loss"] if key in draft]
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
    assert issubclass(device, Device)
    from_file = reading_of(draft, "device.file")
    asks_for_period = isinstance(waves := reading_of(draft, "site.file"), SeaStates) and not waves.period_kind
    has_objective = "study.maximise" in draft or "study.minimise" in draft
    sweeps = draft["study.method"] == "sweep" if "study.method" in draft else not has_objective
    always = {
        "numerics.mesh_refinement": device in (Lumped, Imported),
        "numerics.repeat_period": not issubclass(sea, Spectral | Measured),
        "sea.seed": isinstance(reading_of(draft, "sea.file"), Elevation),
        **{f"water.{key}": bool(getattr(from_file, key, None)) for key in Water.parameters()},
    }
    unless_stated = {
        "sea.heading": device.axisymmetric and not _is_array(draft),
        "pto.submergence_max": terms_of(draft).rotates,
        "device.drag_coefficient": device in (Lumped, Imported, TwoBody),
        "array.positions": "array.layout" in draft,
        "array.spacing": "array.layout" not in draft,
        "site.climate": "site.file" in draft,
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
