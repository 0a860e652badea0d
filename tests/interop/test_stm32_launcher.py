"""What the STM32 adapter refuses before Renode runs the firmware."""

import shutil
import struct
import subprocess
import sys

import pytest
from stm32s import ADAPTER, build_example, write_rig

NAME = "stm32f103-modbus-interrupts"


@pytest.fixture(scope="module")
def images(tmp_path_factory):
    folder = tmp_path_factory.mktemp("images")
    return {kind: build_example(folder, f"{NAME}.{kind}") for kind in ("elf", "hex", "bin")}


def refusal(*options):
    """Without a Renode, sound options get as far as looking for it."""
    command = [sys.executable, ADAPTER / "run.py", "--renode", "no-such-renode", *options]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
    assert done.returncode == 2
    last = done.stdout.splitlines()[-1]
    assert last.startswith("abort ")
    return last


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--chip STM32F103 --usart usart2 --enable a8", "cannot find `no-such-renode`. Install Renode"),
        ("--chip stm32f999", "there are stm32f103, stm32f103xe, stm32f407"),
        ("--usart 1", "--chip"),
        ("--chip stm32f103 --enable PA16", "--enable PA16: expected a pin like PA8"),
        ("--chip stm32f103 --enable PH1", "has the ports A, B, C, D, E"),
        ("--chip stm32f103 --usart 6", "has the USARTs 1, 2, 3"),
        ("--chip stm32f103 --crystal 8", "--crystal 8: expected hertz"),
        ("--chip stm32f103 --crystal 8MHz", "--crystal 8MHz: expected hertz"),
        ("--chip stm32f103 --inverted", "--inverted goes with --pin"),
        ("--chip stm32f103 --stub 0x40012401=2", "expected a register's address"),
        ("--chip stm32f103 --input PA1", "expected a pin and its level"),
        ("--board missing.board", "cannot read the board missing.board"),
    ],
)
def test_a_wrong_option_is_named(images, options, said):
    assert said in refusal(*options.split(), images["elf"])


@pytest.mark.parametrize(
    ("kind", "change", "said"),
    [
        ("hex", lambda data: b"\xef\xbb\xbf" + data.lower(), "cannot find `no-such-renode`"),
        ("hex", lambda data: data.replace(b":10", b":11", 1), "line 2 is no sound record"),
        ("hex", lambda data: b"".join(data.splitlines(keepends=True)[:-1]), "cut short"),
        ("elf", lambda data: data[:5000], "cut short"),
        ("elf", lambda data: data[:18] + b"\x53\0" + data[20:], "another processor"),
        ("bin", lambda data: b"", "no vector table at 0x08000000"),
        ("bin", lambda data: data + bytes(0x20000), "outside the flash of the stm32f103"),
        ("bin", lambda data: struct.pack("<I", 0x20010000) + data[4:], "stack begins at 0x20010000, outside the RAM"),
    ],
)
def test_an_image_is_read_as_saved_or_refused_with_the_cause(images, tmp_path, kind, change, said):
    (tmp_path / f"image.{kind}").write_bytes(change(images[kind].read_bytes()))
    assert said in refusal("--chip", "stm32f103", tmp_path / f"image.{kind}")


def test_a_missing_image_is_an_error_of_the_rig(wirecheck, tmp_path):
    rig = write_rig(tmp_path, "baud=19200&frame=8E1", "--chip", "stm32f103", "missing.elf")
    ran = wirecheck("run", "modbus-rtu/slave", "--rig", rig)
    assert (ran.code, ran.ids("pass", "fail")) == (3, set())
    assert "cannot read missing.elf" in ran.stdout + ran.stderr


def test_a_renode_that_ends_at_once_is_reported(images):
    assert "Renode has ended with the status 0" in refusal(
        "--chip", "stm32f103", "--renode", shutil.which("true"), images["elf"]
    )
