"""The statistics, against cases small enough to work out on paper."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up import results, run

from hsbench.results.statistics import (
    EVALUATIONS,
    FACTORIZATIONS,
    ITERATIONS,
    MEASURES,
    TIME,
    Scoreboard,
    geometric_mean,
)
from hsbench.verdicts import Verdict


def board(*runs, **settings):
    return Scoreboard(results(*runs, **settings))


def test_shifted_means():
    scores = board(
        run("p", iterations=0, evaluations=6, seconds=0.001),
        run("q", iterations=30, evaluations=15, seconds=0.007),
    )
    assert scores.mean("a", ITERATIONS) == pytest.approx(10)  # sqrt(10 * 40) - 10
    assert scores.mean("a", EVALUATIONS) == pytest.approx(10)  # sqrt(16 * 25) - 10
    assert scores.mean("a", TIME) == pytest.approx(0.003)  # sqrt(2 * 8) - 1 ms
    assert geometric_mean([0, 0], shift=10) == 0


@pytest.mark.parametrize(
    "second",
    [
        [run("q", "a", "inaccurate", iterations=1)],
        [run("q", "a", "inaccurate", iterations=40)],
        [run("q", "a", "failed", iterations=None)],
        [],
    ],
    ids=["early", "late", "crashed", "missing"],
)
def test_every_failure_is_charged_twice_the_dearest_run(second):
    rival = run("p", "b", iterations=40), run("q", "b", iterations=40)
    scores = board(run("p", "a", iterations=0), *second, *rival)
    assert scores.penalty(ITERATIONS) == 80
    assert scores.mean("a", ITERATIONS) == pytest.approx(20)  # sqrt(10 * 90) - 10
    assert scores.mean("b", ITERATIONS) == pytest.approx(40)


@pytest.mark.parametrize("unknown", [None, -1])
def test_a_solved_run_of_unknown_cost_leaves_the_figures_unknown(unknown):
    scores = board(run("p"), run("q"), run("r", iterations=unknown))
    assert scores.mean("a", ITERATIONS) is None
    assert scores.median("a", ITERATIONS) is None


def test_common_times_take_only_what_all_solve_and_leave_out_who_solves_nothing():
    scores = board(
        *(run("p", "a", seconds=1), run("p", "b", seconds=0)),
        *(run("q", "a", seconds=4), run("q", "b", "local", seconds=1e-4)),
        *(run("r", "a", seconds=9), run("r", "b", "below"), run("p", "c", "failed")),
    )
    assert scores.common_cases == {("p", 0), ("q", 0)}
    assert [scores.common_time(name) for name in "abc"] == pytest.approx([2, 1e-5, None])
    assert board(run("p", "a"), run("q", "b")).common_time("a") is None


def test_the_best_is_that_of_any_solved_run_on_the_problem():
    runs = [
        run("p", "a", "local", objective=5.0),
        run("p", "a", "local", objective=3.00001, start_index=1),
        run("p", "b", "infeasible", objective=-9.0),
        run("p", "b", "local", objective=3.0, start_index=1),
        run("q", "a", "local", objective=70.0),
        run("r", "a", "saddle"),
    ]
    scores = board(*runs, starts=1)
    assert [scores.gap(each) for each in runs] == [2, 0, None, 0, 0, None]
    assert (scores.found_best("a"), scores.found_best("b")) == (2, 1)


def test_a_solver_with_no_iterations_or_no_solved_run_has_no_figure():
    scores = board(run(solver="a", iterations=None), run(solver="b", verdict="infeasible"))
    assert scores.mean("a", ITERATIONS) is None
    assert scores.median("a", ITERATIONS) is None
    assert scores.mean("b", TIME) is None
    assert scores.profiles(ITERATIONS) == {"b": [(1, 0)]}


def test_the_median_ranks_unsolved_runs_last():
    runs = run("p", iterations=4), run("q", iterations=9), run("r", verdict="saddle", iterations=1)
    assert board(*runs).median("a", ITERATIONS) == 9
    assert board(*runs[:2]).median("a", ITERATIONS) == 6.5
    assert board(*runs[1:]).median("a", ITERATIONS) is None


def test_time_ratios_take_only_what_both_solve():
    scores = board(
        *(run("p", "a", seconds=1), run("p", "b", seconds=2)),
        *(run("q", "a", seconds=1), run("q", "b", "local", seconds=8)),
        *(run("r", "a", seconds=9), run("r", "b", "below", seconds=1)),
        run("s", "a"),
    )
    assert scores.ratios("a", "b", TIME) == {("p", 0): 0.5, ("q", 0): 0.125}
    assert geometric_mean(scores.ratios("b", "a", TIME).values()) == pytest.approx(4)


def test_profiles_with_a_zero_count_a_failure_and_a_problem_that_nobody_solves():
    scores = board(
        *(run("p", "a", iterations=0), run("p", "b", iterations=3)),
        *(run("q", "a", iterations=10), run("q", "b", iterations=5)),
        *(run("r", "a", iterations=7), run("r", "b", "inaccurate", iterations=1)),
        *(run("s", "a", "failed"), run("s", "b", "saddle")),
    )
    assert scores.profiles(ITERATIONS) == {"a": [(1, 0.5), (2, 0.75)], "b": [(1, 0.25), (3, 0.5)]}


def test_counts_and_runs_that_the_settings_promise():
    scores = board(
        run("p", solved_at=[1e-4, 1e-6]),
        run("q", verdict="inaccurate", claimed_success=True, solved_at=[1e-4]),
        problems=["p", "q", "r"],
        solvers=["a", "b"],
        starts=1,
    )
    assert (scores.cases, scores.missing) == (6, 10)
    assert (scores.solved("a"), scores.false_claims("a"), scores.solved("b")) == (1, 1, 0)
    assert [scores.solved_at("a", tolerance) for tolerance in (1e-4, 1e-6, 1e-8)] == [2, 1, 0]


def test_minima_are_the_distinct_values_of_solved_runs():
    ends = [("local", 3.0), ("optimal", 5.0), ("optimal", 5.000002), ("local", 4), ("saddle", 2)]
    runs = [run(verdict=v, objective=f, start_index=index) for index, (v, f) in enumerate(ends)]
    minima = board(*runs, run(solver="b", verdict="local", objective=3.0), starts=4).minima("p")
    assert [each.objective for each in minima] == pytest.approx([5.000001, 3, 4])
    assert [each.best_known for each in minima] == [True, False, False]
    assert [each.found_by for each in minima] == [{"a": 2}, {"a": 1, "b": 1}, {"a": 1}]


def test_runs_go_by_problem_then_start_then_solver():
    runs = [
        run(problem, solver, start_index=index)
        for problem in "pq"
        for index in (0, 1)
        for solver in "ba"
    ]
    scores = board(*runs[3::-1], *runs[4:], solvers=["b", "a"])
    assert scores.all_runs() == runs
    assert scores.runs_on("p", "a") == [runs[1], runs[3]]


def test_an_untimed_run_enters_no_ratio_no_penalty_and_no_profile():
    scores = board(run("p", "a", seconds=None), run("p", "b"), run("q", "a"), run("q", "b"))
    assert scores.ratios("a", "b", TIME) == scores.ratios("b", "a", TIME) == {("q", 0): 1}
    assert scores.penalty(TIME) == 0.002
    assert scores.profiles(TIME)["a"] == [(1, 0.5)]


def test_nothing_is_in_common_or_best_where_nothing_is_solved():
    scores = board(run(verdict="failed"))
    assert (scores.common_cases, scores.found_best("a")) == (set(), 0)


def test_factorizations_are_known_only_where_reported():
    scores = board(run(solver="a", counts={"factorizations": 44}), run(solver="b"))
    assert [scores.median(solver, FACTORIZATIONS) for solver in "ab"] == [44, None]


def test_a_single_evaluation_and_a_microsecond_keep_their_ratios():
    scores = board(run(evaluations=1, seconds=1e-6), run(solver="b", evaluations=4, seconds=4e-6))
    assert scores.profiles(EVALUATIONS)["b"] == scores.profiles(TIME)["b"] == [(1, 0), (4, 1)]


OUTCOME = st.tuples(st.sampled_from(Verdict), st.integers(0, 1000))


@given(st.lists(st.tuples(OUTCOME, OUTCOME), min_size=1, max_size=6))
def test_solvers_are_treated_alike_and_giving_up_never_gains(table):
    def runs(labels):
        return [
            run(
                f"p{index}",
                label,
                verdict,
                iterations=cost,
                evaluations=cost + 1,
                seconds=cost / 1e4,
            )
            for index, row in enumerate(table)
            for label, (verdict, cost) in zip(labels, row, strict=True)
        ]

    first, *rest = runs(["expbarrier", "ipopt"])
    scores, swapped = board(first, *rest), board(*runs(["ipopt", "expbarrier"]))
    quitter = board(replace(first, verdict=Verdict.INACCURATE), *rest)
    for measure in MEASURES:
        mean = scores.mean("expbarrier", measure)
        assert mean == swapped.mean("ipopt", measure)
        assert (after := quitter.mean("expbarrier", measure)) is None or after >= mean
        profile = scores.profiles(measure)["expbarrier"]
        assert profile == swapped.profiles(measure)["ipopt"] == sorted(profile)
        assert profile[-1][1] == scores.solved("expbarrier") / len(table)
