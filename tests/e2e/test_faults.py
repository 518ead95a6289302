"""Each fault: the bytes on the wire, and what pymodbus makes of them."""
import socket
import time

import pytest

from simulator import generic, run
from wire import frame

WRITE = "06 0000 0007"
READ = "03 0000 0001"


def test_a_delay_holds_its_own_connection_alone(plain):
    plain.add_fault("delay", ms=600_000, function=6)
    held = plain.wire()
    held.send(frame(WRITE))
    plain.journal("wait=60s")
    assert plain.pymodbus().read_holding_registers(0).registers == [7]
    held.socket.setblocking(False)
    with pytest.raises(BlockingIOError):
        held.receive(1)


def test_delayed_replies_come_no_sooner_and_in_order(plain):
    plain.add_fault("delay", ms=60, jitter=20, function=6)
    started = time.monotonic()
    assert plain.pymodbus().write_register(0, 7).value == 7
    assert time.monotonic() - started >= 0.04
    client = plain.wire()
    client.send(frame(READ, 1) + frame(WRITE, 2) + frame(READ, 3))
    client.expect(frame("03 02 0007", 1) + frame(WRITE, 2) + frame("03 02 0007", 3))


@pytest.mark.parametrize("when, value", [("before", 0), ("after", 7)])
def test_drop(plain, when, value):
    plain.add_fault("drop", when=when, function=6)
    assert plain.pymodbus(timeout=1).write_register(0, 7).isError()
    client = plain.wire()
    client.send(frame(WRITE))
    client.check(READ, f"03 02 {value:04X}")
    assert {(entry["fault"], entry["applied"]) for entry in plain.journal("writes=true")} == {("drop", value > 0)}


def test_an_exception_fires_its_times_and_writes_nothing(plain):
    plain.add_fault("exception", code=6, times=2)
    client = plain.pymodbus()
    assert [client.write_register(0, 7).exception_code for _ in range(2)] == [6, 6]
    assert client.read_holding_registers(0).registers == [0]
    assert plain.api("GET", "/faults") == {"faults": []}


@pytest.mark.parametrize("when, value", [("before", 0), ("after", 7)])
def test_close_and_reset(plain, when, value):
    plain.add_fault("close", when=when, function=6, times=1)
    closed = plain.wire()
    closed.send(frame("01 0000 0001") + frame(WRITE) + frame(READ))
    assert closed.receive(100) == frame("01 01 00")
    assert plain.devices("HR0") == [value]

    plain.add_fault("reset", when=when, times=1)
    reset = plain.wire()
    reset.send(frame("06 0001 0007"))
    with pytest.raises(ConnectionResetError):
        reset.receive(1)
    assert plain.devices("HR1") == [value]


@pytest.mark.parametrize("kind, keys, reply", [
    ("truncate", {}, "0001 0000 0005 01 03 02 00"),
    ("truncate", {"byte": 3}, "0001 00"),
    ("corrupt", {}, "0001 0000 0005 01 03 02 00FF"),
    ("corrupt", {"byte": 7}, "0001 0000 0005 01 FC 02 0000"),
    ("wrong-transaction", {}, "8001 0000 0005 01 03 02 0000"),
    ("dribble", {"ms": 1}, "0001 0000 0005 01 03 02 0000"),
])
def test_a_distorted_reply_is_followed_by_a_whole_one(plain, kind, keys, reply):
    plain.add_fault(kind, times=1, **keys)
    client = plain.wire()
    client.send(frame(READ, 1) + frame(READ, 2))
    client.expect(bytes.fromhex(reply) + frame("03 02 0000", 2))


def test_a_dribble_comes_a_byte_at_a_time(plain):
    plain.add_fault("dribble", ms=600_000, times=1)
    client = plain.wire()
    client.send(frame(READ))
    client.socket.recv(1, socket.MSG_PEEK)
    plain.wire().check_served()
    assert len(client.socket.recv(100)) == 1


def test_offline_closes_and_refuses_until_it_is_lifted(plain):
    connected = plain.wire()
    connected.check_served()
    fault = plain.add_fault("offline")
    assert connected.is_closed()
    with pytest.raises(ConnectionRefusedError):
        plain.wire()
    with pytest.raises(OSError, match="in use"):
        socket.create_server(("127.0.0.1", plain.port))
    plain.api("DELETE", f"/faults/{fault}")
    assert plain.pymodbus().read_holding_registers(0).registers == [0]


def test_one_offline_unit_leaves_the_others_of_its_port(demo):
    to_panel, to_fx = demo.wire(), demo.wire()
    to_panel.check_served(unit=1)
    to_fx.check_served(unit=2)
    demo.add_fault("offline", plc="fx")
    assert to_fx.is_closed()
    to_panel.check_served(unit=1)
    to_panel.send(frame(READ, unit=2))
    assert to_panel.is_closed()


def test_freeze_shows_stale_values_of_its_devices_while_the_plc_goes_on(plain):
    client = plain.pymodbus()
    client.write_registers(0, [1, 1])
    plain.add_fault("freeze", device="HR1")
    client.write_registers(0, [2, 2])
    assert client.read_holding_registers(0, 2).registers == [2, 1]
    assert plain.devices("HR0", 2) == [2, 2]
    plain.api("DELETE", "/faults")
    assert client.read_holding_registers(0, 2).registers == [2, 2]


def test_a_fault_touches_only_what_it_matches(demo):
    demo.add_fault("exception", plc="fx", function=[3, 6], device="D10-D11")
    client = demo.pymodbus()
    assert client.read_holding_registers(9, 2, slave=2).isError()
    assert client.write_register(11, 0, slave=2).isError()
    assert not client.read_holding_registers(12, 1, slave=2).isError()
    assert not client.read_input_registers(10, 1, slave=2).isError()
    assert not client.read_holding_registers(10, 1, slave=4).isError()
    assert demo.api("GET", "/faults")["faults"][0]["fired"] == 2


def test_probability_repeats_under_a_seed(serve):
    def failures(seed):
        client = serve(generic({"faults": [{"kind": "exception", "probability": 0.3}]}), "--seed", seed).pymodbus()
        return [client.read_holding_registers(0).isError() for _ in range(300)]

    first = failures(1)
    assert first == failures(1) != failures(2)
    assert 60 < sum(first) < 120


@pytest.mark.parametrize("kind", ["close", "reset", "truncate", "corrupt", "wrong-transaction"])
def test_libmodbus_notices_and_the_next_client_is_served(plain, kind):
    plain.add_fault(kind, times=1, **({"byte": 7} if kind == "corrupt" else {}))
    read = ["read", "HR0", "--profile", "generic", "--target", plain.target]
    assert "cannot read" in run(*read, status=1).stderr
    assert run(*read, "--timeout", "60s").stdout.split()[:2] == ["HR0", "0"]
