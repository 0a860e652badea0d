"""How fast `analyze` judges a text log of 1 GB, beside a script that only checks its CRCs, and in how much memory."""

import os
import struct
import sys
from pathlib import Path

from analyze import cost_of, with_crc

MEGABYTES = int(os.environ.get("LOG_MEGABYTES", "1000"))
# Each exchange of a block has other values, and a block is a minute of the log.
EXCHANGES_A_MINUTE = 600
PEER = """
import re, sys
table = list(range(256))
for _ in range(8):
    table = [crc >> 1 ^ (0xA001 if crc & 1 else 0) for crc in table]
for line in open(sys.argv[1]):
    crc = 0xFFFF
    for word in re.findall("0x([0-9a-f]+)", line):
        crc = crc >> 8 ^ table[(crc ^ int(word, 16)) & 255]
    assert crc == 0
"""
LAYOUTS = {
    "pymodbus": ("2026-03-02 @:{:02},{:03} DEBUG transaction {}: {}\n", ("SEND", "RECV"), "{:#x}"),
    "terminal": ("[@:{:02}.{:03}]{}{}\r\n", ("发→◇", "收←◆"), "{:02X}"),
}


def minute(layout: str) -> str:
    """A master that reads ten registers of each of eight slaves in turn. `@` stands for the hour and the minute."""
    line, marks, spelling = LAYOUTS[layout]
    lines = []
    for number in range(EXCHANGES_A_MINUTE):
        slave, registers = 1 + number % 8, [(number * 257 + register * 31) % 65536 for register in range(10)]
        frames = struct.pack(">BBHH", slave, 3, number, 10), struct.pack(">BBB10H", slave, 3, 20, *registers)
        for mark, frame, delay in zip(marks, frames, (0, 45), strict=True):
            spelt = " ".join(map(spelling.format, with_crc(frame)))
            lines.append(line.format(*divmod(number * 100 + delay, 1000), mark, spelt))
    return "".join(lines)


def write_log(path: Path, layout: str, megabytes: int) -> int:
    """Returns the number of frames."""
    block, minutes = minute(layout).encode(), 0
    with path.open("wb") as log:
        while log.tell() < megabytes * 1_000_000:
            log.write(block.replace(b"@", b"%02d:%02d" % divmod(minutes % 1440, 60)))
            minutes += 1
    return 2 * EXCHANGES_A_MINUTE * minutes


def write_sdi12_log(path: Path, measurements: int) -> None:
    """A recorder that takes two values from one sensor every other second."""
    with path.open("w") as log:
        for number in range(measurements):
            lines = ["TX 0M!", "RX 00012", "RX 0", "TX 0D0!", f"RX 0+{number % 1000}.5-3.25"]
            minutes, seconds = divmod(2 * number, 60)
            for line, delay in zip(lines, (0, 80, 700, 800, 950), strict=True):
                log.write(f"{minutes // 60 % 24:02}:{minutes % 60:02}:{seconds:02}.{delay:03} {line}\n")


def main(wirecheck: Path, folder: Path) -> None:
    log = folder / "log.txt"
    print("A text log of Modbus RTU, ten registers to an answer")
    for layout, megabytes in [("pymodbus", MEGABYTES), ("terminal", MEGABYTES // 10), ("pymodbus", MEGABYTES // 10)]:
        frames = write_log(log, layout, megabytes)
        cost = cost_of(wirecheck, "analyze", log, "--protocol", "modbus-rtu")
        if f"\n{frames} frames in {frames} of {frames} lines" not in cost.output.decode():
            raise RuntimeError("analyze did not read what was written")
        speed = f"{megabytes / cost.seconds:6.1f} MB/s{frames / cost.seconds:10,.0f} frames/s"
        print(f"  analyze, {megabytes:>4} MB in {layout}'s layout{speed}{cost.peak_mib:8.1f} MiB")
    peer = cost_of(sys.executable, "-c", PEER, log)
    print(f"  Python, the same, CRCs only{MEGABYTES // 10 / peer.seconds:16.1f} MB/s")
    log.unlink()
