"""How well causes match the faults of the simulators. docs/causes.md gives the method; `-s` prints the figures."""

import copy
import itertools
import json
import os
import random
import shutil
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pytest
from conftest import BINARY, ROOT
from ruamel.yaml import YAML

pytestmark = pytest.mark.heavy

# A simulator in Rust has one fault at a time. One in YAML can be given a fault that is made of two.
SUITES_WITH_A_YAML_SIMULATOR = ["dlt645/meter", "iec104/station"]
PAIRS_OF_EACH = int(os.environ.get("WIRECHECK_PAIRS", "40"))
SEED = 1
# The station obeys an interrogation that it should refuse, and the other fault spoils that very answer.
KNOWN_TO_HIDE = {"skips-numbers hides obeys-any-cause", "no-confirmation hides obeys-any-cause"}


@dataclass(frozen=True)
class Outcome:
    """Of one run: the ids of its causes, and the verdict of each case."""

    causes: frozenset[str]
    verdicts: dict[str, str]
    stops_the_device: bool

    @property
    def failing(self) -> set[str]:
        return {case for case, verdict in self.verdicts.items() if verdict in ("fail", "warn")}


def run(suite: Path, fault: str | None, folder: Path) -> Outcome:
    results = folder / "results.json"
    results.unlink(missing_ok=True)
    command = [BINARY, "run", suite, "--json", results, *(["--fault", fault] if fault else [])]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600, check=False)
    assert results.exists(), done.stderr
    report = json.loads(results.read_text())
    return Outcome(
        causes=frozenset(cause["id"] for cause in report["causes"]),
        verdicts={case["id"]: case["verdict"] for case in report["cases"]},
        stops_the_device=any(case.get("stopped_device") for case in report["cases"]),
    )


class Faults:
    """Runs each suite of this source tree once on each fault of its simulator, when that is first asked for."""

    def __init__(self, folder: Path) -> None:
        listed = json.loads(subprocess.check_output([BINARY, "list", "--json"]))["suites"]
        self.names = {suite["suite"]: [fault["name"] for fault in suite["faults"]] for suite in listed}
        self.folder = folder
        self.outcomes: dict[str, dict[str, Outcome]] = {}

    def of(self, suite: str) -> dict[str, Outcome]:
        """Those that show. The others need another device file or link than the default one."""
        if suite not in self.outcomes:
            path = ROOT / f"suites/{suite}.yaml"
            outcomes = {fault: run(path, fault, self.folder) for fault in self.names[suite]}
            self.outcomes[suite] = {fault: outcome for fault, outcome in outcomes.items() if outcome.causes}
            assert self.outcomes[suite], f"no fault of {suite} gives a cause"
        return self.outcomes[suite]

    def unrelated_pairs(self, suite: str) -> Iterator[tuple[str, str]]:
        """Alone, they change the verdict of no case in common, and neither stops the device."""
        clean = run(ROOT / f"suites/{suite}.yaml", None, self.folder).verdicts
        changed = {
            fault: {case for case, verdict in clean.items() if outcome.verdicts.get(case) != verdict}
            for fault, outcome in self.of(suite).items()
            if not outcome.stops_the_device
        }
        for first, second in itertools.combinations(changed, 2):
            if changed[first].isdisjoint(changed[second]):
                yield first, second


@pytest.fixture(scope="module")
def faults(tmp_path_factory: pytest.TempPathFactory) -> Faults:
    return Faults(tmp_path_factory.mktemp("faults"))


def as_list(handlers: Any) -> list[Any]:
    return handlers if isinstance(handlers, list) else [handlers]


def joined(first: dict[str, Any], second: dict[str, Any]) -> dict[str, Any] | None:
    """A fault that does what both do, or None if they give different things in the place of the same one."""
    both = copy.deepcopy(first)
    for key, value in copy.deepcopy(second).items():
        if key == "summary" or key not in both or both[key] == value:
            both[key] = value
        elif key == "serve":
            handlers = as_list(both[key]) + as_list(value)
            names = [handler["name"] for handler in handlers if "name" in handler]
            if len(set(names)) < len(names):
                return None
            both[key] = handlers
        elif key in ("vars", "fragments", "timers", "state") and both[key].keys() & value.keys():
            return None
        elif isinstance(value, dict) and (inner := joined(both[key], value)) is not None:
            both[key] = inner
        else:
            return None
    return both


def test_nine_in_ten_faults_give_one_or_two_causes(faults: Faults) -> None:
    counts = {(suite, fault): len(it.causes) for suite in faults.names for fault, it in faults.of(suite).items()}
    scattered = {name: count for name, count in counts.items() if count > 2}
    total = sum(map(len, faults.names.values()))
    ones = list(counts.values()).count(1)
    print(f"{len(counts)} of {total} faults show; {ones} give one cause, and {len(scattered)} more than two")
    assert len(scattered) <= len(counts) / 10, scattered


def test_few_unrelated_faults_go_by_the_same_cause(faults: Faults) -> None:
    """Keeps the figure above from being met by giving many faults one name."""
    pairs = [(suite, *pair) for suite in faults.names for pair in faults.unrelated_pairs(suite)]
    alike = []
    for suite, first, second in pairs:
        one, other = (faults.of(suite)[fault].causes for fault in (first, second))
        if one <= other or other <= one:
            alike.append((suite, first, second))
    print(f"in {len(alike)} of {len(pairs)} unrelated pairs, one fault has no cause that the other lacks")
    assert len(alike) <= len(pairs) / 50, alike


@pytest.mark.parametrize("suite", SUITES_WITH_A_YAML_SIMULATOR)
def test_of_two_unrelated_faults_neither_hides_the_other(faults: Faults, suite: str, tmp_path: Path) -> None:
    family = suite.split("/")[0]
    shutil.copytree(ROOT / "suites" / family, tmp_path / family)
    path = tmp_path / family / "simulator.yaml"
    simulator = YAML(typ="safe").load(path)
    specs = simulator["simulator"]["faults"]
    possible = [pair for pair in faults.unrelated_pairs(suite) if joined(specs[pair[0]], specs[pair[1]])]
    sample = random.Random(SEED).sample(possible, min(PAIRS_OF_EACH, len(possible)))
    specs.update({f"{first}-and-{second}": joined(specs[first], specs[second]) for first, second in sample})
    path.write_text(json.dumps(simulator))

    alone = faults.of(suite)
    hidden = []
    undone = set()
    for first, second in sample:
        together = run(tmp_path / f"{suite}.yaml", f"{first}-and-{second}", tmp_path)
        for fault, other in [(first, second), (second, first)]:
            own_causes = alone[fault].causes - alone[other].causes
            if own_causes & together.causes:
                continue
            if alone[fault].failing & together.failing:
                hidden.append(f"{other} hides {fault}")
            else:
                # No case of this fault fails any more: a timer that runs too long, say, no longer runs at all.
                undone.add((first, second))
    print(f"{suite}: ran {len(sample)} of {len(possible)} pairs; one fault undoes the other in {sorted(undone)}")
    assert set(hidden) <= KNOWN_TO_HIDE, hidden
    assert len(undone) <= len(sample) / 20, undone
