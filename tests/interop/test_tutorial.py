"""Does what docs/tutorial.md tells a reader to do, and holds the output to what it shows."""

import os
import re
import shutil
import subprocess

from conftest import BINARY, ROOT

BLOCK = re.compile(r"^([^\n]*)\n\n```(yaml|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def test_the_tutorial(tmp_path, start):
    shutil.copy(ROOT / "docs/tutorial/thermometer.py", tmp_path)
    environment = os.environ | {"PATH": f"{BINARY.parent}:{os.environ['PATH']}"}
    page = (ROOT / "docs/tutorial.md").read_text()
    blocks = BLOCK.findall(page)
    assert len(blocks) == page.count("```") / 2
    for lead_in, language, text in blocks:
        if language == "yaml":
            verb, name = re.search(r"(Replace|end of) `(\S+\.yaml)`", lead_in).groups()
            path = tmp_path / name
            path.write_text(text if verb == "Replace" else path.read_text() + text)
            continue
        for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", text, re.MULTILINE):
            options = {"env": environment, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
            process = start("bash", "-c", command.removesuffix(" &"), **options)
            output = process.stdout.readline() if command.endswith("&") else process.communicate(timeout=120)[0]
            # In the page, three dots stand for whatever is left out.
            pattern = ".*".join(re.escape(" ".join(piece.split())) for piece in shown.split("..."))
            assert re.fullmatch(pattern, " ".join(output.split())), f"{command}\n{output}"
