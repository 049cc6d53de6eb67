"""One section's view of a benchmark's folder: the models, its record and its table."""

import json
import math
from dataclasses import asdict
from pathlib import Path

from suite import runs
from suite.families import draw
from suite.model import lp_text

Table = list[list[str]]


class Bench:
    def __init__(self, out: Path, section: str, program: str, disputes: list[str]) -> None:
        self.out, self.section, self.program, self.disputes = out, section, program, disputes
        (out / "models").mkdir(parents=True, exist_ok=True)

    def cutlift(self, *flags: str, threads: int = 1) -> runs.Solver:
        return runs.cutlift(self.program, *flags, threads=threads)

    def record(self, limit: float) -> runs.Record:
        """No section borrows a time from another, when the machine may have been faster or slower."""
        return runs.Record(self.out / f"{self.section}.jsonl", limit, self.disputes)

    def model(self, family: str, seed: int, scale: float = 1) -> Path:
        """An LP file, with the same model in JSON beside it for CP-SAT."""
        path = self.out / "models" / f"{family}-{round(100 * scale)}-{seed}.lp"
        model = draw(family, seed, scale)
        upper = {name: bound if bound < math.inf else None for name, bound in model.upper.items()}
        path.with_suffix(".json").write_text(json.dumps(asdict(model) | {"upper": upper}))
        path.write_text(lp_text(model))
        return path

    def publish(self, table: Table) -> None:
        """As Markdown, with the first row for a head."""
        rule = "|---|" + "--:|" * (len(table[0]) - 1)
        head, *lines = (f"| {' | '.join(row)} |" for row in table)
        text = "\n".join([head, rule, *lines, ""])
        (self.out / f"{self.section}.md").write_text(text)
        print(f"## {self.section}\n\n{text}", flush=True)


def seconds(value: float) -> str:
    return f"{value:.{2 if value < 1 else 1 if value < 10 else 0}f} s"


def ending(outcome: runs.Outcome) -> str:
    """The time of a proof, or else how far the run came."""
    if outcome.is_proved:
        return seconds(outcome.seconds)
    if outcome.gap == math.inf:
        return outcome.status if outcome.status != "timeLimit" else "none" if outcome.objective is None else "no bound"
    if not 1e-4 <= outcome.gap <= 1:
        return "over 100%" if outcome.gap > 1 else "under 0.01%"
    return f"{outcome.gap:.{2 if outcome.gap < 0.01 else 1 if outcome.gap < 0.1 else 0}%}"
