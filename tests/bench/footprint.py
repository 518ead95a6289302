"""Time to ready, resident memory and CPU at rest."""
import time
from statistics import median

import servers

RESTING_SECONDS = 1
THOUSAND = {"count": 1000, "port": 0, "memory": {"R0": 0x1024, "M0": 1},
            "program": [{"when": "M0", "do": "TDSP 2 R0 0 4 R3904 0"}]}


def measure(build, plc):
    with servers.coilsim(build, plc) as server:
        time.sleep(0.1)
        before = server.cpu_seconds()
        time.sleep(RESTING_SECONDS)
        return server.ready_seconds, server.resident_megabytes(), (server.cpu_seconds() - before) / RESTING_SECONDS


def report(build, rounds):
    print("| Scenario | Ready | Resident | CPU at rest |\n|---|--:|--:|--:|")
    for name, plc in ("the demo", None), ("1,000 PLCs on 1,000 ports", THOUSAND):
        ready, resident, cpu = map(median, zip(*(measure(build, plc) for _ in range(rounds))))
        print(f"| {name} | {ready * 1000:.0f} ms | {resident:.1f} MB | {cpu:.2%} |", flush=True)
