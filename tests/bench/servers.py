"""Starts the servers under test, each on one core, and reads what they use."""
import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

SERVER_CORE, LOAD_CORE = sorted(os.sched_getaffinity(0))[-2:]


def pinned(core, words, **options):
    return subprocess.Popen(["taskset", "-c", str(core), *map(str, words)], text=True, **options)


class Running:
    def __init__(self, pid, port, ready_seconds):
        self.pid, self.port, self.ready_seconds = pid, port, ready_seconds

    def cpu_seconds(self):
        return int(Path(f"/proc/{self.pid}/schedstat").read_text().split()[0]) / 1e9

    def resident_megabytes(self):
        return int(Path(f"/proc/{self.pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


@contextmanager
def running(words, port_in):
    """`port_in` reads the server's output up to its port."""
    started = time.perf_counter()
    with pinned(SERVER_CORE, words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        try:
            port = port_in(process.stdout)
            yield Running(process.pid, port, time.perf_counter() - started)
        finally:
            process.terminate()


@contextmanager
def coilsim(build, plc=None, *options):
    """The demo, or a Fatek PLC with these keys. Only its ports differ from the default settings."""
    def port_in(output):
        return json.loads(next(line for line in output if line.startswith("{")))["plcs"][0]["port"]

    with tempfile.NamedTemporaryFile("w", suffix=".yaml") as file:
        json.dump({"version": 1, "plcs": [{"name": "plc", "profile": "fatek-fbs", **(plc or {})}]}, file)
        file.flush()
        with running([build / "coilsim", "serve", file.name if plc else "demo", "--port", 0, "--http-port", 0,
                      "--ready-file", "/dev/stdout", *options], port_in) as server:
            yield server


def peer(build, name):
    script = [sys.executable, Path(__file__).with_name("pymodbus_server.py")]
    return running(script if name == "pymodbus" else [build / f"bench_{name}_server"],
                   lambda output: int(output.readline()))
