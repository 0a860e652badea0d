"""rfc2217:// links against ser2net, with a pseudo-terminal behind it."""

import contextlib
import os
import re
import signal
import socket
import subprocess
import threading
import time
import tty

import pytest
from conftest import BINARY, free_port, wait_for_listener, wait_until

SUITE = "format: 1\nsuite: s\ntimeout: 20s\ncases:\n  - {{id: it, title: It, steps: [{}]}}\n"


@pytest.fixture
def ser2net(start):
    def serve(path, clients=1, under=()):
        port = free_port()
        lines = [
            f"connection: &port#  accepter: telnet(rfc2217),tcp,127.0.0.1,{port}",
            f"  connector: serialdev(nouucplock=true),{path},9600n81,local",
            f"  options:#    max-connections: {clients}",
        ]
        server = start(*under, "ser2net", "-n", "-d", *(word for line in lines for word in ("-Y", line)))
        wait_for_listener(port)
        return server, port

    return serve


@pytest.fixture
def device():
    """Our end of a pseudo-terminal, and the path of the other."""
    ours, theirs = os.openpty()
    tty.setraw(theirs)
    yield ours, os.ttyname(theirs)
    os.close(theirs)
    os.close(ours)


def test_a_clean_simulator_passes_and_a_faulty_one_fails(wirecheck, start, ser2net, tmp_path):
    suite, settings, case, fault = "modbus-rtu/slave", "baud=19200&frame=8E1", "frame-layout", "bad-checksum"
    for name, flags, verdict in [("clean", [], "pass"), ("faulty", ["--fault", fault], "fail")]:
        start(BINARY, "simulate", suite, "--rig", f"pty://{tmp_path / name}?{settings}", *flags)
        wait_until((tmp_path / name).exists, "the simulator")
        _, port = ser2net(tmp_path / name)
        ran = wirecheck("run", suite, "--only", case, "--rig", f"rfc2217://127.0.0.1:{port}?{settings}")
        assert ran.verdicts[case] == verdict
        assert ran.report["suites"][0]["links"][0]["medium"] == "pseudo-terminal"


def test_baud_rate_parity_break_and_every_byte_reach_the_port(wirecheck, ser2net, device, tmp_path):
    """A pseudo-terminal drops parity and breaks, so they are seen in ser2net's calls to the driver."""
    (ours, path), calls = device, tmp_path / "calls"
    _, port = ser2net(path, under=["strace", "-f", "-e", "trace=ioctl,write,writev", "-o", calls])
    every_byte = bytes(range(256)).hex()
    steps = f"break: 12ms, send: {{text: hello}}, send: {{hex: '{every_byte}'}}, expect: {{hex: '{every_byte}'}}"
    (tmp_path / "s.yaml").write_text(SUITE.format(steps))

    def echo():
        with open(ours, "rb", closefd=False) as line:
            os.write(ours, line.read(5 + 256)[5:])

    threading.Thread(target=echo, daemon=True).start()
    ran = wirecheck("run", "s.yaml", "--rig", f"rfc2217://127.0.0.1:{port}?baud=19200&frame=8O2&pty=false")
    assert ran.verdicts == {"it": "pass"}
    before, after = calls.read_text().split("TIOCSBRK")
    settings = [line for line in before.splitlines() if "TCSETS" in line][-1]
    assert {"B19200", "CS8", "PARENB", "PARODD", "CSTOPB"} <= set(re.findall(r"\w+", settings))
    assert after.index("TIOCCBRK") < after.index("hello")


@pytest.mark.parametrize("late", ["answer", "request"])
def test_a_server_that_stalls_is_not_held_against_the_device(wirecheck, ser2net, device, tmp_path, late):
    ours, path = device
    server, port = ser2net(path)
    steps = "send: {text: a}, wait: 300ms, send: {text: b}, expect: {text: c, timeout: 100ms, after: {max: 1s}}"
    (tmp_path / "s.yaml").write_text(SUITE.format(steps))

    def answer_at_once():
        os.read(ours, 1)
        if late == "answer":
            os.read(ours, 1)
        server.send_signal(signal.SIGSTOP)
        threading.Timer(2.5, server.send_signal, [signal.SIGCONT]).start()
        if late == "request":
            os.read(ours, 1)
        os.write(ours, b"c")

    threading.Thread(target=answer_at_once, daemon=True).start()
    ran = wirecheck("run", "s.yaml", "--rig", f"rfc2217://127.0.0.1:{port}")
    assert ran.verdicts["it"] in {"pass", "inconclusive"}


def test_a_device_that_is_late_still_fails(wirecheck, ser2net, device, tmp_path):
    ours, path = device
    _, port = ser2net(path)
    (tmp_path / "s.yaml").write_text(SUITE.format("send: {text: b}, expect: {text: c, after: {max: 100ms}}"))

    def answer_late():
        os.read(ours, 1)
        time.sleep(2)
        os.write(ours, b"c")

    threading.Thread(target=answer_late, daemon=True).start()
    assert wirecheck("run", "s.yaml", "--rig", f"rfc2217://127.0.0.1:{port}").verdicts == {"it": "fail"}


def test_two_runs_never_share_a_port_even_if_the_server_lets_them(wirecheck, start, ser2net, device, tmp_path):
    ours, path = device
    _, port = ser2net(path, clients=10)
    (tmp_path / "s.yaml").write_text(SUITE.format("send: {text: a}, expect: {text: b}"))
    first = start(BINARY, "run", "s.yaml", "--rig", f"rfc2217://127.0.0.1:{port}", stdout=subprocess.DEVNULL)
    assert os.read(ours, 9) == b"a"
    second = wirecheck("run", "s.yaml", "--rig", f"rfc2217://localhost:{port}")
    assert second.code == 3 and "in use by another run" in second.stdout
    os.write(ours, b"b")
    assert first.wait(30) == 0


def test_a_port_that_somebody_else_has_is_an_error_of_the_rig(wirecheck, ser2net, device):
    _, port = ser2net(device[1])
    with socket.create_connection(("127.0.0.1", port)) as other:
        other.recv(1)
        ran = wirecheck("run", "modbus-rtu/slave", "--rig", f"rfc2217://127.0.0.1:{port}")
    assert ran.code == 3 and "Port already in use" in ran.stdout


def test_a_suite_that_must_hear_breaks_is_not_run_behind_a_server_that_reports_none(wirecheck, ser2net, device):
    _, port = ser2net(device[1])
    ran = wirecheck("run", "sdi12/recorder", "--rig", f"rfc2217://127.0.0.1:{port}?pty=false")
    assert ran.code == 3 and "reports no breaks" in ran.stdout and not ran.ids("pass", "fail")


class AgreeableServer:
    """Agrees to whatever it is asked, as ser2net 3.5 does, and tells no line state unless its script does."""

    COMMAND = re.compile(rb"\xff\xfa\x2c(.)(.*?)\xff\xf0|\xff[\xfb-\xfe].|([^\xff])", re.DOTALL)

    def __init__(self, on_data=lambda server, byte: None):
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"rfc2217://127.0.0.1:{self.listener.getsockname()[1]}?pty=false"
        self.on_data, self.baud, self.is_set_up = on_data, b"", threading.Event()
        self.commands = 0
        threading.Thread(target=self.serve, daemon=True).start()

    def tell(self, command, value=b""):
        self.client.sendall(b"\xff\xfa\x2c" + bytes([100 + command]) + value + b"\xff\xf0")

    def serve(self):
        self.client, unread = self.listener.accept()[0], b""
        self.client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.client.sendall(b"\xff\xfd\x2c")
        with contextlib.suppress(ConnectionError):
            while more := self.client.recv(4096):
                unread += more
                while found := self.COMMAND.match(unread):
                    unread = unread[found.end() :]
                    self.take(*found.groups())

    def take(self, command, value, byte):
        self.commands += bool(command)
        if byte:
            self.on_data(self, byte)
        elif command == b"\x01":
            self.baud = value if any(value) else self.baud
            self.tell(1, self.baud)
        elif command:
            self.tell(command[0], value)
            if (command, value) == (b"\x05", b"\x07"):
                self.is_set_up.set()


@pytest.mark.parametrize(("reports", "verdict"), [(True, "pass"), (False, "error")])
def test_a_server_that_promises_breaks_and_reports_none_fails_no_device(wirecheck, reports, verdict):
    server = AgreeableServer()

    def poll():
        server.is_set_up.wait()
        with contextlib.suppress(OSError):
            for _ in range(100):
                time.sleep(1)
                if reports:
                    server.tell(6, b"\x10")
                # 0R0! with even parity.
                server.client.sendall(bytes.fromhex("30D23021"))

    threading.Thread(target=poll, daemon=True).start()
    ran = wirecheck("run", "sdi12/recorder", "--only", "break-first", "--rig", server.url + "&paced=true")
    # A busy machine may keep our answer from its window.
    assert ran.verdicts["break-first"] in {verdict, "inconclusive" if reports else verdict}
    assert ("has reported no break" in ran.stdout) != reports


def test_nothing_is_sent_while_the_server_has_suspended_us(wirecheck, tmp_path):
    meanwhile, received = [], []

    def suspend(server, byte):
        received.append(byte)
        if byte == b"b":
            return server.client.sendall(b"c")
        server.tell(8)
        threading.Timer(2, resume, [server, server.commands]).start()

    def resume(server, commands):
        meanwhile.append((server.commands - commands, received.copy()))
        server.tell(9)

    (tmp_path / "s.yaml").write_text(SUITE.format("send: {text: a}, send: {text: b}, expect: {text: c}"))
    assert wirecheck("run", "s.yaml", "--rig", AgreeableServer(suspend).url).verdicts == {"it": "pass"}
    # One question follows the first byte, unless the suspension has reached us by then.
    assert meanwhile in ([(0, [b"a"])], [(1, [b"a"])])
