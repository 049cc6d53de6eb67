"""Runs sections of the benchmark, and prints their tables. The same command goes on after a stop."""

import argparse
import sys
from pathlib import Path

import _cutlift_program
from suite import drawn, published
from suite.bench import Bench


def main() -> int:
    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    parser.add_argument("out", type=Path, help="a folder for the models, the runs and the tables")
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(drawn.SECTIONS)}; by default all, or the options'")
    parser.add_argument("--paper", type=Path, metavar="FOLDER", help="solve the paper's instances in this folder")
    parser.add_argument("--earlier", nargs=2, metavar=("PROGRAM", "LIST"), help="time another build on listed models")
    asked = parser.parse_args()
    if unknown := set(asked.sections) - set(drawn.SECTIONS):
        parser.error(f"there is no section {', '.join(sorted(unknown))}")

    names = asked.sections or ([] if asked.paper or asked.earlier else drawn.SECTIONS)
    sections = {name: drawn.SECTIONS[name] for name in names}
    if asked.paper:
        sections["paper"] = lambda bench: published.paper(bench, asked.paper)
    if asked.earlier:
        sections["earlier"] = lambda bench: published.earlier(bench, asked.earlier[0], Path(asked.earlier[1]))

    disputes: list[str] = []
    for name, measure in sections.items():
        bench = Bench(asked.out, name, str(_cutlift_program.PATH), disputes)
        bench.publish(measure(bench))
    for dispute in disputes:
        print(f"The answers disagree on {dispute}", file=sys.stderr)
    return 1 if disputes else 0


sys.exit(main())
