"""Which designs to try next. A search yields batches of points in the unit box, and is sent their scores.

Searches are seeded, so one that is started again asks for the same designs, and those that are finished are not solved.
"""

from collections.abc import Generator
from itertools import product

import numpy as np

from wecscope.core.arrays import Real

Scores = tuple[Real, Real]
"""The objectives to minimise, by design and objective; and by design, how far it is from acceptable (zero if it is)."""
Search = Generator[Real, Scores, None]

_LATTICE = 200
"""Steps across each range in the global search. Designs that land on the same hull then share its coefficients."""
_FINEST = 1e-3


def grid(steps: int, order: list[int]) -> Search:
    """The variable that is first in `order` changes most slowly."""
    yield np.array(list(product(np.linspace(0, 1, steps), repeat=len(order))))[:, np.argsort(order)]


def evolve(variables: int, objectives: int, budget: int) -> Generator[Real, Scores, tuple[Real, Scores]]:
    """Differential evolution for one objective, and NSGA-II for more. Returns the last population's first."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.algorithms.soo.nonconvex.de import DE
    from pymoo.config import Config
    from pymoo.core.evaluator import Evaluator
    from pymoo.core.problem import Problem
    from pymoo.operators.sampling.lhs import LHS
    from pymoo.problems.static import StaticProblem

    Config.warnings["not_compiled"] = False
    size = min(6 + 4 * variables if objectives == 1 else 16 * objectives, max(budget // 3, 6))
    algorithm = DE(size, sampling=LHS(), CR=0.8) if objectives == 1 else NSGA2(size, sampling=LHS())
    # The box is a little too wide, so that designs on the bounds themselves are common.
    problem = Problem(n_var=variables, n_obj=objectives, n_ieq_constr=1, xl=-0.05, xu=1.05)
    algorithm.setup(problem, termination=("n_gen", max(budget // size, 1)), seed=1)
    while algorithm.has_next() and (population := algorithm.ask()) is not None:
        values, violation = yield _on_lattice(population.get("X"))
        Evaluator().eval(StaticProblem(problem, F=values, G=violation[:, None]), population)
        algorithm.tell(infills=population)
    best = algorithm.opt[0]
    return _on_lattice(best.X), (best.F, best.G)


def optimise(variables: int, budget: int) -> Search:
    """A global search, then a pattern search round its best design with ever shorter steps."""
    centre, (value, violation) = yield from evolve(variables, 1, budget // 2)
    best, step, spent = (float(violation[0]), float(value[0])), 0.04, budget // 2
    random = np.random.RandomState(1)
    while step > _FINEST and spent < budget:
        # Axes that turn in each round find their way along a ridge or a constraint.
        turned = np.linalg.qr(random.normal(size=(variables, variables)))[0]
        axes = np.vstack([np.eye(variables), *[turned] * (variables > 1)])
        points = (centre + step * np.vstack([axes, -axes])).clip(0, 1)
        values, violations = yield points
        spent += len(points)
        first = np.lexsort([values[:, 0], violations])[0]
        if (found := (violations[first], values[first, 0])) < best:
            centre, best = points[first], found
        else:
            step /= 2


def _on_lattice(points: Real) -> Real:
    return np.round(points.clip(0, 1) * _LATTICE) / _LATTICE
