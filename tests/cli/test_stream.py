"""`sinus stream`, and the example of the C API."""

import json
import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="module")
def lines(sinus, tmp_path_factory):
    """100 seconds at 250 Hz, with bigeminy and a run of V beats."""
    path = tmp_path_factory.mktemp("stream") / "demo.csv"
    sinus("simulate", "-o", path, "--fs", 250, "--seconds", 100)
    return [line.split(",")[1] + "\n" for line in path.read_text().splitlines()[1:]]


def events_of(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_a_beat_is_printed_while_the_input_is_still_open(sinus, lines):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(["timeout", "60", sinus.path, "stream", "--fs=250"], **pipes) as process:
        # The last line is left unfinished.
        process.stdin.write("".join(lines[:500]) + "0.0")
        process.stdin.flush()
        first = json.loads(process.stdout.readline())
        process.communicate("1\n")
    assert process.returncode == 0
    assert first.keys() == {"event", "time_s", "reported_s"}
    assert first["event"] == "beat"


def test_the_example_prints_the_events_of_the_command(sinus, lines):
    given = "".join([*lines[:2000], *["NaN\n"] * 500, *lines[2500:]])
    events = events_of(sinus("stream", "--fs", 250, input=given))
    assert [e["kind"] for e in events if e["event"] == "start"] == ["unreadable", "bigeminy", "vt"]
    words = {"beat": "beat", "class": "was {label}", "start": "{kind} starts", "end": "{kind} ends"}
    example = sinus.path.parent / "tests" / "example_stream"
    printed = subprocess.check_output([example], input=given, text=True).splitlines()
    assert [line.split(" ", 1)[1] for line in printed] == [
        words[event["event"]].format(**event) for event in events
    ]
    source = Path(__file__).parents[2] / "examples" / "stream.c"
    assert len(source.read_text().splitlines()) <= 40


def test_the_spelling_of_lines_and_the_flags_of_rules(sinus, lines):
    flags = ["--fs", 250, "--tachycardia", 60, "--sustained", 5]
    plain = sinus("stream", *flags, input="".join([*lines[:3000], "NaN\n"]))
    assert "tachycardia" in plain.stdout
    spelt = "\ufeff" + "".join(f" {line.strip()}\t\r\n" for line in lines[:3000]) + "-nan"
    assert sinus("stream", *flags, input=spelt + "\n\n \n").stdout == plain.stdout
    assert sinus("stream", *flags, input=spelt).stdout == plain.stdout


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ("0.5,0.25", "is not one number or NaN: '0.5,0.25'"),
        ("1e99", "is not one number"),
        ("\x1b[2J", "is not one number"),
        ("", "is empty"),
        ("1\0", "is binary"),
        pytest.param("1 " * 20000, "is too long", id="long"),
    ],
)
def test_a_bad_line_is_named_and_loses_no_event_before_it(sinus, lines, bad, cause):
    good = "".join(lines[:1000])
    done = sinus("stream", "--fs", 250, input=f"{good}{bad}\n{good}", status=1)
    assert f"standard input: line 1001 {cause}" in done.stderr
    assert "\x1b" not in done.stderr
    assert [e["event"] for e in events_of(done)].count("class") == 5


def test_it_needs_a_rate_that_can_be_analysed(sinus):
    assert "needs --fs" in sinus.refusal("stream", input="", status=2)
    assert "outside the 50 to" in sinus.refusal("stream", "--fs", 10, input="")
    assert sinus("stream", "--fs", 250, input="").stdout == ""
