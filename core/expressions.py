"""Arithmetic that a user types. It is parsed, never run as code, and works on floats alone, so its cost is bounded."""

import ast
import math
import operator
import re
from collections.abc import Callable

from simpleeval import SimpleEval

_LONGEST = 300
_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_QUANTITY = re.compile(r"(?<![\w.])(\d+\.?\d*|\.\d+) ?([kM]?[NW]|[cm]?m|s|t|kg|rad)\b")
_FACTORS = {"kN": 1e3, "kW": 1e3, "t": 1e3, "MN": 1e6, "MW": 1e6, "cm": 1e-2, "mm": 1e-3}
_FUNCTIONS = {"abs": abs, "min": min, "max": max, "sqrt": math.sqrt, "log": math.log, "exp": math.exp}


class Expression:
    """Raises ValueError, with a sentence for the user, unless the text is plain arithmetic. Names may be dotted."""

    def __init__(self, text: str) -> None:
        self.text = " ".join(text.replace("−", "-").replace("×", "*").split())
        if len(self.text) > _LONGEST:
            raise ValueError(f"An expression has {_LONGEST} characters at most.")
        try:
            self._tree = ast.parse(_QUANTITY.sub(_in_si, self.text).replace("^", "**"), mode="eval").body
        except (SyntaxError, ValueError, MemoryError):
            raise ValueError(f'"{self.text[:60]}" is not complete arithmetic. Check its brackets and signs.') from None
        self.names = list(dict.fromkeys(name for name in _names(self._tree) if name != "pi"))

    def value(self, look_up: Callable[[str], float | None]) -> float | None:
        """None if one of its names has no value, or if the arithmetic has none."""
        known = {name: look_up(name) for name in self.names} | {"pi": math.pi}
        if any(value is None or math.isnan(value) for value in known.values()):
            return None
        evaluator = SimpleEval(_OPERATORS, _FUNCTIONS)
        evaluator.nodes[ast.Constant] = lambda node: float(node.value)
        evaluator.nodes[ast.Name] = evaluator.nodes[ast.Attribute] = lambda node: float(known[ast.unparse(node)] or 0)
        try:
            result = evaluator.eval(self.text, self._tree)
        except (ArithmeticError, ValueError):
            return None
        return result if math.isfinite(result) else None


def _in_si(quantity: re.Match[str]) -> str:
    return repr(float(quantity[1]) * _FACTORS.get(quantity[2], 1))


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
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]) if name in _FUNCTIONS:
            if len(arguments) < 2 if name in ("min", "max") else len(arguments) != 1:
                raise ValueError(f"{name} takes {'two values or more' if name in ('min', 'max') else 'one value'}.")
            return [found for argument in arguments for found in _names(argument)]
    allowed = f"numbers, names, + - * / ^ and {', '.join(_FUNCTIONS)}"
    raise ValueError(f'"{ast.unparse(node)[:40]}" is not allowed. Use {allowed}.')
