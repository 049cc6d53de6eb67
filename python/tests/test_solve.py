import math
import shutil
import signal
import subprocess
import sys

import pytest

import cutlift


def test_a_result_has_the_optimum_by_name(projects):
    result = cutlift.solve(projects, time_limit=math.inf, threads=1.0, gap=None)
    assert (result.status, result.objective, result.bound, result.gap) == ("optimal", 127, 127, 0)
    assert sorted(set(result.solution.values())) == [0, 1, pytest.approx(9.4582975)]
    assert result.statistics["diagramRows"] == 1


def test_only_a_verbose_solve_prints(projects, capsys):
    cutlift.solve(projects)
    assert capsys.readouterr().out == ""
    cutlift.solve(projects, verbose=True)
    assert capsys.readouterr().out.splitlines()[-1].startswith("Result(status='optimal', objective=127.0")


def test_a_start_is_kept_when_no_time_is_left(endless):
    found = cutlift.solve(endless, node_limit=1, threads=1)
    again = cutlift.solve(endless, start=found.solution, time_limit=0)
    assert (again.status, again.objective) == ("timeLimit", found.objective)


def test_a_file_may_be_named_like_a_flag(projects, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(projects, "--größe 1.lp")
    assert cutlift.solve("--größe 1.lp").objective == 127


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"time_limit": -1}, "time-limit"),
        ({"colour": "red"}, "colour"),
        ({"help": True}, "help"),
        ({"scip": {"no/such": 1}}, "no/such"),
        ({"start": {"nobody": 1}}, "nobody"),
    ],
)
def test_a_bad_option_is_named(projects, options, cause):
    with pytest.raises(cutlift.InputError, match=cause):
        cutlift.solve(projects, **options)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(cutlift.InputError, match="absent.lp"):
        cutlift.solve(tmp_path / "absent.lp")


def test_ctrl_c_gives_the_best_solution_so_far(endless):
    script = """
import signal, sys, cutlift
signal.signal(signal.SIGINT, signal.default_int_handler)
result = cutlift.solve(sys.argv[1], verbose=True, time_limit=60)
print(result.status, result.objective < result.bound)
"""
    with subprocess.Popen([sys.executable, "-c", script, endless], stdout=subprocess.PIPE, text=True) as python:
        next(line for line in python.stdout if line.lstrip().startswith("*"))
        python.send_signal(signal.SIGINT)
        assert python.stdout.read().splitlines()[-1] == "interrupted True"
