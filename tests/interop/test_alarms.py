"""The example slave with planted faults, built with gcc's sanitizers and gcov, in `run` and `explore`."""

import json
import subprocess

import pytest
from conftest import ROOT

ADAPTERS = ROOT / "adapters"
BENCH = ["--rig", "rig.yaml", "--device", ADAPTERS / "stacks/modbus.yaml"]
# Each is set off by an answer to function 04.
FAULTS = {
    "overflow": ("block = malloc(2); memcpy(block, answer, length); free(block);", "heap-buffer-overflow"),
    "undefined": ("big = big + (int)length;", "signed integer overflow"),
    "assertion": ("assert(length == 0);", "length == 0"),
    "leak": ("block = malloc(length); block = NULL;", "LeakSanitizer"),
}
HEAD = """#include <assert.h>
#include <stdlib.h>
#include <string.h>
void *volatile block;
volatile int big = 2147483647;
"""


def build(folder, *faults):
    """Gives the line of each fault."""
    transmit = "    wirecheck_transmit(answer, length);"
    planted = [f"    if (length > 2 && answer[1] == 4) {{ {FAULTS[fault][0]} }}" for fault in faults]
    source = (ADAPTERS / "c/modbus-slave.c").read_text().replace('#include "modbus.h"', '#include "modbus.h"\n' + HEAD)
    source = source.replace(transmit, "\n".join([*planted, transmit]))
    (folder / "slave.c").write_text(source)
    flags = ["-g", "-fsanitize=address,undefined", "--coverage", f"-I{ADAPTERS / 'c'}", f"-I{ADAPTERS / 'stacks'}"]
    subprocess.run(["gcc", *flags, "-o", "slave", "slave.c", ADAPTERS / "stacks/modbus.c"], cwd=folder, check=True)
    link = "{url: 'lockstep://?baud=19200&frame=8E1', command: [./slave], timeout: 60s}"
    (folder / "rig.yaml").write_text(f"format: 1\nlinks: {{main: {link}}}")
    return [source.splitlines().index(line) + 1 for line in planted]


def causes(report):
    return {cause["id"].rsplit("/", 1)[1] for cause in report["causes"]}


def explore(wirecheck, folder):
    wirecheck("explore", "modbus-rtu/slave", *BENCH, "--seed", 1, "--count", 400, "--out", "f.yaml", "--json", "e.json")
    return json.loads((folder / "e.json").read_text())


def test_a_sound_program_passes_and_writes_its_coverage(wirecheck, tmp_path):
    build(tmp_path)
    assert wirecheck("run", "modbus-rtu/slave", *BENCH, "--only", "read-*").code == 0
    assert len(list(tmp_path.glob("*.gcda"))) == 2


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_one_cause_at_its_line(wirecheck, tmp_path, fault):
    [line] = build(tmp_path, fault)
    ran = wirecheck("run", "modbus-rtu/slave", *BENCH, "--only", "read-*", "--junit", "r.xml")
    assert (ran.code, causes(ran.report)) == (1, {f"alarm-slave.c-{line}"})
    assert all("input" in name for name in ran.ids("fail")) or ran.ids("fail") == {f"alarm-slave.c-{line}"}
    assert (fault == "leak") == (f"alarm-slave.c-{line}" in ran.ids("fail"))
    for report in (ran.stdout, (tmp_path / "r.xml").read_text()):
        assert FAULTS[fault][1] in report
        assert f"on_silence (slave.c:{line})" in report
        assert "redzone" not in report


@pytest.mark.parametrize("fault", ["overflow", "undefined", "assertion"])
def test_explore_shrinks_an_alarm_and_its_replay_raises_it(wirecheck, tmp_path, fault):
    [line] = build(tmp_path, fault)
    report = explore(wirecheck, tmp_path)
    [found] = [case for case in report["cases"] if case["verdict"] not in ("pass", "skip")]
    assert (found["id"], found["verdict"]) == (f"alarm-slave.c-{line}", "fail")
    assert found["stopped_device"] == (fault != "undefined")
    # One step is left, which may be that of two reads that are compared.
    sent = [entry["fields"]["function"] for entry in found["traffic"] if entry["direction"] == "sent"]
    assert sent in ([4], [4, 4])
    assert causes(wirecheck("run", "f.yaml", *BENCH).report) == {found["id"]}


@pytest.mark.parametrize("other", ["leak", "overflow"])
def test_explore_lets_no_alarm_hide_another(wirecheck, tmp_path, other):
    lines = build(tmp_path, "undefined", other)
    assert causes(explore(wirecheck, tmp_path)) == {f"alarm-slave.c-{line}" for line in lines}
