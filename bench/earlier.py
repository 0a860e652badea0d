"""The speed of `run`, `explore` and `analyze`, as a share of that of release 0.2.0 in the same rounds."""

import os
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from common import ROOT, Run, run
from logs import LAYOUTS, write_log, write_sdi12_log

from analyze import Cost, cost_of
from explore import SUITES, explore

RELEASE = "01c6663"
ROUNDS = 7
EXCHANGES = 100_000
LOG_MEGABYTES = 100
SDI12_MEASUREMENTS = 10_000


def earlier_binary() -> Path:
    """The one that WIRECHECK_EARLIER names, or else one built from the history."""
    if given := os.environ.get("WIRECHECK_EARLIER"):
        return Path(given).resolve()
    source = ROOT / "target" / RELEASE
    source.mkdir(parents=True, exist_ok=True)
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, capture_output=True).stdout
    subprocess.run(["tar", "-x"], cwd=source, input=archive, check=True)
    subprocess.run(["cargo", "build", "--locked", "--release"], cwd=source, check=True)
    return source / "target/release/wirecheck"


def same_cases(earlier: Path, present: Path, folder: Path) -> tuple[list[str], list[str]]:
    """The suites of the earlier release, and the flags that leave out the cases which they have gained since."""
    old = run(earlier, folder).report
    suites = [entry["suite"] for entry in old["suites"]]
    known = {(case["suite"], case["id"]) for case in old["cases"]}
    cases = run(present, folder, *suites).report["cases"]
    gained = [f"{case['suite']}/{case['id']}" for case in cases if (case["suite"], case["id"]) not in known]
    return suites, [word for name in gained for word in ("--skip", name)]


def compare(name: str, earlier: Callable[[], Run | Cost], present: Callable[[], Run | Cost]) -> None:
    shares = [earlier().seconds / present().seconds for _ in range(ROUNDS)]
    print(f"  {name:<36} {median(shares):5.2f}   ({min(shares):.2f} to {max(shares):.2f})")


def compare_logs(earlier: Path, present: Path, folder: Path) -> None:
    log = folder / "log.txt"

    def compare_on(name: str, protocol: str) -> None:
        old, new = (partial(cost_of, binary, "analyze", log, "--protocol", protocol) for binary in (earlier, present))
        compare(f"analyze, {name}", old, new)

    for layout in LAYOUTS:
        write_log(log, layout, LOG_MEGABYTES)
        compare_on(f"Modbus in {layout}'s layout", "modbus-rtu")
    write_sdi12_log(log, SDI12_MEASUREMENTS)
    compare_on("an SDI-12 log", "sdi12")
    log.unlink()


def main(wirecheck: Path, folder: Path) -> None:
    earlier = earlier_binary()
    print(f"Speed as a share of that of 0.2.0, median of {ROUNDS} rounds (least to most)")
    suites, skips = same_cases(earlier, wirecheck, folder)
    old_run = partial(run, earlier, folder, *suites)
    compare("run, the same cases", old_run, partial(run, wirecheck, folder, *suites, *skips))
    compare("run, all that each has", old_run, partial(run, wirecheck, folder))
    for suite in SUITES:
        old, new = (partial(explore, binary, folder, suite, EXCHANGES) for binary in (earlier, wirecheck))
        compare(f"explore {suite}", old, new)
    compare_logs(earlier, wirecheck, folder)
