"""The sections on files that the user brings."""

import csv
import statistics
from pathlib import Path

from suite import runs
from suite.bench import Bench, Table, ending, seconds


def paper(bench: Bench, folder: Path) -> Table:
    """Each file under the folder that is named as an instance of the paper, held against its known optimum."""
    with (Path(__file__).parents[1] / "optima.csv").open() as file:
        optima = {line[0]: float(line[1]) for line in list(csv.reader(file))[1:]}
    models = sorted(path for path in folder.rglob("*.txt*") if path.name.split(".")[0] in optima)
    if not models:
        raise SystemExit(f"{folder} holds no file with a name of optima.csv, such as {next(iter(optima))}.txt.")
    outcomes = bench.record(120).compare(models, {"CutLift": bench.cutlift()})["CutLift"]
    for model, outcome in zip(models, outcomes, strict=True):
        optimum = optima[model.name.split(".")[0]]
        if runs.Outcome("optimal", optimum, optimum, 0).contradicts(outcome, tolerance=0):
            bench.disputes.append(f"{model}: {outcome}, but the optimum is {optimum}")

    table = [["family", "instances", "within 0.1 s", "1 s", "10 s", "60 s", "median", "slowest", "most MB"]]
    for family, prefix in (("SOC-K", "knapsack"), ("SOC-CC", "chance"), ("all", "")):
        if own := [run for model, run in zip(models, outcomes, strict=True) if model.name.startswith(prefix)]:
            counts = (sum(run.is_proved and run.seconds <= limit for run in own) for limit in (0.1, 1, 10, 60))
            median, slowest = statistics.median(run.seconds for run in own), max(own, key=lambda run: run.seconds)
            memory = f"{max(run.megabytes for run in own):.0f}"
            table.append([family, str(len(own)), *map(str, counts), seconds(median), ending(slowest), memory])
    return table


def earlier(bench: Bench, program: str, listing: Path) -> Table:
    """The list has a path on each line, from its own folder."""
    models = [listing.parent / line for line in listing.read_text().splitlines() if line]
    record = bench.record(120)
    now, before = record.compare(models, {"CutLift": bench.cutlift(), "earlier": runs.cutlift(program)}).values()
    lines = [[model.name, ending(a), ending(b)] for model, a, b in zip(models, now, before, strict=True)]
    return [["model", "now", "earlier"], *lines, ["mean", seconds(record.mean(now)), seconds(record.mean(before))]]
