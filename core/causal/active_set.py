"""A dual active-set method for the controller's program. This is compiled.

DAQP works in the same way, and is the tests' reference. A compiled loop cannot call it, and from Python the calls alone
take longer than this solve. The active rows and their factor are kept between decisions, so most need few pivots.
"""

import math

from wecscope.core.base.compiling import inlined
from wecscope.core.causal.tables import Mind, Program

_TOLERANCE = 1e-5
"""Of a row's size."""


@inlined
def solve(program: Program, mind: Mind, device: int) -> bool:
    """Put the best plan in the mind's `rows`, and say whether it was found."""
    active = mind.active[device]
    for _ in range(program.most_pivots):
        _find_wanted(mind, device)
        blocking = _step_towards_wanted(mind, device)
        if blocking >= 0:
            _release(mind, device, blocking)
            continue
        worst = _place_rows(program, mind, device)
        if worst < 0:
            return abs(mind.rows[device, 0]) < 1e12
        _hold(program, mind, device, worst)
    while active[-1]:
        _release(mind, device, active[-1] - 1)
    return False


@inlined
def _find_wanted(mind: Mind, device: int) -> None:
    """Find the multipliers that put each active row on its bound."""
    active = mind.active[device]
    factor = mind.factor[device]
    wanted = mind.wanted[device]
    count = active[-1]
    for place in range(count):
        row = active[place]
        bound = mind.upper[device, row] if mind.sides[device, row] > 0 else mind.lower[device, row]
        excess = mind.free[device, row] - bound
        for earlier in range(place):
            excess -= factor[place, earlier] * wanted[earlier]
        wanted[place] = excess / factor[place, place]
    for place in range(count - 1, -1, -1):
        settled = wanted[place] / factor[place, place]
        wanted[place] = settled
        for earlier in range(place):
            wanted[earlier] -= factor[place, earlier] * settled


@inlined
def _step_towards_wanted(mind: Mind, device: int) -> int:
    """Move the multipliers until one would change its sign. Give its place, or -1 if they get all the way."""
    active = mind.active[device]
    multipliers = mind.multipliers[device]
    wanted = mind.wanted[device]
    share = 1.0
    blocking = -1
    for place in range(active[-1]):
        if mind.sides[device, active[place]] * wanted[place] < 0:
            reach = multipliers[place] / (multipliers[place] - wanted[place])
            if reach < share:
                share = max(reach, 0.0)
                blocking = place
    for place in range(active[-1]):
        multipliers[place] += share * (wanted[place] - multipliers[place])
    return blocking


@inlined
def _place_rows(program: Program, mind: Mind, device: int) -> int:
    """Work out where the multipliers put all rows. Give the one that is furthest beyond a bound, or -1."""
    active = mind.active[device]
    rows = mind.rows[device]
    for row in range(len(rows)):
        rows[row] = mind.free[device, row]
    for place in range(active[-1]):
        moved = program.coupling[active[place]]
        multiplier = mind.multipliers[device, place]
        for row in range(len(rows)):
            rows[row] -= multiplier * moved[row]
    worst = -1
    furthest = _TOLERANCE
    for row in range(len(rows)):
        beyond = max(rows[row] - mind.upper[device, row], mind.lower[device, row] - rows[row])
        if beyond > furthest and mind.sides[device, row] == 0:
            worst = row
            furthest = beyond
    return worst


@inlined
def _hold(program: Program, mind: Mind, device: int, row: int) -> None:
    """Make a row active, which adds a line to the factor."""
    active = mind.active[device]
    factor = mind.factor[device]
    count = active[-1]
    rest = program.coupling[row, row]
    for place in range(count):
        entry = program.coupling[row, active[place]]
        for earlier in range(place):
            entry -= factor[place, earlier] * factor[count, earlier]
        factor[count, place] = entry / factor[place, place]
        rest -= factor[count, place] ** 2
    factor[count, count] = math.sqrt(max(rest, 0.0) + program.softness[row])
    mind.sides[device, row] = 1.0 if mind.rows[device, row] > mind.upper[device, row] else -1.0
    mind.multipliers[device, count] = 0.0
    active[count] = row
    active[-1] = count + 1


@inlined
def _release(mind: Mind, device: int, place: int) -> None:
    """Take an active row out. Rotations then make the factor triangular again."""
    active = mind.active[device]
    factor = mind.factor[device]
    count = active[-1] - 1
    mind.sides[device, active[place]] = 0.0
    for line in range(place, count):
        active[line] = active[line + 1]
        mind.multipliers[device, line] = mind.multipliers[device, line + 1]
        for column in range(line + 2):
            factor[line, column] = factor[line + 1, column]
    for column in range(place, count):
        length = math.sqrt(factor[column, column] ** 2 + factor[column, column + 1] ** 2)
        cosine = factor[column, column] / length
        sine = factor[column, column + 1] / length
        for line in range(column, count):
            left = factor[line, column]
            right = factor[line, column + 1]
            factor[line, column] = cosine * left + sine * right
            factor[line, column + 1] = cosine * right - sine * left
    active[-1] = count
