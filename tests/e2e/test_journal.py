import json

from simulator import generic
from wire import frame


def test_an_entry_says_who_did_what(demo):
    demo.pymodbus().write_registers(6100, [1, 2], slave=1)
    [entry] = demo.journal()
    assert entry.items() >= {"plc": "panel", "function": 16, "address": 6100, "count": 2, "device": "D100",
                             "values": [1, 2], "exception": None, "applied": True}.items()


def test_filters(demo):
    client = demo.pymodbus()
    client.write_coils(2000, [True, False, True], slave=1)
    client.read_holding_registers(6009, 2, slave=1)
    client.write_register(0, 1, slave=2)
    client.read_holding_registers(4168, 1, slave=1)
    for query, sequence in [
            ("", [1, 2, 3, 4]), ("plc=fx", [3]), ("function=3", [2, 4]), ("device=M2", [1]), ("device=M3", []),
            ("device=speed", [2]), ("writes=true", [1, 3]), ("writes=false&exceptions=false", [2]),
            ("exceptions=true", [4]), ("after=2", [3, 4]), ("limit=1", [4])]:
        assert [entry["seq"] for entry in demo.journal(query)] == sequence, query
    assert demo.journal("function=15")[0]["values"] == [1, 0, 1]
    assert demo.api("DELETE", "/journal")["cleared_seq"] == 4
    assert demo.journal() == []


def test_a_hole_is_explained_in_the_journal_and_the_log(demo):
    demo.pymodbus().read_holding_registers(4167, 2, slave=1)
    for text in demo.journal()[0]["cause"], demo.log():
        for part in "R4167 at 4167", "R5000 at 5000", "one-based", "unmapped: zero":
            assert part in text


def waiting_for(server, query):
    waiter = server.wire(server.ready["http_port"])
    waiter.send(f"GET /api/v1/journal?{query}&wait=60s HTTP/1.0\r\n\r\n".encode())
    assert server.journal() == []
    return lambda: json.loads(waiter.receive(1 << 20).split(b"\r\n\r\n")[1])


def test_wait_blocks_until_a_matching_request(plain):
    answer = waiting_for(plain, "writes=true&device=HR5")
    client = plain.pymodbus()
    client.read_holding_registers(5)
    client.write_register(4, 1)
    client.write_register(5, 2)
    assert [entry["values"] for entry in answer()["entries"]] == [[2]]


def test_wait_ends_empty_at_its_time_out_or_when_the_scenario_goes(plain):
    assert plain.journal("wait=20ms") == []
    answer = waiting_for(plain, "device=HR5")
    plain.api("PUT", "/scenario", generic())
    assert answer()["entries"] == []


def test_polling_does_not_push_the_writes_out(plain):
    client = plain.wire()
    client.check("06 0000 0007", "06 0000 0007")
    client.send(frame("04 0000 0001") * 3000)
    client.expect(frame("04 02 0000") * 3000)
    answer = plain.api("GET", "/journal?writes=true")
    assert (len(answer["entries"]), answer["dropped"], answer["dropped_writes"]) == (1, 2000, 0)
