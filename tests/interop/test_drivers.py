"""Linux's own serial drivers, on the 16550 and the FT232 that QEMU emulates. `.ci/drivers` fetches the kernel."""

import base64
import contextlib
import gzip
import json
import os
import re
import shlex
import shutil
import socket
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from conftest import BINARY, Ran, free_port, wait_until
from elsewhere import FUNCTIONAL, KEYS, LINE, cable, libmodbus
from modbus_peers import programs, write_yaml  # noqa: F401

KERNEL = Path(os.environ["WIRECHECK_KERNEL"])
MODULES = ["usb-common", "usbcore", "xhci-hcd", "xhci-pci", "usbserial", "ftdi_sio"]
PORTS = {"8250": "/dev/ttyS1", "ftdi_sio": "/dev/ttyUSB0"}
TIMER = "/sys/class/tty/ttyUSB0/device/latency_timer"
INIT = f"""#!/bin/busybox sh
/bin/busybox --install -s /bin
mkdir -p /proc /sys /dev /tmp && cd /tmp
mount -t proc none /proc; mount -t sysfs none /sys; mount -t devtmpfs none /dev
for module in {" ".join(MODULES)}; do insmod /$module.ko; done
until [ -e {TIMER} ]; do sleep 0.1; done
stty -echo; echo; echo '@end 0'
while read -r line; do eval "$line" </dev/null 2>&1; status=$?; echo; echo "@end $status"; done
"""
IAC_BREAK = b"\xff\xf3"


@pytest.fixture(scope="module")
def initramfs(tmp_path_factory):
    root = tmp_path_factory.mktemp("root")
    libraries = re.findall(r"/\S+", subprocess.check_output(["ldd", BINARY], text=True))
    files = {"bin/busybox": shutil.which("busybox"), "bin/wirecheck": BINARY} | {path[1:]: path for path in libraries}
    for inside, path in (files | {f"{name}.ko": next(KERNEL.rglob(f"{name}.ko")) for name in MODULES}).items():
        (root / inside).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, root / inside)
    (root / "init").write_text(INIT)
    (root / "init").chmod(0o755)
    image = root.parent / "initramfs"
    with image.open("wb") as out:
        subprocess.run("find . | cpio --quiet -o -H newc", shell=True, cwd=root, stdout=out, check=True)
    return image


class Machine:
    """A PC with a second 16550 and an FT232, each on the character device that is given."""

    def __init__(self, initramfs, folder, backends):
        self.trace, self.monitor = folder / "trace", folder / "monitor"
        words = ["qemu-system-x86_64", "-nodefaults", "-nic", "none", "-display", "none", "-no-reboot", "-m", "512"]
        words += ["-cpu", "max", "-kernel", next(KERNEL.rglob("vmlinuz-*")), "-initrd", initramfs]
        words += ["-append", "console=ttyS0 quiet loglevel=0 panic=-1", "-serial", "stdio"]
        words += ["-monitor", f"unix:{self.monitor},server=on,wait=off", "-D", self.trace]
        words += ["-chardev", f"{backends['8250']},id=uart", "-serial", "chardev:uart"]
        words += ["-chardev", f"{backends['ftdi_sio']},id=usb", "-device", "qemu-xhci"]
        words += ["-device", "usb-serial,chardev=usb,always-plugged=true,id=adapter"]
        self.qemu = subprocess.Popen([str(word) for word in words], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.watchdog = threading.Timer(1500, self.qemu.kill)
        self.watchdog.start()
        self.output()

    def close(self):
        self.watchdog.cancel()
        self.qemu.kill()
        self.qemu.wait()

    def output(self):
        lines = []
        while not (line := self.qemu.stdout.readline().decode().rstrip("\r")).startswith("@end"):
            assert line, f"the machine has stopped: {''.join(lines)}"
            lines.append(line)
        return int(line.split()[1]), "".join(lines).replace("\r", "").strip()

    def shell(self, line):
        self.qemu.stdin.write(line.encode() + b"\n")
        self.qemu.stdin.flush()
        return self.output()

    def write(self, name, text):
        self.shell(f"echo {base64.b64encode(text.encode()).decode()} | base64 -d > {name}")

    def run(self, *arguments):
        code, shown = self.shell(f"wirecheck run {shlex.join(arguments)} --json r.json")
        print(shown)
        return Ran(
            code, shown, "", json.loads(gzip.decompress(base64.b64decode(self.shell("gzip < r.json | base64")[1])))
        )

    def script(self, url, steps, keys=""):
        self.write("s.yaml", f"format: 1\nsuite: s\ntimeout: 20s\ncases: [{{id: it, steps: [{steps}]}}]")
        self.write("rig.yaml", f"format: 1\nlinks: {{main: {{url: '{url}', {keys}}}}}")
        return self.run("s.yaml", "--rig", "rig.yaml")

    def order(self, command):
        with socket.socket(socket.AF_UNIX) as monitor:
            monitor.connect(str(self.monitor))
            monitor.sendall(command.encode() + b"\n")
            heard = b""
            while heard.count(b"(qemu)") < 2:
                heard += monitor.recv(4096)


@pytest.fixture(scope="module")
def machine(initramfs, tmp_path_factory):
    """Its ports end in telnet sockets, over which a break can be sent to it."""
    ports = {driver: free_port() for driver in PORTS}
    backend = "socket,host=127.0.0.1,port={},server=on,wait=off,telnet=on,nodelay=on"
    made = Machine(initramfs, tmp_path_factory.mktemp("qemu"), {name: backend.format(ports[name]) for name in ports})
    with contextlib.closing(made):
        made.answers = {}

        def serve(driver, end):
            with contextlib.suppress(OSError):
                while heard := end.recv(4096):
                    end.sendall(made.answers.get(driver, lambda _: b"")(heard))

        for driver, port in ports.items():
            end = socket.create_connection(("127.0.0.1", port))
            end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            # QEMU's greeting: four telnet options.
            end.recv(12, socket.MSG_WAITALL)
            threading.Thread(target=serve, args=[driver, end], daemon=True).start()
        yield made


@pytest.fixture(params=PORTS)
def driver(request, machine):
    machine.answers.clear()
    return request.param


def url(driver, frame="8E1"):
    return f"serial://{PORTS[driver]}?baud=9600&frame={frame}"


def test_every_byte_comes_back_as_it_was_and_ff_is_no_mark(machine, driver):
    machine.answers[driver] = lambda heard: heard.replace(b"\xff", b"\xff\xff")
    every_byte = bytes([*range(256), 0xFF, 0, 0, 0xFF, 0, 1]).hex()
    ran = machine.script(url(driver), f"send: {{hex: '{every_byte}'}}, expect: {{hex: '{every_byte}'}}", "echo: false")
    assert ran.verdicts == {"it": "pass"}


@pytest.mark.parametrize("driver", ["8250"], indirect=True)
def test_a_break_is_told_from_a_nul(machine, driver):
    """QEMU's FT232 flags a break in a packet without the NUL that a real chip sends, and ftdi_sio drops that packet."""
    machine.answers[driver] = lambda heard: IAC_BREAK if heard == b"b" else b"\0!"
    steps = "send: {text: b}, expect: {event: break}, send: {text: n}, expect: {hex: 00 21}"
    assert machine.script(url(driver), steps).verdicts == {"it": "pass"}


def line_changes(machine, driver):
    """What the driver has told the chip: `break`, `odd`, `even`, `rts` and `no-rts` as each changes, and `data`."""
    state, changes = {}, []

    def note(**now):
        changes.extend(value for key, value in now.items() if state.get(key) != value)
        state.update(now)

    for line in machine.trace.read_text().splitlines():
        if driver == "ftdi_sio" and (found := re.search(r"control 0x40(0[14]), value (0x\w+)", line)):
            value = int(found[2], 16)
            if found[1] == "04":
                note(parity="odd" if value >> 8 & 7 == 1 else "even", line="break" if value & 0x4000 else "marking")
            elif value & 0x200:
                note(rts="rts" if value & 2 else "no-rts")
        elif driver == "8250" and (found := re.search(r"serial_write write addr 0x0([34]) val (0x\w+)", line)):
            value = int(found[2], 16)
            if found[1] == "4":
                note(rts="rts" if value & 2 else "no-rts")
            elif value & 0x08:
                note(parity="even" if value & 0x10 else "odd", line="break" if value & 0x40 else "marking")
    return " ".join(changes)


@contextlib.contextmanager
def traced(machine, driver):
    """The console has no parity and never changes RTS, so it adds nothing that `line_changes` reads."""
    event = {"8250": "serial_write", "ftdi_sio": "usb_serial_handle_control"}[driver]
    machine.order(f"logfile {machine.trace.with_suffix('.old')}")
    machine.trace.unlink(missing_ok=True)
    machine.order(f"logfile {machine.trace}")
    machine.order(f"trace-event {event} on")
    yield
    machine.order(f"trace-event {event} off")


def test_a_break_and_a_wrong_parity_bit_reach_the_chip(machine, driver):
    heard = bytearray()
    machine.answers[driver] = lambda more: heard.extend(more) or b""
    with traced(machine, driver):
        machine.script(url(driver), "break: 12ms, send: {text: hello, damage: {parity: 2}}")
    assert "break marking odd even" in re.sub(r" (no-)?rts", "", line_changes(machine, driver))
    assert heard == b"hello"


def test_rts_is_raised_for_each_transmission(machine, driver):
    with traced(machine, driver):
        machine.script(url(driver), "send: {text: one}, wait: 50ms, send: {text: two}", "rts: high")
    assert "no-rts rts no-rts rts no-rts" in line_changes(machine, driver)


def test_calibrate_bounds_the_delay_of_a_loop(machine, driver):
    machine.answers[driver] = lambda heard: heard
    code, shown = machine.shell(f"wirecheck calibrate --rounds 40 --rig '{url(driver)}&paced=false'")
    assert code == 0 and float(re.search(r"latency: ([\d.]+)ms", shown)[1]) > 0


def test_the_port_is_left_as_it_was_found(machine, driver):
    settings = f"stty -F {PORTS[driver]} -a; cat {TIMER}"
    machine.shell(f"stty -F {PORTS[driver]} 2400 -echo cstopb; echo 16 > {TIMER}")
    before = machine.shell(settings)
    machine.write(
        "rig.yaml",
        f"format: 1\nlinks: {{main: '{url(driver)}'}}\nactions: {{look: {{command: [cp, {TIMER}, during]}}}}",
    )
    machine.write("s.yaml", "format: 1\nsuite: s\ncases: [{id: it, steps: [{action: look, await: true}]}]")
    machine.run("s.yaml", "--rig", "rig.yaml")
    assert machine.shell("cat during")[1] == ("1" if driver == "ftdi_sio" else "16")
    assert machine.shell(settings) == before


def test_ports_names_the_adapter_and_its_timer(machine):
    shown = machine.shell("wirecheck ports")[1].split("serial:///dev/ttyUSB0")[1]
    assert "USB 0403:6001" in shown and "ftdi_sio" in shown and "timer 16 ms" in shown


def test_an_adapter_that_is_unplugged_in_mid_case_is_an_error_of_the_rig(machine):
    machine.answers["ftdi_sio"] = lambda _: machine.order("device_del adapter") or b""
    ran = machine.script(url("ftdi_sio"), "send: {text: a}, expect: {text: b}")
    assert (ran.code, ran.verdicts) == (3, {"it": "error"}) and "still plugged in" in ran.stdout


def by_bench(ran):
    benches = {run["bench"]: {} for run in ran.report["suites"]}
    for case in ran.report["cases"]:
        benches[case["bench"]][case["id"]] = case
    return list(benches.values())


def boot_on(initramfs, folder, terminals):
    backends = {driver: f"serial,path={path}" for driver, path in zip(PORTS, terminals, strict=True)}
    return contextlib.closing(Machine(initramfs, folder, backends))


@pytest.mark.long
def test_libmodbus_gets_the_verdicts_that_a_pseudo_terminal_gives(initramfs, wirecheck, programs, start, tmp_path):  # noqa: F811
    device = write_yaml(tmp_path / "device.yaml", KEYS)
    ours, *theirs = (libmodbus(programs, start, tmp_path, "rtu") for _ in range(3))
    with boot_on(initramfs, tmp_path, theirs) as guest, ThreadPoolExecutor() as pool:
        here = pool.submit(
            wirecheck, "run", "modbus-rtu/slave", "--rig", f"serial://{ours}{LINE}", *FUNCTIONAL, timeout=1200
        )
        guest.write("device.yaml", device.read_text())
        rigs = [word for port in PORTS.values() for word in ("--rig", f"serial://{port}{LINE}")]
        there = by_bench(guest.run("modbus-rtu/slave", *rigs, *FUNCTIONAL))
    assert len(here.result().ids("pass")) > 50
    assert [{name: case["verdict"] for name, case in cases.items()} for cases in there] == [here.result().verdicts] * 2


def test_a_sound_slave_is_not_failed_because_these_ports_take_no_time(initramfs, start, tmp_path):
    """That shows only in an exchange that is quicker than the line. At 300 baud even a starved emulator's is."""
    cables = [cable(start, tmp_path) for _ in PORTS]
    for _, far in cables:
        slave = start(
            BINARY, "simulate", "modbus-rtu/slave", "--rig", f"serial://{far}?baud=300", stdout=subprocess.PIPE
        )
        wait_until(slave.stdout.readline, "the simulator")
    names = ["read-holding-registers-first*", "frame-layout", "bad-parity-ignored", "silence-before-frames"]
    rigs = [word for port in PORTS.values() for word in ("--rig", f"serial://{port}?baud=300")]
    with boot_on(initramfs, tmp_path, [near for near, _ in cables]) as guest:
        ran = guest.run("modbus-rtu/slave", *rigs, *(word for name in names for word in ("--only", name)))
    assert ran.code == 4
    for cases in by_bench(ran):
        assert cases["frame-layout"]["verdict"] == "pass"
        assert "`paced=false`" in cases["bad-parity-ignored"]["reason"]
