"""The values that a new kind of device or sea starts with: those of one like the last."""

from wecscope.app.dashboard.state.draft import Draft, table_class
from wecscope.core import Case
from wecscope.core.base.units import round_to_digits
from wecscope.core.case.devices import Device, Revolved
from wecscope.core.case.flap import Flap
from wecscope.core.case.kinds import DEVICES, SEAS
from wecscope.core.case.shapes import Profile
from wecscope.core.case.still_water import solvable
from wecscope.core.case.table import Kind
from wecscope.core.geometry.section import Point


def starting_values(draft: Draft, table: str, shown: Case) -> Draft:
    """What the table lacks. Nothing for a kind that comes from a file, or whose own values have come back."""
    owner = table_class(draft, table)
    if "file" in owner.parameters():
        return {}
    example: Kind
    if table == "sea":
        sea = solvable(shown).sea
        example = SEAS[draft["sea.kind"]].example(sea.significant_height, sea.peak_period)
    else:
        example = _device_like(DEVICES[draft["device.kind"]], shown)
    values = {f"{table}.{key}": value for key, value in example if key in example.model_fields_set}
    required = [f"{table}.{key}" for key, field in owner.model_fields.items() if field.is_required()]
    if all(key in draft for key in required or values):
        return {}
    if isinstance(example, Flap):
        values["water.depth"] = example.hinge_depth
    return {key: value for key, value in values.items() if key not in draft}


def editable_outline(device: Revolved) -> tuple[Point, ...]:
    """The first body's outline, with a smooth curve thinned to a number of points that can be dragged."""
    outline = device.outlines()[0]
    if len(outline) > 20 and not isinstance(device, Profile):
        wetted = device.sections[0].lines[0]
        outline = [wetted[round(step * (len(wetted) - 1) / 12)] for step in range(13)]
        return tuple((round_to_digits(r, digits=4), round_to_digits(z, digits=4)) for r, z in outline)
    return tuple(outline)


def _device_like(kind: type[Device], shown: Case) -> Device:
    """Of the same size, unless that would not fit in the water."""
    if kind is Profile and isinstance(shown.device, Revolved):
        return Profile(points=editable_outline(shown.device))
    size = shown.device.size
    device = kind.example(size)
    if device.keel_depth < 0.99 * shown.water.seabed:
        return device
    return kind.example(size * 0.8 * shown.water.seabed / device.keel_depth)
