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

    bench = Bench(asked.out, str(_cutlift_program.PATH))
    for name in asked.sections or ([] if asked.paper or asked.earlier else drawn.SECTIONS):
        bench.publish(name, drawn.SECTIONS[name](bench))
    if asked.paper:
        bench.publish("paper", published.paper(bench, asked.paper))
    if asked.earlier:
        bench.publish("earlier", published.earlier(bench, asked.earlier[0], Path(asked.earlier[1])))
    for dispute in bench.disputes:
        print(f"The answers disagree on {dispute}", file=sys.stderr)
    return 1 if bench.disputes else 0


sys.exit(main())
