"""Numbers as people type and read them."""

import math
import re
from collections.abc import Callable
from functools import lru_cache

_PREFIXES = {-6: "µ", -3: "m", 0: "", 3: "k", 6: "M", 9: "G", 12: "T"}
_TONNES = {0: "kg", 3: "t", 6: "kt", 9: "Mt"}
_OTHER_SPELLINGS = {
    "kg": {"g": -3},
    "m": {"cm": -2, "mm": -3, "km": 3},
    "s": {"ms": -3, "sec": 0},
    "N m s": {"Nms/rad": 0},
    "°": {"deg": 0},
    "Ω": {"ohm": 0, "mohm": -3},
    "m/s": {"cm/s": -2, "mm/s": -3},
}
_SECONDS = dict.fromkeys(["h", "hr", "hour", "hours"], 3600) | dict.fromkeys(["min", "minutes"], 60)
_QUANTITY = re.compile(r"([+-]?[\d.,][\d., ']*)(?:[eE]([+-]?\d{1,3}))? ?(\D.*)?")


@lru_cache
def _multiples(unit: str) -> dict[int, str]:
    """The multiples in which a unit is shown, by power of ten."""
    if unit.startswith("kg") and "/" not in unit:
        return {power: name + unit[2:] for power, name in _TONNES.items()}
    if unit == "$":
        return {power: prefix + unit for power, prefix in _PREFIXES.items() if power >= 0}
    if unit in ("A", "V", "Ω", "H") or (unit.startswith(("N", "W", "J")) and "²" not in unit and "/N" not in unit):
        return {power: prefix + unit for power, prefix in _PREFIXES.items()}
    return {0: unit}


def engineering_unit(size: float, unit: str) -> tuple[float, str]:
    """The factor and name of the multiple of `unit` that suits values of about `size`."""
    multiples = _multiples(unit)
    power = 3 * math.floor(math.log10(abs(size)) / 3) if size else 0
    power = min(max(power, min(multiples)), max(multiples))
    return 10.0**power, multiples[power]


def round_to_digits(value: float, direction: Callable[[float], int] = round, digits: int = 3) -> float:
    """Round to significant digits; `math.ceil` and `math.floor` choose a side."""
    if not value:
        return 0.0
    power = math.floor(math.log10(abs(value))) - digits + 1
    return float(f"{direction(float(f'{value / 10.0**power:.12g}'))}e{power}")


def round_step(rough: float) -> float:
    """The nearest of 1, 2 and 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(rough))
    return power * min((1, 2, 5, 10), key=lambda factor: abs(math.log(factor * power / rough)))


def format_quantity(value: float, unit: str = "", *, digits: int = 3, pad: bool = True) -> str:
    """`60321.0, "W"` gives "60.3 kW". Without `pad`, zeros after the decimal point are dropped."""
    rounded = float(f"{value:.{digits}g}")
    factor, name = engineering_unit(rounded, unit)
    shown = rounded / factor
    if shown and 1e-4 <= abs(shown) < 1e6:
        number = f"{shown:.{max(0, digits - 1 - math.floor(math.log10(abs(shown)) + 1e-12))}f}"
        number = number if pad or "." not in number else number.rstrip("0").rstrip(".")
    else:
        number = f"{shown + 0.0:.{digits}g}"
    return number + name if name == "°" else f"{number} {name}".strip()


def format_share(share: float) -> str:
    percent = 100 * share
    return f"{percent:.0f}%" if abs(percent) >= 9.95 or not percent else f"{percent:.2g}%"


def format_hours(hours: float) -> str:
    return "under 1 h" if 0 < hours < 0.5 else f"{hours:.0f} h"


def format_duration(seconds: float) -> str:
    """In words, as in "3 hours"."""
    for name, size, least in (("hour", 3600, 3600), ("minute", 60, 600)):
        if seconds >= least:
            count = format_quantity(seconds / size, pad=False)
            return f"{count} {name}{'' if count == '1' else 's'}"
    return format_quantity(seconds, "s", pad=False)


def parse_quantity(text: str, unit: str = "") -> float:
    """Read `1,5`, `3e5`, `300 kN` or `0.3M` as a value in `unit`. A bare number is in `unit` itself."""
    tidy = " ".join(text.replace("−", "-").replace("_", "").split())
    match = _QUANTITY.fullmatch(tidy) if len(tidy) < 80 else None
    if not match:
        raise ValueError(f'"{tidy[:30]}" is not a number.' if tidy else "Enter a number.")
    digits, exponent, suffix = match.groups()
    if unit in ("rad", "rad/s") and suffix in (f"°{unit[3:]}", f"deg{unit[3:]}"):
        return math.radians(parse_quantity(tidy.removesuffix(suffix)))
    if unit == "rad/s" and suffix and suffix.lower() == "rpm":
        return math.pi / 30 * parse_quantity(tidy.removesuffix(suffix))
    if unit == "s" and suffix in _SECONDS:
        return _SECONDS[suffix] * parse_quantity(tidy.removesuffix(suffix))
    return float(f"{_plain_digits(digits.strip())}e{int(exponent or 0) + _power_of(suffix or '', unit)}")


def _plain_digits(digits: str) -> str:
    """Settle which of comma, point and space marks the decimals and which groups the thousands."""
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", digits):
        whole, decimal = digits.replace(",", ""), float(digits.replace(",", "."))
        raise ValueError(f'"{digits}" is ambiguous. Write {whole} or {decimal:g}.')
    if re.fullmatch(r"[+-]?(\d+[.,]?\d*|[.,]\d+)", digits):
        return digits.replace(",", ".")
    if grouped := re.fullmatch(r"[+-]?\d{1,3}([,. '])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", digits):
        return digits.replace(grouped[1], "").replace(",", ".")
    raise ValueError(f'"{digits}" is not a number.')


def _power_of(suffix: str, unit: str) -> int:
    def squeeze(name: str) -> str:
        return re.sub(r"[ ·*^.]", "", name).replace("²", "2").replace("³", "3").replace("μ", "µ")

    known = {"": 0, "k": 3, "M": 6} if len(_multiples(unit)) > 1 else {"": 0}
    known |= {squeeze(name): power for power, name in _multiples(unit).items()} | _OTHER_SPELLINGS.get(unit, {})
    if not unit:
        known["%"] = -2
    given = squeeze(suffix)
    if given in known:
        return known[given]
    # Letter case is forgiven unless it matters, as between mN and MN.
    alike = [name for name in known if name.lower() == given.lower()]
    if len(alike) == 1 and alike[0][0] + given[0] != "Mm":
        return known[alike[0]]
    raise ValueError(f'"{suffix}" is not a unit of this value. ' + (f"Use {unit}." if unit else "It has no unit."))
