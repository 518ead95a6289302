"""Checks of what `./dev test --shipping` has built: build/coilsim, its .deb and the image."""
import pytest

pytest.register_assert_rewrite("clients", "containers", "processes")

from containers import IMAGE, LOCKED_DOWN, Container, podman, unique_name  # noqa: E402
from processes import BUILD, run  # noqa: E402


@pytest.fixture(scope="session")
def version():
    return run(BUILD / "coilsim", "--version").removeprefix("coilsim ")


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """An installation, moved afterwards so that nothing can depend on where it was made."""
    folder = tmp_path_factory.mktemp("installation")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


@pytest.fixture
def network():
    name = podman("network", "create", unique_name()).split("/")[-1].removesuffix(".conflist")
    yield name
    podman("network", "rm", name)


@pytest.fixture
def volume():
    name = podman("volume", "create", unique_name())
    yield name
    podman("volume", "rm", name)


@pytest.fixture
def start(network, volume):
    """Starts containers on the test's own network. They go before the network and the volume do."""
    names = []

    def start_container(*options, command=(), image=IMAGE, defaults=(*LOCKED_DOWN, f"--network={network}")):
        names.append(unique_name())
        podman("run", "--detach", "--pull=never", "--name", names[-1], *defaults, *options, image, *command)
        return Container(names[-1])

    yield start_container
    for name in names:
        podman("rm", "--force", "--ignore", "--time=0", name)
