"""The master suites against the clients of pymodbus and libmodbus. docs/interoperability.md explains what is pinned."""

import pytest
from conftest import free_port
from modbus_peers import programs, write_yaml  # noqa: F401

ADDRESS, TIMEOUT_MS, RETRIES = 17, 300, 2
UNCHECKED = {
    "other-function-ignored",
    "other-function-exception-ignored",
    "similar-functions-ignored",
    "wrong-count-ignored",
    "too-few-values-ignored",
}
DEVIATIONS = {
    ("libmodbus", "tcp"): {"other-protocol-ignored", "other-protocol-low-byte-ignored"},
    ("libmodbus", "rtu"): set(),
    ("pymodbus", "tcp"): UNCHECKED,
    ("pymodbus", "rtu"): UNCHECKED,
    ("pymodbus", "ascii"): UNCHECKED,
}


@pytest.fixture
def run(wirecheck, programs, tmp_path):  # noqa: F811
    """Runs the master suite, with one poll by a library's client as the rig's action."""

    def against(library, framing, *options, stated=RETRIES):
        place = str(free_port() if framing == "tcp" else tmp_path / "tty")
        url = f"tcp-listen://127.0.0.1:{place}" if framing == "tcp" else f"pty://{place}"
        command = [*programs[library, "master"], framing, place, *map(str, (ADDRESS, TIMEOUT_MS, RETRIES))]
        rig = write_yaml(tmp_path / "rig.yaml", {"links": {"main": url}, "actions": {"poll": {"command": command}}})
        keys = {
            "address": ADDRESS,
            "response_timeout": f"{TIMEOUT_MS}ms",
            "retries": stated,
            "timer_tolerance": "100ms",
        }
        device = write_yaml(tmp_path / "device.yaml", keys)
        return wirecheck("run", f"modbus-{framing}/master", "--rig", rig, "--device", device, *options)

    return against


@pytest.mark.parametrize(("library", "framing"), DEVIATIONS)
def test_a_master_fails_only_where_it_strays(run, library, framing):
    ran = run(library, framing, "--kind", "function")
    assert ran.ids("fail", "warn", "error") == DEVIATIONS[library, framing]
    assert {"requests-well-formed", "retry-count", "exception-not-retried"} <= ran.ids("pass")


@pytest.mark.parametrize("framing", ["rtu", "tcp"])
@pytest.mark.parametrize(("stated", "verdict"), [(RETRIES - 1, "fail"), (RETRIES, "pass"), (RETRIES + 1, "fail")])
def test_only_the_true_number_of_retries_passes(run, framing, stated, verdict):
    assert run("pymodbus", framing, "--only", "retry-count", stated=stated).verdicts["retry-count"] == verdict
