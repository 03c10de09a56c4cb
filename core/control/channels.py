"""The signals that can be limited, as functions of the velocity's harmonics."""

from collections.abc import Callable
from dataclasses import dataclass

from wecscope.core.control.port import Port
from wecscope.core.control.series import peak
from wecscope.core.numeric import Complex


@dataclass(frozen=True, eq=False)
class Channel:
    """A signal whose harmonics are `offset + gain * velocity`."""

    offset: Complex
    gain: Complex

    def __call__(self, velocity: Complex) -> Complex:
        return self.offset + self.gain * velocity

    def peak(self, velocity: Complex) -> float:
        return peak(self(velocity))

    def nulled(self) -> Complex:
        """The velocity that holds this signal at zero."""
        return -self.offset / self.gain


CHANNELS: dict[str, Callable[[Port, Complex], Channel]] = {
    "force": lambda port, elevation: Channel(port.excitation * elevation, -port.impedance),
    "stroke": lambda port, elevation: Channel(0 * elevation, 1 / (1j * port.omega)),
    "velocity": lambda port, elevation: Channel(0 * elevation, 1 + 0 * elevation),
    "submergence": lambda port, elevation: Channel(
        elevation * (1 - port.blocked_motion[:, 0] / (1j * port.omega)), -port.mode_shape[:, 0] / (1j * port.omega)
    ),
}
"""The key `pto.<name>_max` of the case holds each one's limit."""
