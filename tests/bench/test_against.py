import against
import pytest
import timing
from results import Row

JOB = against.Job("job", "arguments", 100)


def compare(monkeypatch, our_times):
    """The other program always takes a second."""
    calls, times = [], iter(our_times)

    def seconds(arguments, program):
        calls.append(program == "other")
        return 1 if program == "other" else next(times)

    monkeypatch.setattr(timing, "seconds", seconds)
    ours, theirs, ratio = against.compare(JOB, "other", 3, against.LEAST_RATIO)
    return against.is_regression(Row("", "", "a second", ours, "", theirs, ratio, 1)), calls


def test_the_programs_take_turns_at_going_first(monkeypatch):
    assert compare(monkeypatch, [1.05] * 3) == (False, [False, True, True, False, False, True])


def test_a_loss_of_more_than_a_tenth_is_caught_and_noise_is_not(monkeypatch):
    assert compare(monkeypatch, [1.13] * 15)[0]
    assert not compare(monkeypatch, [2, 2, 1, 1, 1, 1])[0]


def test_an_unknown_commit_is_refused():
    with pytest.raises(ValueError, match="no commit"):
        timing.build_commit("--no-such")
