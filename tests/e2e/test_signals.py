"""Signals and delays. Under a manual clock they are exact."""
import json

import pytest

from simulator import generic, run, wait_for


def samples(server, count, milliseconds):
    client = server.pymodbus()
    values = []
    for _ in range(count):
        values += client.read_input_registers(0).registers
        server.advance(milliseconds)
    return values


def with_signal(**keys):
    return generic(signals=[{"to": "IR0", **keys}])


@pytest.mark.parametrize("keys, values", [
    ({"kind": "sine", "max": 100}, [50, 100, 50, 0, 50]),
    ({"kind": "ramp", "min": 20, "max": 100}, [20, 40, 60, 80, 20]),
    ({"kind": "square", "min": -1, "max": 9, "duty": 0.25}, [9, 65535, 65535, 65535, 9]),
    ({"kind": "counter", "max": 6, "step": 2, "period": "250ms"}, [0, 2, 4, 6, 0]),
])
def test_shapes(serve, keys, values):
    assert samples(serve(with_signal(**keys), "--clock", "manual"), 5, 250) == values


def test_a_random_walk_repeats_under_a_seed_and_keeps_its_range(serve):
    def walk(seed):
        scenario = with_signal(kind="random-walk", min=10, max=30, step=8)
        return samples(serve(scenario, "--clock", "manual", "--seed", seed), 20, 1000)

    first = walk(1)
    assert first == walk(1) != walk(2)
    assert 10 <= min(first) < max(first) <= 30


@pytest.mark.parametrize("content, keys", [
    ("0,1\n1,20\n3,300\n", {}),
    ("Logger export\r\n\r\nTime (ms);Other;Level\r\n0;9;1,0\r\n1000;9;20,0\r\n3000;9;300,0\r\n".encode("utf-16"),
     {"column": "level"}),
    ("when\tlevel\n2026-01-31 23:59:59\t1\n2026-02-01 00:00:00\t20\n2026-02-01 00:00:02\t300\n", {}),
    ("time (us),value\n0,1\n1000000,20\n3000000,300\n", {}),
    ("tag,time,value\nlevel,0,1\nlevel,1,20\nlevel,3,300\n", {"column": "value"}),
    ("Level,Time\n1,0\n20,1\n# a pause\n300,3\n", {}),
    ("Date;Time;40001\n31.01.2026;10:00:00;1\n31.01.2026;10:00:01;20\n31.01.2026;10:00:03;300\n", {}),
])
def test_a_replay_holds_each_value_until_the_next(serve, file_of, content, keys):
    scenario = with_signal(kind="replay", file=str(file_of(content, "log.csv")), **keys)
    assert samples(serve(scenario, "--clock", "manual"), 5, 1000) == [1, 20, 20, 300, 300]


@pytest.mark.parametrize("content, message", [
    ("time,value\n0,1\n2,high\n", '3:2: "high" is not a number'),
    ("time,value\n2,1\n1,3\n", "3:1: the time"),
    ("time,value\nn/a,1\n1,3\n", '2:1: "n/a" is not a time'),
    ("time,value\n#N/A,1\n1,3\n", '2:1: "#N/A" is not a time'),
    ("time,value\n,1\n1,3\n", '2:1: "" is not a time'),
    ("time,value\n46053.41667,1\n", "2:1: the first time"),
    ("time,value\n0,1,5\n", "2:1: the row has more cells"),
])
def test_a_bad_recording_is_refused_by_row_and_column(file_of, content, message):
    file_of(content, "log.csv")
    scenario = file_of(json.dumps(with_signal(kind="replay", file="log.csv")))
    assert "log.csv:" + message in run("check", scenario, status=1).stderr


DELAYED = generic(program=[{"when": "CO0", "after": "500ms", "do": "INCP HR0"}])


def test_after_is_exact(serve):
    server = serve(DELAYED, "--clock", "manual")
    server.pymodbus().write_coil(0, True)
    server.advance(499)
    assert server.devices("HR0") == [0]
    server.advance(1)
    assert server.devices("HR0") == [1]


def test_the_real_clock_runs_by_itself(serve):
    server = serve(DELAYED)
    server.pymodbus().write_coil(0, True)
    wait_for(lambda: server.devices("HR0") == [1])
    assert server.api("GET", "/clock")["now_ms"] >= 500


@pytest.mark.parametrize("keys, hours", [
    ({"signals": [{"to": "IR0", "kind": "ramp", "max": 9}]}, 8000),
    ({"scan": "1h", "signals": [{"to": "IR0", "kind": "random-walk", "max": 9, "period": "1ms"}]}, 8000),
    ({"profile": "fatek-fbs", "program": [{"do": ["INC D0"] + ["ASCII R0 511 R1000"] * 63}]}, 1),
])
def test_an_advance_that_would_stall_the_server_is_refused(serve, keys, hours):
    server = serve(generic(**keys), "--clock", "manual")
    assert "at most" in server.api("POST", "/clock", {"advance_ms": hours * 3_600_000}, 400)["error"]
    assert server.api("GET", "/clock")["now_ms"] == 0


def test_time_that_a_plc_sleeps_through_is_free_to_advance(serve):
    server = serve(generic(program=[{"after": "300d", "do": "MOV 7 HR0"}]), "--clock", "manual")
    server.advance(1000)
    server.advance(300 * 86_400_000 - 1001)
    assert server.devices("HR0") == [0]
    server.advance(1)
    assert server.devices("HR0") == [7]


def test_hours_are_not_taken_for_hexadecimal_milliseconds(serve):
    server = serve(generic(), "--clock", "manual")
    assert "advance_ms" in server.api("POST", "/clock", {"advance_ms": "2h"}, 400)["error"]
