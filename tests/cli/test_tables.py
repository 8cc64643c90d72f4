"""Tables as text, JSON, CSV and pictures, and a case that is an error."""

from xml.etree import ElementTree

from helpers import check_json, udpda

SPEC = "show max(~star({n, 4})) for n in [2, 11] if n in {2, 3, 11}\nshow star({2, n}) for n in {5}\ncheck 1 < 2\n"


def test_text_is_aligned():
    lines = udpda("check", "-", input=SPEC).stdout.splitlines()
    assert lines[1:5] == ["     n     value", "     2  infinite", "     3         5", "    11        29"]


def test_json_and_cross_check():
    status, results = check_json(SPEC, "--cross-check")
    assert status == 0
    assert results[0]["rows"][1:] == [{"at": {"n": "3"}, "value": "5"}, {"at": {"n": "11"}, "value": "29"}]
    assert sum(opinion["verdict"] == "shown" for opinion in results[0]["cross_check"]) >= 2


def test_csv_has_only_the_tables():
    done = udpda("check", "-", "--csv", input=SPEC)
    assert done.stdout == 'n,value\n2,infinite\n3,5\n11,29\n\nn,value\n5,"{0, 2} | 4 + N"\n'
    assert "holds" in done.stderr
    assert udpda("check", "-", "--csv", input="check 1 < 2").returncode == 2


def test_plot():
    assert "--line: 1, 2" in udpda("plot", "-", input=SPEC).stderr
    picture = ElementTree.fromstring(
        udpda("plot", "-", input="show max(~star({n, 4})) for n in [2, 7] if n < 9").stdout
    )
    assert len(picture.findall("{*}circle")) == 3
    assert any("if n < 9" in text for text in picture.itertext())
    assert any("3 without a number" in text for text in picture.itertext())


def test_an_error_in_a_case_is_bad_input():
    done = udpda("check", "-", input="check forall n in [0, 3], x in N: x div (n - 2) <= x")
    assert (done.returncode, done.stderr.splitlines()[0]) == (
        2,
        "<stdin>:1:37: error: division by zero, where n = 2",
    )


def test_a_counterexample_comes_with_the_values_of_its_terms():
    done = udpda("check", "-", input="check forall n in [2, 9]: max(~star({n, n + 1})) < 2*n")
    assert "n = 4 is a counterexample, where max(~star({n, n + 1})) = 11, 2*n = 8" in done.stdout
