"""The command as a process: output, exit statuses, limits and interruption."""

import os
import pty
import resource
import signal
import subprocess

import psutil
import pytest
from helpers import COMMAND, ENDLESS, HUNGRY, ROOT, check_json, udpda

COINS = "let C = 6*N + 9*N + 20*N\n"


def test_words_and_summary():
    done = udpda(
        "check",
        "-",
        input=f'{COINS}let B = 43 + N\ncheck B subset C\ncheck C == C \\ 6\nshow max ~C\ncheck "01" <= "11"',
    )
    assert [line.partition("  [")[0] for line in done.stdout.splitlines()[:-1]] == [
        "<stdin>:3: fails: 43 is in B but not in C",
        "<stdin>:4: fails: 6 is in C but not in C \\ 6",
        "<stdin>:5: shown: max ~C is 43",
        '<stdin>:6: holds: "01" <= "11"',
    ]
    assert done.stdout.splitlines()[-1].startswith("1 holds, 2 fail, 1 shown in ")
    assert (done.returncode, done.stderr, "\x1b" in done.stdout) == (1, "", False)


def test_json():
    status, results = check_json(
        f"{COINS}check\n universal C\nshow min 10^5000 + N\nshow max C\nshow min {{}}\nshow 9973*N + 9967*N + 10007*N\ncheck exists x in Z: x == -4"
    )
    assert all(isinstance(result.pop("seconds"), float) for result in results)
    assert results[0] == {
        "file": "<stdin>",
        "line": 2,
        "verdict": "fails",
        "witness": {"n": "1"},
        "least": True,
        "assurance": "confirmed",
        "engine": "periodic",
    }
    assert [result.get("value") for result in results[1:5]] == ["1" + "0" * 5000, "infinite", "none", None]
    assert "9967" in results[4]["summary"]
    assert (status, results[5]["witness"]) == (1, {"x": "-4"})


@pytest.mark.parametrize(
    ("text", "engine", "status", "answered"),
    [
        ("check 1 in N + N", "smt", 0, "smt"),
        ("check empty 1 check universal N + N + N", "slp", 3, "slp"),
        ('check universal indicator("", "1")', "auto", 0, "slp"),
        ("check forall x in [0, 9]: exists y in N: x == 2*y", "isl", 1, "isl"),
        ("check empty 1", "enumeration", 3, "enumeration"),
    ],
)
def test_engines_and_statuses(text, engine, status, answered):
    found, results = check_json(text.replace("N + N + N", "star(2 | 3)"), "--engine", engine)
    assert (found, results[-1]["engine"]) == (status, answered)


def test_bad_input_is_found_before_anything_is_solved(tmp_path):
    (tmp_path / "empty.unary").touch()
    (tmp_path / "binary.unary").write_bytes(bytes(range(256)))
    examples = ROOT / "examples"
    advice = {
        tmp_path: "directory",
        tmp_path / "absent.unary": "no such file",
        tmp_path / "empty.unary": "no statements",
        tmp_path / "binary.unary": "not a text file",
        examples / "frobenius.smt2": "udpda solve",
        examples / "homework.jff": 'load M = "homework.jff"',
    }
    done = udpda("check", examples / "coins.unary", *advice)
    assert (done.returncode, done.stdout) == (2, "")
    errors = [line for line in done.stderr.splitlines() if ": error: " in line]
    for line, (path, words) in zip(errors, advice.items(), strict=True):
        assert line.startswith(f"{path}:1:1: error: ")
        assert words in line


@pytest.mark.parametrize(
    "arguments",
    [
        "check - --timeout 0",
        "check - --timeout nan",
        "check - --memory lots",
        "convert - B --to dfa",
        "convert - W --to dfa",
        "generate subset-sum --weights 1,2",
        "generate subset-sum --weights 1,x --target 2",
        "generate and-or 1 or:0,5",
        "coins.unary",
    ],
)
def test_bad_arguments(arguments):
    done = udpda(*arguments.split(), input='let A = 1 let W = "0"')
    assert (done.returncode, done.stdout) == (2, "")
    assert "rror" in done.stderr


def test_refusals_come_within_a_small_memory(tmp_path):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (600 << 20, 600 << 20))

    with open(tmp_path / "huge.unary", "wb") as file:
        file.truncate(1 << 33)
    for file, text in [
        (tmp_path / "huge.unary", ""),
        ("-", "let A = 9^9^9^9"),
        ("-", "let A = " + "(" * 200_000),
    ]:
        done = udpda("check", file, input=text, preexec_fn=cap)
        assert done.returncode == 2
        assert "limit" in done.stderr


@pytest.mark.parametrize(
    ("text", "options", "reason"),
    [
        (ENDLESS, ["--timeout", "1.5"], "timeout after 1.5 s"),
        (HUNGRY, ["--memory", "200M", "--engine", "periodic"], "out of memory"),
    ],
)
def test_a_limit_ends_one_statement_and_the_next_runs(text, options, reason):
    status, (stopped, following) = check_json(text + "check 3 in N + 1", *options)
    assert (status, stopped["verdict"], following["verdict"]) == (3, "unknown", "holds")
    assert reason in stopped["reason"]


def test_cross_check_lists_the_engines_and_reports_a_timeout_as_such():
    text = 'check universal indicator("1", "10")\nshow 2*N | 3\nshow count ~(12223*N + 12224*N + 36674*N)'
    status, results = check_json(text, "--cross-check", "--timeout", "3")
    verdicts = [
        {opinion["engine"]: opinion.get("reason", opinion["verdict"]) for opinion in r["cross_check"]}
        for r in results
    ]
    assert verdicts[0] == {"periodic": "fails", "smt": "fails", "slp": "fails"}
    assert verdicts[1]["periodic"] == verdicts[1]["smt"] == "shown"
    assert (status, verdicts[2]["smt"], results[2]["verdict"]) == (1, "timeout after 3 s", "shown")


def test_explain():
    text = f"""{COINS}check 35 in C
    grammar G {{ S -> a^3 S T | eps; T -> a; S -> U; U -> U }} check 8 in G
    dpda P {{ start p; final q; p, a, $ -> q, X $ }} check empty P
    check 17 in star(3 | 7) check 21 in (1 | 10) * 3"""
    assert [result["evidence"] for result in check_json(text, "--explain")[1]] == [
        [
            "35 is in C, as 15 + 20",
            "  15 is in 6*N + 9*N, as 6 + 9",
            "    6 is in 6*N, as 6",
            "    9 is in 9*N, as 9",
            "  20 is in 20*N, as 20",
        ],
        ["8 is in G", "  2 times: S -> a^3 S T", "  once: S -> eps", "  2 times: T -> a"],
        ["1 is in P", "  start in p with stack $", "  read a to q with stack X $"],
        ["17 is in star({3, 7}), as 3 + 2*7"],
        ["21 is in {1, 10} * 3, as 1 + 2*10"],
    ]


def test_jobs_keep_the_order():
    files = [ROOT / "examples" / f"{name}.unary" for name in ("ticks", "coins", "homework", "counter")]
    in_turn, together = (
        [line.partition("  [")[0] for line in udpda("check", *files, "-j", jobs).stdout.splitlines()[:-1]]
        for jobs in (1, 3)
    )
    assert in_turn == together
    assert len(together) > len(files)


@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL, signal.SIGPIPE])
def test_no_process_outlives_the_command(tmp_path, ending, jobs):
    (tmp_path / "s.unary").write_text("check 1 in 1 + N\n" + ENDLESS)
    arguments = [
        *COMMAND,
        "check",
        tmp_path / "s.unary",
        tmp_path / "s.unary",
        "--jobs",
        jobs,
        "--timeout",
        "600",
    ]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as command:
        assert "holds" in command.stdout.readline()
        workers = psutil.Process(command.pid).children()
        if ending == signal.SIGPIPE:
            command.stdout.close()
        else:
            command.send_signal(ending)
        assert command.wait(60) == (-ending if ending == signal.SIGKILL else 128 + ending)
        assert command.stderr.read() == ""
    assert workers
    assert all(worker.status() == psutil.STATUS_ZOMBIE for worker in psutil.wait_procs(workers, 3)[1])


def test_a_terminal_gets_colour_and_progress(tmp_path):
    (tmp_path / "[b]s.unary").write_text(ENDLESS)
    master, terminal = pty.openpty()
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", "COLUMNS": "200"}
    subprocess.run(
        [*COMMAND, "check", "[b]s.unary", "--timeout", "2"],
        stdout=terminal,
        stderr=terminal,
        cwd=tmp_path,
        env=environment,
    )
    shown = os.read(master, 1 << 16).decode()
    os.close(master)
    os.close(terminal)
    assert " s  [b]s.unary:1: show count" in shown
    assert "\x1b[33m" in shown


def test_convert_and_generate_pipe_into_check():
    spec = udpda("generate", "subset-sum", "--as", "dpda", "--weights", "3,5,9", "--target", "14").stdout
    assert check_json(spec)[0] == 1
    assert (
        check_json(udpda("convert", "-", "A", "--to", "cnf", input=spec).stdout + "show count A")[1][0][
            "value"
        ]
        == "8"
    )
    assert check_json(udpda("generate", "generalized-subset-sum", "--seed", "3").stdout)[0] == 0
    assert check_json(udpda("generate", "and-or", "0", "1", "or:0,1", "and:0,2").stdout)[0] == 0
    refused = udpda("convert", "-", "A", "--to", "dfa", input="let A = 10^12*N")
    assert (refused.returncode, refused.stdout, "1000000000000 states" in refused.stderr) == (3, "", True)


def test_plot_overwrites_nothing_unasked(tmp_path):
    (tmp_path / "p.svg").write_text("mine")
    arguments = "plot", "-", "C", "-o", tmp_path / "p.svg"
    assert (udpda(*arguments, input=COINS).returncode, (tmp_path / "p.svg").read_text()) == (2, "mine")
    assert udpda(*arguments, "--force", input=COINS).returncode == 0
    assert (tmp_path / "p.svg").read_text().startswith("<svg")


def test_a_damaged_or_unwritable_cache_is_no_obstacle(tmp_path):
    (tmp_path / "presburger-udpda").mkdir()
    (tmp_path / "presburger-udpda/parser").write_bytes(b"damaged")
    for home in (tmp_path, tmp_path / "presburger-udpda/parser"):
        done = udpda("check", "-", input="check 1 == 1", env={**os.environ, "XDG_CACHE_HOME": str(home)})
        assert (done.returncode, done.stderr) == (0, "")
