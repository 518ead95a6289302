"""docker/kubernetes.yaml. Podman runs no StatefulSet, so the tests make its pods as the controller would."""
import copy

import pytest
import yaml

from clients import free_ports, get, plc_names
from containers import PODMAN, Container, podman, unique_name
from processes import ROOT, attempt

OBJECTS = {item["kind"]: item for item in yaml.safe_load_all((ROOT / "docker/kubernetes.yaml").read_text())}
STATEFUL_SET = OBJECTS["StatefulSet"]["spec"]
SERVICE = OBJECTS["Service"]["spec"]
(CONTAINER,) = STATEFUL_SET["template"]["spec"]["containers"]
(CLAIM,) = STATEFUL_SET["volumeClaimTemplates"]
SCENARIO = "/etc/coilsim/scenario.yaml"


def replica(name, index, http_port):
    pod = {"apiVersion": "v1", "kind": "Pod", **copy.deepcopy(STATEFUL_SET["template"])}
    pod["metadata"]["name"] = name
    pod["metadata"]["labels"]["apps.kubernetes.io/pod-index"] = str(index)
    pod["spec"]["volumes"].append(
        {"name": CLAIM["metadata"]["name"], "persistentVolumeClaim": {"claimName": f"{name}-state"}})
    (container,) = pod["spec"]["containers"]
    # Podman would probe with a curl inside the image. The tests probe from outside, as the kubelet does.
    del container["livenessProbe"]
    for port in container["ports"]:
        if port["name"] == "http":
            port.update(hostIP="127.0.0.1", hostPort=http_port)
    container["ports"] = [port for port in container["ports"] if "hostPort" in port]
    return pod


@pytest.fixture
def play(network, tmp_path):
    """Starts, or starts again, the replica with an index."""
    base = unique_name()
    names = set()

    def play_replica(index):
        name = f"{base}-{index}"
        names.add(name)
        # Podman keeps a ConfigMap in a volume of the same name.
        config_map = {**OBJECTS["ConfigMap"], "metadata": {"name": f"{name}-scenario"}}
        pod = replica(name, index, *free_ports(1))
        for volume in pod["spec"]["volumes"]:
            if volume.get("configMap") == OBJECTS["ConfigMap"]["metadata"]:
                volume["configMap"] = config_map["metadata"]
        podman("pod", "rm", "--force", "--ignore", name)
        podman("volume", "rm", "--force", f"{name}-scenario")
        (tmp_path / "pod.yaml").write_text(yaml.safe_dump_all([config_map, pod]))
        podman("kube", "play", "--network", network, tmp_path / "pod.yaml")
        server = Container(f"{name}-{CONTAINER['name']}")
        server.wait_for(lambda: attempt(PODMAN, "exec", server.name, "coilsim", "health").returncode == 0,
                        "the replica to listen")
        return server

    yield play_replica
    for name in names:
        podman("pod", "rm", "--force", "--ignore", name)
        podman("volume", "rm", "--force", f"{name}-scenario", f"{name}-state")


def test_the_headless_service_names_the_replicas_and_their_ports():
    assert SERVICE["clusterIP"] == "None"
    assert STATEFUL_SET["serviceName"] == OBJECTS["Service"]["metadata"]["name"]
    labels = STATEFUL_SET["template"]["metadata"]["labels"]
    assert SERVICE["selector"] == STATEFUL_SET["selector"]["matchLabels"] == labels
    assert ({port["targetPort"]: port["port"] for port in SERVICE["ports"]}
            == {port["name"]: port["containerPort"] for port in CONTAINER["ports"]})


def test_a_replica_serves_the_config_map_within_its_limits(play):
    server = play(0)
    server.assert_unprivileged()
    assert server.inspect()["HostConfig"]["Memory"] == 256 * 2**20
    for probe in (CONTAINER["readinessProbe"]["httpGet"], CONTAINER["livenessProbe"]["httpGet"]):
        assert "ok" in get(server.published(probe["port"]), probe["path"])
    assert plc_names(server.published(8020)) == [f"station-{n}" for n in range(1, 101)]
    assert "1 passed, 0 failed" in server.coilsim("test", SCENARIO, "--target", "127.0.0.1:5020")


def test_each_replica_keeps_its_own_memory_across_restarts(play):
    first, second = play(0), play(1)
    assert "COILSIM_SEED=1" in second.inspect()["Config"]["Env"]
    first.coilsim("write", "weight", 4321, "--scenario", SCENARIO)
    assert "4321" not in second.coilsim("read", "weight", "--scenario", SCENARIO)
    assert "4321" in play(0).coilsim("read", "weight", "--scenario", SCENARIO)
