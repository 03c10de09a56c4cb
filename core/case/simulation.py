"""The table that sets up a simulation in the time domain."""

from typing import Annotated

from wecscope.core.case.affects import Affects
from wecscope.core.case.parameter import Choice, Number, of_motion
from wecscope.core.case.table import CaseTable

CONTROLLERS = {
    "causal": "Causal",
    "shape": "Shape-based",
    "mpc": "MPC",
    "dp": "Dynamic programming",
    "latching": "Latching",
    "damper": "Best damper",
    "fixed": "Own gains",
    "pi": "Best PI",
    "locked": "Locked",
}


def _count(label: str, symbol: str, help: str, valid: tuple[int, int], usual: tuple[int, int]) -> Number:
    return Number(label, "", help, symbol, valid=valid, usual=usual, whole=True)


_CONTROLLER = Choice(
    "Controller",
    "",
    "The one whose motion and plan are shown.",
    options={name if name != "shape" else "": title for name, title in CONTROLLERS.items()},
    default="shape",
)
_HORIZON = Number("Horizon", "s", "How far ahead the waves are seen.", "H", valid=(0.01, 1e4), usual=(4, 48))
_DURATION = Number("Duration", "s", "From rest, with the waves ramped in.", valid=(0.1, 1e6), usual=(60, 1200))
_TERMS = _count("Fourier terms", "N", "Of the shape-based controller's velocity.", (1, 60), (1, 40))
_UPDATES = _count("Steps per wave", "N_cw", "Control steps in one peak period.", (4, 100), (8, 60))
_REUSE = _count("Steps between plans", "", "The controller plans again after so many steps.", (1, 100), (1, 20))
_ERROR = Number(
    "Prediction error",
    "",
    "The forecast's error as a share of the waves' size. It grows by this much for each peak period ahead.",
    valid=(0, 10),
    usual=(0, 0.5),
)
_SEED = _count("Seed of the error", "", "Picks the errors of the prediction.", (0, 2**32 - 1), (0, 30))
_NONLINEARITY = Number(
    "Softer if swamped",
    "",
    "Beyond the submergence limit, the device's spring is this many times softer.",
    valid=(1, 100),
    usual=(1, 8),
    off="linear",
    affects=Affects.PLANT,
)
_HYDRODYNAMICS = Choice(
    "Hull",
    "",
    "A nonlinear hull feels the sea's pressure on the part that is wet at each instant. It needs a known shape.",
    options={"": "Automatic", "nonlinear": "Nonlinear", "linear": "Linear"},
    affects=Affects.PLANT,
)
_DELAY = Number(
    "Delay", "s", "From a reading to the drive's answer.", valid=(0, 100), usual=(0, 0.5), affects=Affects.PLANT
)
_BANDWIDTH = Number(
    "Bandwidth",
    "Hz",
    "Of the drive, which follows its demand with a first-order lag.",
    valid=(1e-3, 1e6),
    usual=(0.2, 20),
    off="no lag",
    affects=Affects.PLANT,
)
_POSITION_NOISE = of_motion(
    Number(
        "Sensor noise",
        "m",
        "The standard deviation of each reading of the {position}, for the causal controller.",
        valid=(0, 100),
        usual=(0.001, 0.05),
        affects=Affects.AS_BUILT,
    ),
    usual_in_rotation=(0.0005, 0.02),
)
_FORCE_RESERVE = of_motion(
    Number(
        "{Force} reserve",
        "",
        "The share of the {force} that the causal controller's plan leaves unused. Automatic is the least that holds.",
        valid=(0, 0.9),
        usual=(0, 0.6),
        affects=Affects.AS_BUILT,
    )
)


def _model_error(label: str, what: str) -> Number:
    help = f"The {what} in the causal controller's model is off by this fraction."
    return of_motion(Number(label, "", help, valid=(-0.5, 1), usual=(-0.2, 0.2), off="none", affects=Affects.AS_BUILT))


_INITIAL_POSITION = of_motion(
    Number("Release from", "m", "Where the device starts, at rest.", "z_0", valid=(-500, 500), usual=(-5, 5)),
    "θ_0",
    (-0.5, 0.5),
)


class Simulation(CaseTable):
    affects = Affects.SIMULATION
    controller: Annotated[str | None, _CONTROLLER] = None
    hydrodynamics: Annotated[str | None, _HYDRODYNAMICS] = None
    horizon: Annotated[float | None, _HORIZON] = None
    terms: Annotated[int | None, _TERMS] = None
    prediction_error: Annotated[float | None, _ERROR] = None
    duration: Annotated[float | None, _DURATION] = None
    updates: Annotated[int | None, _UPDATES] = None
    reuse: Annotated[int | None, _REUSE] = None
    seed: Annotated[int | None, _SEED] = None
    nonlinearity: Annotated[float | None, _NONLINEARITY] = None
    delay: Annotated[float | None, _DELAY] = None
    bandwidth: Annotated[float | None, _BANDWIDTH] = None
    position_noise: Annotated[float | None, _POSITION_NOISE] = None
    force_reserve: Annotated[float | None, _FORCE_RESERVE] = None
    mass_error: Annotated[float | None, _model_error("Error in {mass}", "{mass}")] = None
    stiffness_error: Annotated[float | None, _model_error("Error in stiffness", "stiffness")] = None
    initial_position: Annotated[float | None, _INITIAL_POSITION] = None
