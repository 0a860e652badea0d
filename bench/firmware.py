"""Lock-step beside the same code on a pseudo-terminal, and beside the emulator by itself."""

import subprocess
import time
from pathlib import Path
from statistics import median

from common import ROOT, peer, run

ADAPTERS = ROOT / "adapters"
ROUNDS = 5
# The emulator's speed swings by a third within seconds, so a shorter suite needs more rounds.
EMULATOR_ROUNDS = {"modbus-rtu/slave": 60, "sdi12/sensor": 15}
EXAMPLES = {
    "modbus-rtu/slave": ("modbus.yaml", "baud=19200&frame=8E1", ["modbus-slave.elf"]),
    "sdi12/sensor": ("sdi12.yaml", "baud=1200&frame=7E1", ["--pin", "D7", "--inverted", "sdi12-sensor.hex"]),
}


def arguments(suite: str, rig: object) -> list[object]:
    return [suite, "--rig", rig, "--device", ADAPTERS / "stacks" / EXAMPLES[suite][0], "--allow-writes"]


def on_the_pc(wirecheck: Path, folder: Path) -> None:
    subprocess.run(["make", "-s", "-C", ADAPTERS / "c", f"OUT={folder}"], check=True)
    sources = [ROOT / "bench/modbus_terminal.c", ADAPTERS / "stacks/modbus.c"]
    flags = ["-O2", "-Wall", "-Wextra", "-Werror", f"-I{ADAPTERS / 'stacks'}"]
    subprocess.run(["cc", *flags, "-o", folder / "terminal", *sources], check=True)
    runs = [run(wirecheck, folder, *arguments("modbus-rtu/slave", "modbus-slave.yaml")) for _ in range(ROUNDS)]
    lockstep = median(one.seconds for one in runs)
    with peer(folder / "terminal") as path:
        url = f"serial://{path.strip()}?baud=19200&frame=8E1"
        real_time = run(wirecheck, folder, *arguments("modbus-rtu/slave", url), exits=(0, 1, 4)).seconds
    print("modbus-rtu/slave on the C example")
    print(f"  in lock-step, median of {ROUNDS}   {lockstep:8.2f} s")
    print(f"  over a pseudo-terminal       {real_time:8.2f} s, {real_time / lockstep:.0f} times as long")


def on_the_emulator(wirecheck: Path, folder: Path, suite: str) -> None:
    """The emulator's own time is that in which it works through a recording of all that wirecheck told it."""
    _, line, firmware = EXAMPLES[suite]
    command = ["./wirecheck-avr", "--clock", "8000000", *firmware]
    for name, words in {"recorded": ["sh", "-c", f"tee orders | {' '.join(command)}"], "plain": command}.items():
        link = f"{{url: 'lockstep://?{line}', command: {words}, startup: 10ms}}"
        (folder / f"{name}.yaml").write_text(f"format: 1\nlinks: {{main: {link}}}")
    run(wirecheck, folder, *arguments(suite, "recorded.yaml"))
    together: list[float] = []
    alone: list[float] = []
    for _ in range(EMULATOR_ROUNDS[suite]):
        together.append(run(wirecheck, folder, *arguments(suite, "plain.yaml")).seconds)
        began = time.perf_counter()
        with (folder / "orders").open() as orders:
            subprocess.run(
                command, cwd=folder, stdin=orders, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True
            )
        alone.append(time.perf_counter() - began)
    added = [with_us / without - 1 for with_us, without in zip(together, alone, strict=True)]
    print(f"{suite} on the AVR example, median of {len(added)} (least to most)")
    print(f"  the emulator alone {median(alone):.2f} s, with wirecheck {median(together):.2f} s")
    print(f"  added in a round {median(added):+.0%} ({min(added):+.0%} to {max(added):+.0%})")


def main(wirecheck: Path, folder: Path) -> None:
    on_the_pc(wirecheck, folder)
    emulated = folder / "avr"
    emulated.mkdir()
    subprocess.run(["make", "-s", "-C", ADAPTERS / "avr", f"OUT={emulated}", "examples"], check=True)
    for suite in EXAMPLES:
        on_the_emulator(wirecheck, emulated, suite)
