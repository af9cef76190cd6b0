"""Jobs that take their steps together give what they give alone, in order, and a slow one holds few others back."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from seasadj.batch.jobs import list_specs
from seasadj.batch.run import BatchOptions, run_batch
from seasadj.cli._progress import Log
from seasadj.readers.formats import read_table
from seasadj.support import lockstep
from seasadj.support.lockstep import finish, in_groups, in_lockstep


def job(name, steps, log):
    for _ in range(steps):
        log.append(name)
        yield
    return name


@pytest.fixture
def log(monkeypatch):
    """Return a log in which each entry takes a millisecond of the clock, and "slow" takes a minute."""
    entries = []
    monkeypatch.setattr(lockstep, "process_time", lambda: len(entries) / 1000 + 60 * entries.count("slow"))
    return entries


@given(st.lists(st.integers(0, 5), max_size=80))
def test_each_job_takes_all_its_steps_and_the_results_come_in_order(lengths):
    taken = []
    results = in_lockstep(job(name, steps, taken) for name, steps in enumerate(lengths))
    assert list(results) == list(range(len(lengths)))
    assert [taken.count(name) for name in range(len(lengths))] == lengths


def test_quick_jobs_take_turns_in_growing_groups(log):
    assert "".join(in_lockstep(job(name, 2, log) for name in "abcdefg")) == "abcdefg"
    assert "".join(log) == "aa" + "bcbc" + "defgdefg"


def test_after_a_slow_step_each_job_is_handed_over_before_the_next_goes_on(log):
    for name in in_lockstep(job(name, 2, log) for name in ["a", "b", "c", "d", "slow", "f", "g", "h", "i"]):
        log.append(name.upper())
    assert " ".join(log).partition("C ")[2] == "d slow d D slow SLOW f f F g g G h h H i i I"


def test_items_that_are_slow_to_make_are_not_made_ahead(log):
    for item in in_groups(finish(job(name, 1, log)) for name in ["a", "slow", "c", "d"]):
        log.append(item.upper())
    assert " ".join(log) == "a slow A SLOW c d C D"


def test_a_file_that_names_the_columns_is_parsed_once(tmp_path):
    for number in range(40):
        rows = "".join(f"{2000 + k // 4}-Q{k % 4 + 1},{100 + number + k * k % 7}\n" for k in range(24))
        (tmp_path / f"{number}.csv").write_text(f"date,sales\n{rows}")
        (tmp_path / f"{number}.yaml").write_text(f"series: {{file: {number}.csv, columns: all}}\nx11: {{}}\n")
    read_table.cache_clear()
    log = Log()
    run_batch(list_specs([str(tmp_path)]), tmp_path / "out", BatchOptions(), log)
    assert (log.counts.total(), log.counts["failed"], read_table.cache_info().misses) == (40, 0, 40)
