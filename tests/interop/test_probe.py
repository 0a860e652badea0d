"""`probe` against slaves whose addresses and ranges it is not told."""

import re

import pytest
from modbus_peers import TABLES, programs, slave  # noqa: F401

# pymodbus keeps bits in whole registers, so those ranges are multiples of 16.
MAP = {
    "address": 23,
    "coils": [{"start": 48, "count": 64}],
    "discrete_inputs": [{"start": 9984, "count": 32}],
    "holding_registers": [{"start": 3997, "count": 131}],
    "input_registers": [{"start": 21345, "count": 2500}],
}


def drafted_ranges(text, table):
    lines = re.search(rf"^{table}:.*\n((?:  - .*\n)*)", text, re.MULTILINE)[1]
    return [
        {"start": int(start), "count": int(count)} for start, count in re.findall(r"start: (\d+), count: (\d+)", lines)
    ]


@pytest.mark.parametrize(
    ("library", "framing"),
    [("libmodbus", "tcp"), ("libmodbus", "rtu"), ("pymodbus", "tcp"), ("pymodbus", "rtu"), ("pymodbus", "ascii")],
)
def test_drafts_the_real_map(wirecheck, slave, tmp_path, library, framing):  # noqa: F811
    real = dict(MAP)
    if library == "pymodbus":
        real["holding_registers"] = [{"start": 2, "count": 3}, *MAP["holding_registers"], {"start": 40001, "count": 9}]
    peer = slave(library, framing, real)
    # A sweep of RTU's addresses would come first.
    hint = ["--protocol", "modbus-ascii"] if framing == "ascii" else []
    # How far a scan gets is up to the machine. As the draft advises, a longer one looks for what is missing.
    for seconds in (4, 16, 64) if framing == "tcp" else (16, 64):
        out = f"bench-{seconds}"
        probed = wirecheck("probe", "--rig", peer.url, "--out", out, "--scan-time", f"{seconds}s", *hint)
        assert probed.code == 0
        draft = (tmp_path / out / "device.yaml").read_text()
        found = {table: drafted_ranges(draft, table) for table in TABLES}
        assert [span for table in TABLES for span in found[table] if span not in real[table]] == []
        if all(found[table] == real[table] for table in TABLES) or "a longer --scan-time" not in draft:
            break

    assert found == {table: real[table] for table in TABLES}
    # libmodbus's TCP server answers any unit id.
    assert f"address: {1 if (library, framing) == ('libmodbus', 'tcp') else 23}\n" in draft

    ran = wirecheck(*probed.stdout.split()[1:], "--only", "read-*-first-and-last", "--only", "read-*-outside")
    assert len([name for name in ran.ids("pass") if name.startswith("read-")]) == 8
    peer.process.kill()
    assert "write" not in peer.process.stdout.read()
