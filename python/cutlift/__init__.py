"""CutLift solves 0-1 programs with second-order cone constraints.

`solve` takes a model file. For CVXPY, see `cutlift.cvxpy`. Pyomo needs no import: `SolverFactory("cutlift")`.
"""

from cutlift._errors import CutLiftError, InputError
from cutlift._solve import Result, solve

__all__ = ["CutLiftError", "InputError", "Result", "solve"]
