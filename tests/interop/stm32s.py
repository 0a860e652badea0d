"""What the tests of the STM32 adapter share."""

import json
import os
import subprocess
import sys
from pathlib import Path

from conftest import ROOT

ADAPTER = ROOT / "adapters/stm32"
EXAMPLES = ADAPTER / "examples"
RENODE = Path(os.environ.get("RENODE", ROOT / "target/peers/renode/bin/renode"))
CRYSTAL = ["--crystal", "8000000"]
# A start of Renode takes minutes when the machine is very busy.
PATIENCE = 3000


def build_example(folder: Path, name: str, *defines: str) -> Path:
    subprocess.run(
        ["make", "-s", "-C", EXAMPLES, f"OUT={folder}", f"CPPFLAGS={' '.join(defines)}", folder / name], check=True
    )
    return folder / name


def build_peer(folder: Path, name: str, chip: str, *defines: str) -> Path:
    core = "cortex-m3" if chip == "stm32f103" else "cortex-m4"
    flags = [f"-mcpu={core}", "-mthumb", "-Os", "-Wall", "-Wextra", "-Werror", f"-D{chip.upper()}", f"-I{EXAMPLES}"]
    linking = ["-nostartfiles", "--specs=nano.specs", f"-T{EXAMPLES / 'firmware.ld'}"]
    sources = [ROOT / f"tests/interop/peers/{name}.c", EXAMPLES / "startup.c", EXAMPLES / f"{chip}.c"]
    subprocess.run(["arm-none-eabi-gcc", *flags, *linking, *defines, "-o", folder / "peer.elf", *sources], check=True)
    return folder / "peer.elf"


def write_rig(folder: Path, line: str, *options: object) -> Path:
    command = [sys.executable, ADAPTER / "run.py", "--renode", RENODE, *options]
    link = {"url": f"lockstep://?{line}", "command": [str(word) for word in command], "startup": "10ms"}
    (folder / "rig.yaml").write_text(json.dumps({"format": 1, "links": {"main": link}}))
    return folder / "rig.yaml"
