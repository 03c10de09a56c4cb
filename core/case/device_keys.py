"""The keys that every kind of device has."""

from dataclasses import replace
from functools import partial

from wecscope.core.case.affects import Affects
from wecscope.core.case.arrangements import Places
from wecscope.core.case.parameter import Choice, Number, Numbers, of_motion
from wecscope.core.case.several import Several

_mechanical = partial(Number, affects=Affects.CONTROL)
_places = partial(Places, affects=Affects.CONTROL)


def length(label: str, symbol: str, help: str) -> Number:
    return Number(label, "m", help, symbol, valid=(1e-3, 500), usual=(0.1, 40), scaled=False)


def _matrix(number: Number) -> Several:
    return Several.of(number, "mode", matrix=True)


_MASS = _mechanical(
    "{Mass}", "kg", "Moving {mass}; the displaced {mass} unless given.", "m", valid=(1e-6, 1e12), usual=(2e4, 5e6)
)


def mass(help: str = _MASS.help, affects: Affects = Affects.CONTROL) -> Several:
    return _matrix(of_motion(replace(_MASS, help=help, affects=affects), "I", (2e5, 2e7)))


def stiffness(help: str) -> Several:
    return _matrix(of_motion(Number("Stiffness", "N/m", help, "K", valid=(0, 1e12), usual=(3e4, 1e7))))


def mooring(help: str) -> Several:
    return _matrix(of_motion(_mechanical("Mooring stiffness", "N/m", help, "K_m", valid=(0, 1e12), usual=(0, 1e6))))


FRICTION = _matrix(
    of_motion(
        _mechanical(
            "Friction",
            "N s/m",
            "Linear loss {force} per unit of velocity.",
            "b",
            "friction_ratio",
            valid=(0, 1e12),
            usual=(0, 1e5),
        )
    )
)
FRICTION_RATIO = _mechanical(
    "Friction ratio", "", "Friction over the peak radiation damping.", "", "friction", valid=(0, 1e3), usual=(0, 1)
)
DRAG = Several.of(
    _mechanical(
        "Drag coefficient", "", "Of a force that grows as the velocity squared.", "C_d", valid=(0, 100), usual=(0, 3)
    ),
    "mode",
)
TAKEOFFS = _places("Take-offs", "", "What each works on: a mode against the ground, two modes, or a taut line.")

DRY_MODES = Places("Inner body", "", "Adds a weight or a flywheel inside the hull, moving along this mode.", rows=False)
DRY_MASS = Several.of(
    of_motion(
        _mechanical(
            "Inner {mass}", "kg", "Of each inner body; kg m² for a flywheel.", valid=(1e-6, 1e12), usual=(5e3, 1e6)
        )
    ),
    "mode",
)
DRY_STIFFNESS = Several.of(
    of_motion(_mechanical("Inner spring", "N/m", "From each inner body to the hull.", valid=(0, 1e12), usual=(0, 1e6))),
    "mode",
)

QUADRATIC = Several.of(
    of_motion(
        _mechanical(
            "Quadratic damping",
            "N s²/m²",
            "The {force} is this times the velocity squared. It acts on each mode unless you choose.",
            valid=(0, 1e13),
            usual=(0, 2e5),
        )
    ),
    "mode",
)
COULOMB = Several.of(
    of_motion(
        _mechanical(
            "Coulomb friction",
            "N",
            "A {force} of constant size, as in a seal. It acts on each take-off unless you choose.",
            valid=(0, 1e12),
            usual=(0, 5e4),
        )
    ),
    "take-off",
)
COULOMB_VELOCITY = of_motion(
    _mechanical(
        "Slip velocity", "m/s", "Coulomb friction grows as tanh(velocity / this).", valid=(1e-5, 10), usual=(0.01, 0.5)
    )
)
SPRING = Numbers(
    "Spring table",
    "",
    "Each row is a travel and the load there, in SI units. The spring acts the same both ways.",
    "z, F",
    valid=(-1e12, 1e12),
    most=100,
    pairs=True,
    affects=Affects.CONTROL,
)


def acts_on(law: str) -> Places:
    return _places("It acts on", "", f"The modes or take-offs with {law}.")


FREEBOARD = replace(
    length("Freeboard", "f", "Height of the deck above still water. In the plant, higher crests wash over it."),
    usual=(0.2, 10),
    scaled=True,
    off="its own shape",
    affects=Affects.PLANT,
)
DRAG_VELOCITY = Choice(
    "Drag acts on",
    "",
    "In the plant, drag can follow the velocity through the moving water, as in Morison's equation.",
    options={"": "Own velocity", "relative": "Relative velocity"},
    default="own",
    affects=Affects.PLANT,
)
