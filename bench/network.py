"""The example network devices in lock-step: a suite's real time, as a share of its simulated time."""

import subprocess
from pathlib import Path
from statistics import median

from common import ROOT, run

NETWORK = ROOT / "adapters/c/network"
ROUNDS = 9
# Each suite's program, and the folder of its device file.
EXAMPLES = {
    "mqtt/client": ("mqtt-client", "mqtt"),
    "farm/terminal": ("farm-terminal", "farm"),
    "slt812/station": ("slt812-station", "slt812"),
}


def main(wirecheck: Path, folder: Path) -> None:
    subprocess.run(["make", "-s", "-C", NETWORK, f"OUT={folder}"], check=True)
    print(f"whole suites in lock-step, median of {ROUNDS} (least to most)")
    for suite, (program, sources) in EXAMPLES.items():
        bench = ["--rig", f"{program}.yaml", "--device", NETWORK / sources / "device.yaml", "--allow-writes"]
        runs = [run(wirecheck, folder, suite, *bench) for _ in range(ROUNDS)]
        simulated = sum(case["duration_us"] for case in runs[0].report["cases"]) / 1e6
        seconds = [one.seconds for one in runs]
        real = f"{median(seconds):.3f} s ({min(seconds):.3f} to {max(seconds):.3f})"
        print(f"  {suite:15} {real} for {simulated:5.0f} simulated s: {median(seconds) / simulated:.3%}")
