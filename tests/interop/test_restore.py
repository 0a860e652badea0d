"""Killing runs that write to pymodbus, and reading its tables with its own client."""

import json
import random
import re
import subprocess
import time
from functools import partial

import pytest
from conftest import BINARY, wait_until
from modbus_peers import programs, slave, write_yaml  # noqa: F401
from pymodbus.client import ModbusTcpClient

COILS, REGISTERS = 32, 40
DEVICE = {
    "address": 1,
    "functions": [1, 2, 3, 4, 5, 6, 15, 16, 22, 23],
    "response_timeout": "200ms",
    "coils": [{"start": 0, "count": 8, "writable": True}, {"start": 8, "count": COILS - 8}],
    "discrete_inputs": [{"start": 0, "count": 16}],
    "holding_registers": [{"start": 0, "count": 12, "writable": True}, {"start": 12, "count": REGISTERS - 12}],
    "input_registers": [{"start": 0, "count": 8}],
}
SERVED = {**DEVICE, "coils": [{"start": 0, "count": COILS}], "holding_registers": [{"start": 0, "count": REGISTERS}]}
WRITING = ["*-first-and-last", "*-most", "*-leaves-neighbours", "*-any-value", "*-any-alignment", "mask-write"]


def tables(client):
    coils = client.read_coils(0, count=COILS, device_id=1).bits[:COILS]
    registers = client.read_holding_registers(0, count=REGISTERS, device_id=1).registers
    return {("coil", at): int(bit) for at, bit in enumerate(coils)} | {
        ("register", at): value for at, value in enumerate(registers)
    }


def has_changes(journal, count):
    return journal.exists() and journal.read_text().count('{"change":{"kept"') >= count


def old_values(unrestored):
    """Where two entries overlap, the earlier has the device's own value."""
    listed = {}
    for left in reversed(unrestored):
        table = "coil" if "coil" in left["where"] else "register"
        start = int(re.search(r"\d+", left["where"]).group())
        listed |= {(table, start + offset): value for offset, value in enumerate(left["old_value"])}
    return listed


@pytest.mark.parametrize("seed", range(5))
def test_ten_random_kills_leave_nothing_changed_in_silence(wirecheck, slave, start, tmp_path, seed):  # noqa: F811
    dice = random.Random(seed)
    url = slave("pymodbus", "tcp", SERVED).url
    client = ModbusTcpClient("127.0.0.1", port=int(url.rpartition(":")[2]), timeout=30)
    client.write_coils(0, [dice.random() < 0.5 for _ in range(COILS)], device_id=1)
    client.write_registers(0, [dice.randrange(65536) for _ in range(REGISTERS)], device_id=1)
    before = tables(client)
    bench = ["modbus-tcp/slave", "--rig", url, "--device", write_yaml(tmp_path / "device.yaml", DEVICE)]
    left_changed = 0
    for kill in range(10):
        results = tmp_path / f"killed-{kill}.json"
        is_explored = kill % 5 == 4
        only = [word for glob in WRITING for word in ("--only", glob)]
        command = ["explore", *bench, "--for", "5min"] if is_explored else ["run", *bench, *only]
        command += ["--allow-writes", "--json", results]
        journal = results.with_suffix(".json.journal")
        process = start(BINARY, *command, stdout=subprocess.DEVNULL)
        # Counted in changes and not in seconds, so that a busy machine does not move every kill before the first write.
        kept = 1 if is_explored else dice.randrange(1, 15)
        wait_until(partial(has_changes, journal, kept), "writes", 120)
        if is_explored or dice.random() < 0.5:
            # A case has its value changed for only a few exchanges, which a kill at any time would seldom meet.
            while tables(client) == before and (is_explored or not has_changes(journal, kept + 10)):
                assert process.poll() is None
        time.sleep(dice.uniform(0, 0.3 if is_explored else 0.002))
        process.kill()
        process.wait()
        time.sleep(0.1)

        differing = {place for place, value in tables(client).items() if value != before[place]}
        assert wirecheck("report", results, "--json", "seen.json").code != 0
        listed = old_values(json.loads((tmp_path / "seen.json").read_text())["unrestored"])
        assert differing <= listed.keys()
        assert listed == {place: before[place] for place in listed}
        left_changed += bool(differing)

        if is_explored or dice.random() < 0.5:
            assert wirecheck("restore", results).code == 0
        else:
            wirecheck(*command, "--resume")
            assert json.loads(results.read_text())["unrestored"] == []
        assert tables(client) == before
    print(f"{left_changed} of 10 kills left the slave changed")
    assert left_changed > 0
