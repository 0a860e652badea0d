"""iec104/station against c104's station, c104's client against our simulator, and tshark's reading of the frames."""

import contextlib
import json
import socket
import subprocess
import sys
import threading
import time

import c104
import pytest
from conftest import BINARY, ROOT, assert_explained, free_port, wait_for_listener, wait_until
from modbus_peers import PEERS

DEVICE = ROOT / "fixtures/devices/iec104-station.yaml"
# The peer's timers. The tolerance is wide, so that a busy machine cannot change a verdict.
TIMERS = [f"--set={key}" for key in ("t1=6s", "t2=3s", "t3=4s", "timer_tolerance=1900ms", "response_timeout=3s")]
DEVIATIONS = {
    *("split-and-joined", "forbidden-double-state-refused", "other-value-refused"),
    *("refusals-negative", "refusals-say-why", "selection-cancelled", "stopdt-waits"),
}
# The device file claims none of what these need.
UNCLAIMED = {
    *("group-interrogation", "event-reported", "event-time"),
    *("late-command-ignored", "future-command-ignored", "selection-stands", "selection-expires"),
}


@pytest.fixture
def station(start):
    port = free_port()
    process = start(sys.executable, PEERS / "c104_station.py", port, stdout=subprocess.PIPE)
    assert process.stdout.readline() == b"ready\n"
    wait_for_listener(port)
    return ["iec104/station", "--rig", f"tcp://127.0.0.1:{port}", "--device", DEVICE, "--allow-writes", *TIMERS]


def test_its_station_fails_only_where_it_strays(wirecheck, station):
    ran = wirecheck("run", *station)
    assert ran.ids("fail", "warn", "error", "inconclusive") == DEVIATIONS
    assert ran.ids("skip") == UNCLAIMED
    assert_explained(DEVIATIONS)


@pytest.mark.parametrize(
    ("fault", "case"),
    [("closes-on-unknown-type", "unknown-type-refused"), ("obeys-any-cause", "unknown-cause-refused")],
)
def test_a_wrong_refusal_is_not_blamed_on_the_link_layer(wirecheck, fault, case):
    ran = wirecheck("run", "iec104/station", "--fault", fault, "--set", "simulation={first_number: 32764}")
    assert ran.ids("fail", "warn", "error", "inconclusive") == {case, "refusals-say-why"}


def slowed(port):
    """The port of a relay that holds each answer back. c104 misses one that comes before it has begun to wait."""
    listener = socket.create_server(("127.0.0.1", 0))

    def copy(source, sink, delay):
        with contextlib.suppress(OSError):
            while data := source.recv(4096):
                time.sleep(delay)
                sink.sendall(data)

    def serve():
        with listener, listener.accept()[0] as near, socket.create_connection(("127.0.0.1", port)) as far:
            threading.Thread(target=copy, args=(far, near, 1), daemon=True).start()
            copy(near, far, 0)

    own_port = listener.getsockname()[1]
    threading.Thread(target=serve, daemon=True).start()
    return own_port


def test_its_client_interrogates_and_commands_the_simulator(start):
    rig = "tcp-listen://127.0.0.1:0"
    simulator = start(BINARY, "simulate", "iec104/station", "--rig", rig, "--device", DEVICE, stdout=subprocess.PIPE)
    client = c104.Client(command_timeout_ms=10_000)
    port = slowed(int(simulator.stdout.readline().rsplit(b":", 1)[1]))
    connection = client.add_connection(ip="127.0.0.1", port=port, init=c104.Init.NONE)
    theirs = connection.add_station(common_address=47)
    points = [theirs.add_point(io_address=address, type=c104.Type.M_SP_NA_1) for address in range(100, 105)]
    command = theirs.add_point(24577, c104.Type.C_SC_NA_1, command_mode=c104.CommandMode.SELECT_AND_EXECUTE)

    def has_started():
        # Now and then this client connects and sends no STARTDT of its own accord.
        if connection.state == c104.ConnectionState.OPEN_MUTED:
            connection.unmute()
        return connection.state == c104.ConnectionState.OPEN

    client.start()
    try:
        wait_until(has_started, "STARTDT")
        assert connection.interrogation(common_address=47)
        wait_until(lambda: [point.value for point in points] == [False, True, False, True, False], "the points")
        assert connection.clock_sync(common_address=47)
        command.value = True
        assert command.transmit(cause=c104.Cot.ACTIVATION)
    finally:
        client.stop()


def number(text):
    return float(int(text, 16) if text.startswith("0x") else {"True": 1, "False": 0}.get(text, text))


def ours(fields):
    """By the names of tshark's fields."""
    objects = fields.get("objects", [])
    times = [one["time"] for one in objects if "time" in one]
    kind = fields.get("type", "")
    value = {"M_SP": "siq.spi", "M_DP": "diq.dpi", "M_ST": "vti.v", "C_SC": "sco.on"}.get(kind[:4])
    value = value or {"M_ME_NB_1": "scalval", "M_ME_NC_1": "float"}.get(kind)
    found = {
        "104.apdulen": [fields["length"]],
        "104.tx": [fields.get("send")],
        "104.rx": [fields.get("receive")],
        "asdu.numix": [fields.get("count")],
        "asdu.nega": [fields.get("negative")],
        "asdu.test": [fields.get("test")],
        "asdu.oa": [fields.get("originator")],
        "asdu.addr": [fields.get("common_address")],
        "asdu.ioa": [one.get("address", fields.get("first_address", 0) + index) for index, one in enumerate(objects)],
        "asdu.sco.se": [one.get("select") for one in objects],
        **{f"asdu.cp56time.{name}": [time[key] for time in times] for name, key in TIME.items()},
        **{f"asdu.{name}": [one["value"] for one in objects if name == value] for name in VALUES},
    }
    return {name: [float(one) for one in values if one is not None] for name, values in found.items()}


TIME = {"ms": "milliseconds", "min": "minute", "hour": "hour", "day": "day", "month": "month", "year": "year"}
VALUES = ["siq.spi", "diq.dpi", "vti.v", "scalval", "float", "sco.on"]
# In the summary of a packet, tshark has these for our names.
WORDS = {"activation": "Act", "confirmation": "ActCon", "termination": "ActTerm", "interrogated": "Inrogen"}


def test_tshark_reads_the_same_fields(wirecheck, station, tmp_path):
    cases = ["interrogation", "clock-*", "single-command", "stopdt-waits", "testfr-confirmed"]
    ran = wirecheck("run", *station, *(f"--only={case}" for case in cases), "--pcap", "run.pcapng")
    traffic = (entry for case in ran.report["cases"] for entry in case["traffic"])
    frames = [entry["fields"] for entry in traffic if entry["kind"] == "frame"]
    names = list(ours(frames[0]))
    command = ["tshark", "-n", "-r", tmp_path / "run.pcapng", "-d", "tcp.port==49152,iec60870_104", "-T", "json"]
    command += ["-Y", "iec60870_104", "-e", "_ws.col.Info", *(f"-eiec60870_{name}" for name in names)]
    packets = [packet["_source"]["layers"] for packet in json.loads(subprocess.check_output(command))]
    assert len(packets) == len(frames) > 50
    compared = set()
    for fields, packet in zip(frames, packets, strict=True):
        # Of a type that neither knows, tshark still reads an address.
        if "data" in fields:
            continue
        assert {name: [*map(number, packet.get(f"iec60870_{name}", []))] for name in names} == ours(fields)
        compared |= {name for name, values in ours(fields).items() if values}
        words = [fields.get("type"), WORDS.get(fields.get("cause")), fields.get("function", "").split("-")[0].upper()]
        assert all(word in packet["_ws.col.Info"][0] for word in words if word), packet
    assert compared == set(names)
