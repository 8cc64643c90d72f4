"""`udpda check --watch`."""

import os
import queue
import signal
import subprocess
import threading

import psutil
import pytest
from helpers import COMMAND, ENDLESS, udpda

EXPRESSION = "<structure><type>re</type><expression>{}</expression></structure>"


class Watcher:
    def __init__(self, spec):
        self.process = subprocess.Popen(
            [*COMMAND, "check", "--watch", spec],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        self.lines = queue.Queue()
        threading.Thread(target=lambda: list(map(self.lines.put, self.process.stdout)), daemon=True).start()

    def lines_until(self, words):
        seen = []
        while words not in (line := self.lines.get(timeout=60)):
            seen.append(line)
        return "".join(seen)

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)


@pytest.fixture
def watching(tmp_path):
    watchers = []

    def start(text):
        (tmp_path / "s.unary").write_text(text)
        watchers.append(Watcher(tmp_path / "s.unary"))
        return watchers[-1]

    yield start
    for watcher in watchers:
        watcher.process.terminate()
        watcher.process.wait()


def test_every_way_of_saving_is_noticed(watching, tmp_path):
    spec, other = tmp_path / "s.unary", tmp_path / "other"
    watcher = watching("show min 1 + N")
    assert "is 1 " in watcher.lines_until("waiting")
    spec.write_text("show min 2 + N")
    watcher.lines_until("is 2 ")
    other.write_text("show min 3 + N")
    os.utime(other, ns=(0, spec.stat().st_mtime_ns))
    other.replace(spec)
    watcher.lines_until("is 3 ")
    spec.unlink()
    watcher.lines_until("no such file")
    spec.write_text("show min 4 +")
    watcher.lines_until("expected an expression")


def test_a_loaded_file_is_watched_even_before_it_exists(watching, tmp_path):
    watcher = watching('load M = "m.jff"  show min M')
    assert "no such file" in watcher.lines_until("waiting")
    for word in ("aa", "aaa"):
        (tmp_path / "m.jff").write_text(EXPRESSION.format(word))
        watcher.lines_until(f"is {len(word)} ")


def test_a_save_or_a_signal_ends_a_long_run(watching, tmp_path):
    watcher = watching(f"show min 1 + N\n{ENDLESS}")
    watcher.lines_until("is 1 ")
    first = watcher.descendants()
    (tmp_path / "s.unary").write_text(f"show min 2 + N\n{ENDLESS}")
    assert "waiting" not in watcher.lines_until("is 2 ")
    second = watcher.descendants()
    watcher.process.send_signal(signal.SIGINT)
    assert watcher.process.wait(30) == 128 + signal.SIGINT
    assert first and second and not psutil.wait_procs(first + second, timeout=10)[1]


def test_standard_input_cannot_be_watched():
    done = udpda("check", "--watch", "-")
    assert (done.returncode, "ordinary files" in done.stderr) == (2, True)
