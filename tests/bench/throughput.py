"""Requests a second, waits and server CPU, for coilsim and three other servers in turns."""
import subprocess
from collections import namedtuple
from statistics import median

import servers

SERVERS = ["coilsim", "select", "canned", "pymodbus"]
Workload = namedtuple("Workload", "name clients depth registers rungs")
Result = namedtuple("Result", "rate p50 p99 cpu")

WORKLOADS = [
    *(Workload(f"{clients} x read {registers}", clients, 1, registers, 0)
      for clients in (1, 64, 1000) for registers in (10, 125)),
    Workload("8 x 16 pipelined, read 10", 8, 16, 10, 0),
    *(Workload(f"write, trigger, read, {rungs} rungs", 1, 1, 1, rungs) for rungs in (10, 1000)),
]


def frame(pdu):
    pdu = pdu.replace(" ", "")
    return f"00000000{len(pdu) // 2 + 1:04X}01{pdu}"


def read(address, values):
    return [frame(f"03 {address:04X} {len(values):04X}"),
            frame(f"03 {2 * len(values):02X}" + "".join(f"{value:04X}" for value in values))]


def script(workload, server):
    """Requests and their replies, in turns. The other servers have no program, so they read a fixed value."""
    if not workload.rungs:
        return read(0, range(workload.registers))
    frames = []
    for value in 1234, 5678:
        frames += [frame(f"06 00C8 {value:04X}")] * 2 + [frame("05 07D0 FF00")] * 2
        frames += read(999 + workload.rungs, [int(str(value), 16)]) if server == "coilsim" else read(0, [0])
    return frames


def plc_for(workload):
    """One trigger runs every rung, and the last rung clears it."""
    program = [{"when": "M0", "do": f"BCD R200 R{1000 + i}", "clear": i + 1 == workload.rungs}
               for i in range(workload.rungs)]
    return {"memory": {"R0": list(range(125))}, "program": program}


def measure(build, workload, name, seconds):
    with servers.coilsim(build, plc_for(workload)) if name == "coilsim" else servers.peer(build, name) as server:
        words = [build / "bench_load", server.port, workload.clients, workload.depth, seconds, *script(workload, name)]
        with servers.pinned(servers.LOAD_CORE, words, stdout=subprocess.PIPE) as load:
            load.stdout.readline()
            before = server.cpu_seconds()
            result = load.stdout.readline()
            cpu = server.cpu_seconds() - before
    if load.returncode != 0:
        raise SystemExit(f"{name} failed at {workload.name}")
    replies, taken, p50, p99 = map(float, result.split())
    return Result(replies / taken, p50, p99, cpu / replies * 1e6)


def report(build, rounds, seconds, only):
    print("| Workload | Server | Requests/s | p50 µs | p99 µs | CPU µs/request | coilsim ÷ this |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for workload in (each for each in WORKLOADS if only in each.name):
        turns = [{name: measure(build, workload, name, seconds) for name in SERVERS} for _ in range(rounds)]
        for name in SERVERS:
            result = Result(*map(median, zip(*(turn[name] for turn in turns))))
            ratio = median(turn["coilsim"].rate / turn[name].rate for turn in turns)
            ours = name == "coilsim"
            print(f"| {workload.name if ours else ''} | {name} | {result.rate:,.0f} | {result.p50:,.0f} | "
                  f"{result.p99:,.0f} | {result.cpu:.1f} | {'' if ours else f'{ratio:.2f}'} |", flush=True)
