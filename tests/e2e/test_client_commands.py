"""`coilsim read`, `write`, `watch` and `test`."""
import json
import os
import pty
import subprocess
from xml.etree import ElementTree

import pytest

from simulator import PROGRAM, generic, run
from wire import PATIENCE


@pytest.fixture
def command(demo):
    return lambda *words, **keys: run(*words, "--target", demo.target, "--timeout", "60s", **keys)


def test_read_by_device_tag_and_display(command):
    assert [line.split() for line in command("read", "D100", "--count", 3).stdout.splitlines()] == [
        ["D100", "1234", "04D2H"], ["D101", "31", "001FH"], ["D102", "65531", "FFFBH", "-5"]]
    assert command("read", "speed").stdout.split() == ["speed", "12.5"]
    assert json.loads(command("read", "D10", "--as", "float32", "--json").stdout)["value"] == 12.5
    assert json.loads(command("read", "D0", "--unit", 4, "--as", "int16", "--json").stdout)["value"] == -12345
    assert len(command("read", "R0-R999").stdout.splitlines()) == 1000
    command("write", "M100", 1)
    assert command("read", "banner").stdout == 'banner  "WELCOME "\n'


@pytest.mark.parametrize("words, registers", [
    (["D0", 1, -2, "0x1F"], [1, 65534, 31]),
    (["D0", -1.5, "--as", "float32"], [0, 0xBFC0, 0]),
    (["D0", 100000, "--as", "int32", "--order", "high-first"], [1, 34464, 0]),
    (["D0", "abc", "--as", "text"], [0x6261, 0x63, 0]),
    (["D1.2", "on"], [0, 4, 0]),
])
def test_write(demo, command, words, registers):
    command("write", *words)
    assert demo.pymodbus().read_holding_registers(6000, 3, slave=1).registers == registers


def test_a_bad_value_writes_nothing(demo, command):
    assert "65535" in command("write", "D0", 1, 70000, status=1).stderr
    assert demo.journal() == []


def test_failures_are_explained_in_words(demo, command):
    assert "No PLC answers to that unit id" in command("read", "R0", "--unit", 9, status=1).stderr
    assert "illegal data address" in command("read", "HR4200", "--profile", "generic", status=1).stderr
    demo.add_fault("drop")
    assert "timed out" in run("read", "R0", "--target", demo.target, "--timeout", "200ms", status=1).stderr
    demo.stop()
    assert "refused" in command("read", "R0", status=1).stderr


def test_watch_prints_a_line_for_each_change_in_a_pipe(demo, command):
    words = [PROGRAM, "watch", "banner", "--target", demo.target, "--times", "2", "--timeout", "60s"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as watch:
        assert watch.stdout.readline() == 'banner  "        "\n'
        command("write", "M100", 1)
        assert watch.stdout.read() == 'banner  "WELCOME "\n'
    assert watch.returncode == 0


def test_watch_draws_segments_in_a_terminal(demo, command):
    command("write", "M110", 1)
    screen, terminal = pty.openpty()
    subprocess.run([PROGRAM, "watch", "number", "--target", demo.target, "--times", "1", "--timeout", "60s"],
                   stdout=terminal, env={**os.environ, "TERM": "xterm"}, timeout=PATIENCE, check=True)
    drawn = os.read(screen, 4096).decode()
    for line in ["       ---   ---        ",
                 "    | |   |     | |   | ",
                 "             ---   ---  ",
                 "    | |   | |         | "]:
        assert line in drawn


TESTED = """\
version: 1
plcs:
  - {name: plc, profile: generic, program: [{when: CO0, after: 20ms, do: INCP HR0}]}
tests:
  - name: counts
    steps: [{write: {CO0: 1}, advance: 20ms, expect: {HR0: 1}}]
  - name: starts <afresh> & "fails"
    steps:
      - expect: {HR0: 0, CO0: 0}
      - expect: {HR0: 255}
"""


def test_a_failure_shows_the_step_device_and_both_values_and_goes_to_junit(file_of, tmp_path):
    output = run("test", file_of(TESTED), "--junit", tmp_path / "report.xml", status=1).stdout
    assert "plant.yaml:10:9: step 2: HR0: expected 00FFH (255), got 0000H (0)" in output
    assert output.endswith("1 passed, 1 failed\n")
    cases = ElementTree.parse(tmp_path / "report.xml").findall(".//testcase")
    assert [(case.get("name"), len(case)) for case in cases] == [("counts", 0), ('starts <afresh> & "fails"', 1)]


def test_a_scenario_without_tests_does_not_pass(file_of):
    assert "no `tests`" in run("test", file_of(json.dumps(generic())), status=1).stdout


def test_a_target_is_warned_of_tested_and_left_as_it_started(demo, command):
    done = command("test", "demo")
    assert "WILL WRITE" in done.stderr and "0 failed" in done.stdout
    assert demo.journal("writes=true")
    assert demo.devices("M100", 21, plc="panel") == [0] * 21


def test_a_target_that_behaves_otherwise_fails(plain, file_of):
    assert "HR0: expected 0001H (1), got 0000H (0)" in run(
        "test", file_of(TESTED), "--target", plain.target, status=1).stdout
