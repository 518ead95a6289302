"""Talking to a served plant from this machine, with clients that are not coilsim's own."""
import json
import socket
import urllib.request

from processes import run

WITHOUT_PROXY = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def free_ports(count):
    listeners = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [listener.getsockname()[1] for listener in listeners]
    for listener in listeners:
        listener.close()
    return ports


def get(port, path):
    with WITHOUT_PROXY.open(f"http://127.0.0.1:{port}{path}", timeout=10) as response:
        return response.read().decode()


def plc_names(http_port):
    answer = json.loads(get(http_port, "/api/v1/plcs"))
    return [plc["name"] for plc in answer["plcs"]]


def assert_serves_demo(modbus_port, http_port):
    """Sets M100 over Modbus, and sees TDSP fill the banner."""
    def banner():
        return json.loads(get(http_port, "/api/v1/plcs/panel/displays/banner"))["text"]

    assert banner().strip() == ""
    run("mbpoll", "-1", "-0", "-o", 10, "-p", modbus_port, "-t", 0, "-r", 2100, "127.0.0.1", 1)
    assert banner() == "WELCOME "
