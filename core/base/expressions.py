"""Arithmetic that a user types. It is parsed, never run as code, and works on floats alone, so its cost is bounded."""

import ast
import math
import operator
import re
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache, partial

from simpleeval import SimpleEval

from wecscope.core.base.units import parse_quantity

LONGEST_EXPRESSION = 300
_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_QUANTITY = re.compile(
    r"(?<![\w.])(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)? ?(?![eE][+-]?\d)(?:°|[A-Za-zµ]+(?: m| s/m|/s)?\b)"
)
_UNITS = ("N", "W", "m", "s", "kg", "rad", "N m", "N s/m", "m/s", "rad/s")
FUNCTIONS = {"abs": abs, "min": min, "max": max, "sqrt": math.sqrt, "log": math.log, "exp": math.exp}


class Expression:
    """Raises ValueError, with a sentence for the user, unless the text is plain arithmetic. Names may be dotted."""

    def __init__(self, text: str, angle_unit: str = "rad") -> None:
        """An angle such as 20° is turned into the `angle_unit`."""
        self.text = " ".join(text.replace("−", "-").replace("×", "*").split())
        if len(self.text) > LONGEST_EXPRESSION:
            raise ValueError(f"An expression has {LONGEST_EXPRESSION} characters at most.")
        try:
            self._tree = ast.parse(
                _QUANTITY.sub(partial(_in_si, angle_unit), self.text).replace("^", "**"), mode="eval"
            ).body
        except (SyntaxError, ValueError, MemoryError):
            raise ValueError(f'"{self.text[:60]}" is not complete arithmetic. Check its brackets and signs.') from None
        self.names = list(dict.fromkeys(name for name in _names(self._tree) if name != "pi"))

    def value(self, look_up: Callable[[str], float | None]) -> float | None:
        """None if one of its names has no value, or if the arithmetic has none."""
        known = {name: look_up(name) for name in self.names} | {"pi": math.pi}
        if any(value is None or math.isnan(value) for value in known.values()):
            return None
        evaluator = SimpleEval(_OPERATORS, FUNCTIONS)
        evaluator.nodes[ast.Constant] = lambda node: float(node.value)
        evaluator.nodes[ast.Name] = evaluator.nodes[ast.Attribute] = lambda node: float(known[ast.unparse(node)] or 0)
        try:
            result = evaluator.eval(self.text, self._tree)
        except (ArithmeticError, ValueError):
            return None
        return result if math.isfinite(result) else None


@lru_cache(maxsize=16)
def linear_weights(text: str, known: tuple[str, ...]) -> tuple[tuple[str, float], ...]:
    """Of each name in a weighted sum of the `known` ones. Raises ValueError for any other arithmetic."""
    expression = Expression(text)
    if not (names := expression.names) or set(names) - set(known):
        raise ValueError(f"Write a weighted sum of {', '.join(known)}.")

    def at(values: dict[str, float]) -> float:
        value = expression.value(lambda name: values.get(name, 0.0))
        return math.nan if value is None else value

    weights = {name: at({name: 1.0}) for name in names}
    trials = [{}, *({name: sign * math.sqrt(2 + place) for place, name in enumerate(names)} for sign in (1, -1))]
    sums = [sum(weights[name] * value for name, value in trial.items()) for trial in trials]
    if not all(map(math.isclose, sums, map(at, trials))) or not 1e-12 < max(map(abs, weights.values())) < 1e15:
        raise ValueError("This is not a weighted sum. Signals may only be scaled by numbers and added.")
    return tuple(weights.items())


def _in_si(angle_unit: str, quantity: re.Match[str]) -> str:
    """As a box would read it."""
    for unit in (angle_unit, *_UNITS):
        with suppress(ValueError):
            return repr(parse_quantity(quantity[0], unit))
    return quantity[0]


def _names(node: ast.expr) -> list[str]:
    match node:
        case ast.Constant(value=int() | float()):
            return []
        case ast.Name() | ast.Attribute() if ast.unparse(node).replace(".", "").isidentifier():
            return [ast.unparse(node)]
        case ast.UnaryOp() if type(node.op) in _OPERATORS:
            return _names(node.operand)
        case ast.BinOp() if type(node.op) in _OPERATORS:
            return _names(node.left) + _names(node.right)
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]) if name in FUNCTIONS:
            if len(arguments) < 2 if name in ("min", "max") else len(arguments) != 1:
                raise ValueError(f"{name} takes {'two values or more' if name in ('min', 'max') else 'one value'}.")
            return [found for argument in arguments for found in _names(argument)]
    allowed = f"numbers, names, + - * / ^ and {', '.join(FUNCTIONS)}"
    raise ValueError(f'"{ast.unparse(node)[:40]}" is not allowed. Use {allowed}.')
