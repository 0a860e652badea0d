"""The adapters and their examples, built as their Makefiles say, in lock-step."""

import json
import os
import pty
import shutil
import subprocess

import pytest
from conftest import BINARY, ROOT, assert_twenty_busy_runs_are_the_same, wait_until

ADAPTERS = ROOT / "adapters"
EXAMPLES = {"modbus-slave": ("modbus-rtu/slave", "modbus.yaml"), "sdi12-sensor": ("sdi12/sensor", "sdi12.yaml")}
STRICT = ["-Wall", "-Wextra", "-Werror", f"-I{ADAPTERS / 'c'}", f"-I{ADAPTERS / 'stacks'}"]


def build(kind, folder, define=""):
    folder.mkdir(exist_ok=True)
    target = "all" if kind == "c" else "examples"
    subprocess.run(["make", "-s", "-C", ADAPTERS / kind, f"OUT={folder}", f"CPPFLAGS={define}", target], check=True)
    return folder


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return {kind: build(kind, tmp_path_factory.mktemp(kind)) for kind in ("c", "avr")}


def arguments(folder, example):
    suite, device = EXAMPLES[example]
    return [
        "run",
        suite,
        "--rig",
        folder / f"{example}.yaml",
        "--device",
        ADAPTERS / "stacks" / device,
        "--allow-writes",
    ]


@pytest.mark.heavy
@pytest.mark.parametrize("example", EXAMPLES)
@pytest.mark.parametrize("kind", ["c", "avr"])
def test_an_example_passes_its_whole_suite(wirecheck, built, kind, example):
    ran = wirecheck(*arguments(built[kind], example))
    assert ran.code == 0
    assert ran.ids("fail", "warn", "inconclusive", "error") == set()
    assert {case["id"] for case in ran.report["cases"] if case["skip_cause"] in ("rig-cannot", "not-allowed")} == {
        "bit-rate"
    }


@pytest.mark.heavy
@pytest.mark.parametrize("example", EXAMPLES)
@pytest.mark.parametrize("kind", ["c", "avr"])
def test_twenty_runs_on_a_busy_machine_are_the_same(wirecheck, tmp_path, built, kind, example):
    # At 1200 baud the emulator takes too long over twenty whole suites.
    is_slow = (kind, example) == ("avr", "sdi12-sensor")
    some = ["--only", "accepts-character-gaps", "--only", "bad-parity-ignored"] if is_slow else []

    def cases_of(number):
        wirecheck(*arguments(built[kind], example), *some, "--json", f"{number}.json")
        return json.loads((tmp_path / f"{number}.json").read_text())["cases"]

    assert_twenty_busy_runs_are_the_same(cases_of)


@pytest.mark.parametrize(
    ("kind", "example", "define", "failed"),
    [
        ("c", "modbus-slave", "MODBUS_MARGIN_US=20", set()),
        ("c", "modbus-slave", "MODBUS_MARGIN_US=-20", {"silence-before-frames"}),
        ("c", "sdi12-sensor", "SDI12_DELAY_US=15380", set()),
        ("c", "sdi12-sensor", "SDI12_DELAY_US=15420", {"answers-in-time", "response-time"}),
        ("avr", "sdi12-sensor", "SDI12_DELAY_US=15380", set()),
        ("avr", "sdi12-sensor", "SDI12_DELAY_US=15420", {"answers-in-time", "response-time"}),
    ],
)
def test_twenty_microseconds_decide(wirecheck, tmp_path, kind, example, define, failed):
    ran = wirecheck(*arguments(build(kind, tmp_path / "built", f"-D{define}"), example), "--kind", "timing")
    assert (ran.code, ran.ids("fail", "warn", "inconclusive", "error")) == (1 if failed else 0, failed)


@pytest.mark.parametrize(("margin", "failed"), [(20, set()), (-20, {"silence-before-frames"})])
def test_twenty_microseconds_decide_on_a_usart(wirecheck, built, tmp_path, margin, failed):
    for name in ("wirecheck-avr", "modbus-slave.yaml"):
        shutil.copy(built["avr"] / name, tmp_path)
    sources = [ROOT / "tests/interop/peers/punctual_slave.c", ADAPTERS / "stacks/modbus.c"]
    chip = ["-mmcu=atmega328p", "-DF_CPU=8000000UL", "-Os", f"-I{ADAPTERS / 'avr/examples'}"]
    flags = [*chip, *STRICT, f"-DMODBUS_MARGIN_US={margin}"]
    subprocess.run(["avr-gcc", *flags, "-o", tmp_path / "modbus-slave.elf", *sources], check=True)
    ran = wirecheck(*arguments(tmp_path, "modbus-slave"), "--only", "read-*", "--only", "silence-before-frames")
    assert (ran.code, ran.ids("fail", "warn", "inconclusive", "error")) == (1 if failed else 0, failed)
    rule = next(case for case in ran.report["cases"] if case["id"] == "silence-before-frames")
    assert rule["measurements"][0]["margin_us"] == pytest.approx(margin, abs=5)


def test_a_slave_that_hangs_on_one_request_fails_exactly_the_cases_that_send_it(wirecheck, built, tmp_path):
    source = (ADAPTERS / "stacks/modbus.c").read_text()
    serving = "    enum outcome outcome = serve(frame[1]);\n"
    assert serving in source
    hang = '    for (volatile bool hangs = memcmp(frame, "\\x11\\x03\\xFF\\xFF\\x00\\x02", 6) == 0; hangs;) {}\n'
    (tmp_path / "hangs.c").write_text(source.replace(serving, hang + serving))
    command = ["cc", *STRICT, "-o", tmp_path / "modbus-slave", tmp_path / "hangs.c", ADAPTERS / "c/modbus-slave.c"]
    subprocess.run(command, check=True)
    (tmp_path / "modbus-slave.yaml").write_text((ADAPTERS / "c/modbus-slave.yaml").read_text())
    sound = wirecheck(*arguments(built["c"], "modbus-slave"))

    def arrives_whole(entry):
        return entry["hex"] == "1103FFFF0002C6BF" and "parity" not in str(entry["problems"])

    cases = [case for case in sound.report["cases"] if not case["rule"]]
    senders = {case["id"] for case in cases if any(map(arrives_whole, case["traffic"]))}
    ran = wirecheck(*arguments(tmp_path, "modbus-slave"))
    assert senders and (ran.code, ran.ids("fail")) == (1, senders)
    assert ran.ids("pass") == sound.ids("pass") - senders
    assert "the firmware has hung" in ran.stdout


@pytest.mark.parametrize("compiler", [["cc", "-std=c99", "-pedantic"], ["c++", "-x", "c++"]])
def test_the_stub_of_init_builds_and_passes(wirecheck, tmp_path, compiler):
    assert wirecheck("init", "--firmware").code == 0
    subprocess.run([*compiler, *STRICT[:3], "-o", "firmware", "firmware.c"], cwd=tmp_path, check=True)
    ran = wirecheck("run", "modbus-rtu/slave", "--rig", "rig.yaml", "--allow-writes")
    assert (ran.code, ran.ids("warn")) == (0, set())
    assert {"bad-parity-ignored", "hole-discarded", "silence-before-frames"} <= ran.ids("pass")


def run_script(wirecheck, folder, command, line, steps, *more):
    rig = f"format: 1\nlinks: {{main: {{url: 'lockstep://?{line}', command: {command}, startup: 1ms}}}}"
    (folder / "rig.yaml").write_text(rig)
    (folder / "s.yaml").write_text(f"format: 1\nsuite: s\ncases: [{{id: c, steps: [{steps}]}}]")
    return wirecheck("run", "s.yaml", "--rig", "rig.yaml", *more)


def test_a_polling_loop_has_actions_a_break_and_a_log(wirecheck, tmp_path):
    source = ROOT / "tests/interop/peers/polling_firmware.c"
    subprocess.run(["cc", *STRICT, "-o", tmp_path / "firmware", source], check=True)
    steps = """
        {action: say, with: {text: 'a b%'}},
        expect: {event: break, length: {min: 12ms, max: 12ms}},
        expect: {text: 'a b%', after: {min: 9ms, max: 9ms, tolerance: 3us}},
        send: {hex: 41, damage: {parity: 0}}, expect: {hex: 41 01},
        break: 30ms, expect: {hex: 00 02}"""
    ran = run_script(wirecheck, tmp_path, "[./firmware]", "baud=9600&frame=8E1", steps)
    assert (ran.code, ran.report["cases"][0]["log"]) == (0, ["at 5, as it would print on a board"])


def avr_probe(built, folder, control):
    """See the source for what it does. At 16 MHz its bit takes 100 µs."""
    source = ROOT / "tests/interop/peers/usart_probe.c"
    flags = ["-mmcu=atmega328p", "-Os", *STRICT[:3], f"-DCONTROL={control}"]
    subprocess.run(["avr-gcc", *flags, "-o", folder / "probe.elf", source], check=True)
    return f"[{built['avr']}/wirecheck-avr, probe.elf]"


# UCSR0C for each frame, and its length, by the ATmega328P's data sheet.
@pytest.mark.parametrize(("frame", "control", "bits"), [("8N1", 0x06, 10), ("8E1", 0x26, 11), ("7O2", 0x3C, 11)])
def test_the_usart_keeps_the_times_of_the_data_sheet(wirecheck, built, tmp_path, frame, control, bits):
    # RXC is set in the middle of the first stop bit, and the firmware takes a few cycles to write its answer.
    early = 50 + 100 * (int(frame[2]) - 1)
    steps = "send: {text: e}, expect: {event: any, gap: {max: 0us}, after: {max: 1ms}}"
    ran = run_script(wirecheck, tmp_path, avr_probe(built, tmp_path, control), f"baud=10000&frame={frame}", steps)
    sent, answer = ran.report["cases"][0]["traffic"]
    assert ran.code == 0
    assert answer["start_us"][0] - sent["end_us"][0] == pytest.approx(-early + 1.5, abs=1.5)
    assert answer["end_us"][0] - answer["start_us"][0] == 3 * bits * 100


@pytest.mark.parametrize(
    "steps",
    [
        "send: {text: e}, expect: {hex: 65 00 01}",
        "send: {text: e, damage: {parity: 0}}, expect: {hex: 65 04 01}",
        "send: {text: e, damage: {framing: 0}}, expect: {hex: 65 10 01}",
        # It looks away: two characters wait in the buffer and one in the shift register, which the next overwrites.
        "send: {text: w123}, expect: {hex: 31 00 01 32 00 01 33 00 01}",
        "send: {text: w1234}, expect: {hex: 31 00 01 32 00 01 34 08 01}",
        # Its watchdog resets it.
        "send: {text: h}, wait: 100ms, send: {text: e}, expect: {hex: 65 00 01}",
    ],
)
def test_the_usart_has_the_flags_and_buffers_of_the_data_sheet(wirecheck, built, tmp_path, steps):
    assert run_script(wirecheck, tmp_path, avr_probe(built, tmp_path, 0x26), "baud=10000&frame=8E1", steps).code == 0


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda text: "\ufeff" + text.lower(), None),
        (lambda text: text.replace(":10", ":11", 1), "line 1 is no sound record"),
        (lambda text: "".join(text.splitlines(keepends=True)[:-1]), "cut short"),
    ],
)
def test_a_hex_file_is_read_as_saved_or_refused_with_the_cause(wirecheck, built, tmp_path, change, said):
    (tmp_path / "f.hex").write_text(change((built["avr"] / "sdi12-sensor.hex").read_text()), newline="\r\n")
    command = f"[{built['avr']}/wirecheck-avr, --clock, '8000000', --pin, PD7, --inverted, f.hex]"
    steps = r'break: 15ms, send: {text: "0!", after: 10ms}, expect: {text: "0\r\n"}'
    ran = run_script(wirecheck, tmp_path, command, "baud=1200&frame=7E1", steps)
    assert ran.code == 0 if said is None else (ran.code == 3 and said in ran.report["cases"][0]["reason"])


@pytest.mark.parametrize(
    ("chip", "size", "said"),
    [("attiny2313", None, "does not fit this chip's flash"), ("atmega328p", 52, "it has no code that can be read")],
)
def test_an_elf_file_that_is_too_big_or_cut_short_is_refused(built, tmp_path, chip, size, said):
    (tmp_path / "f.elf").write_bytes((built["avr"] / "sdi12-sensor.elf").read_bytes()[:size])
    command = [built["avr"] / "wirecheck-avr", "--mcu", chip, tmp_path / "f.elf"]
    done = subprocess.run(command, input="", capture_output=True, text=True, check=False)
    assert (done.returncode, said in done.stderr) == (2, True)


def test_the_operator_at_a_terminal_is_asked_to_restart_a_device(start, tmp_path):
    def simulate():
        slave = start(
            BINARY, "simulate", "modbus-rtu/slave", "--rig", "pty://line", "--fault", "hangs-past-last-address"
        )
        wait_until((tmp_path / "line").exists, "the simulator")
        return slave

    slave = simulate()
    (tmp_path / "rig.yaml").write_text("format: 1\nlinks: {main: 'serial://line?paced=false'}\nrecovery: 2s")
    ours, theirs = pty.openpty()
    case = "read-holding-registers-past-65535"
    device = ["--set", "holding_registers=[{start: 0, count: 8}]"]
    words = ["run", "modbus-rtu/slave", "--rig", "rig.yaml", "--only", case, *device, "--junit", "r.xml"]
    run = start(BINARY, *words, stdin=theirs, stdout=theirs, stderr=theirs)
    os.close(theirs)
    for _ in range(2):
        screen = b""
        while b"press Enter" not in screen:
            screen += os.read(ours, 4096)
        slave.terminate()
        slave.wait()
        slave = simulate()
        os.write(ours, b"\n")
    wait_until(lambda: (tmp_path / "r.xml").exists() or drain(ours), "the report", 120)
    assert "stops the device" in (tmp_path / "r.xml").read_text()
    assert run.wait() == 1


def drain(terminal):
    """Keeps a program from blocking on a full terminal."""
    os.set_blocking(terminal, False)
    try:
        os.read(terminal, 65536)
    except OSError:
        pass
