"""Each recorded field is damaged in turn: the gate fails, lists it, or has a reason not to."""

from dataclasses import fields, replace

import numpy as np
import pytest
from made_up import results, run

import hsbench
from hsbench.gate.regression import Limits, find_regressions
from hsbench.results.records import Run
from hsbench.solvers.protocol import Request
from hsbench.solvers.registry import load_solver
from hsbench.verdicts import TOLERANCE_LADDER, Verdict

SOUND = {
    "verdict": "local",
    "x": [1.0],
    "multipliers": [2.0],
    "bound_multipliers": [0.0],
    "multiplier_residual": 1e-9,
    "solved_at": [*TOLERANCE_LADDER],
    "counts": {"factorizations": 20},
    "setup_seconds": 0.001,
    "maximize": False,
}
# A field, a value for it, and the kind of regression that must follow.
FAILS = [
    ("problem", "other", "missing"),
    ("solver", "other", "missing"),
    ("start_index", 1, "missing"),
    ("verdict", Verdict.UNDECIDED, "verdict"),
    ("claimed_success", False, "true claim"),
    ("objective", 1.5, "minimum"),
    ("solved_at", [*TOLERANCE_LADDER[:6]], "accuracy"),
    ("multipliers", None, "multipliers"),
    ("bound_multipliers", None, "multipliers"),
    ("multiplier_residual", 0.5, "multipliers"),
    ("iterations", 20, "iterations"),
    ("iterations", 0, "iterations"),
    ("iterations", -1, "iterations"),
    ("evaluations", {"objective": 20, "hessian": 40}, "evaluations"),
    ("evaluations", {}, "evaluations"),
    ("counts", {"factorizations": 60}, "factorizations"),
    ("counts", {}, "factorizations"),
    ("seconds", 0.002, "time"),
    ("seconds", None, "time"),
    ("setup_seconds", 0.01, "time"),
]
LISTED = {"problem_hash": "definition of p0", "derivatives": "derivatives of a"}
UNGATED = {
    "the verdict and solved_at rule on it": "x error violation kkt_residual worst_violations",
    "words, which may be reworded": "reason status message variable_names constraint_names",
    "noise around the median": "fastest_seconds slowest_seconds repeats",
    "no solver has a say in it": "maximize objective_scale build_seconds",
    "it explains an unsolved run": "diagnosis",
    "no benchmark has one": "warm_start",
    "checked in the settings": "conditions judge_tolerance",
}
BASELINE = results(*(run(f"p{k}", label, **SOUND) for k in range(12) for label in "ab"))


def compared(baseline, current, **limits):
    return find_regressions(baseline, current, ["a"], Limits(**limits))


def damaged(baseline, count=None, **damage):
    hit = [each.key for each in baseline.runs if each.solver == "a"][:count]
    runs = [replace(each, **damage) if each.key in hit else each for each in baseline.runs]
    return replace(baseline, runs=runs)


def kinds(baseline, current, **limits):
    return {each.kind for each in compared(baseline, current, **limits).regressions}


def test_every_field_is_accounted_for():
    named = {name for name, _, _ in FAILS} | {*LISTED} | {*" ".join(UNGATED.values()).split()}
    assert named == {field.name for field in fields(Run)}
    assert compared(BASELINE, BASELINE, time_reference="b").findings == []


@pytest.mark.parametrize(("name", "value", "kind"), FAILS)
def test_damage_fails(name, value, kind):
    assert kind in kinds(BASELINE, damaged(BASELINE, **{name: value}), time_reference="b")


@pytest.mark.parametrize("name", LISTED)
def test_a_change_is_listed(name):
    changes = compared(BASELINE, damaged(BASELINE, **{name: "finite"})).changes
    assert LISTED[name] in [change.subject for change in changes]


def test_one_run_that_takes_far_longer_is_not_lost_in_the_mean():
    baseline = damaged(BASELINE, 1, seconds=0.01)
    [found] = compared(baseline, damaged(BASELINE, 1, seconds=0.2), time_reference="b").findings
    assert (found.kind, found.run.problem) == ("time", "p0")
    assert not kinds(BASELINE, damaged(BASELINE, 1, seconds=0.02), time_reference="b")


def passing(*flags, starts=1):
    """Each problem passes at 1e-8, or only at 1e-7."""
    return results(
        *(
            run(f"p{k}", solved_at=[*TOLERANCE_LADDER[: 6 + flag]], start_index=start)
            for k, flag in enumerate(flags)
            for start in range(starts)
        )
    )


@pytest.mark.parametrize(
    ("size", "lost", "gained", "fails"),
    [(100, 1, 0, 0), (100, 4, 0, 0), (100, 5, 0, 1), (100, 12, 7, 0), (3, 1, 0, 0), (3, 2, 0, 1)],
)
def test_only_a_broad_loss_of_accuracy_fails(size, lost, gained, fails):
    rest = [1] * (size - lost - gained)
    before = passing(*[1] * lost, *[0] * gained, *rest, starts=4)
    now = passing(*[0] * lost, *[1] * gained, *rest, starts=4)
    assert kinds(before, now) == ({"accuracy"} if fails else set())
    assert not kinds(now, before)


def test_accuracy_beyond_what_was_asked_for_is_not_owed():
    assert not kinds(BASELINE, damaged(BASELINE, solved_at=[*TOLERANCE_LADDER[:7]]))


def test_undecided_and_not_run_rank_between_solved_and_failed():
    def worse(old, new):
        return kinds(results(run(**old)), results(run(**new)))

    undecided = {"verdict": "undecided", "claimed_success": True}
    refuted, not_run = (
        undecided | {"verdict": "saddle"},
        {"verdict": "failed", "status": "too_large"},
    )
    assert worse({}, undecided) == worse({}, not_run) == {"verdict"}
    assert worse(undecided, refuted) == {"false claim"}
    assert worse(not_run, {"verdict": "failed", "status": "crashed"}) == {"verdict"}
    assert not worse(refuted, undecided) | worse(undecided, undecided) | worse(not_run, not_run)


def ipopt_with(change):
    def solver(problem):
        solution = load_solver("ipopt").prepare(
            replace(problem, symbolic=None), Request(tolerance=1e-11)
        )()
        return replace(solution, **change(solution))

    return hsbench.compare("hs028,hs035,hs048..hs053", {"a": solver}, repeats=1)


@pytest.fixture(scope="module")
def sound():
    made = ipopt_with(lambda solution: {})
    assert all(each.solved for each in made.runs)
    return made


@pytest.mark.parametrize(
    ("change", "kind"),
    [
        (lambda solution: {"success": False}, "true claim"),
        (lambda solution: {"x": solution.x * (1 + 3e-8)}, "accuracy"),
        (lambda solution: {"multipliers": np.negative(solution.multipliers)}, "multipliers"),
    ],
    ids=["modest", "inexact", "wrong sign"],
)
def test_a_real_solver_that_is_damaged_fails(sound, change, kind):
    assert kinds(sound, ipopt_with(change)) == {kind}
