"""Solves a model through Pyomo and CVXPY, written as their users write it, and times all that is not their own work."""

import time
from typing import Any

import cvxpy as cp
import numpy as np
import pyomo.environ as pyo
from scipy import sparse

from cutlift.cvxpy import CUTLIFT
from suite.model import Cone, Model, Products, Sum
from suite.runs import Outcome


def through_pyomo(model: Model, limit: float) -> Outcome:
    """Roots stand in the rows and the objective, with no helpers."""
    continuous, heads = set(model.continuous), {cone.head: cone for cone in model.cones if cone.head}
    built = pyo.ConcreteModel()
    built.x = x = pyo.Var(
        [name for name in model.costs if name not in heads],
        bounds=lambda _, name: (0, model.upper[name]),
        within=lambda _, name: pyo.Reals if name in continuous else pyo.Integers,
    )

    def total(terms: Sum) -> Any:
        return sum(weight * (root(heads[name]) if name in heads else x[name]) for name, weight in terms.items())

    def quadratic(products: Products) -> Any:
        return sum(q * x[a] * x[b] for a, b, q in products)

    def root(cone: Cone) -> Any:
        return pyo.sqrt(sum(total(entry) ** 2 for entry in cone.entries) + quadratic(cone.products))

    sense = pyo.maximize if model.maximize else pyo.minimize
    built.value_ = pyo.Objective(expr=total(model.costs) + quadratic(model.products), sense=sense)
    built.rows = pyo.ConstraintList()
    for row in model.rows:
        built.rows.add(
            (None if row.sense == "<=" else row.side, total(row.terms), None if row.sense == ">=" else row.side)
        )
    for cone in model.cones:
        if cone.head is None:
            built.rows.add(total(cone.terms) + cone.weight * root(cone) <= cone.side)
    answer = pyo.SolverFactory("asl:cutlift").solve(built, options={"time_limit": limit, "threads": 1}).solver
    return Outcome(str(answer.termination_condition), pyo.value(built.value_, exception=False), None, answer.time)


class TimedSolver(CUTLIFT):
    seconds = 0.0

    def solve_via_data(self, *arguments: Any, **keywords: Any) -> Any:
        began = time.perf_counter()
        answer = super().solve_via_data(*arguments, **keywords)
        self.seconds = time.perf_counter() - began
        return answer


def through_cvxpy(model: Model, limit: float) -> Outcome:
    """A covariance matrix goes in by its Cholesky factor. Products of binaries are made convex by x² = x."""
    continuous, heads = set(model.continuous), {cone.head: cone for cone in model.cones if cone.head}
    names = [name for name in model.costs if name not in heads]
    place = {name: j for j, name in enumerate(names)}
    whole = [j for j, name in enumerate(names) if name not in continuous]
    x = cp.Variable(len(names), integer=[tuple(whole)], bounds=[0, np.array([model.upper[name] for name in names])])

    def matrix(sums: list[Sum]) -> Any:
        cells = [(w, i, place[name]) for i, terms in enumerate(sums) for name, w in terms.items() if name in place]
        weights, rows, columns = zip(*cells, strict=True) if cells else ((), (), ())
        return sparse.csr_array((weights, (rows, columns)), shape=(len(sums), len(names)))

    def symmetric(products: Products) -> Any:
        halves = np.zeros((len(names), len(names)))
        for a, b, q in products:
            halves[place[a], place[b]] += q / 2
        return halves + halves.T

    def root(cone: Cone) -> Any:
        if any(a != b for a, b, _ in cone.products):
            return cp.norm(np.linalg.cholesky(symmetric(cone.products)).T @ x)
        return cp.norm(matrix(cone.entries + [{name: q**0.5} for name, _, q in cone.products]) @ x)

    def total(terms: Sum) -> Any:
        return (matrix([terms]) @ x)[0] + sum(terms[head] * root(cone) for head, cone in heads.items() if head in terms)

    sign, rows = -1 if model.maximize else 1, []
    cost = total({name: sign * weight for name, weight in model.costs.items()})
    if model.products:
        q = sign * symmetric(model.products)
        shift = np.abs(q).sum(axis=1)
        cost += cp.quad_form(x, cp.psd_wrap(sparse.csr_array(q + np.diag(shift)))) - shift @ x
    for sense in sorted({row.sense for row in model.rows}):
        same = [row for row in model.rows if row.sense == sense]
        excess = matrix([row.terms for row in same]) @ x - np.array([row.side for row in same])
        rows.append(excess == 0 if sense == "=" else excess <= 0 if sense == "<=" else excess >= 0)
    rows += [total(cone.terms) + cone.weight * root(cone) <= cone.side for cone in model.cones if cone.head is None]
    problem, solver = cp.Problem(cp.Minimize(cost), rows), TimedSolver()
    problem.solve(solver=solver, time_limit=limit, threads=1)
    return Outcome(problem.status, sign * problem.value, None, solver.seconds)
