"""The suites, rigs and device files of each release, from the repository's history, on today's binary."""

import subprocess

import pytest
from conftest import ROOT

# Each release's commit, and how many cases its built-in suites passed.
RELEASES = {"dcbba24": 1071, "01c6663": 1460}


@pytest.mark.parametrize("commit", RELEASES)
def test_its_files_open_and_its_suites_pass(wirecheck, tmp_path, commit):
    archive = subprocess.run(
        ["git", "archive", commit, "suites", "rigs", "fixtures/devices"], cwd=ROOT, capture_output=True, check=True
    )
    subprocess.run(["tar", "-x"], cwd=tmp_path, input=archive.stdout, check=True)
    assert wirecheck("check", "suites", "rigs", "fixtures/devices").code == 0
    ran = wirecheck("run", "suites")
    assert ran.code == 0
    assert sum(case["verdict"] == "pass" for case in ran.report["cases"]) >= RELEASES[commit]


@pytest.mark.parametrize(("program", "suite"), [("modbus-slave", "modbus-rtu/slave"), ("sdi12-sensor", "sdi12/sensor")])
def test_a_program_built_on_the_released_header_runs_in_lock_step(wirecheck, tmp_path, program, suite):
    archive = subprocess.run(["git", "archive", "01c6663", "adapters"], cwd=ROOT, capture_output=True, check=True)
    subprocess.run(["tar", "-x"], cwd=tmp_path, input=archive.stdout, check=True)
    subprocess.run(["make", "-C", "adapters/c", program], cwd=tmp_path, check=True)
    stack = program.partition("-")[0]
    ran = wirecheck("run", suite, "--rig", f"adapters/c/{program}.yaml", "--device", f"adapters/stacks/{stack}.yaml")
    assert ran.code == 0
    assert sum(case["verdict"] == "pass" for case in ran.report["cases"]) > 30
