"""The other side of posix_probe.c: one behaviour, on real sockets and in lock-step.

It obeys lines. `echo A B` sends each word as a segment, `close` closes, `call` dials the probe and says how that went,
and `ping` sends the probe a datagram.
"""

import os
import selectors
import socket
import subprocess
import tempfile
from collections import defaultdict
from typing import Any

SECOND = 10**9
TIME_OF_DAY = 1_709_251_228


class Peer:
    def __init__(self) -> None:
        self.unread = defaultdict(bytes)

    def take(self, connection: Any, data: bytes) -> None:
        *lines, self.unread[connection] = (self.unread[connection] + data).split(b"\n")
        for line in lines:
            command, *words = line.split(b" ")
            if command == b"echo":
                for word in words:
                    self.send(connection, word)
            elif command == b"close":
                self.close(connection)
            elif command == b"call":
                self.call(connection)
            elif command == b"ping":
                self.ping()


class RealPeer(Peer):
    """A connection is a socket, and for UDP the address of the other side."""

    def __init__(self, version: int, peer_port: int, own_port: int) -> None:
        super().__init__()
        self.family, host = (socket.AF_INET, "127.0.0.1") if version == 4 else (socket.AF_INET6, "::1")
        self.probe = (host, own_port)
        self.selector = selectors.DefaultSelector()
        self.listener = self.watch(socket.create_server((host, peer_port), family=self.family))
        self.watch(socket.socket(self.family, socket.SOCK_DGRAM)).bind((host, peer_port))

    def watch(self, made: socket.socket) -> socket.socket:
        self.selector.register(made, selectors.EVENT_READ)
        return made

    def send(self, connection: Any, data: bytes) -> None:
        made, address = connection
        if address:
            made.sendto(data, address)
        else:
            made.sendall(data)

    def close(self, connection: Any) -> None:
        self.selector.unregister(connection[0])
        connection[0].close()

    def call(self, asker: Any) -> None:
        try:
            self.watch(socket.create_connection(self.probe)).sendall(b"hello")
            self.send(asker, b"called")
        except ConnectionRefusedError:
            self.send(asker, b"refused")

    def ping(self) -> None:
        self.watch(socket.socket(self.family, socket.SOCK_DGRAM)).sendto(b"hello", self.probe)

    def serve(self, made: socket.socket) -> None:
        if made is self.listener:
            self.watch(made.accept()[0])
            return
        try:
            data, address = made.recvfrom(65536)
        except ConnectionResetError:
            data, address = b"", None
        if data:
            self.take((made, address), data)
        else:
            self.close((made, address))

    def run(self, command: list) -> list[str]:
        """Gives what the program has printed."""
        with tempfile.TemporaryFile("w+") as output, subprocess.Popen(command, stdout=output) as program:
            while program.poll() is None:
                for key, _ in self.selector.select(0.02):
                    self.serve(key.fileobj)
            for key in list(self.selector.get_map().values()):
                key.fileobj.close()
            assert program.returncode == 0
            output.seek(0)
            return output.read().splitlines()


class LockstepPeer(Peer):
    """wirecheck's side, as docs/lockstep-protocol.md has it. A connection is its number."""

    def __init__(self, peer_port: int, closed_port: int, own_port: int) -> None:
        super().__init__()
        self.lines = ["wirecheck 1 transport=tcp", f"time {TIME_OF_DAY * SECOND}"]
        for transport in ("tcp", "udp"):
            self.lines += [
                f"link peer-{transport} transport={transport} dials=program port={peer_port}",
                f"link closed-{transport} transport={transport} dials=program port={closed_port}",
                f"link own-{transport} transport={transport} dials=wirecheck port={own_port}",
            ]
        self.last_number = -1
        self.calls = {}
        self.remarks = []

    def send(self, connection: Any, data: bytes) -> None:
        for start in range(0, len(data) or 1, 65535):
            self.lines.append(f"data {connection} {data[start : start + 65535].hex(' ')}".rstrip())

    def close(self, connection: Any) -> None:
        self.lines.append(f"close {connection}")

    def greet(self, link: str) -> int:
        self.last_number += 2
        self.lines.append(f"open {self.last_number} {link}")
        self.send(self.last_number, b"hello")
        return self.last_number

    def call(self, asker: Any) -> None:
        self.calls[self.greet("own-tcp")] = asker

    def ping(self) -> None:
        self.greet("own-udp")

    def answer(self, program: subprocess.Popen, until: int) -> int | None:
        """Says `run`, and gives the instant of `at`, or None if the program has ended."""
        calls, self.calls = self.calls, {}
        try:
            program.stdin.write("".join(f"{line}\n" for line in [*self.lines, f"run {until}"]))
            program.stdin.flush()
        except BrokenPipeError:
            return None
        self.lines = []
        for line in program.stdout:
            word, _, rest = line.rstrip("\n").partition(" ")
            number, _, rest = rest.partition(" ")
            if word == "at":
                for asker in calls.values():
                    self.send(asker, b"called")
                return int(number)
            if word == "open" and rest.startswith("closed"):
                self.lines += [f"refused {number}", f"close {number}"]
            elif word == "data":
                self.take(int(number), bytes.fromhex(rest))
            elif word == "close" and int(number) in calls:
                self.send(calls.pop(int(number)), b"refused")
            elif word in ("note", "abort"):
                self.remarks.append(line.rstrip("\n"))
                if word == "abort":
                    return None
        return None

    def run(self, command: list, env: dict[str, str], seconds: int = 10, actions: dict | None = None) -> list[str]:
        """Gives the program's log. `actions` has a line for some whole seconds."""
        actions = dict(actions or {})
        with tempfile.TemporaryFile("w+") as log:
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": log}
            program = subprocess.Popen(command, env=os.environ | env, text=True, **pipes)
            now = 0
            while now is not None and now < seconds * SECOND:
                if now // SECOND in actions:
                    self.lines.append(f"action {actions.pop(now // SECOND)}")
                now = self.answer(program, (now // SECOND + 1) * SECOND)
            program.communicate()
            log.seek(0)
            printed = log.read().splitlines()
        has_aborted = any(remark.startswith("abort") for remark in self.remarks)
        assert program.returncode == (3 if has_aborted else 0), printed
        return printed
