"""The fuzzer's targets take their seeds, so they keep up with the code that they call."""

import fuzz_targets
import pytest


@pytest.mark.parametrize("name", fuzz_targets.TARGETS)
def test_a_target_takes_a_seed_and_half_of_it(name, tmp_path, monkeypatch):
    monkeypatch.setattr(fuzz_targets, "FOLDER", tmp_path)
    target, seeds = fuzz_targets.TARGETS[name]
    assert len(seeds[0]) > 10
    assert [target(seeds[0]), target(seeds[0][: len(seeds[0]) // 2])] == [None, None]


def test_a_checker_that_accepts_another_verdict_is_caught(monkeypatch):
    monkeypatch.setattr(fuzz_targets, "complaint", lambda *_: None)
    seed = next(seed for seed in fuzz_targets.TARGETS["certificate"][1] if '"holds"' in seed)
    with pytest.raises(AssertionError):
        fuzz_targets.certificate(seed.replace('"holds"', '"fails"'))
