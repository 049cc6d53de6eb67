"""The benchmark's plot: a line for each family, and a mark for each run."""

from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from suite.runs import Outcome

STYLES = (("#0072b2", "o"), ("#d55e00", "s"), ("#009e73", "^"))


def plot_times(found: dict[str, dict[str, list[Outcome]]], limit: float, path: Path) -> None:
    figure = Figure(figsize=(7, 5), layout="constrained")
    axes = figure.subplots()
    for k, (solver, (colour, marker)) in enumerate(zip(next(iter(found.values())), STYLES, strict=True)):
        marks = [
            (run.seconds if run.is_proved else 3 * limit, line + 0.22 * (k - 1))
            for line, outcomes in enumerate(found.values())
            for run in outcomes[solver]
        ]
        axes.scatter([x for x, _ in marks], [y for _, y in marks], s=22, color=colour, marker=marker, label=solver)
    axes.set_xscale("log")
    axes.set_xticks([0.01, 0.1, 1, limit, 3 * limit], ["0.01", "0.1", "1", f"{limit:g}", "no proof"])
    axes.minorticks_off()
    axes.set_xlabel("seconds to a proof, on one thread")
    axes.set_yticks(range(len(found)), list(found))
    axes.invert_yaxis()
    axes.axvline(limit, color="grey", linewidth=0.8)
    axes.grid(axis="y", color="#e8e8e8")
    axes.set_axisbelow(True)
    figure.legend(loc="outside upper center", ncols=len(STYLES), frameon=False)
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "rivals"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
