"""The sections whose models the project draws itself."""

import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

from suite import runs
from suite.bench import Bench, Table, ending, seconds
from suite.clients import through_cvxpy, through_pyomo
from suite.families import FAMILIES, draw
from suite.plot import plot_times

SEEDS = (1, 2)
LIMIT = 10
INGREDIENTS = ("diagrams", "lifting", "tables", "heuristics", "weights", "pools", "sizing", "probing")


def all_solvers(bench: Bench) -> dict[str, runs.Solver]:
    return {"CutLift": bench.cutlift(), "SCIP": runs.scip, "CP-SAT": runs.cp_sat("CutLift.CpSat")}


def rivals(bench: Bench) -> Table:
    record, solvers = bench.record(LIMIT), all_solvers(bench)
    found = {family: record.compare([bench.model(family, seed) for seed in SEEDS], solvers) for family in FAMILIES}
    plot_times(found, LIMIT, bench.out / "rivals.svg")
    table = [["family", "variables", *solvers]]
    for family, outcomes in found.items():
        cells = [", ".join(map(ending, outcomes[name])) for name in solvers]
        table.append([f"`{family}`", f"{len(draw(family, SEEDS[0]).costs):,}", *cells])
    every = [[outcome for outcomes in found.values() for outcome in outcomes[name]] for name in solvers]
    table.append([f"proved, of {len(every[0])}", "", *(str(sum(run.is_proved for run in own)) for own in every)])
    return [*table, ["mean", "", *(seconds(record.mean(own)) for own in every)]]


def tenfold(bench: Bench) -> Table:
    record, solvers = bench.record(LIMIT), all_solvers(bench)
    table = [["family", *(head for name in solvers for head in (name, "MB"))]]
    for family in FAMILIES:
        found = record.compare([bench.model(family, SEEDS[0], 10)], solvers).values()
        table.append([f"`{family}`", *(cell for [run] in found for cell in (ending(run), f"{run.megabytes:,.0f}"))])
    return table


def large(bench: Bench) -> Table:
    """The paper's families at twice its largest size, for a minute."""
    table = [["family", "best value", "bound", "gap", "MB"]]
    for family, tightness, seed in (("soc-cc", 0.2, 9003), ("soc-k", 0.5, 9005)):
        path = bench.out / "models" / f"{family}-250.cbf"
        flags = f"--variables 250 --rows 40 --omega 3 --tightness {tightness} --seed {seed}".split()
        subprocess.run([bench.program, "generate", family, path, *flags], check=True, capture_output=True)
        [run] = bench.record(60).compare([path], {"CutLift": bench.cutlift()})["CutLift"]
        figures = (f"{figure or 0:,.0f}" for figure in (run.objective, run.bound))
        table.append([family.upper(), *figures, ending(run), f"{run.megabytes:.0f}"])
    return table


def time_ratio(over: list[runs.Outcome], under: list[runs.Outcome]) -> float:
    return statistics.geometric_mean(a.seconds / b.seconds for a, b in zip(over, under, strict=True))


def slow_model(bench: Bench, family: str, seed: int) -> Path | None:
    """A model that one thread proves in some seconds. It grows until then, in smaller steps once one was too hard."""
    scale, step = 1.0, 1.25
    while scale < 20 and step > 1.05:
        model = bench.model(family, seed, scale)
        [run] = bench.record(2 * LIMIT).compare([model], {"trial": bench.cutlift()})["trial"]
        if not run.is_proved:
            step **= 0.5
            scale /= step
        elif run.seconds > 3:
            return model
        else:
            scale *= step
    return None


def threads(bench: Bench) -> Table:
    """A family or two for each route."""
    solvers = {"CutLift": bench.cutlift(), "two threads": bench.cutlift(threads=2)}
    table = [["family", "one thread", "two threads", "speed-up"]]
    for family in ("capacities", "chances", "dense", "rooms", "route", "stakes", "plants"):
        models = [model for seed in SEEDS if (model := slow_model(bench, family, seed))]
        one, two = bench.record(3 * LIMIT).compare(models, solvers).values()
        gain = f"{time_ratio(one, two):.1f}" if models else "no model fits"
        table.append([f"`{family}`", ", ".join(map(ending, one)), ", ".join(map(ending, two)), gain])
    return table


def ingredients(bench: Bench) -> Table:
    """Structures are tried on their own families, and all else on those of the tree."""
    in_tree = [bench.model(family, seed) for family in ("capacities", "chances", "suppliers") for seed in (1, 2, 3, 4)]
    known = [bench.model(family, 1) for family in ("dense", "knapsack", "portfolio", "route", "rooms", "servers")]
    table = [["`--without`", "time, over that with it", "proved"]]
    for models, names in ((in_tree, INGREDIENTS), (known, ("structures",))):
        solvers = {"all": bench.cutlift()} | {name: bench.cutlift("--without", name) for name in names}
        found = bench.record(LIMIT).compare(models, solvers)
        for name in names:
            ratio = time_ratio(found[name], found["all"])
            table.append([f"`{name}`", f"{ratio:.2f}", f"{sum(run.is_proved for run in found[name])} of {len(models)}"])
    return table


def clients(bench: Bench) -> Table:
    """The times leave out what the tool does itself."""
    table = [["family", "LP file", "Pyomo", "CVXPY"]]
    for family in FAMILIES:
        found = bench.record(LIMIT).compare([bench.model(family, 1)], through_tools(bench, family))
        table.append([f"`{family}`", *(ending(run) for [run] in found.values())])
    return table


def through_tools(bench: Bench, family: str) -> dict[str, runs.Solver]:
    return {
        "CutLift": bench.cutlift(),
        "Pyomo": lambda _, limit: through_pyomo(draw(family, 1), limit),
        "CVXPY": lambda _, limit: through_cvxpy(draw(family, 1), limit),
    }


def start_up(bench: Bench) -> Table:
    """The median of 21 solves of the README's example."""
    example = Path(__file__).parents[2] / "examples" / "projects.lp"
    commands = {
        "the native program": [bench.program, "solve", str(example)],
        "the wheel's `cutlift`": ["cutlift", "solve", str(example)],
        "SCIP": ["scip", "-f", str(example)],
    }
    times: dict[str, list[float]] = {name: [] for name in commands}
    for _ in range(21):
        for name, command in commands.items():
            began = time.perf_counter()
            subprocess.run(command, check=True, capture_output=True)
            times[name].append(time.perf_counter() - began)
    return [["program", "time"], *([name, f"{1000 * statistics.median(own):.0f} ms"] for name, own in times.items())]


SECTIONS: dict[str, Callable[[Bench], Table]] = {
    section.__name__.replace("_", "-"): section
    for section in (rivals, tenfold, large, threads, ingredients, clients, start_up)
}
