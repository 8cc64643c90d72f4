"""How many cores a thread may use."""

import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from presburger_udpda.portfolio import cores


@pytest.fixture
def quota(tmp_path, monkeypatch):
    """A machine of six cores, and the file that holds its quota."""
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(6)), raising=False)
    monkeypatch.setattr(cores, "_QUOTA_FILE", tmp_path / "cpu.max")
    cores._quota.cache_clear()
    yield tmp_path / "cpu.max"
    cores._quota.cache_clear()


@pytest.mark.parametrize(
    ("text", "expected"), [("max 100000\n", 6), ("150000 100000\n", 2), ("900000 100000\n", 6), ("", 6)]
)
def test_a_quota_lowers_the_count_of_the_affinity_mask(quota, text, expected):
    quota.write_text(text)
    assert cores.available() == expected


def test_threads_divide_the_cores_while_they_claim_them(quota):
    with ThreadPoolExecutor(1) as other:
        with cores.claimed(), cores.claimed():
            assert (cores.available(), other.submit(cores.available).result()) == (6, 3)
        assert other.submit(cores.available).result() == 6
