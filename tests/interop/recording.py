"""A run on a simulator as a capture or a log, whole or in part, and what `analyze` finds in it."""

import json
import random
import struct
import subprocess
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from conftest import BINARY, ROOT

# The other blocks of a pcapng file are the header of its section, and its interfaces.
PACKET_BLOCK = 6
# Those that `--pcap` gives its servers.
SERVER_PORTS = {"modbus-tcp": 502, "mqtt": 1883, "coap": 5683}
OTHER_PORT = 49152


def call(folder: Path, *arguments: object) -> subprocess.CompletedProcess[str]:
    command = [BINARY, *map(str, arguments)]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600, check=False)


@cache
def is_serial(suite: str) -> bool:
    with TemporaryDirectory() as folder:
        call(Path(folder), "run", suite, "--shard", "1/1000", "--json", "run.json")
        link = json.loads(Path(folder, "run.json").read_text())["suites"][0]["links"][0]
    return bool(link["medium"] == "serial")


def breaches(report: dict[str, Any]) -> dict[str, str]:
    found = (case for case in report["cases"] if case["verdict"] in ("fail", "warn", "error"))
    return {case["id"]: f"{case['verdict']}: {case['reason']}" for case in found}


@dataclass(frozen=True)
class Recording:
    """The traffic of one run, as VCD if its first link is serial and otherwise as pcapng."""

    suite: Path
    folder: Path
    file: Path
    run: dict[str, Any]
    cases: list[dict[str, Any]]
    breaches: dict[str, str]

    @staticmethod
    def of(suite: str, folder: Path, fault: str | None = None, keys: dict[str, Any] | None = None) -> "Recording":
        path, device = ROOT / f"suites/{suite}.yaml", {"format": 1, **(keys or {})}
        (folder / "device.yaml").write_text(json.dumps(device))
        flags = [*(["--device", "device.yaml"] if keys else []), *(["--fault", fault] if fault else [])]
        file = folder / ("line.vcd" if is_serial(suite) else "line.pcapng")
        done = call(folder, "run", path, *flags, "--vcd" if is_serial(suite) else "--pcap", file, "--json", "run.json")
        assert done.returncode != 2, done.stderr
        report = json.loads((folder / "run.json").read_text())
        run = report["suites"][0]
        # A device file makes the defaults claims. Its address picks the device among those that the run asks.
        address = {key: run["settings"][key] for key in ("address", "station") if key in run["settings"]}
        (folder / "device.yaml").write_text(json.dumps({**device, **address}))
        return Recording(path, folder, file, run, report["cases"], breaches(report))

    def flags(self, file: Path) -> list[object]:
        link = self.run["links"][0]
        flags: list[object] = ["--protocol", link["protocol"], "--device", "device.yaml"]
        if file.suffix == ".txt":
            return flags
        if link["medium"] == "serial":
            flags += ["--baud", link["baud"], "--frame", link["frame"]]
        else:
            flags += ["--port", SERVER_PORTS.get(link["protocol"], OTHER_PORT)]
        if file.suffix == ".vcd":
            wires = [line.split()[4] for line in file.read_text()[:2000].splitlines() if line.startswith("$var")]
            flags += [word for wire in wires[:2] for word in ("--channel", f"{wire.split('_')[-1]}={wire}")]
        return flags

    def analysed(self, file: Path | None = None) -> dict[str, str] | None:
        """What the suite's rules find against the device. None if the file is refused, for want of a sound frame."""
        file, results = file or self.file, self.folder / "found.json"
        results.unlink(missing_ok=True)
        done = call(self.folder, "analyze", file, *self.flags(file), "--suite", self.suite, "--json", results)
        assert done.returncode in range(5) and "panicked" not in done.stderr, done.stderr
        return breaches(json.loads(results.read_text())) if results.exists() else None

    def analysed_for_every_address(self) -> dict[str, str] | None:
        """The same where the device file picks no device, so that what it sends under another address is judged too."""
        path = self.folder / "device.yaml"
        stated = path.read_text()
        path.write_text(json.dumps({key: value for key, value in json.loads(stated).items() if key != "address"}))
        found = self.analysed()
        path.write_text(stated)
        return found

    def talks(self) -> list[list[dict[str, Any]]]:
        """The frames of each case that a log could hold: a few, all sound, and on one connection."""
        whole = (case for case in self.cases if not case["rule"] and not case.get("traffic_omitted"))
        name = self.run["links"][0]["name"]
        talks = ([it for it in case["traffic"] if it["kind"] == "frame" and it["link"] == name] for case in whole)
        return [
            talk
            for talk in talks
            if 3 < len(talk) < 80
            and not any(frame["problems"] for frame in talk)
            and len({frame["connection"] for frame in talk}) == 1
        ]

    def log(self, frames: list[dict[str, Any]]) -> Path:
        """As the client would write them."""

        def line(frame: dict[str, Any]) -> str:
            stamp = datetime.min + timedelta(microseconds=frame["end_us"][1])
            is_the_clients = (frame["direction"] == "received") == self.run["device_is_client"]
            spelt = bytes.fromhex(frame["hex"]).hex(" ")
            return f"{stamp.time().isoformat('milliseconds')} {'TX' if is_the_clients else 'RX'} {spelt}\n"

        path = self.folder / "log.txt"
        path.write_text("".join(map(line, frames)))
        return path

    def cut(self, dice: random.Random) -> Path:
        """A stretch of it, which begins and ends anywhere."""
        part = self.folder / f"part{self.file.suffix}"
        data = self.file.read_bytes()
        head, pieces = vcd_pieces(data) if self.file.suffix == ".vcd" else pcapng_pieces(data)
        start = dice.randrange(len(pieces))
        end = start + 1 + int((len(pieces) - start) ** dice.random())
        if self.file.suffix == ".vcd":
            part.write_bytes(head + from_zero(pieces, start, end))
        else:
            part.write_bytes(head + b"".join(pieces[start:end]))
        return part


def pcapng_pieces(data: bytes) -> tuple[bytes, list[bytes]]:
    head, packets, at = b"", [], 0
    while at < len(data):
        kind, length = struct.unpack_from("<II", data, at)
        if kind == PACKET_BLOCK:
            packets.append(data[at : at + length])
        else:
            head += data[at : at + length]
        at += length
    return head, packets


def vcd_pieces(data: bytes) -> tuple[bytes, list[bytes]]:
    """Each piece is an instant and the changes at it."""
    head, *pieces = data.split(b"\n#")
    return head + b"\n", pieces


def from_zero(pieces: list[bytes], start: int, end: int) -> bytes:
    levels = {change[1:]: change for piece in pieces[: start + 1] for change in piece.split()[1:]}
    zero = int(pieces[start].split()[0])
    lines = [b"#0", *levels.values()]
    for piece in pieces[start + 1 : end]:
        instant, *changes = piece.split()
        lines += [b"#%d" % (int(instant) - zero), *changes]
    return b"\n".join(lines) + b"\n"
