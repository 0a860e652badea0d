"""Our pcapng as tshark dissects it, and tshark's captures as we judge them."""

import signal
import subprocess
import sys

import pytest
from conftest import free_port, wait_for_listener, wait_until

MQTT_TYPES = "connect connack publish puback pubrec pubrel pubcomp subscribe suback unsubscribe unsuback".split()
MQTT_TYPES += ["pingreq", "pingresp", "disconnect"]
SLAVE = """
import sys
from pymodbus.server import StartTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice
device = SimDevice(1, SimData(0, count=100, values=7, datatype=DataType.REGISTERS))
StartTcpServer(device, address=("127.0.0.1", int(sys.argv[1])))
"""


def tool(*command):
    return subprocess.run([str(word) for word in command], capture_output=True, text=True, check=True).stdout


def dissected(path, shown, *fields):
    options = [word for field in fields for word in ("-e", field)]
    return [
        line.split("\t")
        for line in tool("tshark", "-n", "-r", path, "-Y", shown, "-T", "fields", *options).splitlines()
    ]


def modbus(fields):
    return [fields["function"] & 0x7F]


def mqtt(fields):
    return [MQTT_TYPES.index(fields["type"]) + 1]


def coap(fields):
    return [["con", "non", "ack", "rst"].index(fields["type"]), fields["message_id"]]


@pytest.mark.parametrize(
    ("suite", "only", "protocol", "names", "numbers"),
    [
        ("modbus-tcp/slave", ["read-*", "write-*"], "mbtcp", ["modbus.func_code"], modbus),
        ("modbus-rtu/slave", ["read-*", "write-*"], "mbrtu", ["modbus.func_code"], modbus),
        ("mqtt/client", ["*"], "mqtt", ["mqtt.msgtype"], mqtt),
        ("slt812/coap", ["*"], "coap", ["coap.type", "coap.mid"], coap),
    ],
)
def test_tshark_reads_what_the_transcript_holds(wirecheck, tmp_path, suite, only, protocol, names, numbers):
    ran = wirecheck("run", suite, *(f"--only={glob}" for glob in only), "--pcap", "run.pcapng")
    is_client = ran.report["suites"][0]["device_is_client"]
    rows = dissected(tmp_path / "run.pcapng", protocol, "frame.comment", "_ws.col.Source", *names)
    compared = 0
    for case in ran.report["cases"]:
        frames = [entry for entry in case["traffic"] if entry["kind"] == "frame"]
        # A frame that was damaged on purpose has no one right reading.
        if case["rule"] or any(frame["problems"] for frame in frames):
            continue
        theirs = [row[1:] for row in rows if row[0] == f"{suite}/{case['id']}"]
        source = {True: "192.0.2.1", False: "192.0.2.2"}
        ours = [
            [source[(frame["direction"] == "received") == is_client], *map(str, numbers(frame["fields"]))]
            for frame in frames
        ]
        assert theirs == ours, case["id"]
        compared += len(ours)
    print(f"{suite}: {compared} frames")
    assert compared >= 30


def test_tshark_tells_serial_requests_from_answers(wirecheck, tmp_path):
    assert wirecheck("run", "modbus-rtu/slave", "--only", "read-holding-registers*", "--pcap", "run.pcapng").code == 0
    rows = dissected(tmp_path / "run.pcapng", "mbrtu", "_ws.col.Source", "_ws.col.Info", "_ws.malformed")
    kinds = {(source, info.split(":")[0].strip(), malformed) for source, info, malformed in rows}
    assert kinds == {("192.0.2.1", "Query", ""), ("192.0.2.2", "Response", "")}


def test_a_capture_of_mbpoll_and_pymodbus_is_judged(wirecheck, start, tmp_path):
    port, capture = free_port(), tmp_path / "peers.pcapng"
    start(sys.executable, "-c", SLAVE, port)
    wait_for_listener(port)
    log = tmp_path / "tshark.log"
    with log.open("w") as out:
        options = ["-f", f"host 127.0.0.1 and tcp port {port}", "-d", f"tcp.port=={port},mbtcp"]
        tshark = start("tshark", "-n", "-i", "lo", *options, "-w", capture, "-P", "-l", stdout=out, stderr=out)
    wait_until(lambda: "Capture started" in log.read_text(), "tshark to start")
    for words in (["-c", 10, "127.0.0.1"], ["127.0.0.1", 5], ["127.0.0.1", 5, 6], ["-t", 3, "127.0.0.1"]):
        tool("mbpoll", "-1", "-p", port, *words)
    wait_until(lambda: log.read_text().count("FIN") >= 8, "the last connection to close")
    tshark.send_signal(signal.SIGINT)
    tshark.wait(30)

    def answers(name):
        ran = wirecheck("analyze", name, "--protocol", "modbus-tcp", "--set", "response_timeout=30s")
        assert f"tcp port {port}" in ran.stdout
        assert {"requests-well-formed", "answers-well-formed"} <= ran.ids("pass")
        timed = next(case for case in ran.report["cases"] if case["id"] == "answers-in-time")
        return ran.code, timed["measurements"][0]["count"]

    assert answers(capture) == (0, 4)
    tool("editcap", "-F", "pcap", capture, tmp_path / "old.pcap")
    assert answers("old.pcap") == (0, 4)
    tool("mergecap", "-w", tmp_path / "doubled.pcapng", capture, capture)
    assert answers("doubled.pcapng") == (0, 4)
    first_answer = dissected(capture, f"tcp.srcport == {port} && tcp.len > 0", "frame.number")[0][0]
    tool("editcap", capture, tmp_path / "holed.pcapng", first_answer)
    assert answers("holed.pcapng") == (0, 3)
    (tmp_path / "cut.pcap").write_bytes((tmp_path / "old.pcap").read_bytes()[:-10])
    assert answers("cut.pcap") == (3, 4)

    hasty = wirecheck("analyze", capture, "--protocol", "modbus-tcp", "--role=slave", "--set=response_timeout=1us")
    assert hasty.ids("fail") == {"answers-in-time"}
    foreign = wirecheck("analyze", capture, "--protocol", "mqtt")
    assert foreign.code == 2
    assert "give --protocol modbus-tcp" in foreign.stderr
