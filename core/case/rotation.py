"""For a device that rotates, a force is a torque and a stroke is an angle."""

TRANSLATION_UNITS = {"force": "N", "stroke": "m", "velocity": "m/s", "submergence": "m", "damping": "N s/m"}
ROTATION_UNITS = {"force": "N m", "stroke": "rad", "velocity": "rad/s", "submergence": "m", "damping": "N m s/rad"}
ROTATION_WORDS = {"force": "torque", "stroke": "angle"}
