"""The tutorial's mock thermometer, on a pseudo-terminal. Usage: thermometer.py PORT [--careless]"""

import os
import select
import sys
import tty
from pathlib import Path

ADDRESS = 7
START = b"\xaa\x55"
ANSWERS = {0x01: b"\x81TH-1", 0x02: b"\x82" + (215).to_bytes(2, "big")}
UNKNOWN_COMMAND = b"\xff"


def crc(data: bytes) -> bytes:
    value = 0xFFFF
    for byte in data:
        value ^= byte
        for _ in range(8):
            value = value >> 1 ^ (0xA001 if value & 1 else 0)
    return value.to_bytes(2, "little")


def answer(request: bytes) -> bytes:
    if len(request) < 7 or not request.startswith(START) or request[3] != ADDRESS:
        return b""
    if request[-2:] != crc(request[2:-2]) and "--careless" not in sys.argv:
        return b""
    content = ANSWERS.get(request[4], UNKNOWN_COMMAND)
    body = bytes([1 + len(content), ADDRESS]) + content
    return START + body + crc(body)


def main() -> None:
    ours, theirs = os.openpty()
    tty.setraw(theirs)
    port = Path(sys.argv[1])
    if port.is_symlink():
        port.unlink()
    port.symlink_to(os.ttyname(theirs))
    print(f"listening on {port}", flush=True)
    while True:
        request = os.read(ours, 256)
        # A pause of 5 ms ends a request.
        while select.select([ours], [], [], 0.005)[0]:
            request += os.read(ours, 256)
        os.write(ours, answer(request))


if __name__ == "__main__":
    main()
