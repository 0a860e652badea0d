"""Real recordings, read by sigrok-cli's UART decoder and by `analyze`."""

import csv
import os
import subprocess
from pathlib import Path

import pytest
from conftest import BINARY

FRAMES = Path(os.environ["WIRECHECK_SHARED"], "frames")
ROWS = list(csv.DictReader((FRAMES / "captures.tsv").read_text().splitlines(), delimiter="\t"))
PARITIES = {"N": "none", "E": "even", "O": "odd"}


def sigrok(*arguments):
    return subprocess.run(["sigrok-cli", *map(str, arguments)], capture_output=True, check=True).stdout


def listed(*arguments):
    ran = subprocess.run([BINARY, "analyze", *arguments, "--list"], capture_output=True, text=True, check=True)
    return [line.split("\t") for line in ran.stdout.splitlines()]


def bytes_of(rows):
    return bytes.fromhex("".join(row[3] for row in rows))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['file']}:{row['channel']}")
def test_the_bytes_equal_sigroks(tmp_path, row):
    capture, (bits, parity, _) = FRAMES / "captures" / row["file"], row["frame"]
    decoder = f"uart:rx={row['channel']}:baudrate={row['baud']}:data_bits={bits}:parity={PARITIES[parity]}"
    theirs = sigrok("-i", capture, "-P", f"{decoder}:invert_rx={row['inverted']}", "-B", "uart=rx")
    assert len(theirs) == int(row["bytes"])
    sigrok("-i", capture, "-O", "vcd", "-o", tmp_path / "export.vcd")
    flags = ["--protocol", "raw", "--baud", row["baud"], "--frame", row["frame"], "--channel", row["channel"]]
    flags += ["--invert"] * (row["inverted"] == "yes")
    for file in (capture, tmp_path / "export.vcd"):
        assert bytes_of(listed(file, *flags)) == theirs


def test_sigrok_reads_the_virtual_line(wirecheck, tmp_path):
    ran = wirecheck("run", "modbus-rtu/slave", "--only", "read-coils-most", "--vcd", "line.vcd")
    traffic = ran.report["cases"][0]["traffic"]
    dump = (tmp_path / "line.vcd").read_text()
    wires = [line.split()[4] for line in dump.splitlines() if line.startswith("$var")]
    decoders = [f"uart:rx={wire}:baudrate=9600:parity=even" for wire in wires]
    theirs = [
        sigrok("-I", "vcd:downsample=50", "-i", tmp_path / "line.vcd", "-P", it, "-B", "uart=rx") for it in decoders
    ]
    assert len(traffic) >= 2
    assert [entry for entry in traffic if not any(bytes.fromhex(entry["hex"]) in wire for wire in theirs)] == []
    assert wirecheck("analyze", "line.vcd", "--protocol", "modbus-rtu").verdicts["answers-well-formed"] == "pass"


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("brainchild-io-16do.sr", "--baud 19200 --frame 8E1 --channel master=1 --channel slave=0 --invert"),
        ("flowmeter_graph_tool.sr", "--baud 9600 --frame 8N1 --channel RXTX"),
        ("flowmeter_target_15liter_per_min.sr", "--baud 9600 --frame 8N1 --channel RXTX"),
    ],
)
def test_real_modbus_lines_are_worked_out(wirecheck, name, line):
    arguments = [FRAMES / "captures" / name, "--protocol", "modbus-rtu"]
    ran = wirecheck("analyze", *arguments)
    assert line in ran.stdout
    assert {"requests-well-formed", "answers-well-formed"} <= ran.ids("pass")
    senders = [row[2] for row in listed(*arguments)]
    assert senders == (["master", "slave"] * len(senders))[: len(senders)]
