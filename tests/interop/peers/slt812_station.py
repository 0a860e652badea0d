"""A station in SL/T 812.1 format I (HEX/BCD) that shares no code with wirecheck, with the habits of SL 651 devices.

It sends numbers at a fixed width, hangs up after EOT, dials again to report, and keeps alive while ESC holds it.
Usage: slt812_station.py PORT [no-password-check]
"""

import socket
import sys
import time

STATION, PASSWORD = bytes.fromhex("0011223344"), bytes.fromhex("03E8")
CENTRE = 5
ETX, EOT, ENQ, ESC = 0x03, 0x04, 0x05, 0x1B
TIMEOUT, REPORT_EVERY, KEEP_ALIVE = 0.5, 1.3, 1.0


def crc(data: bytes) -> bytes:
    register = 0xFFFF
    for byte in data:
        register ^= byte
        for _ in range(8):
            register = (register >> 1) ^ (0xA001 if register & 1 else 0)
    return register.to_bytes(2, "big")


def clock() -> bytes:
    return bytes.fromhex(time.strftime("%y%m%d%H%M%S"))


def groups(function: int) -> bytes:
    address = b"\xf1\xf1" + STATION
    data = address + b"H\xf0\xf0" + clock()[:5] + bytes.fromhex("2019000040 392300010490 38121099")
    return {0x2F: b"", 0x45: address + b"\x04V1.0", 0x51: address}.get(function, data)


class Station:
    def __init__(self, port: int, checks_password: bool) -> None:
        self.port, self.checks_password = port, checks_password
        self.serial = 0
        self.link: socket.socket | None = None
        self.buffer = b""
        self.report = b""
        self.sends = 0
        self.held = False
        self.next_report = self.next_retry = self.next_keep_alive = 0.0

    def frame(self, function: int) -> bytes:
        if function != 0x2F:
            self.serial = self.serial % 65535 + 1
        body = self.serial.to_bytes(2, "big") + clock() + groups(function)
        head = b"\x7e\x7e" + bytes([CENTRE]) + STATION + PASSWORD + bytes([function]) + len(body).to_bytes(2, "big")
        frame = head + b"\x02" + body + bytes([ETX])
        return frame + crc(frame)

    def hang_up(self) -> None:
        if self.link:
            self.link.close()
        self.link, self.buffer, self.report, self.held = None, b"", b"", False

    def take(self, link: socket.socket, frame: bytes) -> None:
        sound = frame[-2:] == crc(frame[:-2]) and frame[2:7] == STATION and frame[13] == 0x02
        if not sound or (self.checks_password and frame[8:10] != PASSWORD):
            return
        function, end = frame[10], frame[-3]
        if end == ENQ and function in (0x37, 0x45, 0x51):
            link.sendall(self.frame(function))
        elif end == EOT:
            self.hang_up()
        elif end == ESC:
            self.held, self.next_keep_alive = True, time.monotonic() + KEEP_ALIVE
            self.report = b"" if function == 0x32 else self.report

    def listen(self, link: socket.socket) -> None:
        try:
            piece = link.recv(4096)
        except TimeoutError:
            return
        if not piece:
            raise ConnectionError
        self.buffer += piece
        while (start := self.buffer.find(b"\x7e\x7e")) >= 0 and len(self.buffer) >= start + 13:
            end = start + 17 + (int.from_bytes(self.buffer[start + 11 : start + 13], "big") & 0xFFF)
            if len(self.buffer) < end:
                return
            frame, self.buffer = self.buffer[start:end], self.buffer[end:]
            self.take(link, frame)

    def step(self) -> None:
        now = time.monotonic()
        if not self.report and now >= self.next_report:
            self.next_report = now + REPORT_EVERY
            self.link = self.link or socket.create_connection(("127.0.0.1", self.port), timeout=0.01)
            self.report, self.sends, self.next_retry = self.frame(0x32), 0, now
        if not self.link:
            time.sleep(0.01)
        elif self.report and now >= self.next_retry and self.sends == 3:
            self.hang_up()
            self.next_report = now + REPORT_EVERY
        elif self.report and now >= self.next_retry:
            self.link.sendall(self.report)
            self.sends, self.next_retry = self.sends + 1, now + TIMEOUT
        elif self.held and now >= self.next_keep_alive:
            self.link.sendall(self.frame(0x2F))
            self.next_keep_alive = now + KEEP_ALIVE
        else:
            self.listen(self.link)


if __name__ == "__main__":
    station = Station(int(sys.argv[1]), "no-password-check" not in sys.argv)
    while True:
        try:
            station.step()
        except OSError:
            station.hang_up()
