"""The slave suites against libmodbus and pymodbus, and mbpoll against the simulator.

Every case that is pinned here is explained, with its clause, in docs/interoperability.md.
"""

import re
import struct
import subprocess

import pytest
from conftest import BINARY, ROOT, assert_explained
from modbus_peers import programs, slave, write_yaml  # noqa: F401

# libmodbus sleeps 500 ms before some exceptions, and waits as long for the rest of a frame.
DEVICE = {
    "address": 17,
    "response_timeout": "700ms",
    "coils": [{"start": 16, "count": 2000, "writable": True}],
    "discrete_inputs": [{"start": 32, "count": 2000}],
    "holding_registers": [{"start": 5, "count": 200, "writable": True}],
    "input_registers": [{"start": 7, "count": 200}],
}
FUNCTIONS = {
    "libmodbus": [1, 2, 3, 4, 5, 6, 15, 16, 17, 22, 23],
    "pymodbus": [1, 2, 3, 4, 5, 6, 7, 8, 11, 12, 15, 16, 17, 22, 23, 43],
}
OWN_KEYS = {"libmodbus": {}, "pymodbus": {"connections": 3, "response_timeout": "300ms"}}
UNFRAMED = {"answers-after-noise", "answers-after-truncated", "trailing-byte-ignored"}
PYMODBUS = {
    *(f"read-write-{how}" for how in ("write-zero", "write-far-too-many", "read-outside", "read-beyond")),
    "event-counter",
}
TRAILING = {"long-reads-not-served", "long-writes-not-served"}
WRONG_LENGTH = {"wrong-length-reads-refused", "wrong-length-writes-refused"}
ANY_ADDRESS = {"other-address-reads-ignored", "reserved-address-reads-ignored", "answers-in-range"}
DEVIATIONS = {
    ("libmodbus", "tcp"): {
        "write-coils-byte-count",
        "unlisted-function-07",
        *(f"other-protocol-{what}ignored" for what in ("", "reads-", "writes-")),
        "answers-in-range",
        *(f"length-{how}" for how in ("zero", "short", "long", "high-byte", "huge", "of-writes")),
        *TRAILING,
        *WRONG_LENGTH,
    },
    ("libmodbus", "rtu"): {
        "write-coils-byte-count",
        "broadcast-refused-unanswered",
        "unknown-function-with-data",
        "unknown-function-longest",
        *(f"unlisted-function-{code}" for code in ("07", "08", "14", "18", "2b")),
        "answers-after-absent-slave",
        *UNFRAMED,
    },
    ("pymodbus", "tcp"): PYMODBUS | TRAILING | WRONG_LENGTH,
    ("pymodbus", "rtu"): {
        *PYMODBUS,
        *UNFRAMED,
        *ANY_ADDRESS,
        "diagnostics-unknown",
        "similar-functions-not-read",
        "diagnostics-echo-longer",
        *(f"unknown-function-{how}" for how in ("bare", "with-data", "longest")),
        "answers-after-other-exchange",
    },
    ("pymodbus", "ascii"): {
        *PYMODBUS,
        *TRAILING,
        *WRONG_LENGTH,
        *ANY_ADDRESS,
        "overlong-ignored",
        "answers-after-other-exchange",
        "broadcast-refused-unanswered",
    },
}
# Each of these waits out the response timeout ten times or more, and the peer passes it.
LONG = ["bad-checksum-*s-ignored", "truncated-*s-ignored", "damaged-*", "reserved-addresses-*", "broadcast-reads-*"]
LONG_IN_RTU = ["*-not-served", "reserved-address-writes-*"]
LEFT_OUT = {
    ("libmodbus", "rtu"): [*LONG, *LONG_IN_RTU, "*-reads-ignored"],
    ("pymodbus", "rtu"): [*LONG, *LONG_IN_RTU],
    ("pymodbus", "ascii"): LONG,
}
DIALECT = {
    "read-holding-registers-zero",
    "read-holding-registers-too-many",
    "value-display-page-written",
    *(f"value-{name}-written-with-16h" for name in ("display-page", "alarm-delay", "voltage-ratio")),
    *(f"write-{code}h-bad-address" for code in ("06", "10", "16")),
    "write-16h-bad-count",
    "write-16h-zero",
    "short-writes-not-served",
    "answers-well-formed",
}


def skipping(globs):
    return [word for glob in globs for word in ("--skip", glob)]


@pytest.mark.long
@pytest.mark.parametrize(("library", "framing"), DEVIATIONS)
def test_a_slave_fails_only_where_it_strays(wirecheck, slave, tmp_path, library, framing):  # noqa: F811
    keys = {**DEVICE, "functions": FUNCTIONS[library], **OWN_KEYS[library], "alone": True}
    device = write_yaml(tmp_path / "device.yaml", keys)
    url = slave(library, framing, keys).url
    chosen = ["--allow-writes", "--kind", "function", *skipping(LEFT_OUT.get((library, framing), []))]
    if framing != "tcp":
        chosen += skipping(["similar-addresses-ignored"])
    ran = wirecheck("run", f"modbus-{framing}/slave", "--rig", url, "--device", device, *chosen)
    assert ran.ids("fail", "warn", "error", "inconclusive") == DEVIATIONS[library, framing]
    assert len(ran.ids("pass")) > 50
    assert_explained(DEVIATIONS[library, framing])


@pytest.mark.parametrize("library", FUNCTIONS)
def test_an_rtu_slave_ignores_the_silences(wirecheck, slave, tmp_path, library):  # noqa: F811
    device = write_yaml(tmp_path / "device.yaml", DEVICE)
    url = slave(library, "rtu", DEVICE).url
    cases = ("halves-not-joined", "silence-before-frames", "read-*-first-and-last", "read-*-outside")
    only = [word for case in cases for word in ("--only", case)]
    ran = wirecheck("run", "modbus-rtu/slave", "--rig", url, "--device", device, *only)
    # Only a machine that delayed every one of some twenty answers by 4 ms could make this a pass.
    assert ran.verdicts["silence-before-frames"] in ("fail", "inconclusive")
    assert ran.verdicts["halves-not-joined"] == "warn"


@pytest.mark.long
def test_a_standard_slave_differs_from_a_qingzhi_meter_in_the_dialect(wirecheck, slave):  # noqa: F811
    readings = struct.unpack(">6H", struct.pack(">3f", 220.5, 0.999, 50.25))
    settings = (3, 60, *struct.unpack(">2H", struct.pack(">f", 100)))
    unused = [{"start": 0, "count": 16}]
    meter = {
        "address": 1,
        "coils": unused,
        "discrete_inputs": unused,
        "input_registers": unused,
        "holding_registers": [{"start": 0x1000, "count": 6}, {"start": 0x1F00, "count": 4}],
        "contents": dict([*enumerate(readings, 0x1000), *enumerate(settings, 0x1F00)]),
    }
    url, device = slave("pymodbus", "rtu", meter).url, ROOT / "fixtures/devices/qingzhi-meter.yaml"
    chosen = ["--allow-writes", "--kind", "function", *skipping(LONG)]
    ran = wirecheck("run", "qingzhi/meter", "--rig", url, "--device", device, *chosen)
    on_a_bus = {"answers-after-other-exchange", "other-address-reads-ignored"}
    assert ran.ids("fail", "warn", "error", "inconclusive") == DIALECT | UNFRAMED | on_a_bus
    assert {"value-voltage", "value-voltage-ratio-written", "value-alarm-delay-written-with-06h"} <= ran.ids("pass")
    assert_explained(DIALECT)


@pytest.mark.parametrize("framing", ["rtu", "tcp"])
def test_mbpoll_reads_and_writes_the_simulator(start, tmp_path, framing):
    url = "tcp-listen://127.0.0.1:0" if framing == "tcp" else f"pty://{tmp_path}/tty"
    device = ROOT / "fixtures/devices/modbus-slave.yaml"
    simulator = start(
        BINARY,
        "simulate",
        f"modbus-{framing}/slave",
        "--rig",
        url,
        "--device",
        device,
        stdout=subprocess.PIPE,
        text=True,
    )
    banner = simulator.stdout.readline()
    target = (
        ["-p", banner.strip().rsplit(":", 1)[1], "127.0.0.1"]
        if framing == "tcp"
        else ["-b", "9600", "-P", "none", tmp_path / "tty"]
    )

    def mbpoll(options, *values):
        command = ["mbpoll", "-m", framing, "-a", "17", "-0", "-1", "-o", "5", *options.split(), *target, *values]
        return subprocess.run(command, capture_output=True, text=True, timeout=30, check=False)

    def read(options):
        return re.findall(r"^\[\d+\]:\s+(\S+)", mbpoll(options).stdout, re.MULTILINE)

    for options, values in [("-t 4 -r 10", ["513", "7", "9"]), ("-t 4 -r 199", ["42"]), ("-t 0 -r 3", [*"101100001"])]:
        assert mbpoll(options, *values).returncode == 0
        assert read(f"{options} -c {len(values)}") == values
    # Like the device file, mbpoll takes the low word first.
    assert 0.2 <= float(read("-t 3:float -r 0")[0]) <= 12
    assert "Illegal data address" in mbpoll("-t 4 -r 200").stderr
