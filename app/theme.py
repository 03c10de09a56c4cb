"""One colour for each idea, on the page and in figures. The hues follow Okabe and Ito's colour-blind-safe set."""

from dataclasses import asdict, dataclass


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
    power: str
    wave: str
    alert: str
    caution: str

    def of(self, idea: str) -> str:
        return getattr(self, idea)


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
        power="#007d5c",
        wave="#5f8794",
        alert="#b4234f",
        caution="#8a5d00",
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
        power="#3fcba0",
        wave="#86a9b5",
        alert="#ff84a5",
        caution="#e9c05c",
    ),
}


def tint(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def css_variables() -> str:
    def rule(name: str, theme: Theme) -> str:
        variables = "".join(f"--{idea}:{colour};" for idea, colour in asdict(theme).items())
        return f'[data-theme="{name}"]{{color-scheme:{name};{variables}}}'

    return "".join(rule(name, theme) for name, theme in THEMES.items())
