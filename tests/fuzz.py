"""`make fuzz`: coverage-guided fuzzing, with Atheris, of the readers and the checker in `fuzz_targets.py`.

The inputs that reached new code are kept in `fuzz/TARGET/`, and the next run starts from them; more seeds may
be put there. The first input for each place that raised, or that was slow, is saved in `fuzz/faults/`.
"""

import argparse
import os
import re
import signal
import subprocess
import sys
import traceback
from pathlib import Path
from random import Random

import atheris

FAULTS = Path("fuzz/faults")
SECONDS_TO_READ, SECONDS_TO_ANSWER = 20, 1  # of CPU time, with the instrumentation; only the first is a fault


class Late(BaseException):
    pass


def mutated(seeds, data, size, seed):
    """Return an input with some of its words changed, or else with libFuzzer's own change of its bytes."""
    random = Random(seed)
    if random.random() < 0.25:
        return atheris.Mutate(data, size)
    own, other = (
        re.findall(r"\w+|\s+|.", text) for text in (data.decode(errors="ignore"), random.choice(seeds))
    )
    at, source = random.randrange(len(own) + 1), random.choice([own, other]) or other
    alike = [
        word for word in source if word.isalnum() and word.isdigit() == "".join(own[at : at + 1]).isdigit()
    ]
    if alike and "".join(own[at : at + 1]).isalnum() and random.random() < 0.6:
        own[at] = random.choice(alike)
    else:
        start = random.randrange(len(source))
        own[at : at + random.choice([0, 1, 1, 2, 5])] = source[
            start : start + random.choice([0, 1, 1, 3, 12])
        ]
    return "".join(own).encode()[:size]


def fuzz(name, seconds, size):
    """Fuzz one target. libFuzzer ends this process."""
    with atheris.instrument_imports(include=["presburger_udpda"]):
        import fuzz_targets
        from helpers import may_interrupt

        target, seeds = fuzz_targets.TARGETS[name]
        (corpus := Path("fuzz", name)).mkdir(exist_ok=True)
        fuzz_targets.FOLDER = Path("fuzz", f"{name}.input")
        fuzz_targets.FOLDER.mkdir(exist_ok=True)
        for index, text in enumerate(seeds):
            (corpus / f"seed-{index}").write_text(text, "utf-8")
            target(text)  # this imports, and so instruments, what is loaded on first use

    def give_up(_, frame):
        if may_interrupt(frame):
            raise Late

    def attempt(data):
        signal.setitimer(signal.ITIMER_PROF, SECONDS_TO_ANSWER if name == "answers" else SECONDS_TO_READ, 0.1)
        try:
            try:
                target(data.decode(errors="ignore"))
            finally:
                signal.setitimer(signal.ITIMER_PROF, 0)
        except (Exception, Late) as error:
            last = traceback.extract_tb(error.__traceback__)[-1]
            place = "slow" if isinstance(error, Late) else f"{Path(last.filename).stem}-{last.lineno}"
            if (name, place) != ("answers", "slow") and not (saved := FAULTS / f"{name}-{place}").exists():
                saved.write_bytes(data)
                traceback.print_exc()

    signal.signal(signal.SIGPROF, give_up)
    flags = [f"-max_total_time={seconds}", f"-max_len={size}", "-verbosity=0", "-print_final_stats=1"]
    flags += ["-rss_limit_mb=4096", f"-artifact_prefix={FAULTS}/{name}-", "-report_slow_units=600"]
    atheris.Setup([name, str(corpus), *flags], attempt, custom_mutator=lambda *given: mutated(seeds, *given))
    atheris.Fuzz()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", help="all by default")
    parser.add_argument("--seconds", type=int, default=120, help="for each target")
    parser.add_argument("--bytes", type=int, default=4096, help="of an input; short ones are tried faster")
    options = parser.parse_args()
    FAULTS.mkdir(parents=True, exist_ok=True)
    if "FUZZING" in os.environ:
        fuzz(*options.targets, options.seconds, options.bytes)
    from fuzz_targets import TARGETS

    if unknown := set(options.targets) - set(TARGETS):
        parser.error(f"there is no target {min(unknown)}; choose from {', '.join(TARGETS)}")
    status = 0
    for name in options.targets or TARGETS:
        print(f"== {name}", flush=True)
        command = [sys.executable, __file__, name, f"--seconds={options.seconds}", f"--bytes={options.bytes}"]
        status |= subprocess.run(command, env=os.environ | {"FUZZING": "1"}).returncode
    faults = sorted(FAULTS.iterdir())
    print(f"{len(faults)} faults", *faults, sep="\n")
    return bool(status or faults)


if __name__ == "__main__":
    sys.exit(main())
