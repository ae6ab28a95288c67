"""Intervals and paired tests, against known values and against seeded draws with a known truth."""

import numpy as np
import pytest
from made_up import results, run
from scipy.stats import binomtest

from hsbench.report.formats import render
from hsbench.report.tables.differences import UNCLEAR, answer
from hsbench.results.combining import combine
from hsbench.results.statistics import ITERATIONS, TIME, Scoreboard
from hsbench.results.uncertainty import disagreement, ratio


def noisy(seed, problems, starts=1, slower=1.0, failing=0.0):
    """Each solver has its luck with a problem, which all the starts share, and with each run."""
    random, runs = np.random.default_rng(seed), []
    for problem in range(problems):
        cost = random.lognormal(-5, 2)
        for solver, factor in (("a", 1), ("b", slower)):
            luck, fails = random.lognormal(0, 0.1 * (problems > 1)), random.random() < failing
            for start in range(starts):
                seconds = cost * factor * luck * random.lognormal(0, 0.05)
                verdict = "failed" if fails else "optimal"
                runs.append(run(f"p{problem}", solver, verdict, seconds=seconds, start_index=start))
    return results(*runs, starts=starts - 1)


def said(made):
    return answer(made, Scoreboard(made))


@pytest.mark.parametrize(("problems", "starts"), [(3, 1), (8, 10), (60, 1), (1, 10)])
def test_a_solver_is_seldom_found_to_beat_itself(problems, starts):
    made = [noisy(seed, problems, starts) for seed in range(300)]
    ratios = [ratio(Scoreboard(each), "a", "b", TIME) for each in made]
    # 5% of 300 is 15, with a standard deviation of 4.
    assert 3 <= sum(each.under(1) or each.over(1) for each in ratios) <= 27
    assert sum(said(each).count(UNCLEAR) < 2 for each in made) <= 15


def test_failures_that_all_the_starts_of_a_problem_share_name_no_winner():
    texts = [said(noisy(seed, 30, starts=5, failing=0.3)) for seed in range(100)]
    assert sum(not text.startswith(f"Most solved: {UNCLEAR}") for text in texts) <= 5


def test_a_solver_slowed_by_a_fifth_is_found():
    assert all("Fastest: a, which" in said(noisy(seed, 30, slower=1.2)) for seed in range(100))


def test_an_interval_is_repeatable_and_the_same_from_either_side():
    board = Scoreboard(noisy(0, 20, slower=2))
    forward, backward = ratio(board, "a", "b", TIME), ratio(board, "b", "a", TIME)
    assert forward == ratio(Scoreboard(noisy(0, 20, slower=2)), "a", "b", TIME)
    assert forward.interval[0] < forward.mean < forward.interval[1] < 0.6
    assert forward.interval == pytest.approx([1 / end for end in backward.interval[::-1]])
    assert ratio(board, "a", "b", ITERATIONS).interval == (1, 1)


def test_a_count_that_is_unknown_in_any_shared_run_gives_no_ratio():
    made = results(run("p"), run("q", iterations=None), run("p", "b"), run("q", "b"))
    assert ratio(Scoreboard(made), "a", "b", ITERATIONS) is None


@pytest.mark.parametrize(("first", "second"), [(5, 0), (6, 0), (3, 9), (4, 4), (40, 61)])
def test_with_one_start_the_test_is_mcnemars(first, second):
    ends = [("optimal", "saddle")] * first + [("failed", "local")] * second
    ends += [("optimal", "optimal")] * 50
    runs = [
        run(f"p{k}", *each) for k, pair in enumerate(ends) for each in zip("ab", pair, strict=True)
    ]
    found = disagreement(Scoreboard(results(*runs)), "a", "b", lambda each: each.solved)
    assert (found.first, found.second) == (first, second)
    assert found.p_value == pytest.approx(binomtest(first, first + second).pvalue)
    assert said(results(*runs)).startswith("Most solved: a, with") == (first == 6)


@pytest.mark.parametrize(("slower", "clear"), [(1.08, False), (1.2, True)])
def test_times_from_two_files_must_differ_by_more_than_a_machine_drifts(slower, clear):
    def file(label, seconds):
        return results(*(run(f"p{k}", label, seconds=seconds) for k in range(9)))

    both = combine({"old": file("a", 1), "new": file("b", slower)})
    assert ("Fastest: a," in said(both)) == ("| \\*0." in render(both, "markdown")) == clear


def test_near_misses_stand_apart_from_plainly_false_claims():
    def claim(name, *solved_at):
        return run(name, verdict="inaccurate", claimed_success=True, solved_at=[*solved_at])

    made = results(claim("near", 1e-2, 1e-3, 1e-4), claim("far", 1e-2, 1e-3), claim("wrong"))
    board = Scoreboard(made)
    assert (board.false_claims("a"), board.near_misses("a")) == (3, 1)
    plain, near = render(made, "markdown").split("## False claims")[1].split("## ")[:2]
    assert "| far |" in plain and "| near |" not in plain
    assert near.startswith("Near misses") and "| near |" in near
