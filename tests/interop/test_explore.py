"""`explore` against libmodbus and pymodbus. Each finding here is explained in docs/interoperability.md."""

import pytest
from conftest import assert_explained
from modbus_peers import programs, slave, write_yaml  # noqa: F401
from test_modbus_slaves import DEVICE, FUNCTIONS

PYMODBUS = {"17h-bad-value-wrong-exception", "17h-refused-but-written"}
ON_TCP = {
    "libmodbus": {"answers-other-protocol", "long-request-served", "07h-doubtful-unanswered", "0fh-bad-value-served"},
    "pymodbus": {*PYMODBUS, "long-request-served"},
}
IN_RTU = {
    "libmodbus": {
        *(f"upset-after-{what}" for what in ("other-address", "reserved-address", "bad-checksum")),
        *(f"{code}h-doubtful-unanswered" for code in ("07", "08", "14", "18", "2b")),
        "3fh-absent-unanswered",
    },
    "pymodbus": {
        *PYMODBUS,
        *(f"upset-after-{what}" for what in ("other-address", "broadcast", "truncated", "short-request")),
        "answers-other-address",
        "answers-broadcast",
        "3fh-absent-unanswered",
    },
}


@pytest.fixture
def explore(wirecheck, slave, tmp_path):  # noqa: F811
    def findings(library, framing, count, seed=1):
        keys = {**DEVICE, "functions": FUNCTIONS[library]}
        device = write_yaml(tmp_path / "device.yaml", keys)
        bench = ["--rig", slave(library, framing, keys).url, "--device", device, "--allow-writes"]
        search = ["--count", count, "--seed", seed, "--json", "results.json"]
        ran = wirecheck("explore", f"modbus-{framing}/slave", *bench, *search)
        assert ran.ids("pass") == {"exploration", "put-back"}
        return ran.ids("fail", "warn", "error")

    return findings


@pytest.mark.parametrize("library", ON_TCP)
def test_the_findings_on_tcp(explore, library):
    assert explore(library, "tcp", 2000) == ON_TCP[library]
    assert_explained(ON_TCP[library])


@pytest.mark.parametrize("library", IN_RTU)
def test_a_short_search_in_rtu_finds_nothing_new(explore, library):
    """All of them take 2000 exchanges, and some minutes of waiting for answers that do not come."""
    found = explore(library, "rtu", 200, seed=2)
    assert found
    assert found <= IN_RTU[library]
    assert_explained(IN_RTU[library])
