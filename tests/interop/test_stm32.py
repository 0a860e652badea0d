"""The STM32 adapter's examples on Renode, through whole suites."""

import os
import subprocess

import pytest
from conftest import ROOT
from stm32s import ADAPTER, CRYSTAL, EXAMPLES, PATIENCE, RENODE, build_example, write_rig

pytestmark = pytest.mark.heavy

MODBUS = ("modbus-rtu/slave", "modbus.yaml", "baud=19200&frame=8E1")
SDI12 = ("sdi12/sensor", "sdi12.yaml", "baud=1200&frame=7E1")
DRIVER_RULES = {"driver-on-first", "driver-held", "driver-released", "driver-only-when-asked"}


def run_suite(wirecheck, folder, image, *defines):
    suite, device, line = SDI12 if "sdi12" in image else MODBUS
    options = ["--chip", image.split("-")[0], *CRYSTAL, "--usart", "1", "--enable", "PA8"]
    rig = write_rig(folder, line, *options, build_example(folder, image, *defines))
    device = ROOT / "adapters/stacks" / device
    return wirecheck("run", suite, "--rig", rig, "--device", device, "--allow-writes", timeout=PATIENCE)


def assert_passes(ran):
    assert (ran.code, ran.ids("fail", "warn", "inconclusive", "error")) == (0, set())
    assert DRIVER_RULES <= ran.ids("pass")
    beyond_the_rig = {case["id"] for case in ran.report["cases"] if case["skip_cause"] in ("rig-cannot", "not-allowed")}
    assert beyond_the_rig == {"bit-rate"}


# The baud rates are the bus's clock over the nearest whole divisor: 72 MHz / 3750, 84 MHz / 4375, 72 MHz / 60000.
@pytest.mark.parametrize(
    ("image", "clocks", "setting"),
    [
        ("stm32f103-modbus-interrupts.elf", (72, 36, 72), "19200 baud 8E1"),
        ("stm32f103-modbus-dma.hex", (72, 36, 72), "19200 baud 8E1"),
        ("stm32f407-modbus-interrupts.bin", (168, 42, 84), "19200 baud 8E1"),
        ("stm32f103-sdi12-sensor.elf", (72, 36, 72), "1200 baud 7E1"),
    ],
)
def test_an_example_passes_its_whole_suite(wirecheck, tmp_path, image, clocks, setting):
    ran = run_suite(wirecheck, tmp_path, image)
    assert_passes(ran)
    told = "the core runs at {} MHz from the 8 MHz crystal through the PLL, APB1 at {} MHz, APB2 at {} MHz"
    assert told.format(*clocks) in ran.stdout
    assert f"USART1 runs at {setting}" in ran.stdout


def test_the_f407_passes_by_dma_and_two_runs_are_identical(wirecheck, tmp_path):
    first = run_suite(wirecheck, tmp_path, "stm32f407-modbus-dma.elf")
    assert_passes(first)
    assert any(case["measurements"] for case in first.report["cases"])
    assert run_suite(wirecheck, tmp_path, "stm32f407-modbus-dma.elf").report["cases"] == first.report["cases"]


@pytest.mark.parametrize(
    ("release", "cause"),
    [("EARLY", "driver-released-early"), ("LATE", "driver-released-late"), ("NEVER", "driver-released-late")],
)
def test_a_fault_of_the_driver_has_one_cause(wirecheck, tmp_path, release, cause):
    ran = run_suite(wirecheck, tmp_path, "stm32f103-modbus-interrupts.elf", f"-DRELEASE={release}")
    assert (ran.code, [found["id"] for found in ran.report["causes"]]) == (1, [f"modbus-rtu/slave/{cause}"])


def test_make_writes_rigs_that_run_and_leave_only_a_cache(wirecheck, tmp_path, monkeypatch):
    subprocess.run(["make", "-s", "-C", EXAMPLES, f"OUT={tmp_path}"], check=True)
    (tmp_path / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "temporary"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.delenv("RENODE", raising=False)
    monkeypatch.setenv("PATH", f"{os.environ['PATH']}:{RENODE.parent}")
    rig = ["--rig", "stm32f103-sdi12-sensor.yaml", "--device", ROOT / "adapters/stacks/sdi12.yaml"]
    # The first run compiles the peripherals, and the second finds them.
    for _ in range(2):
        ran = wirecheck("run", "sdi12/sensor", *rig, "--only", "acknowledge", timeout=PATIENCE)
        assert (ran.code, ran.verdicts["acknowledge"]) == (0, "pass")
        assert list((tmp_path / "temporary").iterdir()) == []
        assert len(list((tmp_path / "cache/wirecheck-stm32").iterdir())) == 1


def test_the_peripherals_compile_without_a_warning(tmp_path):
    dotnet = RENODE.parents[1] / "lib/dotnet"
    libraries = [
        *dotnet.glob("packs/Microsoft.NETCore.App.Ref/*/ref/*/*.dll"),
        *(RENODE.parents[1] / f"libexec/renode-cli/{name}.dll" for name in ("Infrastructure", "ELFSharp", "Migrant")),
    ]
    # 1701 says that Renode was built for an earlier .NET than the one that it comes with.
    flags = ["-warnaserror", "-warn:9999", "-nowarn:1701", "-unsafe", "-langversion:9", "-target:library"]
    command = [dotnet / "dotnet", *dotnet.glob("sdk/*/Roslyn/bincore/csc.dll"), "-nologo", *flags]
    command += [f"-out:{tmp_path / 'out.dll'}", *(f"-r:{library}" for library in libraries)]
    done = subprocess.run([*command, *ADAPTER.glob("peripherals/*.cs")], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout) == (0, "")
