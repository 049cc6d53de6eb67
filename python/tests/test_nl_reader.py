"""The reader against the AMPL solver library, on files that Pyomo writes and on the library's binary copies of them."""

import random
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pyomo.environ as pyo
import pytest


@pytest.fixture(scope="module")
def evaluate(tmp_path_factory):
    program, source = tmp_path_factory.mktemp("asl") / "evaluate", Path(__file__).with_name("evaluate.c")
    library = [
        f"-I{sys.base_prefix}/include/asl",
        f"-L{sys.base_prefix}/lib",
        f"-Wl,-rpath,{sys.base_prefix}/lib",
        "-lasl",
        "-lm",
    ]
    subprocess.run(["cc", source, "-o", program, *library], check=True)
    return program


def draw_model(draws):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(4), within=pyo.Binary)
    model.count = pyo.Var(within=pyo.Integers, bounds=(-2, 3))
    model.level = pyo.Var(bounds=(-1, 4))
    model.named, model.rows = pyo.Expression(pyo.Any), pyo.ConstraintList()
    binaries = list(model.x.values())

    def linear():
        return sum(draws.uniform(-3, 3) * x for x in draws.sample([*binaries, model.count, model.level], 3)) + 0.5

    def named(expression):
        model.named[len(model.named)] = expression
        return model.named[len(model.named) - 1]

    def covariance():
        loads = [[draws.uniform(-1, 1) for _ in range(5)] for _ in binaries]
        pairs = [(a, b, sum(map(float.__mul__, loads[a], loads[b]))) for a in range(4) for b in range(4)]
        return sum(weight * binaries[a] * binaries[b] for a, b, weight in pairs)

    convex = [
        lambda: pyo.sqrt(linear() ** 2 + linear() ** 2 + 1),
        lambda: (named(linear()) ** 2 + named(linear() ** 2)) ** 0.5,
        lambda: pyo.sqrt(sum(draws.uniform(1, 9) * x for x in binaries)),
        lambda: named(pyo.sqrt(covariance())),
        lambda: abs(linear()),
        lambda: linear() ** 2,
        lambda: pyo.exp(draws.choice(binaries)),
    ]

    def formula(sign):
        return linear() + sum(
            sign * part() / draws.uniform(0.5, 2) for part in draws.sample(convex, draws.randint(1, 3))
        )

    sign = draws.choice([pyo.minimize, pyo.maximize])
    model.cost = pyo.Objective(expr=formula(int(sign)), sense=sign)
    model.rows.add(formula(1) <= draws.uniform(0, 9))
    model.rows.add(formula(-1) >= draws.uniform(-9, 0))
    model.rows.add((-2, linear() * linear() + draws.choice(binaries) * draws.choice(binaries), 3))
    model.rows.add(linear() == 1)
    return model


@pytest.mark.parametrize("seed", range(30))
def test_the_objective_and_each_violation_agree_at_random_points(evaluate, tmp_path, seed):
    draws = random.Random(seed)
    model, path = draw_model(draws), tmp_path / "text.nl"
    model.write(str(path), io_options={"symbolic_solver_labels": True})
    columns, rows = (path.with_suffix(ending).read_text().split() for ending in (".col", ".row"))
    if seed % 2:
        subprocess.run([evaluate, path, tmp_path / "binary"], check=True)
        for ending in (".col", ".row"):
            shutil.copy(path.with_suffix(ending), tmp_path / f"binary{ending}")
        path = tmp_path / "binary.nl"
        assert path.read_bytes().startswith(b"b")
    for _ in range(4):
        variables = map(model.find_component, columns)
        point = [(draws.randint if x.is_integer() else draws.uniform)(*x.bounds) for x in variables]
        figures = subprocess.check_output([evaluate, path], input=" ".join(map(str, point)), text=True)
        objective, *violations = map(float, figures.split())

        solution = tmp_path / "point.sol"
        solution.write_text("".join(f"{name} {value}\n" for name, value in zip(columns, point, strict=True)))
        check = subprocess.run(["cutlift", "check", path, solution], capture_output=True, text=True)
        assert check.returncode == 1, check.stderr
        assert float(re.search(r"objective: (\S+)", check.stdout)[1]) == pytest.approx(objective, rel=1e-9)
        # A row with one `abs` becomes ROW and ROW_2, and is violated as much as the worse of them.
        sides = re.findall(r"row (\S+?)(?:_2)? is violated by (\S+)", check.stdout)
        found = dict(sorted((name, float(amount)) for name, amount in sides))
        expected = {name: amount for name, amount in zip(rows[:-1], violations, strict=True) if amount > 0}
        assert found == pytest.approx(expected, rel=1e-5)
