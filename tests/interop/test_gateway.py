"""The gateway suites against gateways on paho-mqtt, and the gateway simulator through a mosquitto broker."""

import getpass
import json
import struct
import subprocess
import sys
import time

import pytest
from conftest import BINARY, ROOT, free_port, wait_for_listener
from iot import CA, PAHO, PEERS, SERVER, WRONG, broker_link, write_rig

DEVICE = ["--device", ROOT / "fixtures/devices/gateway-northbound.yaml", "--set", "response_timeout=1s"]
# The cases on time wait for seconds, and test_mqtt.py has paho's keep-alive.
UNTIMED = ["--kind", "function"]
GATEWAY = [*PAHO, "--gateway", "gateway-0001"]


def crc_16_modbus(data):
    crc = 0xFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return crc


def test_paho_gateway_passes_over_tls_but_for_wrong_flags(wirecheck, tmp_path):
    """The device file asks for the malformed packet, whose flags paho does not look at (table 4-3)."""
    wirecheck("test-ca")
    command = [*GATEWAY, "example-secret", "--ca", CA]
    rig = write_rig(tmp_path / "rig.yaml", broker_link(SERVER), "publish publish-info publish-warning", command)
    ran = wirecheck("run", "gateway/northbound", "--rig", rig, *DEVICE, "--set", "keep_alive=2s", *UNTIMED)
    assert ran.ids(*WRONG) == {"closes-on-wrong-flags"}
    assert ran.ids("skip") == {"mqtt-publishes-qos-2", "mqtt-receives-qos-2"}
    assert ran.verdicts["command-version"] == "pass"


@pytest.mark.parametrize(
    ("arguments", "failing"),
    [
        (["example-secret"], set()),
        (["another-secret"], {"password"}),
        (["example-secret", "--topic", "app/gw/data"], {"publish-topic"}),
        (["example-secret", "--bad-crc"], {"sensor-crc"}),
    ],
    ids=["right", "wrong-secret", "wrong-topic", "bad-crc"],
)
def test_paho_gateway_fails_the_case_that_says_so(wirecheck, tmp_path, arguments, failing):
    rig = write_rig(tmp_path / "rig.yaml", broker_link(None), "publish", GATEWAY + arguments)
    keys = ["device_id=gateway-0001", "secret=example-secret", "response_timeout=1s"]
    settings = [word for key in keys for word in ("--set", key)]
    ran = wirecheck("run", "gateway/northbound", "--rig", rig, *settings, *UNTIMED)
    assert (ran.code, ran.ids(*WRONG)) == (1 if failing else 0, failing)


@pytest.mark.parametrize("is_careless", [False, True], ids=["right", "careless"])
def test_paho_gateway_answers_and_forwards(wirecheck, start, tmp_path, is_careless):
    """Over a pseudo-terminal and loopback, with the cases that wait for no silence."""
    port = free_port()
    links = {"main": f"pty://{tmp_path}/sensors", "platform": f"tcp-listen://127.0.0.1:{port}"}
    (tmp_path / "rig.yaml").write_text(json.dumps({"format": 1, "links": links}))
    start(sys.executable, PEERS / "paho_gateway.py", "sensors", port, *(["--careless"] if is_careless else []))
    cases = ["file-answered", "damaged-data-not-accepted"]
    if not is_careless:
        cases += ["data-forwarded", "interleaved-fragments-forwarded", "passed-down"]
    selection = [word for case in cases for word in ("--only", case)]
    ran = wirecheck("run", "gateway/southbound", "--rig", "rig.yaml", *selection)
    failing = {"damaged-data-not-accepted"} if is_careless else set()
    assert (ran.ids(*WRONG), ran.ids("pass")) == (failing, set(cases) - failing)


@pytest.mark.parametrize("secure", [False, True], ids=["clear", "tls"])
def test_simulator_publishes_through_mosquitto(wirecheck, start, tmp_path, secure):
    wirecheck("test-ca")
    port = free_port()
    settings = [f"user {getpass.getuser()}", "allow_anonymous true", f"listener {port} 127.0.0.1"]
    settings += [f"certfile {SERVER['certificate']}", f"keyfile {SERVER['key']}"] if secure else []
    (tmp_path / "mosquitto.conf").write_text("\n".join(settings) + "\n")
    start("mosquitto", "-c", "mosquitto.conf")
    wait_for_listener(port)
    link = {"url": f"tcp://127.0.0.1:{port}"} | ({"tls": {"ca": CA}} if secure else {})
    start(BINARY, "simulate", "gateway/northbound", "--rig", write_rig(tmp_path / "rig.yaml", link))

    options = ["-h", "127.0.0.1", "-p", port, "-t", "app/#", "-C", 1, "-W", 30, "-F", "%t %x"]
    subscriber = start(
        "mosquitto_sub", *options, *(["--cafile", CA] if secure else []), stdout=subprocess.PIPE, text=True
    )
    topic, digits = subscriber.communicate()[0].split()
    message = bytes.fromhex(digits)

    (stamp,) = struct.unpack(">Q", message[8:16])
    frame = bytes.fromhex("0BC10820F963 20") + struct.pack("<HIHf", 1 << 2, stamp, 38 << 2, 21.5)
    assert topic == "app/gw/v1/data"
    assert message == struct.pack(">HHHHQ", 1, 2, 3, 0, stamp) + frame + struct.pack(">H", crc_16_modbus(frame))
    assert abs(stamp - time.time()) < 60
