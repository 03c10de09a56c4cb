"""One colour for each idea, on the page and in figures. The hues follow Okabe and Ito's colour-blind-safe set."""

from dataclasses import asdict, dataclass

from wecscope.core.studies.comparison.pins import LETTERS

_ALIKE = {"tension": "force"} | {
    "force_min": "force",
    "speed": "velocity",
    "torque": "current",
    "torque_rms": "current",
    "motion": "submergence",
    "combination": "muted",
}
"""Limits on related signals share a colour. A user's own signal has none of its own."""


@dataclass(frozen=True)
class Theme:
    page: str
    panel: str
    rule: str
    grid: str
    ink: str
    muted: str
    force: str
    stroke: str
    velocity: str
    submergence: str
    current: str
    voltage: str
    power: str
    wave: str
    alert: str
    caution: str
    pins: tuple[str, ...]
    """For pins A to F. Where pins are overlaid, their letters label them too."""

    def of(self, idea: str) -> str:
        return getattr(self, _ALIKE.get(idea, idea))

    def of_pin(self, letter: str) -> str:
        """The present case, which has no letter of its own, is in ink."""
        return dict(zip(LETTERS, self.pins, strict=True)).get(letter, self.ink)


THEMES = {
    "light": Theme(
        page="#f2f4f7",
        panel="#ffffff",
        rule="#d5dae2",
        grid="#edf0f4",
        ink="#1b2430",
        muted="#5b6675",
        force="#c4510a",
        stroke="#0868ac",
        velocity="#a2498a",
        submergence="#8f7400",
        current="#5a4fcf",
        voltage="#00798c",
        power="#007d5c",
        wave="#5f8794",
        alert="#b4234f",
        caution="#8a5d00",
        pins=("#0868ac", "#c4510a", "#007d5c", "#a2498a", "#8f7400", "#5a4fcf"),
    ),
    "dark": Theme(
        page="#0f141b",
        panel="#181f29",
        rule="#323d4c",
        grid="#222b37",
        ink="#e6ebf2",
        muted="#9ba8b8",
        force="#f5934a",
        stroke="#5cb3f0",
        velocity="#dc9bc9",
        submergence="#e3d25a",
        current="#a59dff",
        voltage="#5fd0e0",
        power="#3fcba0",
        wave="#86a9b5",
        alert="#ff84a5",
        caution="#e9c05c",
        pins=("#5cb3f0", "#f5934a", "#3fcba0", "#dc9bc9", "#e3d25a", "#a59dff"),
    ),
}


def tint(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def css_variables() -> str:
    def rule(name: str, theme: Theme) -> str:
        colours = {idea: colour for idea, colour in asdict(theme).items() if idea != "pins"}
        colours |= {idea: theme.of(idea) for idea in _ALIKE}
        colours |= {f"pin-{letter}": theme.of_pin(letter) for letter in LETTERS}
        variables = "".join(f"--{idea}:{colour};" for idea, colour in colours.items())
        return f'[data-theme="{name}"]{{color-scheme:{name};{variables}}}'

    return "".join(rule(name, theme) for name, theme in THEMES.items())
