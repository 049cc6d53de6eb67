"""Runs solvers one at a time, records what they answer, and holds their answers against each other."""

import json
import math
import os
import re
import resource
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

# CP-SAT holds continuous variables to hundredths.
TOLERANCE = 1e-4
# A solver that wants more fails, and leaves the machine standing.
MEMORY_BYTES = 8 << 30


@dataclass(frozen=True)
class Outcome:
    status: str
    objective: float | None
    bound: float | None
    seconds: float
    megabytes: float = 0

    @property
    def is_proved(self) -> bool:
        return self.status in ("optimal", "infeasible")

    @property
    def gap(self) -> float:
        if self.objective is None or self.bound is None:
            return 0 if self.is_proved else math.inf
        return abs(self.bound - self.objective) / max(abs(self.objective), 1e-9)

    def contradicts(self, other: "Outcome", tolerance: float = TOLERANCE) -> bool:
        """Whether this optimum lies outside what the other has found and proved."""
        if not self.is_proved or other.objective is None:
            return False
        bound = other.objective if other.is_proved else other.bound
        if self.objective is None or bound is None:
            return self.objective is None
        room = tolerance * max(1, abs(self.objective))
        return not min(bound, other.objective) - room <= self.objective <= max(bound, other.objective) + room


Solver = Callable[[Path, float], Outcome]


def cutlift(program: str, *flags: str, threads: int = 1) -> Solver:
    settings = ["--json", "--quiet", "--threads", str(threads), *flags]
    return lambda model, limit: _run(
        [program, "solve", str(model), "--time-limit", str(limit), *settings], limit, _json
    )


def cp_sat(program: str) -> Solver:
    return lambda model, limit: _run([program, str(limit), str(model.with_suffix(".json"))], limit, _json)


def scip(model: Path, limit: float) -> Outcome:
    steps = [f"set limits time {limit}", f'read "{model}"', "optimize", "quit"]
    return _run(["scip", *(word for step in steps for word in ("-c", step))], limit, _scip_log)


class Record:
    """The outcomes under one time limit, in a file, so that a stopped benchmark goes on where it was."""

    def __init__(self, path: Path, limit: float, disputes: list[str]) -> None:
        self.path, self.limit, self.disputes = path, limit, disputes
        lines = map(json.loads, path.read_text().splitlines() if path.exists() else [])
        self.known = {tuple(line["run"]): Outcome(**line["outcome"]) for line in lines}

    def compare(self, models: Sequence[Path], solvers: dict[str, Solver]) -> dict[str, list[Outcome]]:
        """The solvers take turns on each model, so that a machine's changing load falls on all alike."""
        for model in models:
            answers = [self._outcome(name, solver, model) for name, solver in solvers.items()]
            if any(first.contradicts(second) for first in answers for second in answers):
                self.disputes.append(f"{model}: {dict(zip(solvers, answers, strict=True))}")
        return {name: [self.known[name, model.name, self.limit] for model in models] for name in solvers}

    def mean(self, outcomes: Iterable[Outcome]) -> float:
        """Geometric, shifted by 1 s. A run without a proof counts as the limit."""
        logs = [math.log1p(outcome.seconds if outcome.is_proved else self.limit) for outcome in outcomes]
        return math.expm1(sum(logs) / len(logs))

    def _outcome(self, name: str, solver: Solver, model: Path) -> Outcome:
        run = (name, model.name, self.limit)
        if run not in self.known:
            outcome = self.known[run] = solver(model, self.limit)
            print(f"{model.name:32} {name:14} {outcome.status:10} {outcome.seconds:7.2f} s", file=sys.stderr)
            with self.path.open("a") as file:
                print(json.dumps({"run": run, "outcome": asdict(outcome)}), file=file)
        return self.known[run]


def _run(command: list[str], limit: float, read: Callable[[str], tuple[str, float | None, float | None]]) -> Outcome:
    """GNU time measures the memory, since a child of this process would start with all of ours."""
    began = time.perf_counter()
    timed = ["time", "-f", "%M", *command]
    pipe = subprocess.PIPE
    with subprocess.Popen(timed, stdout=pipe, stderr=pipe, text=True, process_group=0, preexec_fn=_cap) as process:
        overdue = threading.Timer(2 * limit + 10, os.killpg, [process.pid, 9])
        overdue.start()
        output, errors = process.communicate()
        overdue.cancel()
    seconds = time.perf_counter() - began
    if process.returncode != 0:
        print(errors, file=sys.stderr)
        return Outcome("overdue" if process.returncode < 0 else "failed", None, None, seconds)
    return Outcome(*read(output), seconds, int(errors.split()[-1]) / 1024)


def _cap() -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))


def _json(output: str) -> tuple[str, float | None, float | None]:
    fields = json.loads(output)
    return fields["status"], fields["objective"], fields["bound"]


def _scip_log(output: str) -> tuple[str, float | None, float | None]:
    ending = re.search(r"^SCIP Status.*\[(optimal|infeasible|time limit)", output, re.MULTILINE)
    if ending is None:
        return "failed", None, None
    return ending[1].replace("time limit", "timeLimit"), _scip_bound("Primal", output), _scip_bound("Dual", output)


def _scip_bound(kind: str, output: str) -> float | None:
    """The line is missing if the time ran out in presolve."""
    line = re.search(rf"^{kind} Bound *: *(\S+)", output, re.MULTILINE)
    return float(line[1]) if line and abs(float(line[1])) < 1e20 else None
