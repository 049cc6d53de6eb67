"""Solves a model file."""

import json
import math
import numbers
import os
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from cutlift import _program
from cutlift._errors import InputError

Status = Literal[
    "optimal", "infeasible", "unbounded", "timeLimit", "nodeLimit", "gapLimit", "memoryLimit", "interrupted"
]
Setting = str | float | os.PathLike[str]
Option = Setting | Mapping[str, Setting] | None


@dataclass(frozen=True, kw_only=True)
class Result:
    """What a solve found and proved, as `cutlift solve --json` gives it. A figure that does not exist is None."""

    status: Status
    objective: float | None
    bound: float | None
    gap: float | None
    root_bound: float | None
    nodes: int
    seconds: float
    solution: dict[str, float] | None = field(repr=False)
    statistics: dict[str, float] = field(repr=False)


def solve(
    model: str | os.PathLike[str],
    *,
    start: Mapping[str, float] | str | os.PathLike[str] | None = None,
    verbose: bool = False,
    **options: Option,
) -> Result:
    """Solves a model in any format that CutLift reads. Ctrl-C ends the solve as "interrupted", with what it has.

    `start` is a solution file, or values by name. `verbose` prints the log as it comes. The options are the flags of
    `cutlift solve`, such as `time_limit=10`, `gap=0.01`, `threads=1` or `scip={"lp/pricing": "d"}`.

    Raises `InputError` for a bad file or option, and `CutLiftError` if the solver fails.
    """
    with tempfile.TemporaryDirectory() as folder:
        if isinstance(start, Mapping):
            start = _write_start(start, Path(folder, "start.sol"))
        flags = [flag for key, value in (options | {"start": start}).items() for flag in _flags(key, value)]
        quiet = [] if verbose or options.get("quiet") else ["--quiet"]
        fields = json.loads(_program.run(["solve", "--json", *quiet, *flags, "--", os.fspath(model)], verbose))
    solution = fields["solution"]
    result = Result(
        status=fields["status"],
        objective=_real(fields["objective"]),
        bound=_real(fields["bound"]),
        gap=_real(fields["gap"]),
        root_bound=_real(fields["rootBound"]),
        nodes=fields["nodes"],
        seconds=fields["seconds"],
        solution=None if solution is None else {name: float(value) for name, value in solution.items()},
        statistics=fields["statistics"],
    )
    if verbose:
        print(result)
    return result


def _real(figure: float | None) -> float | None:
    return None if figure is None else float(figure)


def _write_start(values: Mapping[str, float], path: Path) -> Path:
    if broken := [name for name in values if "\n" in name or "\r" in name]:
        raise InputError(f"The start's name {broken[0]!r} has a line break, which no variable has.")
    path.write_text("".join(["# a start\n", *(f"{name} {float(x)!r}\n" for name, x in values.items())]), "utf-8")
    return path


def _flags(key: str, value: Option) -> list[str]:
    flag = "--" + key.replace("_", "-")
    if key in ("help", "json"):
        raise InputError(f"There is no option '{key}'.")
    if isinstance(value, Mapping):
        return [f"{flag}={name}={_text(setting)}" for name, setting in value.items()]
    if value is None or value is False or (key.endswith("_limit") and value == math.inf):
        return []
    return [flag] if value is True else [f"{flag}={_text(value)}"]


def _text(value: Setting) -> str:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, numbers.Real) and not isinstance(value, bool) and float(value).is_integer():
        return str(int(value))
    return str(value)
