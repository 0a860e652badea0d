"""slt812/station against a station that is written apart from the simulator, with the least of device files."""

import sys
from pathlib import Path

from conftest import free_port

PEER = Path(__file__).parent / "peers/slt812_station.py"
DEVICE = """\
format: 1
station: 0011223344
centre: 5
password: 03E8
functions: [0x2F, 0x32, 0x37, 0x45, 0x51]
response_timeout: 500ms
"""


def run(wirecheck, start, tmp_path, habits, *options):
    port = free_port()
    (tmp_path / "device.yaml").write_text(DEVICE)
    start(sys.executable, PEER, port, *habits)
    return wirecheck(
        "run", "slt812/station", "--device", "device.yaml", "--rig", f"tcp-listen://127.0.0.1:{port}", *options
    )


def test_a_station_with_the_habits_of_sl_651_passes_with_one_warning(wirecheck, start, tmp_path):
    ran = run(wirecheck, start, tmp_path, [], "--kind", "function")
    assert ran.ids("fail", "error", "inconclusive") == set()
    assert ran.ids("warn") == {"shortest-numbers"}
    assert {"repeats-at-most-twice", "long-length-ignored", "answers-version", "report-confirmed"} <= ran.ids("pass")


def test_a_station_that_ignores_the_password_fails(wirecheck, start, tmp_path):
    ran = run(wirecheck, start, tmp_path, ["no-password-check"], "--only", "bad-password-*", "--only", "bad-checksum-*")
    assert ran.ids("fail") == {"bad-password-ignored"}
