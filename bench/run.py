"""The benchmark: `bench/run.py [PART...]`, with the Python that .ci/install sets up."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from common import ROOT

PARTS: dict[str, Callable[[Path, Path], None]] = {
    "precision": lambda binary, folder: import_module("precision").main(binary, folder),
    "throughput": lambda binary, folder: import_module("throughput").main(binary, folder),
    "analyze": lambda binary, _: import_module("analyze").main(binary),
    "verdicts": lambda binary, folder: import_module("verdicts").main(binary, folder),
    "firmware": lambda binary, folder: import_module("firmware").main(binary, folder),
    "stm32": lambda binary, folder: import_module("stm32").main(binary, folder),
    "network": lambda binary, folder: import_module("network").main(binary, folder),
    "explore": lambda binary, folder: import_module("explore").main(binary, folder),
    "earlier": lambda binary, folder: import_module("earlier").main(binary, folder),
    "logs": lambda binary, folder: import_module("logs").main(binary, folder),
    "declared": lambda binary, folder: import_module("declared").main(binary, folder),
    "ui": lambda binary, folder: import_module("ui").main(binary, folder),
}


def main(wanted: list[str]) -> None:
    if unknown := set(wanted) - set(PARTS):
        raise SystemExit(f"unknown part {unknown.pop()}: the parts are {', '.join(PARTS)}")
    binary = os.environ.get("WIRECHECK_BINARY")
    if binary is None:
        subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
    for part in wanted or PARTS:
        with tempfile.TemporaryDirectory() as folder:
            PARTS[part](Path(binary or ROOT / "target/release/wirecheck").resolve(), Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])
