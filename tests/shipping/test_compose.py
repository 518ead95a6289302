"""docker/compose.yaml as it is, run by Docker Compose through podman's Docker API."""
import os
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from clients import assert_serves_demo, free_ports
from containers import PODMAN, Container, podman, unique_name
from processes import ROOT, attempt, wait_until


class Project:
    def __init__(self, engine):
        self.name = unique_name()
        self.modbus_port, self.http_port = free_ports(2)
        self.environment = {"PATH": os.environ["PATH"], "DOCKER_HOST": engine,
                            "MODBUS_PORT": str(self.modbus_port), "HTTP_PORT": str(self.http_port)}

    def compose(self, *arguments):
        return attempt("/usr/bin/docker-compose", "--project-name", self.name,
                       "--file", ROOT / "docker/compose.yaml", *arguments, env=self.environment, timeout=120)

    def running(self, service):
        found = podman("ps", "--quiet", "--filter=status=running",
                       f"--filter=label=com.docker.compose.project={self.name}",
                       f"--filter=label=com.docker.compose.service={service}")
        return Container(found) if found else None

    def with_health_checks(self, *arguments):
        """Runs a Compose command, and meanwhile the health checks that Docker's engine would."""
        with ThreadPoolExecutor() as pool:
            command = pool.submit(self.compose, *arguments)
            wait_until(lambda: command.done() or ((server := self.running("coilsim"))
                                                  and server.passes_health_check()), "a healthy simulator")
            return command.result()


@pytest.fixture(scope="module")
def engine():
    # Pytest's own folders can be too long for a socket's path.
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "podman.sock"
        with subprocess.Popen([PODMAN, "system", "service", "--time=0", f"unix://{path}"]) as service:
            try:
                wait_until(path.exists, "podman's socket")
                yield f"unix://{path}"
            finally:
                service.terminate()


@pytest.fixture
def project(engine):
    project = Project(engine)
    yield project
    result = project.compose("down", "--volumes")
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("variables, scenario", [({}, "demo"), ({"SCENARIO": "wecon"}, "wecon")])
def test_the_test_container_passes_against_the_simulator(project, variables, scenario):
    project.environment.update(variables)
    result = project.with_health_checks("up", "--no-build", "--exit-code-from", "tests")
    assert result.returncode == 0, result.stdout + result.stderr
    assert f"is serving {scenario}" in result.stdout
    assert " passed, 0 failed" in result.stdout


def test_a_failing_test_fails_the_run(project):
    result = project.with_health_checks("run", "-T", "tests", "test", "wecon", "--target", "coilsim:5020")
    assert result.returncode == 1, result.stderr
    assert "FAIL" in result.stdout


def test_the_simulator_is_unprivileged_and_published_on_loopback_alone(project):
    result = project.compose("up", "--no-build", "--detach", "coilsim")
    assert result.returncode == 0, result.stderr
    server = project.running("coilsim").wait_until_healthy()
    server.assert_unprivileged()
    assert (server.published(5020), server.published(8020)) == (project.modbus_port, project.http_port)
    assert_serves_demo(project.modbus_port, project.http_port)
