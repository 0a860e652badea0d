"""Fills fuzz/corpus with inputs made by our own simulators and suites. Usage: seed.py WIRECHECK"""

import json
import re
import subprocess
import sys
import tempfile
import zipfile
from hashlib import sha1
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FAMILIES = {
    "modbus": ("modbus", "qingzhi"),
    "sdi12": ("sdi12",),
    "iot": ("mqtt", "gateway", "slt812/mqtt", "slt812/coap"),
    "slt812": ("slt812",),
    "farm_gjb": ("farm", "gjb10895"),
}
LARGEST = 8192
FRAMES_OF_A_SUITE = 150


def add(target: str, data: bytes) -> None:
    if len(data) <= LARGEST:
        folder = ROOT / "fuzz/corpus" / target
        folder.mkdir(parents=True, exist_ok=True)
        (folder / sha1(data).hexdigest()).write_bytes(data)


def run(folder: Path, *arguments: str) -> dict:
    subprocess.run([Path(sys.argv[1]).resolve(), "run", *arguments, "--json=json"], cwd=folder, capture_output=True)
    return json.loads((folder / "json").read_text())


def frames(results: dict) -> None:
    """In the form that `exercise` in src/fuzzing.rs takes."""
    for suite in results["suites"]:
        target = next(target for target, names in FAMILIES.items() if suite["suite"].startswith(names))
        inputs, asked = set(), b""
        for entry in (entry for case in results["cases"] if case["suite"] == suite["suite"] for entry in traffic(case)):
            frame = bytes.fromhex(entry["hex"])
            is_server = (entry["direction"] == "sent") == suite["device_is_client"]
            question = asked[:255] if is_server else b""
            inputs.add(bytes([is_server, len(question)]) + question + frame)
            asked = asked if is_server else frame
        for data in sorted(inputs, key=lambda data: sha1(data).digest())[:FRAMES_OF_A_SUITE]:
            add(target, data)


def traffic(case: dict) -> list[dict]:
    lists = (value for value in case.values() if isinstance(value, list))
    return [entry for entries in lists for entry in entries if isinstance(entry, dict) and entry.get("hex")]


def files() -> None:
    for path in ROOT.glob("suites/**/*.yaml"):
        text = path.read_text()
        header = "".join(re.findall(r"^(?:protocol|role|simulator): .*\n", text, re.MULTILINE))
        for case in re.findall(r"^  - id: .*\n(?:    .*\n)+", text, re.MULTILINE)[:5]:
            add("suite_file", f"format: 1\nsuite: s\n{header}cases:\n{case}".encode())
        if "clauses" in path.name:
            add("bench_files", "".join(text.splitlines(keepends=True)[:8]).encode())
    for path in [*ROOT.glob("rigs/*.yaml"), *ROOT.glob("fixtures/devices/*.yaml")]:
        add("bench_files", path.read_bytes())
    starter = (ROOT / "src/cli/starter/suite.yaml").read_text()
    add("suite_file", starter.encode())
    add("suite_file", starter.encode("utf-16"))
    for page in [starter, (ROOT / "docs/declared-frames.md").read_text()]:
        for declaration in re.findall(r"^frame:\n((?:  .*\n)+)", page, re.MULTILINE):
            for frame in ["AA55020101 11 90", "6803036853FEBD0E16", "010310000002C0CB"]:
                add("declared_frames", declaration.encode() + b"\0\0\0" + bytes.fromhex(frame))
    for text in [b"01 03", b"0x01,0x03", b"01H 03H", b"a\xff\xff\xff\xfd,\xff\xfa,e\0\0%\x80\xff\xf0"]:
        add("streams", text)


def logic(vcd: str, folder: Path) -> None:
    """The simulator's waveform, and its first wire as a Saleae export and as a sigrok session."""
    add("logic_capture", vcd.encode()[:LARGEST])
    wire = re.search(r"\$var \w+ 1 (\S+)", vcd)[1]
    edges, now = [], 0
    for word in vcd.split("$enddefinitions")[1].split():
        if word.startswith("#"):
            now = int(word[1:])
        elif word[1:] == wire and len(edges) < 60:
            edges.append((now, int(word[0])))
    rows = "".join(f"{at / 1e9:.9f},{level}\n" for at, level in edges)
    add("logic_capture", f"Time [s],Channel 0\n{rows}".encode())
    samples = b"".join(bytes([a[1]]) * min((b[0] - a[0]) // 20_000, 99) for a, b in zip(edges, edges[1:], strict=False))
    for method in [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED]:
        with zipfile.ZipFile(folder / "sr", "w", method) as session:
            session.writestr("version", "2")
            keys = "capturefile=logic-1\ntotal probes=1\nsamplerate=50 kHz\nprobe1=D0\nunitsize=1\n"
            session.writestr("metadata", f"[device 1]\n{keys}")
            session.writestr("logic-1-1", samples)
        add("logic_capture", (folder / "sr").read_bytes())


def main() -> None:
    files()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        everything = run(folder)
        frames(everything)
        for suite in (suite["suite"] for suite in everything["suites"]):
            first = next(case["id"] for case in everything["cases"] if case["suite"] == suite and traffic(case))
            has_wire = suite.startswith(("modbus-rtu", "sdi12"))
            results = run(folder, suite, f"--only={first}", "--pcap=pcap", *["--vcd=vcd"] * has_wire)
            for standard in results["standards"]:
                del standard["clauses"][2:]
            add("results_file", json.dumps(results, separators=(",", ":")).encode())
            journal = [{**results, "cases": []}, {"suite": results["suites"][0]}, {"case": results["cases"][0]}]
            add("results_file", "".join(json.dumps(line, separators=(",", ":")) + "\n" for line in journal).encode())
            add("network_capture", (folder / "pcap").read_bytes())
            # Only a file with one kind of link can be written in the older format.
            if (
                subprocess.run(["editcap", "-F", "pcap", "pcap", "old"], cwd=folder, capture_output=True).returncode
                == 0
            ):
                add("network_capture", (folder / "old").read_bytes())
            if has_wire:
                logic((folder / "vcd").read_text(), folder)


if __name__ == "__main__":
    main()
