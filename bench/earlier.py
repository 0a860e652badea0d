"""The speed of `run` and `explore`, as a share of that of release 0.2.0 in the same rounds."""

import os
import subprocess
from pathlib import Path
from statistics import median

from common import ROOT, run

from explore import SUITES

RELEASE = "01c6663"
ROUNDS = 5
EXCHANGES = 100_000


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


def compare(binaries: tuple[Path, Path], folder: Path, command: str, *arguments: object) -> None:
    shares = []
    for _ in range(ROUNDS):
        earlier, present = (run(binary, folder, *arguments, command=command).seconds for binary in binaries)
        shares.append(earlier / present)
    name = " ".join(str(word) for word in (command, *arguments))
    print(f"  {name:<52} {median(shares):5.2f}   ({min(shares):.2f} to {max(shares):.2f})")


def main(wirecheck: Path, folder: Path) -> None:
    binaries = (earlier_binary(), wirecheck)
    print(f"Speed as a share of that of 0.2.0, median of {ROUNDS} rounds (least to most)")
    compare(binaries, folder, "run")
    for suite in SUITES:
        compare(binaries, folder, "explore", suite, "--count", EXCHANGES)
