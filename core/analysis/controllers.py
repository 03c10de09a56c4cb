"""The controllers that a case is solved for. A `Solution` has an attribute of each name."""

from dataclasses import dataclass

from wecscope.core.case import Case


@dataclass(frozen=True)
class Controller:
    title: str
    prefix: str
    """Of its named results."""
    holds_limits: bool = True

    @property
    def short_title(self) -> str:
        """For the middle of a sentence."""
        return self.title[0].lower() + self.title[1:]


CONTROLLERS = {
    "optimum": Controller("Optimum", ""),
    "passive": Controller("Passive optimum", "passive_"),
    "pi": Controller("Best PI", "pi_"),
    "damper": Controller("Best damper", "damper_"),
    "unconstrained": Controller("Unconstrained", "unconstrained_", holds_limits=False),
    "fixed": Controller("Own gains", "fixed_"),
}
TUNED = ("pi", "damper")
WITH_GAINS = (*TUNED, "fixed")
"""These get their numbers from the plant."""
WITHIN_LIMITS = {name: controller for name, controller in CONTROLLERS.items() if controller.holds_limits}
CAUSAL = Controller("Causal", "causal_")
AS_BUILT = Controller("As built", "as_built_")
"""It stands for the machine's own controller, whichever that is."""
OVER_HOURS = {"causal": CAUSAL} | WITHIN_LIMITS
"""Those that are run over a sea's duration and at a site. The causal controller is too slow for a `Solution`."""
IN_THE_PLANT = ("causal", *WITH_GAINS)
"""Any of these can be the machine's own."""


def controllers_of(case: Case, among: dict[str, Controller] = CONTROLLERS) -> dict[str, Controller]:
    """Those that apply to the case, with the unconstrained optimum last."""
    listed = sorted(among.items(), key=lambda item: not item[1].holds_limits)
    return {name: controller for name, controller in listed if name != "fixed" or case.pto.has_gains}
