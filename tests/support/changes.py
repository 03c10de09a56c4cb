"""Another value for each key of one small case, for tests that change every key in turn."""

from wecscope.core.case.line_keys import EVEN_KEYS
from wecscope.core.case.wave_file import ANSWER_KEYS
from wecscope.core.io.attachment import Attachment

from .kinds import GENERATOR, LINES, small_case

STATIONS = Attachment("stations.csv", b"station,Hs,T\nA,2,8\nA,2,8\nB,1,9\nB,1,9\n")
DECAY = Attachment("decay.csv", b"time (s),heave (m)\n0,0.1\n0.1,0.09\n")
CASE = small_case("cylinder", "jonswap").replace(
    {"device.drag_coefficient": None, "sea.duration": 100, "numerics.harmonics": 8, "simulation.duration": 60}
    | {"site.file": STATIONS, "site.station": "A", "site.period": "tp", "site.spectrum": "jonswap"}
    | {f"drivetrain.{key}": value for key, value in GENERATOR.items()}
)
_VALUES = {
    "water": {"depth": 40, "density": 1000, "gravity": 9.8},
    "device": {"mass": 8e5, "friction": 2e4, "mooring_stiffness": 9e4, "drag_coefficient": 1, "stiffness": 6e5}
    | {"quadratic_damping": 2e4, "coulomb_friction": 5e3, "spring_table": [[0.3, 0], [0.5, 4e4]]}
    | {"modes": ["surge"], "lines": LINES, "radius": 4.5, "draft": 6, "freeboard": 0.5, "drag_velocity": "relative"},
    "sea": {"heading": 30, "duration": 150, "spreading": 10, "hs": 1.8, "tp": 8, "seed": 6, "gamma": 3},
    "pto": {"force_max": 1e6, "stroke_max": 0.5, "velocity_max": 0.3, "submergence_max": 3, "loss": 1e-7}
    | {"force_min": -9e5, "power_max": 1e5, "reverse_power_max": 1e4, "efficiency": 0.9, "motion_max": 0.3}
    | {"damping": 2e6, "stiffness": 1e5, "end_stop_stiffness": 1e7, "end_stop_damping": 1e6}
    | {"controller": "damper"},
    "numerics": {"harmonics": 9, "repeat_period": 40, "mesh_refinement": 0.6},
    "site": {"file": Attachment("other.csv", STATIONS.content.replace(b"A,2", b"A,1")), "station": "B", "period": "te"}
    | {"spectrum": "bretschneider", "gamma": 2, "rated_power": 1e4, "cut_out_hs": 1.5, "waves": 200, "merge": 2}
    | {"controllers": "optimum", "extreme_hs": 6, "extreme_tp": 12, "one_year_hs": 4, "one_year_tp": 10}
    | {"safety_factor": 1.5, "froude_factor": 1.2},
    "study": {
        "vary": {"pto.stroke_max": [0.3, 0.6]},
        "maximise": "expected_power",
        "minimise": "equivalent_force_range",
    }
    | {"subject_to": "chance_within_limits >= 0.9", "method": "sweep", "over": "site", "steps": 3, "designs": 20},
    "simulation": {"controller": "damper", "horizon": 10, "terms": 4, "prediction_error": 0.1, "duration": 70}
    | {"updates": 9, "reuse": 2, "seed": 3, "nonlinearity": 2, "hydrodynamics": "linear"}
    | {"delay": 0.2, "bandwidth": 1, "initial_position": 0.3}
    | {"position_noise": 0.01, "force_reserve": 0.2, "mass_error": 0.1, "stiffness_error": 0.1},
    "array": {"layout": "pair", "positions": [[0, 0], [0, 30]]},
    "extremes": {"confidence": 0.5, "overruns_per_hour": 50, "fatigue_exponent": 5},
    "drivetrain": {"gear_ratio": 70, "inertia": 2, "friction": 1, "stiffness": 5, "torque_constant": 6}
    | {"resistance": 0.05, "inductance": 1e-3, "torque_max": 2e4, "torque_rms_max": 8e3, "speed_max": 30}
    | {"current_max": 6e3, "voltage_max": 400},
    "cost": {"structure": 1e6, "takeoff": 1e6, "balance": 1e6, "capital": 4e6, "operating": 1e5, "farm_size": 10}
    | {"fixed_charge_rate": 0.07, "availability": 0.8, "transmission_efficiency": 0.9},
    "tank": {"file": DECAY, "column": "heave", "position_unit": "mm", "frequency_unit": "Hz"},
}
CHANGES = {"name": "Another"} | {f"{table}.{key}": value for table in _VALUES for key, value in _VALUES[table].items()}
NOT_ALONE = {
    *("device.friction_ratio", "sea.te", "site.climate", "pto.own_signal", "pto.own_signal_max"),
    *("array.spacing", "array.control", "device.takeoffs", "device.centre_of_mass", "device.radius_of_gyration"),
    *("device.dry_modes", "device.dry_mass", "device.dry_stiffness", "device.coulomb_velocity"),
    *(f"device.{key}" for key in EVEN_KEYS),
    *(f"device.{law}_on" for law in ("quadratic_damping", "coulomb_friction", "spring_table")),
    *(f"site.{key}" for key in ANSWER_KEYS if key != "station"),
}
"""Keys that this case cannot take without a change to another."""
