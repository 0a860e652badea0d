"""Timing verdicts over a pseudo-terminal, idle and with every core busy, against the simulator's own record."""

import json
import os
import sys
from bisect import bisect_left
from collections import Counter
from contextlib import ExitStack
from datetime import datetime
from pathlib import Path
from typing import Any

from common import peer, run

RUNS = int(os.environ.get("RUNS", "50"))
# A suite, its timing checks that a pseudo-terminal can run, and faults with the check that each must never pass.
TRIALS = [
    (
        "modbus-rtu/slave",
        ["answers-after-t35", "answers-in-time", "silence-before-frames", "character-gap"],
        {"answers-early": "silence-before-frames", "long-character-gap": "character-gap"},
    ),
    (
        "sdi12/sensor",
        ["answers-in-time", "marks-before-answering", "response-time", "character-gap"],
        {"answers-late": "answers-in-time", "answers-early": "marks-before-answering"},
    ),
]
# The two processes read the time of day separately.
CLOCKS_US = 20
Span = tuple[float, float]


def writes(log: Path, started: str) -> list[Span]:
    """When each of the simulator's writes was made, on the clock of a run."""
    lines = [json.loads(line) for line in log.read_text().splitlines()]
    shift = (datetime.fromisoformat(lines[0]["started"]) - datetime.fromisoformat(started)).total_seconds() * 1e6
    return [(line["start_us"][0] + shift - CLOCKS_US, line["start_us"][1] + shift + CLOCKS_US) for line in lines]


def is_wrong(case: dict[str, Any], made: list[Span]) -> bool:
    """Whether the record refutes a verdict: no write was made within an interval that the verdict rests on."""
    ends = [latest for _, latest in made]

    def was_written(earliest: float, latest: float) -> bool:
        index = bisect_left(ends, earliest)
        return index < len(made) and made[index][0] <= latest

    received = [entry for entry in case["traffic"] if entry["direction"] == "received"]
    return not all(was_written(*entry[edge]) for entry in received for edge in ("start_us", "end_us"))


def trial(wirecheck: Path, folder: Path, suite: str, checks: list[str], fault: str | None, aim: str) -> Counter[str]:
    counts: Counter[str] = Counter()
    log, port = folder / "writes.jsonl", folder / "device"
    only = [f"--only={check}" for check in checks]
    flaw = ["--fault", fault] if fault else []
    with peer(wirecheck, "simulate", suite, "--rig", f"pty://{port}", "--log", log, *flaw):
        for _ in range(RUNS):
            report = run(wirecheck, folder, suite, "--rig", f"serial://{port}", *only, exits=[0, 1, 3, 4]).report
            made = writes(log, report["suites"][0]["started"])
            for case in (case for case in report["cases"] if not fault or case["id"] == aim):
                timed = any(m["outcome"] == "fail" and not m["stimulus"] for m in case["measurements"])
                unfounded = case["verdict"] in ("fail", "warn") and not timed
                counts[case["verdict"]] += 1
                counts["wrong"] += is_wrong(case, made) or unfounded
                if unfounded:
                    print(f"    {case['id']}: {case['reason']}")
    return counts


def main(wirecheck: Path, folder: Path) -> None:
    for load in (0, os.cpu_count() or 2):
        print(f"Timing verdicts of {RUNS} runs each, with {load} busy processes")
        with ExitStack() as stack:
            for _ in range(load):
                stack.enter_context(peer(sys.executable, "-c", "print(flush=True)\nwhile True: pass"))
            for suite, checks, faults in TRIALS:
                for fault, aim in [(None, ""), *faults.items()]:
                    counts = trial(wirecheck, folder, suite, checks, fault, aim)
                    wrong = counts.pop("wrong", 0)
                    share = counts["inconclusive"] / counts.total()
                    name = f"{suite} {fault or 'good'}"
                    print(f"  {name:<44} {wrong} wrong, {share:4.0%} inconclusive   {dict(sorted(counts.items()))}")
