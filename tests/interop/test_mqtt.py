"""mqtt/client against mosquitto's clients and paho-mqtt, in the clear and over TLS."""

import pytest
from iot import CA, PAHO, PEERS, SERVER, WRONG, broker_link, write_rig

ACTIONS = "publish subscribe unsubscribe disconnect"
# Both libraries look at their keep-alive timer only once a second, and the machine may be busy.
TIMES = ["--set", "response_timeout=1s", "--set", "connect_timeout=5s", "--set", "timer_tolerance=1500ms"]

# Each is a packet after which the client keeps the connection, against MQTT-4.8.0-1 and the statement named.
MOSQUITTO = {
    "closes-on-flags-of-pingresp": "MQTT-2.2.2-2",
    "closes-on-flags-of-puback": "MQTT-2.2.2-2",
    "closes-on-flags-of-pubrec": "MQTT-2.2.2-2",
    "closes-on-flags-of-pubcomp": "MQTT-2.2.2-2",
    "closes-on-flags-of-suback": "MQTT-2.2.2-2",
    "closes-on-flags-of-unsuback": "MQTT-2.2.2-2",
    "closes-on-dup-at-qos-0": "MQTT-3.3.1-2",
    "closes-on-wildcard-topic": "MQTT-3.3.2-2",
    "closes-on-plus-in-topic": "MQTT-3.3.2-2",
}
PAHO_MQTT = MOSQUITTO | {
    "closes-on-flags-of-pubrel": "MQTT-2.2.2-2",
    "closes-on-bad-utf-8": "MQTT-1.5.3-1",
    "closes-on-surrogate": "MQTT-1.5.3-1",
    "closes-on-null-character": "MQTT-1.5.3-2",
    "closes-on-packet-id-0": "MQTT-2.3.1-1",
    "closes-on-packet-id-0-at-qos-2": "MQTT-2.3.1-1",
}
# What a client with a kept session and an empty device file gives no occasion for.
NOT_APPLICABLE = {
    "declared-login",
    "declared-keep-alive",
    "clean-session-starts-afresh",
    "gives-up-without-connack",
    "gives-up-without-pingresp",
}


@pytest.mark.long
@pytest.mark.parametrize("secure", [False, True], ids=["clear", "tls"])
@pytest.mark.parametrize(
    ("command", "ca_option", "deviations", "skipped"),
    [
        # mosquitto_pub has left by the time that it could resend an acknowledged message.
        ([PEERS / "mosquitto_client.sh"], "--cafile", MOSQUITTO, {"acknowledged-not-resent"}),
        (PAHO, "--ca", PAHO_MQTT, set()),
    ],
    ids=["mosquitto", "paho"],
)
def test_client_fails_only_its_known_deviations(wirecheck, tmp_path, secure, command, ca_option, deviations, skipped):
    wirecheck("test-ca")
    link = broker_link(SERVER if secure else None)
    rig = write_rig(tmp_path / "rig.yaml", link, ACTIONS, command + ([ca_option, CA] if secure else []))
    ran = wirecheck("run", "mqtt/client", "--rig", rig, *TIMES)
    assert ran.ids(*WRONG) == ran.ids("fail") == set(deviations)
    assert all(deviations[case["id"]] in case["clause"] for case in ran.report["cases"] if case["id"] in deviations)
    assert ran.ids("skip") == NOT_APPLICABLE | skipped


def test_paho_resends_in_a_clean_session(wirecheck, tmp_path):
    """It keeps its unacknowledged messages whatever the flag says, against MQTT-3.1.2-6."""
    rig = write_rig(tmp_path / "rig.yaml", broker_link(None), ACTIONS, [*PAHO, "--clean"])
    ran = wirecheck("run", "mqtt/client", "--rig", rig, "--only", "clean-session-starts-afresh", *TIMES)
    assert ran.verdicts == {"clean-session-starts-afresh": "fail"}


def test_one_action_is_enough_for_a_verdict(wirecheck, tmp_path):
    """mosquitto_pub, with a client certificate, publishes once at QoS 1 and leaves."""
    wirecheck("test-ca")
    identity = ["--cafile", CA, "--cert", "certificates/client.pem", "--key", "certificates/client.key"]
    command = ["env", "WIRECHECK_ACTION=publish", "WIRECHECK_QOS=1", "WIRECHECK_COUNT=1", PEERS / "mosquitto_client.sh"]
    rig = write_rig(tmp_path / "rig.yaml", broker_link(SERVER | {"ca": CA}), "publish", command + identity)
    ran = wirecheck("run", "mqtt/client", "--rig", rig, *TIMES)
    assert (ran.code, ran.ids(*WRONG)) == (0, set())
    assert {"connects", "publishes-qos-1", "closes-after-disconnect"} <= ran.ids("pass")
    assert {"closes-on-qos-3", "keep-alive", "publishes-qos-2"} <= ran.ids("skip")
