"""The README's first command."""
import json
import subprocess

from clients import assert_serves_demo, plc_names
from processes import ROOT, wait_until


def check_dev_run(folder, check, *words):
    ready = folder / "ready.json"
    command = [ROOT / "dev", "run", *words, "--port=0", "--http-port=0", f"--ready-file={ready.name}"]
    with subprocess.Popen(command, cwd=folder) as server:
        try:
            wait_until(lambda: ready.exists() or server.poll() is not None, "the ready file")
            check(json.loads(ready.read_text()))
        finally:
            server.terminate()
    assert server.returncode == 0


def test_dev_run_serves_the_demo(tmp_path):
    check_dev_run(tmp_path, lambda ready: assert_serves_demo(ready["plcs"][0]["port"], ready["http_port"]))


def test_dev_run_finds_a_scenario_from_the_callers_folder(tmp_path):
    def check(ready):
        assert plc_names(ready["http_port"]) == ["mine"]

    (tmp_path / "plant.yaml").write_text("{version: 1, plcs: [{name: mine, profile: generic}]}")
    check_dev_run(tmp_path, check, "plant.yaml")
