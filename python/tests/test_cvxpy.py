import itertools

import cvxpy as cp
import numpy as np
import pytest

from cutlift.cvxpy import CUTLIFT


@pytest.mark.parametrize("seed", range(10))
def test_random_problems_agree_with_enumeration(seed):
    random = np.random.default_rng(seed)
    means, values, root = random.uniform(1, 9, 6), random.uniform(1, 9, 6), random.normal(size=(3, 6))
    x, count, overtime = cp.Variable((2, 3), boolean=True), cp.Variable(integer=True), cp.Variable(nonneg=True)
    flat = cp.vec(x, order="F")
    gain = values @ flat + count - 2 * overtime - 0.1 * cp.sum_squares(root @ flat) + 5
    rows = [means @ flat + count + 2 * cp.norm(root @ flat - 1) <= 20 + overtime, count >= 0, count <= 2]
    problem = cp.Problem(cp.Maximize(gain), rows)

    def gain_at(point, whole):
        excess = max(0, means @ point + whole + 2 * np.linalg.norm(root @ point - 1) - 20)
        return values @ point + whole - 2 * excess - 0.1 * np.sum((root @ point) ** 2) + 5

    best = max(gain_at(np.array(point), whole) for point in itertools.product([0, 1], repeat=6) for whole in range(3))
    assert problem.solve(solver=CUTLIFT()) == pytest.approx(best, rel=1e-5)
    assert problem.status == cp.OPTIMAL
    assert gain_at(flat.value, count.value) == pytest.approx(best, rel=1e-5)
    assert problem.solver_stats.extra_stats.status == "optimal"


def test_infeasible_and_unbounded_problems_say_so():
    x, y = cp.Variable(2, boolean=True), cp.Variable()
    problems = [cp.Problem(cp.Minimize(y), [cp.norm(x - 0.5) <= side]) for side in (0.5, 1)]
    for problem in problems:
        problem.solve(solver=CUTLIFT())
    assert [problem.status for problem in problems] == [cp.INFEASIBLE, cp.UNBOUNDED]


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
def test_values_are_a_start():
    random = np.random.default_rng(0)
    weights, planted = random.integers(0, 100, (5, 50)), random.integers(0, 2, 50)
    x = cp.Variable(50, boolean=True)
    problem = cp.Problem(cp.Maximize(cp.sum(x)), [weights @ x == weights @ planted])
    with pytest.raises(cp.SolverError, match="before it found a solution"):
        problem.solve(solver=CUTLIFT(), time_limit=0.1)
    x.value = planted
    problem.solve(solver=CUTLIFT(), time_limit=0.1)
    assert (problem.status, list(x.value)) == (cp.USER_LIMIT, list(planted))


def test_a_bad_option_is_named():
    x = cp.Variable(boolean=True)
    with pytest.raises(cp.SolverError, match="colour"):
        cp.Problem(cp.Maximize(x)).solve(solver=CUTLIFT(), colour="red")
