"""Podman, and one container in it."""
import json
import uuid

from processes import ROOT, attempt, run, wait_until

PODMAN = ROOT / "docker/podman.sh"
IMAGE = "coilsim"
LOCKED_DOWN = ("--read-only", "--read-only-tmpfs=false", "--cap-drop=ALL", "--security-opt=no-new-privileges")


def podman(*arguments, **options):
    return run(PODMAN, *arguments, **options)


def unique_name():
    return f"coilsim-test-{uuid.uuid4().hex[:12]}"


class Container:
    def __init__(self, name):
        self.name = name

    def inspect(self):
        return json.loads(podman("container", "inspect", self.name))[0]

    def logs(self):
        result = attempt(PODMAN, "logs", self.name)
        return result.stdout + result.stderr

    def coilsim(self, *arguments):
        return podman("exec", self.name, "coilsim", *arguments)

    def published(self, port):
        """The port of 127.0.0.1 that leads to the container's `port`."""
        address, number = podman("port", self.name, port).split(":")
        assert address == "127.0.0.1"
        return int(number)

    def passes_health_check(self):
        # Podman runs health checks from systemd timers, and a CI machine may have no systemd.
        return attempt(PODMAN, "healthcheck", "run", self.name).returncode == 0

    def wait_for(self, condition, what):
        def holds():
            assert self.inspect()["State"]["Running"], self.logs()
            return condition()

        return wait_until(holds, what)

    def wait_until_healthy(self):
        self.wait_for(self.passes_health_check, "the health check to pass")
        return self

    def assert_unprivileged(self):
        """As the kernel sees the running server, whatever was asked for."""
        state = self.inspect()["State"]
        with open(f"/proc/{state['Pid']}/status") as file:
            status = {key: value.split() for key, value in (line.split(":", 1) for line in file)}
        with open(f"/proc/{state['Pid']}/mounts") as file:
            root_options = next(line.split()[3] for line in file if line.split()[1] == "/")
        assert podman("top", self.name, "user").split()[1:] in (["coilsim"], ["65532"])
        assert int(status["CapBnd"][0], 16) == 0
        assert status["NoNewPrivs"] == ["1"]
        assert "ro" in root_options.split(",")
