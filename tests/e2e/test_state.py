import json
import random
import resource

import pytest

from simulator import generic, run, wait_for
from wire import frame

COUNTING = generic(memory={"HR9": 9}, program=[{"when": "CO0", "do": "INCP HR0"}])
# Version 1, as docs/state.md gives it. Every later release must open this.
VERSION_1 = {"format": "coilsim-state", "version": 1,
             "plcs": {"plc": {"profile": "generic", "devices": {"CO0": [1], "HR0": [1, 65535]}}}}


def saved_devices(path):
    return json.loads(path.read_text())["plcs"]["plc"]["devices"] if path.exists() else {}


def test_snapshot_and_restore(serve):
    server = serve(COUNTING)
    client = server.pymodbus()
    client.write_registers(1, [65535] + [0] * 8)
    client.write_coil(0, True)
    assert server.api("GET", "/state") == VERSION_1
    server.api("POST", "/reset")
    server.api("PUT", "/state", VERSION_1)
    assert client.read_holding_registers(0, 10).registers == [1, 65535] + [0] * 8


def test_a_stored_state_of_version_1_opens_and_fires_no_pulse_again(serve, file_of):
    server = serve(COUNTING, "--state", file_of(json.dumps(VERSION_1), "state.json"))
    assert server.api("GET", "/state") == VERSION_1
    wait_for(lambda: "the memory comes from" in server.log())


def test_every_profile_survives_a_clean_stop(serve, tmp_path):
    first = serve("demo", "--state", tmp_path / "state.json")
    for plc, device in [("panel", "C200"), ("fx", "K4Y0"), ("wecon", "LC3"), ("delta", "X1"), ("idec", "TP9")]:
        first.api("PUT", f"/plcs/{plc}/devices/{device}", {"values": [0x8001]})
    before = first.api("GET", "/state")
    first.stop()
    assert serve("demo", "--state", tmp_path / "state.json").api("GET", "/state") == before


def test_a_running_delay_goes_on_where_it_was(serve, tmp_path):
    options = [generic(program=[{"when": "CO0", "after": "1s", "do": "INCP HR0"}]),
               "--clock", "manual", "--state", tmp_path / "state.json"]
    first = serve(*options)
    first.pymodbus().write_coil(0, True)
    first.advance(600)
    first.stop()
    second = serve(*options)
    second.advance(399)
    assert second.devices("HR0") == [0]
    second.advance(1)
    assert second.devices("HR0") == [1]


def test_kill_9_during_writes_always_restarts_from_a_whole_file(serve, tmp_path):
    path = tmp_path / "state.json"
    temporary = tmp_path / "state.json.tmp"
    chance = random.Random(1)
    value = saved = 0
    for _ in range(15):
        server = serve(generic(memory={"IR0-IR65535": 1}), "--state", path)
        registers = set(server.devices("HR0", 100))
        assert len(registers) == 1 and saved <= registers.pop() <= value
        client = server.wire()
        started = path.stat().st_mtime_ns if path.exists() else 0
        # Half the kills come in the middle of a save, and half just after one.
        mid_save = chance.random() < 0.5
        temporary.unlink(missing_ok=True)
        while not (mid_save and temporary.exists()) and (not path.exists() or path.stat().st_mtime_ns == started):
            value = min(value + 1, 65535)
            client.send(frame("10 0000 0064 C8" + f"{value:04X}" * 100))
            client.expect(frame("10 0000 0064"))
        server.kill()
        saved = saved_devices(path).get("HR0", [0])[0]
    assert saved > 0


@pytest.mark.parametrize("old, new, message", [
    ("}}}}", "}}", "not valid JSON"),
    ('"version": 1', '"version": 2', "Upgrade coilsim"),
    ('"generic"', '"fatek-fbs"', "saved as profile"),
    ('"plc"', '"other"', '"other"'),
    ("65535", "65536", "does not fit"),
    ("HR0", "HR65535", "HR65535"),
    ("coilsim-state", "other", "not a coilsim state"),
])
def test_a_bad_file_is_refused_by_name_and_left_untouched(file_of, old, new, message):
    text = json.dumps(VERSION_1).replace(old, new)
    path = file_of(text, "state.json")
    error = run("serve", file_of(json.dumps(COUNTING)), "--port", 0, "--no-http", "--state", path, status=1).stderr
    assert str(path) in error and message in error
    assert path.read_text() == text


def test_a_full_disk_is_logged_and_serving_and_saving_go_on(serve, tmp_path):
    path = tmp_path / "state.json"
    server = serve(COUNTING, "--state", path)
    wait_for(path.exists)
    limits = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (8192, limits[1]))
    server.api("PUT", "/plcs/plc/devices/IR0", {"values": [1] * 9000})
    wait_for(lambda: "cannot write" in server.log())
    server.wire().check_served()
    assert saved_devices(path) == {"HR9": [9]}
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, limits)
    wait_for(lambda: "IR0" in saved_devices(path))
