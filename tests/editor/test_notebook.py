"""The `%%unary` magic, in a real kernel."""

from collections import defaultdict

import pytest
from helpers import ENDLESS
from jupyter_client.manager import start_new_kernel


@pytest.fixture(scope="module")
def run():
    manager, client = start_new_kernel(startup_timeout=120)

    def run(code):
        output = defaultdict(str)

        def collect(message):
            content = message["content"]
            if message["msg_type"] == "stream":
                output[content["name"]] += content["text"]
            for kind, data in content.get("data", {}).items():
                output[kind] += data

        output["status"] = client.execute_interactive(
            code, output_hook=collect, timeout=120, stop_on_error=False
        )["content"]["status"]
        return output

    assert run("%load_ext presburger_udpda")["status"] == "ok"
    yield run
    client.stop_channels()
    manager.shutdown_kernel()


def test_names_go_both_ways_and_sets_are_drawn(run):
    run(
        "import numpy; from presburger_udpda import N, variables\nSix, nine, (x, y) = 6 * N, numpy.int64(9), variables('x y')"
    )
    for coin, largest in ((20, 43), (7, 17)):  # a cell can be run again
        output = run(
            f"%%unary\nlet Coins = Six + nine*N + {coin}*N\nshow max ~Coins\ncheck forall x in Coins: x != 1"
        )
        assert output["stdout"].startswith(f"3: shown: max ~Coins is {largest}\n4: holds")
        assert output["image/svg+xml"].count("<svg") == 1 and "Coins:" in output["image/svg+xml"]
        assert run("(~Coins).max()")["text/plain"] == str(largest)


def test_abbreviations_outlive_their_cell(run):
    run("%%unary\nlet step = 2\nlet up(x) = x + step  # one step\nlet twice(x) =\n  up(up(x))")
    assert "is 5" in run("%%unary\nshow min twice(1)")["stdout"]
    run("step = 10")
    assert "is 21" in run("%%unary\nshow min twice(1)")["stdout"]


def test_a_grammar_keeps_its_words_between_cells(run):
    run('%%unary --no-draw\ngrammar Sum { E -> T ("+" T)*; T -> "x" }')
    assert "x+x" in run("%%unary\ncheck exists w in words(Sum): length(w) == 3 and 1 in Sum.T")["stdout"]


def test_blocks_with_parameters_and_sets_of_words_outlive_their_cell(run):
    run(
        "%%unary\ngrammar Trees(k)\n{\n  T -> L  # leaf\n  | a^k (T\n T)\n  L -> a\n}\nlet B = numerals([0, 9])"
    )
    output = run(
        "%%unary\nshow min Trees(k) \\ {1} for k in [1, 2]\nshow count B\nshow 6 div k for k in [0, 1]"
    )
    assert "k  value\n    1      3\n    2      4\n3: shown: count B is 10" in output["stdout"]
    assert "<cell>:4:8: error: division by zero, where k = 0" in output["stderr"]


def test_errors_have_their_line_and_define_nothing(run):
    output = run("%%unary\nlet Fresh = 1\nshow Missing\nshow (")
    assert output["status"] == "error"
    assert "<cell>:3:6: error" in output["stderr"] and "<cell>:4:" in output["stderr"]
    assert run("'Fresh' in dir()")["text/plain"] == "False"


def test_flags_and_warnings(run):
    output = run(f"%%unary --timeout 0.5 --no-draw\nlet A = N * 2\n{ENDLESS}")
    assert "timeout after 0.5 s" in output["stdout"] and "<cell>:2:11: warning" in output["stderr"]
    assert "image/svg+xml" not in output
    assert "the engine is one of" in run("%%unary --engine none\nshow 1")["stderr"]
