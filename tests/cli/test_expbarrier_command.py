"""The engine as a program, called by Pyomo and by hand."""

import os
import re
import shutil
import sys

import pyomo.environ as pyo
import pytest
from problem_files import FORMATS

import hsbench
from hsbench.cli.expbarrier import main
from hsbench.problem.export.writer import write_nl
from hsbench.solvers.ampl.serving import ENGINE
from hsbench.solvers.ampl.sol import read_sol

SUFFIXES = ("dual", "ipopt_zL_out", "ipopt_zU_out")
# Minimize x² + y² with a row that has no limit, and then x + y >= 2.
FREE_ROW = (
    "g3 1 1 0\n2 2 1\n0 1\n0 0\n0 2 0\n0 0 0 1\n0 0 0 0 0\n3 0\n0 0\n0 0 0 0 0\n"
    "C0\nn0\nC1\nn0\nO0 0\no0\no77\nv0\no77\nv1\nr\n3\n2 2\nb\n3\n3\nJ0 1\n0 1\nJ1 2\n0 1\n1 1\n"
)


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The command on the PATH, running this checkout, with the engine compiled."""
    hsbench.solve("hs071")
    path = tmp_path_factory.mktemp("bin") / "expbarrier"
    path.write_text(f"#!{sys.executable}\nfrom hsbench.cli.expbarrier import main\nmain()\n")
    path.chmod(0o755)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", str(path.parent), prepend=os.pathsep)
        yield


def plant(sense):
    """hs071, with a linear row, and with a bound of each side active."""
    model = pyo.ConcreteModel()
    x = model.x = pyo.Var(range(4), bounds=(1, 5), initialize=dict(enumerate([1, 4.5, 4, 1.5])))
    x[1].setub(4.6)
    y = model.y = pyo.Var(initialize=0)
    model.line = pyo.Constraint(expr=(0.5, y - x[0], 9))
    model.volume = pyo.Constraint(expr=x[0] * x[1] * x[2] * x[3] >= 25)
    model.sphere = pyo.Constraint(expr=sum(it**2 for it in x.values()) == 40)
    cost = x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2] + 2 * y
    model.goal = pyo.Objective(expr=sense * cost, sense=sense)
    for name in SUFFIXES:
        model.add_component(name, pyo.Suffix(direction=pyo.Suffix.IMPORT))
    return model


def answers(model):
    found = {it.name: it.value for it in model.component_data_objects(pyo.Var)}
    for name in SUFFIXES:
        found |= {(name, it.name): value for it, value in model.component(name).items()}
    return found


def solved(model, program="expbarrier", **options):
    return pyo.SolverFactory(f"asl:{program}").solve(model, options=options)


@pytest.mark.parametrize("sense", [pyo.minimize, pyo.maximize])
def test_pyomo_gets_duals_that_are_the_objectives_rates_of_change(installed, sense):
    model = plant(sense)
    assert pyo.check_optimal_termination(solved(model, tol=1e-10, scale=True))
    rate = model.dual[model.line] + model.ipopt_zL_out[model.x[0]] + model.ipopt_zU_out[model.x[1]]
    rate += model.dual[model.volume] + model.dual[model.sphere]
    before, step = model.goal(), 1e-5
    model.line.set_value((0.5 + step, model.line.body, 9))
    model.volume.set_value(model.volume.body >= 25 + step)
    model.sphere.set_value(model.sphere.body == 40 + step)
    model.x[0].setlb(1 + step)
    model.x[1].setub(4.6 + step)
    solved(model, tol=1e-10)
    assert (model.goal() - before) / step == pytest.approx(rate, rel=1e-4)


@pytest.mark.parametrize("sense", [pyo.minimize, pyo.maximize])
def test_pyomo_gets_what_the_ipopt_program_gives(installed, sense):
    if not (shutil.which("ipopt") or os.environ.get("HSBENCH_REQUIRE_PROGRAMS")):
        pytest.skip("the program ipopt is not on the PATH")
    ours, theirs = plant(sense), plant(sense)
    solved(ours)
    solved(theirs, "ipopt")
    assert answers(ours) == pytest.approx(answers(theirs), abs=1e-5)


@pytest.mark.parametrize("sense", [pyo.minimize, pyo.maximize])
def test_starting_duals_make_a_warm_start(installed, sense):
    def iterations():
        return int(re.search(r"(\d+) iterations", solved(model, tol=1e-6).solver.message)[1])

    model = plant(sense)
    solved(model, tol=1e-10)
    point = {it: model.x[it].value for it in model.x}
    known = {name: [*model.component(name).items()] for name in SUFFIXES}
    without = iterations()
    model.x.set_values(point)
    model.dual.direction = pyo.Suffix.IMPORT_EXPORT
    model.ipopt_zL_in, model.ipopt_zU_in = (pyo.Suffix(direction=pyo.Suffix.EXPORT) for _ in "LU")
    for name, pairs in known.items():
        model.component(name.replace("_out", "_in")).update(pairs)
    assert iterations() <= 1 < without


def test_starting_duals_reach_the_engine_by_position_and_in_our_sign(tmp_path, monkeypatch):
    requests, prepare = [], ENGINE.prepare
    monkeypatch.setattr(ENGINE, "prepare", lambda *it: requests.append(it[1]) or prepare(*it))
    text = FREE_ROW.replace("b\n3\n3", "b\n2 0\n1 5") + "d2\n0 7\n1 2\nS4 1 ipopt_zU_in\n1 -3\n"
    for sense in "01":
        answer_to(tmp_path, text.replace("O0 0", f"O0 {sense}"), "max_iter=1")
    found = [[*it.multipliers, *it.bound_multipliers] for it in requests]
    assert found == [[-2, 0, 3], [2, 0, -3]]


def test_pyomo_is_told_how_the_solve_ended(installed):
    def ending(model, **options):
        return solved(model, **options).solver.termination_condition

    assert ending(plant(pyo.minimize), max_iter=1) == "maxIterations"
    assert ending(plant(pyo.minimize), max_seconds=1e-9) == "maxIterations"
    model = plant(pyo.maximize)
    model.small = pyo.Constraint(expr=sum(model.x.values()) <= 5)
    assert ending(model) == "infeasible"
    model = plant(pyo.minimize)
    model.line.deactivate()
    assert ending(model) == "unbounded"
    assert pyo.SolverFactory("asl:expbarrier").version()[:2] == (0, 1)


def test_hsbench_can_run_it_as_any_other_program(installed):
    direct, program = (
        hsbench.solve("hs076", it, repeats=1) for it in ("expbarrier", "ampl:expbarrier")
    )
    for vector in ("x", "multipliers", "bound_multipliers"):
        assert getattr(program, vector) == pytest.approx(getattr(direct, vector), abs=1e-6)


def answer_to(folder, text, *arguments, sizes=(2, 2)):
    (folder / "a.b.nl").write_bytes(text if isinstance(text, bytes) else text.encode())
    main([str(folder / "a.b"), "-AMPL", *arguments])
    return read_sol("a.b.sol", (folder / "a.b.sol").read_text(), *sizes)


def test_a_row_that_the_reader_drops_keeps_its_place(tmp_path):
    answer = answer_to(tmp_path, FREE_ROW)
    assert answer.code == 0
    assert [*answer.x, *answer.duals] == pytest.approx([1, 1, 0, 2])


def test_a_binary_file_is_answered(tmp_path):
    answer = answer_to(tmp_path, (FORMATS / "binary.nl").read_bytes())
    assert (answer.code, answer.x[0] - answer.x[1]) == (0, pytest.approx(0.5))


def test_crossed_bounds_are_infeasible(tmp_path):
    answer = answer_to(tmp_path, FREE_ROW.replace("b\n3", "b\n0 2 1"))
    assert (answer.code, answer.x) == (200, None)
    assert "line 25: no value lies within" in answer.message


def test_options_come_from_the_environment_and_then_the_command_line(tmp_path, monkeypatch, capsys):
    text = write_nl(hsbench.load_problem("hs071")).text
    monkeypatch.setenv("expbarrier_options", 'max_iter 2  tol = "1e-9" scale=no')
    assert answer_to(tmp_path, text, sizes=(4, 2)).code == 400
    lines = capsys.readouterr().out.splitlines()
    assert [line.split()[0] for line in lines[1:4]] == ["iter", "1", "2"]
    assert answer_to(tmp_path, text, "max_iter=99", "outlev=0", sizes=(4, 2)).code == 0
    assert capsys.readouterr().out == ""


def test_by_hand_it_writes_no_file_unless_asked(tmp_path, capsys):
    (path := tmp_path / "model.nl").write_text(FREE_ROW)
    main([str(path), "outlev=0", "wantsol=4"])
    assert "converged; objective 2" in (printed := capsys.readouterr().out)
    assert "dual 2 = " in printed
    assert not path.with_suffix(".sol").exists()
    main(["-s", str(path)])
    assert path.with_suffix(".sol").exists()
    main(["-="])
    assert "\nmax_iter " in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "name a model"),
        (["absent", "-AMPL"], "absent.nl"),
        (["model", "-x"], "no flag -x"),
        (["model", "max_itr=3"], "Did you mean max_iter?"),
        (["model", "tol=-1"], "tol of expbarrier must be a number above 0"),
        (["model", "tol"], "expected an option as KEY=VALUE"),
        (["integers", "-AMPL"], "line 7: integer variables are not supported"),
    ],
)
def test_bad_input_is_named(tmp_path, monkeypatch, capsys, arguments, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "model.nl").write_text(FREE_ROW)
    (tmp_path / "integers.nl").write_text(FREE_ROW.replace("0 0 0 0 0\n3", "0 1 0 0 0\n3"))
    with pytest.raises(SystemExit, match="2"):
        main(arguments)
    assert words in capsys.readouterr().err
    assert not [*tmp_path.glob("*.sol")]
