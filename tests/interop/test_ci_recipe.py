"""The recipe of docs/ci.md, as it stands there, on the C example."""

import os
import re
import shutil
import subprocess

from conftest import BINARY, ROOT
from junitparser import JUnitXml

RIGHT = "!is_quantity(quantity, 125)) {\n        return ILLEGAL_VALUE;"
WRONG = "!is_quantity(quantity, 125)) {\n        return ILLEGAL_ADDRESS;"
# The same wrong answer, after a signed overflow that changes nothing on the line.
OVERFLOWING = WRONG.replace("return", "volatile int most = 2147483647;\n        most += 1;\n        return")


def run_recipe(folder):
    [recipe] = re.findall(r"```sh\n(mkdir -p bench.*?)```", (ROOT / "docs/ci.md").read_text(), re.DOTALL)
    environment = {**os.environ, "PATH": f"{folder / 'bin'}:{os.environ['PATH']}"}
    done = subprocess.run(["bash", "-ec", recipe], cwd=folder, env=environment, capture_output=True, text=True)
    print(done.stdout[-6000:], done.stderr[-2000:])
    return done


def edit(path, right, wrong):
    source = path.read_text()
    assert source.count(right) == 1
    path.write_text(source.replace(right, wrong))


def test_a_known_fault_passes_the_gate_and_an_overflow_behind_it_does_not(tmp_path):
    shutil.copytree(ROOT / "adapters", tmp_path / "adapters")
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/wirecheck").symlink_to(BINARY)
    stack = tmp_path / "adapters/stacks/modbus.c"
    edit(stack, RIGHT, WRONG)

    done = run_recipe(tmp_path)
    assert done.returncode == 0
    assert float(re.search(r"Lines executed:([\d.]+)%", done.stdout).group(1)) > 90
    skipped = [
        it.message
        for suite in JUnitXml.fromfile(tmp_path / "reports/junit.xml")
        for case in suite
        for it in case.result
    ]
    assert any(message.startswith("known: ") for message in skipped)

    edit(stack, WRONG, OVERFLOWING)
    done = run_recipe(tmp_path)
    assert done.returncode == 1
    assert re.search(r"new: modbus-rtu/slave/alarm-modbus\.c-\d+", done.stdout)
