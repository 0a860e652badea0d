"""The processor time of a suite on an STM32 example, beside that of Renode alone for the same simulated time."""

import json
import os
import resource
import shlex
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from common import ROOT, run

ADAPTER = ROOT / "adapters/stm32"
RENODE = Path(os.environ.get("RENODE", ROOT / "target/peers/renode/bin/renode"))
# Renode as shipped takes most of a minute over the SDI-12 example.
ROUNDS = {"modbus-rtu/slave": 5, "sdi12/sensor": 3}
EXAMPLES = {
    "modbus-rtu/slave": ("stm32f103-modbus-interrupts.elf", "modbus.yaml", "baud=19200&frame=8E1"),
    "sdi12/sensor": ("stm32f103-sdi12-sensor.elf", "sdi12.yaml", "baud=1200&frame=7E1"),
}
# Renode's own models of what the examples use. It has none of the F103's clock tree, so those flags are fixed.
STOCK_PLATFORM = """
cpu: CPU.CortexM @ sysbus { cpuType: "cortex-m3"; nvic: nvic; PerformanceInMips: 36 }
nvic: IRQControllers.NVIC @ sysbus 0xE000E000 { -> cpu@0 }
flash: Memory.MappedMemory @ sysbus 0x08000000 { size: 0x20000 }
sram: Memory.MappedMemory @ sysbus 0x20000000 { size: 0x5000 }
usart1: UART.STM32_UART @ sysbus <0x40013800, +0x100> { -> nvic@37 }
timer2: Timers.STM32_Timer @ sysbus 0x40000000 { frequency: 72000000; initialLimit: 0xFFFF; -> nvic@28 }
timer3: Timers.STM32_Timer @ sysbus 0x40000400 { frequency: 72000000; initialLimit: 0xFFFF; -> nvic@29 }
"""
STOCK_SCRIPT = """
mach create
machine LoadPlatformDescription @stock.repl
sysbus Tag <0x40021000 4> "RCC_CR" 0x02020002
sysbus Tag <0x40021004 4> "RCC_CFGR" 0x08
sysbus LoadELF @{image}
cpu VectorTableOffset 0x08000000
emulation SetGlobalQuantum "0.01"
emulation SetGlobalAdvanceImmediately true
emulation RunFor "{seconds}"
emulation GetTimeSourceInfo
"""


def processor_seconds(work: Callable[[], object]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    work()
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def replay(folder: Path, command: list[str]) -> None:
    with (folder / "orders").open() as orders:
        subprocess.run(command, cwd=folder, stdin=orders, stdout=subprocess.DEVNULL, check=True)


def run_stock(folder: Path, image: str, seconds: float) -> None:
    """Renode with its own peripherals and its own clock. Nothing is sent to the firmware."""
    (folder / "stock.repl").write_text(STOCK_PLATFORM)
    (folder / "stock.resc").write_text(STOCK_SCRIPT.format(image=image, seconds=seconds))
    prefix = RENODE.parents[1]
    variables = {"CONDA_PREFIX": str(prefix), "DOTNET_ROOT": str(prefix / "lib/dotnet"), "XDG_CONFIG_HOME": str(folder)}
    command = [str(RENODE), "--disable-gui", "--console", "--plain", "--hide-log", "-e", "include @stock.resc"]
    # Renode would spin at the end of its input, so that stays open.
    monitor_input, typed = os.pipe()
    os.write(typed, b"quit\n")
    said = subprocess.check_output(command, cwd=folder, env=os.environ | variables, stdin=monitor_input, text=True)
    os.close(monitor_input)
    os.close(typed)
    minutes, rest = divmod(int(seconds), 60)
    if f"Elapsed Virtual Time: 00:{minutes:02}:{rest:02}" not in said:
        raise SystemExit(f"Renode alone did not run to the end:\n{said}")


def measure(wirecheck: Path, folder: Path, suite: str) -> None:
    image, device, line = EXAMPLES[suite]
    options = ["--renode", str(RENODE), "--chip", "stm32f103", "--crystal", "8000000", "--enable", "PA8", image]
    command = [sys.executable, str(ADAPTER / "run.py"), *options]
    for name, words in {"recorded": ["sh", "-c", f"tee orders | {shlex.join(command)}"], "plain": command}.items():
        link = {"url": f"lockstep://?{line}", "command": words, "startup": "10ms"}
        (folder / f"{name}.yaml").write_text(json.dumps({"format": 1, "links": {"main": link}}))
    arguments = [suite, "--device", ROOT / "adapters/stacks" / device, "--allow-writes", "--rig"]
    run(wirecheck, folder, *arguments, "recorded.yaml")
    last_run = [order for order in (folder / "orders").read_text().splitlines() if order.startswith("run ")][-1]
    seconds = round(int(last_run.split()[1]) / 1e9, 3)
    works: dict[str, Callable[[], object]] = {
        "wirecheck, the adapter and Renode": partial(run, wirecheck, folder, *arguments, "plain.yaml"),
        "Renode with our board, replaying": partial(replay, folder, command),
        "Renode as shipped, on a silent line": partial(run_stock, folder, image, seconds),
    }
    rounds = [[processor_seconds(work) for work in works.values()] for _ in range(ROUNDS[suite])]
    print(f"{suite} on {image}, {seconds:.0f} s of simulated time; processor time, median of {len(rounds)}")
    for column, name in enumerate(works):
        ratios = [row[0] / row[column] for row in rounds]
        spread = f"ratio {median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})" if column else ""
        print(f"  {name:36} {median(row[column] for row in rounds):6.1f} s  {spread}")


def main(wirecheck: Path, folder: Path) -> None:
    subprocess.run(["make", "-s", "-C", ADAPTER / "examples", f"OUT={folder}"], check=True)
    for suite in EXAMPLES:
        measure(wirecheck, folder, suite)
