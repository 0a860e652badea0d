"""Runs on the simulators, recorded and then analysed. docs/captures.md gives the method; `-s` prints the figures.

A seeded sample of each suite's faults and set-ups is tried, or all of them with WIRECHECK_SAMPLE=all.
"""

import json
import os
import random
import subprocess
from collections import Counter
from fnmatch import fnmatch
from pathlib import Path
from typing import Any, TypeVar

import pytest
from conftest import BINARY, ROOT
from recording import Recording
from ruamel.yaml import YAML

pytestmark = pytest.mark.heavy

IS_WHOLE = os.environ.get("WIRECHECK_SAMPLE") == "all"
CUTS = 100 if IS_WHOLE else 2
LOST_LINES = 100 if IS_WHOLE else 2
# These two only put the clauses of SL/T 812.1 to the Modbus and SDI-12 suites.
LEFT_OUT = ("slt812/sensor", "slt812/terminal")
LISTED = json.loads(subprocess.check_output([BINARY, "list", "--json"]))["suites"]
FAULTS = {it["suite"]: [fault["name"] for fault in it["faults"]] for it in LISTED if it["suite"] not in LEFT_OUT}
REASONS = [
    entry
    for path in sorted(Path(__file__).with_name("not_in_captures").glob("*.yaml"))
    for entry in YAML(typ="safe").load(path)
]
# Set-ups whose traffic no lawful device would have.
UNLAWFUL = {
    "everything, near the wrap": "the simulator begins each connection at the send number 32764",
    "asks again when refused": "the next case makes the simulator poll while its repeat is unanswered",
}
Item = TypeVar("Item")


def sample(items: list[Item], size: int) -> list[Item]:
    return items if IS_WHOLE else random.Random(1).sample(items, min(size, len(items)))


def reason_for(suite: str, fault: str) -> dict[str, Any] | None:
    fitting = (it for it in REASONS if fault in it["faults"] and any(fnmatch(suite, glob) for glob in it["suites"]))
    return next(fitting, None)


@pytest.mark.parametrize("suite", FAULTS)
def test_a_fault_is_caught_in_its_capture_or_listed_with_the_reason(suite: str, tmp_path: Path) -> None:
    counts: Counter[str] = Counter()
    unexplained = []
    for fault in sample(FAULTS[suite], 2):
        recording = Recording.of(suite, tmp_path, fault)
        if not recording.breaches:
            counts["needs another set-up"] += 1
        elif reason_for(suite, fault):
            # What a rule finds there all the same is a side effect, such as that of a restart.
            counts["does not show"] += 1
        elif found := recording.analysed() or recording.analysed_for_every_address():
            assert not any(said.startswith("error") for said in found.values()), (fault, found)
            counts["caught"] += 1
        else:
            unexplained.append(fault)
    print(f"{suite}: {dict(counts)}")
    assert not unexplained


def test_the_list_names_only_faults_that_exist() -> None:
    for entry in REASONS:
        known = {
            fault for suite in FAULTS if any(fnmatch(suite, it) for it in entry["suites"]) for fault in FAULTS[suite]
        }
        assert entry["because"] and set(entry["faults"]) <= known, entry


@pytest.mark.parametrize("suite", FAULTS)
def test_clean_traffic_fails_nothing_wherever_it_is_cut(suite: str, tmp_path: Path) -> None:
    recording, dice = Recording.of(suite, tmp_path), random.Random(7)
    assert recording.analysed() == {}
    for _ in range(CUTS):
        assert not recording.analysed(recording.cut(dice))


# Each of the farm terminal's cases has several connections.
@pytest.mark.parametrize("suite", [suite for suite in FAULTS if not suite.startswith("farm/")])
def test_a_clean_log_that_has_lost_a_line_fails_nothing(suite: str, tmp_path: Path) -> None:
    recording = Recording.of(suite, tmp_path)
    logs = [talk[:lost] + talk[lost + 1 :] for talk in recording.talks() for lost in range(len(talk))]
    assert logs
    for frames in random.Random(7).sample(logs, min(LOST_LINES, len(logs))):
        log = recording.log(frames)
        assert not recording.analysed(log), log.read_text()


@pytest.mark.parametrize("suite", FAULTS)
def test_lawful_choices_fail_nothing_in_a_capture(suite: str, tmp_path: Path) -> None:
    set_ups = YAML(typ="safe").load(ROOT / f"suites/{suite}.yaml").get("selftest", [])
    # A device file cannot give another link, or a neighbour.
    usable = [it for it in set_ups if not it.keys() & {"links", "neighbour"} and it["name"] not in UNLAWFUL]
    for set_up in sample(usable, 1):
        recording = Recording.of(suite, tmp_path, set_up.get("tolerates"), set_up.get("device"))
        found = recording.analysed()
        assert found is not None, set_up["name"]
        # What a case warns of in the run, a rule may warn of in the capture.
        assert all(recording.breaches and said.startswith("warn") for said in found.values()), (set_up["name"], found)
