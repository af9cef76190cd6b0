"""The store of Census's results, with a stand-in for the program."""

import subprocess

import numpy as np
import pytest

from census_store import Store, key_of

CALL = ({"run.spc": "x11{}"}, ["run"], "run")


def program(*_):
    return "a build", {"d10": "factors", "d11": "adjusted"}


def endless(*_):
    raise subprocess.TimeoutExpired("x13as", 1)


def refresh(folder, program, *suffixes, settled=True):
    store = Store(folder, program)
    texts = [store.outputs(*CALL)[suffix] for suffix in suffixes]
    store.save(lambda test: settled)
    return texts


def test_keys_ignore_the_last_digits_but_not_dates():
    def key(values):
        return key_of({"data": " ".join(map(repr, values.tolist()))}, [])

    values = np.append(np.exp(np.random.default_rng(1).normal(0, 3, 5000)), [100, 0.5, -2])
    assert key(values) == key(np.nextafter(values, np.inf)) == key(np.nextafter(values, 0)) != key(values * 1.000001)
    assert key_of({"spc": "start=1990.1"}, []) != key_of({"spc": "start=1990.10"}, [])


def test_what_was_not_read_is_not_stored_and_fails_with_the_cure(tmp_path):
    with pytest.raises(pytest.fail.Exception, match="make census"):
        Store(tmp_path).outputs(*CALL)
    refresh(tmp_path, program, "d10")
    stored = Store(tmp_path).outputs(*CALL)
    assert (stored.build, stored["d10"], "d11" in stored, "d12" in stored) == ("a build", "factors", True, False)
    with pytest.raises(pytest.fail.Exception, match="make census"):
        stored.get("d11")


def test_a_case_on_which_census_does_not_end_keeps_its_result(tmp_path):
    refresh(tmp_path, program, "d10")
    assert refresh(tmp_path, endless, "d10") == ["factors"] == [Store(tmp_path).outputs(*CALL)["d10"]]


def test_a_result_is_dropped_only_when_its_tests_are_known_not_to_need_it(tmp_path):
    refresh(tmp_path, program, "d10")
    refresh(tmp_path, program, settled=False)
    refresh(tmp_path, program, "d11", settled=False)
    assert dict(Store(tmp_path).outputs(*CALL)) == program()[1]
    refresh(tmp_path, program)
    assert not list(tmp_path.iterdir())
