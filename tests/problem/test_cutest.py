"""The CUTEst collection. All but the first test need the extra `hsbench[cutest]`."""

import json
from dataclasses import astuple
from importlib.util import find_spec

import numpy as np
import pytest
from click.testing import CliRunner
from numpy.testing import assert_allclose

import hsbench
from hsbench.cli import main
from hsbench.problem.catalog.index import indexed
from hsbench.problem.catalog.registry import load_statement
from hsbench.problem.catalog.selection import collection_problems, select_problems
from hsbench.problem.classification import classify
from hsbench.problem.cutest import library, reader, tracing
from hsbench.problem.cutest.original import Original, construct
from hsbench.problem.trial_points import trial_points

needs_extra = pytest.mark.skipif(not find_spec("optiprofiler"), reason="needs hsbench[cutest]")


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    library.files.cache_clear()
    return tmp_path / "cache"


def command(*arguments):
    return CliRunner().invoke(main, arguments)


@pytest.mark.parametrize("arguments", [("list", "--collection", "cutest"), ("show", "cutest:HS71")])
def test_without_the_extra_the_error_says_how_to_install_it(arguments, monkeypatch):
    monkeypatch.setattr(library, "find_spec", lambda name: None)
    result = command(*arguments)
    assert result.exit_code == 2 and "pip install 'hsbench[cutest]'" in result.output


# Internal variables, group functions, scales, a quadratic term, no objective, no rows, a helper.
@needs_extra
@pytest.mark.parametrize(
    "name", ["CATENARY", "HS100", "HS114", "STREG", "BOOTH", "ROSENBR", "HS88", "HS105", "HELIX"]
)
def test_a_trace_has_the_values_and_the_handwritten_derivatives_of_the_original(name):
    problem = hsbench.load_problem(f"cutest:{name}")
    original = Original(construct(library.instance(problem.name)))
    assert problem.symbolic is not None
    x = trial_points(problem.start, problem.lower, problem.upper)[1]
    for evaluator in ("objective", "gradient", "constraints", "jacobian", "hessian"):
        more = (0.5, np.linspace(1, 2, original.rows)) if evaluator == "hessian" else ()
        found, expected = (getattr(each, evaluator)(x, *more) for each in (problem, original))
        assert_allclose(found, expected, rtol=1e-8, atol=1e-9, err_msg=evaluator)


@needs_extra
def test_a_problem_that_branches_runs_as_the_original():
    problem = hsbench.load_problem("cutest:HUBFIT")
    assert problem.symbolic is None and reader.UNTRACED in problem.note
    run = hsbench.solve(problem, "ipopt", repeats=1)
    assert run.solved and run.objective == pytest.approx(0.0168935, rel=1e-5)
    assert np.isnan(problem.objective(np.full(2, np.nan)))


@needs_extra
def test_a_wrong_trace_is_not_used(monkeypatch, cache):
    monkeypatch.setattr(tracing.Scalar, "sin", tracing.Scalar.cos)
    assert hsbench.load_problem("cutest:HS9").symbolic is None and not cache.exists()


@needs_extra
def test_the_cache_spares_the_original_and_is_rebuilt_if_damaged(cache, monkeypatch):
    first = hsbench.load_problem("cutest:HS71")
    (file,) = cache.rglob("*.npz")
    content = file.read_bytes()
    for damaged in content[:300], content[:-900] + bytes(50) + content[-850:]:
        file.write_bytes(damaged)
        assert hsbench.load_problem("cutest:HS71").objective(first.start) == 16
        assert file.read_bytes() != damaged
    monkeypatch.setattr(reader, "construct", None)
    again = hsbench.load_problem("cutest:hs71")
    assert (again.name, again.fingerprint) == ("cutest:HS71", first.fingerprint)
    assert again.constraint_names == ("C2", "C1")
    assert again.constraints(first.start).tolist() == [12, 0]


@needs_extra
def test_a_cache_that_cannot_be_written_is_done_without(cache):
    cache.write_text("a file in the way")
    assert hsbench.load_problem("cutest:HS71").symbolic is not None


@needs_extra
def test_a_size_is_chosen_by_the_parameters():
    small, large = (hsbench.load_problem(f"cutest:CATENARY{size}") for size in ("", ":32"))
    assert (small.start.size, large.start.size, large.name) == (15, 99, "cutest:CATENARY:32")
    assert "CATENARY:32 has 99" in small.note and small.fingerprint != large.fingerprint


@needs_extra
@pytest.mark.parametrize(
    ("reference", "words"),
    [
        ("cutest:CATENERY", "the nearest: cutest:CATENARY"),
        ("CATENARY", "did you mean cutest:CATENARY"),
        ("cutest:HS71:5", "It has one size"),
        ("cutest:CATENARY:2.5", r"not a size of CATENARY.*cutest:CATENARY:N\+1"),
        ("cutest:CATENARY:4:4", "not a size of CATENARY"),
        ("cutest:CATENARY:0", "cutest:CATENARY:0: S2MPJ cannot build it: ZeroDivisionError"),
    ],
)
def test_a_wrong_name_or_size_is_explained(reference, words):
    with pytest.raises(hsbench.InputError, match=words):
        hsbench.load_problem(reference)


@needs_extra
def test_selection_and_filters_build_no_problem(monkeypatch):
    monkeypatch.setattr(reader, "construct", None)
    assert len(collection_problems("CUTEst")) > 1000 and len(collection_problems("all")) == 307
    assert select_problems(["cutest:hs7[12]", "cutest:hs71,hs071"]) == [
        "cutest:HS71",
        "cutest:HS72",
        "hs071",
    ]
    filters = "--constraints", "linear", "--variables", "3", "--format", "json"
    listed = json.loads(command("list", "cutest:HS3?", *filters).stdout)["problems"]
    assert [each["name"][7:] for each in listed] == ["HS35", "HS36", "HS37"]


@needs_extra
@pytest.mark.parametrize("name", ["HS71", "HS83", "HS21", "BOOTH", "HS1", "ROSENBR"])
def test_the_listed_sizes_are_the_true_ones(name):
    found = astuple(classify(load_statement(f"cutest:{name}")))
    assert tuple(indexed(f"cutest:{name}")["class"].values())[:4] == found[:4]


@needs_extra
def test_a_benchmark_runs_in_workers_and_serves_as_a_baseline(tmp_path):
    output = tmp_path / "runs.jsonl"
    problems = ["cutest:HS71", "cutest:CATENARY:10", "cutest:HUBFIT"]
    results = hsbench.compare(problems, "ipopt", repeats=1, output=output)
    assert [(run.problem, run.solved) for run in results.runs] == [(it, True) for it in problems]
    assert results.runs[0].objective == pytest.approx(17.0140173)
    assert command("check", str(output)).exit_code == 0
