"""The driver-enable pin: the examples as they are, and with one fault each, on the C header and the AVR adapter."""

import json
import subprocess

import pytest
from conftest import ROOT

pytestmark = pytest.mark.heavy

ADAPTERS = ROOT / "adapters"
STRICT = ["-Wall", "-Wextra", "-Werror", f"-I{ADAPTERS / 'c'}", f"-I{ADAPTERS / 'stacks'}"]
CHIP = ["-mmcu=atmega328p", "-DF_CPU=8000000UL", "-Os", f"-I{ADAPTERS / 'avr/examples'}"]
RULES = {"driver-on-first", "driver-held", "driver-released", "driver-only-when-asked"}
PROTOCOLS = {
    "modbus": ("modbus-slave.c", "modbus-rtu/slave", "baud=19200&frame=8E1"),
    "sdi12": ("sdi12-sensor.c", "sdi12/sensor", "baud=1200&frame=7E1"),
}
AVR_OPTIONS = {"modbus": ["--enable", "D2"], "sdi12": ["--pin", "D7", "--inverted", "--enable", "D7"]}
# Enough of each suite for answers, and for requests that get none. The emulator is slow.
SOME_CASES = {
    "modbus": ["read-holding-registers-first-and-last", "other-address-ignored*", "driver-*"],
    "sdi12": ["answers-in-time", "bad-parity-ignored", "driver-*"],
}

C_ON = "wirecheck_enable(true);"
C_OFF = "wirecheck_enable(false);"
C_SETUP = "wirecheck_use_enable();"
C_MODBUS_SEND = "wirecheck_transmit(answer, length);"
C_SDI12_SEND = "wirecheck_transmit(text, strlen(text));"
NO_ANSWER = "if (length == 0) {"
AVR_ON = "PORTD |= DRIVER;"
AVR_OFF = "PORTD &= (uint8_t)~DRIVER;"
AVR_SEND = "UDR0 = answer[index];"
PIN_OFF = "DDRD &= (uint8_t)~LINE;"


def avr_wait(microseconds):
    return f"__builtin_avr_delay_cycles(8UL * {microseconds});"


def c_released_after(microseconds):
    hook = "static void on_transmitted(void)"
    return {
        C_OFF: f"static struct wirecheck_timer timer; wirecheck_timer_start(&timer, {microseconds}, release);",
        hook: f"static void release(void) {{ {C_OFF} }} {hook}",
    }


def c_on_after(send, microseconds):
    return {C_ON: "", send: f"{send} wirecheck_delay_us({microseconds}); {C_ON}"}


C_EARLY = {C_SETUP: f"{C_SETUP} wirecheck_use_buffer_empty(on_transmitted);"}
AVR_EARLY = {"(UCSR0A, TXC0)": "(UCSR0A, UDRE0)"}
# The edits of an example's source, and the cause that they must have.
FAULTS = {
    "c-modbus-early": (C_EARLY, "driver-released-early"),
    "c-modbus-late": (c_released_after(3000), "driver-released-late"),
    "c-modbus-never": ({C_OFF: ""}, "driver-released-late"),
    "c-modbus-on-late": (c_on_after(C_MODBUS_SEND, 100), "driver-on-late"),
    "c-modbus-unasked": ({NO_ANSWER: f"{NO_ANSWER} {C_ON} wirecheck_delay_us(200); {C_OFF}"}, "driver-on-unasked"),
    "c-sdi12-early": (C_EARLY, "driver-released-early"),
    "c-sdi12-late": (c_released_after(10000), "driver-released-late"),
    "c-sdi12-never": ({C_OFF: ""}, "driver-released-late"),
    "c-sdi12-on-late": (c_on_after(C_SDI12_SEND, 1000), "driver-on-late"),
    "avr-modbus-early": (AVR_EARLY, "driver-released-early"),
    "avr-modbus-late": ({AVR_OFF: f"{avr_wait(3000)} {AVR_OFF}"}, "driver-released-late"),
    "avr-modbus-never": ({AVR_OFF: ""}, "driver-released-late"),
    "avr-modbus-on-late": ({AVR_ON: "", AVR_SEND: f"{AVR_SEND} {avr_wait(100)} {AVR_ON}"}, "driver-on-late"),
    "avr-modbus-unasked": ({NO_ANSWER: f"{NO_ANSWER} {AVR_ON} {avr_wait(200)} {AVR_OFF}"}, "driver-on-unasked"),
    "avr-sdi12-late": ({PIN_OFF: f"{avr_wait(10000)} {PIN_OFF}"}, "driver-released-late"),
    "avr-sdi12-never": ({PIN_OFF: ""}, "driver-released-late"),
}


@pytest.fixture(scope="module")
def adapter(tmp_path_factory):
    folder = tmp_path_factory.mktemp("avr")
    subprocess.run(["make", "-s", "-C", ADAPTERS / "avr", f"OUT={folder}"], check=True)
    return folder / "wirecheck-avr"


@pytest.fixture
def run(wirecheck, adapter, tmp_path):
    """Builds an example with these edits, and runs its suite: the whole, or `SOME_CASES`."""

    def edited(kind, protocol, edits, options=None, is_whole=False):
        name, suite, line = PROTOCOLS[protocol]
        source = (ADAPTERS / ("c" if kind == "c" else "avr/examples") / name).read_text()
        for old, new in edits.items():
            assert source.count(old) == 1
            source = source.replace(old, new)
        (tmp_path / name).write_text(source)
        compiler = ["cc"] if kind == "c" else ["avr-gcc", *CHIP]
        sources = [name, ADAPTERS / f"stacks/{protocol}.c"]
        subprocess.run([*compiler, *STRICT, "-o", "firmware", *sources], cwd=tmp_path, check=True)
        command = ["./firmware"]
        if kind == "avr":
            command = [str(adapter), "--clock", "8000000", *(options or AVR_OPTIONS[protocol]), "firmware"]
        link = {"url": f"lockstep://?{line}", "command": command, "startup": "10ms"}
        (tmp_path / "rig.yaml").write_text(json.dumps({"format": 1, "links": {"main": link}}))
        some = [] if is_whole else [f"--only={pattern}" for pattern in SOME_CASES[protocol]]
        device = ADAPTERS / f"stacks/{protocol}.yaml"
        return wirecheck("run", suite, "--rig", "rig.yaml", "--device", device, "--allow-writes", *some)

    return edited


def causes(ran):
    return [cause["id"].rsplit("/", 1)[1] for cause in ran.report["causes"]]


@pytest.mark.parametrize("protocol", PROTOCOLS)
@pytest.mark.parametrize("kind", ["c", "avr"])
def test_an_example_keeps_every_rule(run, kind, protocol):
    ran = run(kind, protocol, {})
    assert ran.code == 0
    assert ran.ids("pass") >= RULES


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_has_one_cause(run, fault):
    kind, protocol, _ = fault.split("-", 2)
    edits, cause = FAULTS[fault]
    ran = run(kind, protocol, edits, is_whole=kind == "c")
    assert (ran.code, causes(ran), ran.ids("error")) == (1, [cause], set())


def test_a_release_on_an_empty_buffer_is_one_character_early(run):
    """11 bits at 19200 baud take 573 µs."""
    rule = next(case for case in run("c", "modbus", C_EARLY).report["cases"] if case["id"] == "driver-held")
    assert rule["measurements"][0]["latest_us"] == pytest.approx(-11e6 / 19200, abs=0.01)
    assert "released the driver 573 µs before its last stop bit ended" in rule["reason"]


# A Modbus master may send after t3.5, which is 2005 µs here. SDI-12 gives 7.5 ms, and a tolerance of 0.4 ms.
@pytest.mark.parametrize(
    ("protocol", "microseconds", "expected"),
    [
        ("modbus", 1985, []),
        ("modbus", 2025, ["driver-released-late"]),
        ("sdi12", 7880, []),
        ("sdi12", 7920, ["driver-released-late"]),
    ],
)
def test_twenty_microseconds_decide_a_release(run, protocol, microseconds, expected):
    ran = run("c", protocol, c_released_after(microseconds))
    assert (ran.code, causes(ran)) == (1 if expected else 0, expected)


def test_a_pin_that_is_active_low_passes_only_as_that(run):
    edits = {"DDRD = DRIVER;": "PORTD = DRIVER; DDRD = DRIVER;", AVR_ON: "PORTD = 0;", AVR_OFF: "PORTD = DRIVER;"}
    ran = run("avr", "modbus", edits, ["--enable", "PD2", "--enable-low"])
    assert ran.code == 0
    assert ran.ids("pass") >= RULES
    assert run("avr", "modbus", edits).ids("fail") & RULES


def test_a_pin_on_the_line_is_not_judged_unasked(run):
    ran = run("avr", "sdi12", {}, ["--pin", "D7", "--inverted"])
    assert "answers-in-time" in ran.ids("pass")
    assert ran.ids("pass", "fail") & RULES == set()


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--enable", "A2"], "--enable: expected a port of this chip"),
        (["--enable", "D8"], "--enable: expected a port of this chip"),
        (["--enable-low"], "it goes with --enable"),
    ],
)
def test_a_wrong_option_is_an_error_of_the_rig(run, options, said):
    ran = run("avr", "modbus", {}, options)
    assert (ran.code, ran.ids("fail")) == (3, set())
    assert said in ran.report["cases"][0]["reason"]
