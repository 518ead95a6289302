"""Starting and stopping."""
import json
import os
import signal
import socket
import subprocess

import pytest

from simulator import generic, run, wait_for
from wire import PATIENCE


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_it_cleanly_whatever_is_in_flight(plain, number):
    plain.wire().send(b"\x00")
    plain.wire(plain.ready["http_port"]).send(b"GET /api/v1/journal?wait=60s HTTP/1.0\r\n\r\n")
    plain.connections()
    plain.process.send_signal(number)
    assert plain.process.wait(PATIENCE) == 0
    assert not plain.ready_file.exists()


def test_the_command_that_it_suggests_works_and_the_log_shows_the_job(demo):
    [command] = [line for line in demo.log().splitlines() if "mbpoll" in line]
    subprocess.run(command.split(), check=True, timeout=PATIENCE)
    wait_for(lambda: 'panel: banner shows "WELCOME "' in demo.log())
    assert "panel: M100 runs TDSP 0 R5000 2 8 R3904 0" in demo.log()


def test_the_log_is_rate_limited(demo):
    client = demo.pymodbus()
    for _ in range(2000):
        client.write_coil(2120, True, slave=1)
    assert demo.devices("R1", plc="panel") == [2000]
    assert demo.log().count("M120 runs") < 1000


def test_flags_are_environment_variables_too_and_a_flag_wins(serve):
    server = serve(generic(), env={"COILSIM_CLOCK": "manual", "COILSIM_HTTP_PORT": "none"})
    assert server.api("GET", "/clock")["clock"] == "manual"
    assert serve(generic(), env={"COILSIM_NO_HTTP": "1"}).ready["http_port"] is None
    assert "COILSIM_SEED" in run("serve", status=2, env={**os.environ, "COILSIM_SEED": "x"}).stderr


def test_a_taken_port_gets_its_cause_and_remedy(file_of):
    with socket.create_server(("127.0.0.1", 0)) as holder:
        port = holder.getsockname()[1]
        for words, setting in [(["--port", port, "--no-http"], "--port"),
                               (["--port", 0, "--http-port", port], "--http-port"),
                               ([file_of(json.dumps(generic(port=port))), "--no-http"], "scenario's `port`")]:
            error = run("serve", *words, status=1).stderr
            assert f"127.0.0.1:{port}" in error and "already in use" in error and setting in error


@pytest.mark.parametrize("words, message", [
    ([], "Usage"), (["sevre"], "Did you mean serve?"), (["serve", "--prot", "1"], "--prot"),
    (["serve", "--port", "70000"], "0 to 65535"), (["serve", "--bind", "here"], "IP address"),
    (["serve", "--clock", "fast"], "manual"), (["check"], "SCENARIO"), (["map", "a", "b"], "too many"),
    (["list", "things"], "profiles"), (["read", "D0", "--target", "5020"], "HOST:PORT"),
])
def test_wrong_usage_is_status_2(words, message):
    done = run(*words, status=2)
    assert message in done.stderr and done.stdout == ""


def test_list_and_show(file_of):
    for line in run("list", "scenarios").stdout.splitlines():
        assert "ok" in run("check", file_of(run("show", line.split()[0]).stdout)).stdout
    for line in run("list", "profiles").stdout.splitlines():
        assert "Modbus map" in run("show", line.split()[0]).stdout
    assert "HTOB" in run("list", "instructions", "idec-fc4a").stdout
    assert "fatek-fbs: TDSP" in run("show", "fun84").stdout
    assert "coilsim list" in run("show", "nothing", status=1).stderr
