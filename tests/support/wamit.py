"""A floating hemisphere of 5 m radius in 50 m of fresh water, by WAMIT 7.2.

The figures are from WEC-Sim's example (examples/BEMIO/WAMIT/Sphere, Apache-2.0).
"""

CASE = {"device": {"kind": "sphere", "radius": 5}, "water": {"depth": 50, "density": 1000}}
OMEGA = [0.6, 1.2, 1.8]
VALUES = {
    "added_mass": [207830, 127939, 101185],
    "radiation_damping": [39450.6, 95194.1, 66258.7],
    "excitation_magnitude": [607232, 322484, 146428],
}
PHASE = [2.249, 22.29, 66.24]
