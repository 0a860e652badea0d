"""How exactly a transmission is placed, and how wide a received byte's interval is, on a pseudo-terminal."""

import subprocess
from itertools import pairwise
from pathlib import Path

from common import ROOT, peer, percentile, run

WAIT_US = 8330
PLACING = """
format: 1
suite: placing
cases:
  - {id: "part-{{ item }}", for_each: range(10), steps: [{repeat: 101, steps: [send: {hex: 55, after: 8.33ms}]}]}
"""
STAMPING = """
format: 1
suite: stamping
protocol: modbus-rtu
turnaround: 5ms
cases:
  - id: "part-{{ item }}"
    for_each: range(20)
    steps: [{repeat: 100, steps: [send: {hex: 01 03 00 00 00 01 84 0A}, expect: {fields: {function: 3}}]}]
"""


def line(name: str, values: list[float]) -> str:
    return f"  {name:<44} median {percentile(values, 0.5):8.1f} µs   p99 {percentile(values, 0.99):8.1f} µs"


def main(wirecheck: Path, folder: Path) -> None:
    (folder / "placing.yaml").write_text(PLACING)
    cases = run(wirecheck, folder, "placing.yaml", "--rig", f"pty://{folder}/unread", exits=[4]).report["cases"]
    pairs = [pair for case in cases for pair in pairwise(case["traffic"])]
    began, returned = ([b["start_us"][end] - a["end_us"][1] - WAIT_US for a, b in pairs] for end in (0, 1))
    sleeps = subprocess.check_output(["cargo", "run", "--quiet", "--example", "tokio_sleep"], cwd=ROOT, text=True)
    print(f"Error in placing a transmission after 8.33 ms, {len(pairs)} times")
    print(line("wirecheck, as its write begins", began))
    print(line("wirecheck, as its write has returned", returned))
    print(line("tokio::time::sleep, before any write", [float(word) for word in sleeps.split()]))

    (folder / "stamping.yaml").write_text(STAMPING)
    with peer(wirecheck, "simulate", "modbus-rtu/slave", "--rig", f"pty://{folder}/slave"):
        cases = run(wirecheck, folder, "stamping.yaml", "--rig", f"serial://{folder}/slave").report["cases"]
    starts = [entry["start_us"] for case in cases for entry in case["traffic"] if entry["direction"] == "received"]
    print(f"Width of a received byte's interval, {len(starts)} answers")
    print(line("wirecheck", [latest - earliest for earliest, latest in starts]))
