"""What the interoperability tests share: the binary, and peers that end with their test."""

import contextlib
import json
import os
import random
import re
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

import pytest

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("WIRECHECK_BINARY", ROOT / "target/debug/wirecheck")).resolve()
PORT_CLAIMS: list[socket.socket] = []


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Groups the tests for `pytest -n`. Those of a file share its fixtures, so they run in order on one worker.

    A test that is marked `long` is a group of its own, and starts first.
    """
    items.sort(key=lambda item: item.get_closest_marker("long") is None)
    for item in items:
        if item.get_closest_marker("long") is None:
            item.add_marker(pytest.mark.xdist_group(item.path.stem))


@dataclass
class Ran:
    code: int
    stdout: str
    stderr: str
    report: dict[str, Any]

    @property
    def verdicts(self) -> dict[str, str]:
        return {case["id"]: case["verdict"] for case in self.report["cases"]}

    def ids(self, *verdicts: str) -> set[str]:
        return {name for name, verdict in self.verdicts.items() if verdict in verdicts}


def wait_until(holds: Callable[[], object], what: str, seconds: float = 30) -> None:
    deadline = time.monotonic() + seconds
    while not holds():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)


def assert_explained(ids: set[str]) -> None:
    """Each case that a peer is known to fail stands in the docs."""
    page = (ROOT / "docs/interoperability.md").read_text()
    patterns = [pattern for pattern in re.findall(r"`([a-z0-9*-]+)`", page) if pattern.strip("*-")]
    assert [name for name in ids if not any(fnmatch(name, pattern) for pattern in patterns)] == []


def assert_twenty_busy_runs_are_the_same(cases_of: Callable[[object], list[dict[str, Any]]]) -> None:
    """`cases_of` makes one run under the name that it is given."""
    alone = cases_of("alone")
    assert any(case["measurements"] for case in alone)
    # The runs themselves keep every core busy, three to each.
    with ThreadPoolExecutor(3 * (os.cpu_count() or 2)) as pool:
        assert all(cases == alone for cases in pool.map(cases_of, range(20)))


def bound(port: int, kind: socket.SocketKind) -> socket.socket:
    made = socket.socket(type=kind)
    made.bind(("127.0.0.1", port))
    return made


def free_port() -> int:
    """A loopback port for TCP or UDP. It and the one before it are free, and no other test is given them.

    They lie below the ports that the system hands out, so no `:0` and no client takes them in the meantime. They end a
    block of three, and a socket on the first keeps the block ours. tests/cli/support.rs does the same.
    """
    while True:
        first = random.randrange(20_000, 32_000, 3)
        with contextlib.suppress(OSError):
            PORT_CLAIMS.append(bound(first, socket.SOCK_DGRAM))
            for port in (first + 1, first + 2):
                bound(port, socket.SOCK_STREAM).close()
                bound(port, socket.SOCK_DGRAM).close()
            return first + 2


def wait_for_listener(port: int) -> None:
    """Looks in the kernel's table, since some peers serve only one connection."""
    wanted = f":{port:04X} "

    def listens() -> bool:
        lines = "".join(table.read_text() for table in Path("/proc/net").glob("tcp*")).splitlines()
        return any(wanted in line.split()[1] + " " and line.split()[3] == "0A" for line in lines)

    wait_until(listens, f"a listener on port {port}")


@pytest.fixture
def wirecheck(tmp_path: Path) -> Callable[..., Ran]:
    """Runs the binary in the test's folder. `run` and `analyze` also give their JSON report."""

    def run(*arguments: object, timeout: float = 600) -> Ran:
        words, path = [str(word) for word in arguments], tmp_path / "results.json"
        path.unlink(missing_ok=True)
        if words[0] in ("run", "analyze") and "--json" not in words:
            words += ["--json", str(path)]
        done = subprocess.run(
            [BINARY, *words], cwd=tmp_path, capture_output=True, text=True, timeout=timeout, check=False
        )
        print(done.stdout, done.stderr)
        report = json.loads(path.read_text() or "{}") if path.exists() else {}
        return Ran(done.returncode, done.stdout, done.stderr, report)

    return run


@pytest.fixture
def start(tmp_path: Path) -> Iterator[Callable[..., subprocess.Popen]]:
    """Starts a program that is killed, with all that it started, when the test ends."""
    started: list[subprocess.Popen] = []

    def spawn(*command: object, **options: Any) -> subprocess.Popen:
        words = [str(word) for word in command]
        started.append(subprocess.Popen(words, cwd=tmp_path, start_new_session=True, **options))
        return started[-1]

    yield spawn
    for process in reversed(started):
        try:
            os.killpg(process.pid, signal.SIGKILL)
        except ProcessLookupError:
            pass
        process.wait()


@pytest.fixture
def terminals(tmp_path: Path, start: Callable[..., subprocess.Popen]) -> tuple[Path, Path]:
    """Two pseudo-terminals that socat joins like a cable."""
    ends = (tmp_path / "tty-a", tmp_path / "tty-b")
    start("socat", *(f"pty,raw,echo=0,link={end}" for end in ends))
    wait_until(lambda: all(end.exists() for end in ends), "socat")
    return ends
