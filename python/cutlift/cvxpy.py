"""CutLift as a solver of CVXPY: `problem.solve(solver=CUTLIFT(), time_limit=10)`."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from cvxpy import settings
from cvxpy.constraints import SOC, NonNeg, Zero
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from cutlift import CutLiftError, Result, _nl, _program, solve

__all__ = ["CUTLIFT"]

_STATUSES = {"optimal": settings.OPTIMAL, "infeasible": settings.INFEASIBLE, "unbounded": settings.UNBOUNDED}

_CITATION = """@article{castro2021cutandlift,
  author  = {Castro, Margarita P. and Cire, Andre A. and Beck, J. Christopher},
  title   = {A combinatorial cut-and-lift procedure with an application to 0-1 second-order conic programming},
  journal = {Mathematical Programming},
  year    = {2021},
}"""


class CUTLIFT(ConicSolver):
    """Takes the options of `cutlift.solve`. Its `Result` is in `problem.solver_stats.extra_stats`.

    A limit or Ctrl-C gives the status `user_limit`, or raises `SolverError` if there is no solution yet.
    """

    MIP_CAPABLE = True
    BOUNDED_VARIABLES = True
    SUPPORTED_CONSTRAINTS = MI_SUPPORTED_CONSTRAINTS = [Zero, NonNeg, SOC]

    def name(self) -> str:
        return "CUTLIFT"

    def import_solver(self) -> None:
        try:
            _program.find()
        except CutLiftError as error:
            raise ImportError(str(error)) from error

    def cite(self, data: dict[str, Any]) -> str:
        return _CITATION

    def supports_quad_obj(self) -> bool:
        return True

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Any] | None = None,
    ) -> tuple[Result, _nl.Reals | None]:
        options = {key: value for key, value in solver_opts.items() if key != "use_quad_obj"}
        program, order = _program_of(data, warm_start)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "problem.nl")
            with path.open("wb") as file:
                _nl.write(program, file)
            try:
                result = solve(path, verbose=verbose, **options)
            except CutLiftError as error:
                raise SolverError(f"CutLift failed: {str(error).removeprefix(f'{path}:0: ')}") from error
        if result.solution is None:
            return result, None
        point = np.empty(len(order))
        point[order] = list(result.solution.values())[: len(order)]
        return result, point

    def invert(self, solution: tuple[Result, _nl.Reals | None], inverse_data: Any) -> Solution:
        result, point = solution
        status = _STATUSES.get(result.status, settings.USER_LIMIT)
        figures = {settings.SOLVE_TIME: result.seconds, settings.NUM_ITERS: result.nodes, settings.EXTRA_STATS: result}
        if status in (settings.INFEASIBLE, settings.UNBOUNDED):
            return failure_solution(status, figures)
        if point is None:
            raise SolverError(f"CutLift stopped before it found a solution: {result.status}.")
        return Solution(status, result.objective, {inverse_data[self.VAR_ID]: point}, {}, figures)

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, inverse_data = super().apply(problem)
        return data | {settings.OFFSET: inverse_data[settings.OFFSET]}, inverse_data


def _program_of(data: dict[str, Any], warm_start: bool) -> tuple[_nl.ConeProgram, Any]:
    """The program, and the place in CVXPY's vector of each of its variables."""
    problem, dims, n = data[settings.PARAM_PROB], data[ConicSolver.DIMS], len(data[settings.C])
    lower, upper = _bounds(data[settings.LOWER_BOUNDS], n, -np.inf), _bounds(data[settings.UPPER_BOUNDS], n, np.inf)
    booleans, integers = (np.array(at, dtype=int).ravel() for at in (problem.x.boolean_idx, problem.x.integer_idx))
    lower[booleans], upper[booleans] = np.maximum(lower[booleans], 0), np.minimum(upper[booleans], 1)
    is_whole = np.zeros(n, dtype=bool)
    is_whole[booleans] = is_whole[integers] = True
    order = np.argsort(is_whole, kind="stable")
    start = np.full(n, np.nan)
    for variable in problem.variables if warm_start else []:
        if variable.value is not None:
            first = problem.var_id_to_col[variable.id]
            start[first : first + variable.size] = np.ravel(variable.value, order="F")
    p = data.get(settings.P)
    program = _nl.ConeProgram(
        p=None if p is None else p.tocsr()[order][:, order],
        c=np.asarray(data[settings.C], dtype=float)[order],
        offset=float(data[settings.OFFSET]),
        a=data[settings.A].tocsc()[:, order],
        b=np.atleast_1d(np.asarray(data[settings.B], dtype=float)),
        equalities=dims.zero,
        inequalities=dims.nonneg,
        cones=dims.soc,
        lower=lower[order],
        upper=upper[order],
        integers=int(is_whole.sum()),
        start=start[order],
    )
    return program, order


def _bounds(given: _nl.Reals | None, n: int, missing: float) -> _nl.Reals:
    return np.full(n, missing) if given is None else np.array(given, dtype=float)
