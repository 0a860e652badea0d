"""slt812/coap against libcoap's client, in the clear and over DTLS, and our DTLS client against libcoap's server."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from conftest import free_port
from iot import PEERS, WRONG, write_rig

KEY = {"identity": "station-17", "key": "example-key", "ciphers": "TLS_PSK_WITH_AES_128_CCM_8"}
SLOW = ("back-off", "retry-count")
# The tolerance is for a busy machine; it is still far below what a missing back-off would take.
DEVICE = ["--set", "endpoint=station-17", "--set", "timer_tolerance=400ms"]
DEVIATIONS = {
    # It answers a message of version 2 with a reset, where section 3 has it silently ignored.
    "other-version-ignored": "fail",
    # It says nothing to a confirmable message of the reserved class 7, which 4.2 has it reject.
    "resets-reserved-class-7": "fail",
    # The program has left by the time that the duplicate comes (4.5).
    "duplicate-response": "warn",
}


def libcoap_rig(tmp_path, library):
    link, command = {"url": "udp-listen://127.0.0.1:0"}, [PEERS / "libcoap_client.sh", f"coap-client-{library}", "coap"]
    if library != "notls":
        link, command = link | {"dtls": KEY}, [*command[:2], "coaps", "-u", KEY["identity"], "-k", KEY["key"]]
    return write_rig(tmp_path / "rig.yaml", link, "report register", command)


@pytest.mark.parametrize("library", ["notls", "openssl", "gnutls"])
def test_client_fails_only_its_known_deviations(wirecheck, tmp_path, library):
    skips = [word for case in SLOW for word in ("--skip", case)]
    ran = wirecheck("run", "slt812/coap", "--rig", libcoap_rig(tmp_path, library), *DEVICE, *skips)
    assert {name: ran.verdicts[name] for name in ran.ids(*WRONG)} == DEVIATIONS
    # Each action starts a new program, which cannot know an earlier one's registration.
    assert ran.ids("skip") == {"lwm2m-update", "lwm2m-deregister"} | ({"dtls"} if library == "notls" else set())


@pytest.mark.long
def test_client_backs_off_and_gives_up(wirecheck, tmp_path):
    """The program has RFC 7252's own timers, so this takes a minute and a half; the two cases wait side by side."""
    rig = libcoap_rig(tmp_path, "notls")

    def run(case):
        return wirecheck("run", "slt812/coap", "--rig", rig, *DEVICE, "--only", case, "--json", f"{case}.json", "-v")

    with ThreadPoolExecutor() as pool:
        back_off, count = pool.map(run, SLOW)
    assert (back_off.code, count.code) == (0, 0)
    assert "it retransmitted 4 time(s)" in count.stdout


def test_our_dtls_client_reaches_libcoap(wirecheck, start, tmp_path):
    # The server takes the port after the named one for DTLS.
    port = free_port()
    start("coap-server-openssl", "-A", "127.0.0.1", "-p", port - 1, "-k", KEY["key"])
    (tmp_path / "get.yaml").write_text("""
format: 1
suite: get
protocol: coap
role: server
timeout: 4s
cases:
  - id: get
    steps:
      - send: {fields: {type: con, code: get, message_id: 7, token: "2A"}}
      - expect: {fields: {type: ack, code: content, message_id: 7, token: "2A"}}
""")
    rig = write_rig(tmp_path / "rig.yaml", {"url": f"udp://127.0.0.1:{port}", "dtls": KEY})
    assert wirecheck("run", "get.yaml", "--rig", rig).verdicts == {"get": "pass"}
