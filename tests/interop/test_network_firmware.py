"""The C header's connections and links, and the example network devices on it, in lock-step."""

import json
import shutil
import subprocess

import pytest
from conftest import ROOT, assert_twenty_busy_runs_are_the_same

pytestmark = pytest.mark.heavy

HEADER = ROOT / "adapters/c"
NETWORK = HEADER / "network"
STRICT = ["-Wall", "-Wextra", "-Werror", f"-I{HEADER}"]
SANITIZERS = ["-g", "-fsanitize=address,undefined"]
COMPILERS = {"c": ["cc", "-std=c99", "-pedantic"], "c++": ["c++", "-x", "c++"]}
# Each example's suite, and the folder of its sources and its device file.
EXAMPLES = {
    "modbus-server": ("modbus-tcp/slave", "modbus"),
    "slt812-station": ("slt812/station", "slt812"),
    "farm-terminal": ("farm/terminal", "farm"),
    "mqtt-client": ("mqtt/client", "mqtt"),
}
# Cases that an example must not get out of by its device file.
MUST_RUN = {
    "modbus-server": {"several-connections", "reconnects", "split-frame", "length-of-writes"},
    "slt812-station": {
        *("report-confirmed", "sends-test-report", "report-frame-by-frame", "report-packets", "serial-wraps"),
        *("report-follows-values", "reports-edited-parameter", "restores-factory-settings", "esc-expires"),
    },
    "farm-terminal": {
        *("sequence-starts-at-one", "turn-interval", "keeps-last-position", "job-bodies", "heartbeat"),
        *("follows-position", "follows-values", "whole-session", "disconnects-on-sleep", "follows-new-address"),
    },
    "mqtt-client": {"keep-alive", "resends-qos-2", "receives-qos-2", "unsubscribes", "closes-after-disconnect"},
}
NOT_PASSED = ("fail", "warn", "inconclusive", "error")


def build(folder, *settings, example=None):
    targets = [folder / example, folder / f"{example}.yaml"] if example else []
    subprocess.run(["make", "-s", "-C", NETWORK, f"OUT={folder}", *settings, *targets], check=True)
    return folder


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return build(tmp_path_factory.mktemp("plain"), "CFLAGS=-O0")


@pytest.fixture(scope="module")
def sanitized(tmp_path_factory):
    return build(tmp_path_factory.mktemp("sanitized"), f"CFLAGS={' '.join(SANITIZERS)}")


def arguments(folder, example):
    suite, sources = EXAMPLES[example]
    return [suite, "--rig", folder / f"{example}.yaml", "--device", NETWORK / sources / "device.yaml", "--allow-writes"]


@pytest.mark.parametrize("example", EXAMPLES)
def test_an_example_passes_its_whole_suite_with_its_actions(wirecheck, sanitized, example):
    ran = wirecheck("run", *arguments(sanitized, example))
    assert (ran.code, ran.ids(*NOT_PASSED)) == (0, set())
    assert {case["skip_cause"] for case in ran.report["cases"]} <= {None, "not-applicable"}
    assert ran.ids("pass") >= MUST_RUN[example]


@pytest.mark.parametrize("example", EXAMPLES)
def test_twenty_runs_on_a_busy_machine_are_the_same(wirecheck, tmp_path, built, example):
    def cases_of(number):
        assert wirecheck("run", *arguments(built, example), "--json", f"{number}.json").code == 0
        return json.loads((tmp_path / f"{number}.json").read_text())["cases"]

    assert_twenty_busy_runs_are_the_same(cases_of)


# The time that the standard or the device file gives, and the default `timer_tolerance` of docs/protocols.
@pytest.mark.parametrize(
    ("example", "case", "timer", "limit_ms", "outwards"),
    [
        ("slt812-station", "keep-alive-interval", "KEEP_ALIVE_MS", 40_000 + 1000, 1),
        ("slt812-station", "keep-alive-interval", "KEEP_ALIVE_MS", 40_000 - 1000, -1),
        ("slt812-station", "repeats-after-timeout", "TIMEOUT_MS", 2000 + 1000, 1),
        ("slt812-station", "repeats-after-timeout", "TIMEOUT_MS", 2000 - 1000, -1),
        ("farm-terminal", "heartbeat", "HEARTBEAT_MS", 60_000 + 500, 1),
        ("farm-terminal", "heartbeat", "HEARTBEAT_MS", 60_000 - 500, -1),
        ("farm-terminal", "resend-time", "REPLY_TIMEOUT_MS", 3000 + 500, 1),
        ("farm-terminal", "resend-time", "REPLY_TIMEOUT_MS", 3000 - 500, -1),
        ("mqtt-client", "keep-alive", "PING_MS", 60_000 + 200, 1),
    ],
)
@pytest.mark.parametrize(("past_ms", "verdict"), [(-1, "pass"), (1, "fail")])
def test_one_millisecond_decides(wirecheck, tmp_path, example, case, timer, limit_ms, outwards, past_ms, verdict):
    build(tmp_path, "CFLAGS=-O0", f"CPPFLAGS=-D{timer}={limit_ms + outwards * past_ms}", example=example)
    ran = wirecheck("run", *arguments(tmp_path, example), "--only", case)
    judged = next(one for one in ran.report["cases"] if one["id"] == case)
    assert judged["verdict"] == verdict
    assert min(measurement["margin_us"] for measurement in judged["measurements"]) == -1000 * past_ms


def test_exploring_the_modbus_server_finds_nothing(wirecheck, sanitized):
    ran = wirecheck("explore", *arguments(sanitized, "modbus-server"), "--count", 2000, "--json", "results.json")
    assert (ran.code, ran.verdicts) == (0, {"exploration": "pass", "put-back": "pass"})


def test_exploring_finds_a_planted_fault(wirecheck, tmp_path):
    source = (NETWORK / "modbus/main.c").read_text()
    check = "number_at(request + PROTOCOL_AT, 2) != 0"
    assert check in source
    (tmp_path / "main.c").write_text(source.replace(check, "false"))
    sources = ["main.c", NETWORK / "common/bytes.c", ROOT / "adapters/stacks/modbus.c"]
    folders = [f"-I{NETWORK / 'common'}", f"-I{ROOT / 'adapters/stacks'}"]
    subprocess.run(["cc", *STRICT, *folders, "-o", "modbus-server", *sources], cwd=tmp_path, check=True)
    shutil.copy(NETWORK / "modbus-server.yaml", tmp_path)
    ran = wirecheck("explore", *arguments(tmp_path, "modbus-server"), "--count", 2000, "--json", "results.json")
    assert ran.ids(*NOT_PASSED) == {"answers-other-protocol"}


def test_a_farm_terminal_keeps_its_cache_over_a_power_cycle(wirecheck, built, tmp_path):
    shutil.copytree(ROOT / "suites/farm", tmp_path / "farm")
    suite = (tmp_path / "farm/terminal.yaml").read_text()
    case = """
  - id: cache-outlasts-power
    steps:
      - use: online
      - use: cut-off
      - wait: 12s
      - action: power-cycle
      - save: {restarted: "{{ now() }}"}
      - expect: {link: data, fields: {kind: cached-report}}
      - assert: {that: "frame.body.time | timestamp(beijing, 8) < restarted - 5", message: it is from after the cut}
"""
    (tmp_path / "farm/terminal.yaml").write_text(suite + case)
    bench = arguments(built, "farm-terminal")[1:]
    ran = wirecheck("run", "farm/terminal.yaml", *bench, "--only", "cache-outlasts-power")
    assert (ran.code, ran.verdicts["cache-outlasts-power"]) == (0, "pass")


@pytest.mark.parametrize("language", COMPILERS)
def test_the_network_stub_builds_and_passes(wirecheck, tmp_path, language):
    subprocess.run([*COMPILERS[language], *STRICT, "-o", tmp_path / "stub", HEADER / "network-stub.c"], check=True)
    (tmp_path / "rig.yaml").write_text(
        "format: 1\nlinks: {main: {url: 'lockstep://?transport=tcp', command: [./stub]}}"
    )
    ran = wirecheck("run", "modbus-tcp/slave", "--rig", "rig.yaml", "--allow-writes")
    assert (ran.code, ran.ids(*NOT_PASSED)) == (0, set())
    assert {"transaction-echoed", "split-frame", "reconnects"} <= ran.ids("pass")


@pytest.mark.parametrize("language", COMPILERS)
def test_hooks_given_by_position_still_compile(tmp_path, language):
    """-Wextra warns of a missing initialiser, so the released structures cannot grow."""
    (tmp_path / "old.c").write_text("""
        #define WIRECHECK_IMPLEMENTATION
        #include "wirecheck.h"
        struct wirecheck_hooks hooks = {NULL, NULL, NULL, false, "", NULL};
        struct wirecheck_timer timer = {NULL, 0, NULL};
    """)
    assert subprocess.run([*COMPILERS[language], *STRICT, "-c", "old.c"], cwd=tmp_path, check=False).returncode == 0


def test_a_serial_program_on_a_network_link_is_an_error_of_the_rig(wirecheck, tmp_path):
    subprocess.run(["cc", *STRICT, "-o", tmp_path / "old", ROOT / "tests/interop/peers/polling_firmware.c"], check=True)
    (tmp_path / "rig.yaml").write_text("format: 1\nlinks: {main: {url: 'lockstep://?transport=tcp', command: [./old]}}")
    ran = wirecheck("run", "modbus-tcp/slave", "--rig", "rig.yaml")
    assert (ran.code, ran.ids("fail")) == (3, set())
    assert "the rig has no serial link" in ran.stdout


def test_a_program_that_dials_without_end_is_an_error_of_the_rig(wirecheck, tmp_path):
    (tmp_path / "eager.c").write_text("""
        #define WIRECHECK_IMPLEMENTATION
        #include "wirecheck.h"
        static void dial(int closed) { (void)closed; wirecheck_connect("main"); }
        int main(void)
        {
            wirecheck_use_network(NULL, NULL, dial);
            wirecheck_start(NULL);
            for (dial(0);;) wirecheck_idle();
        }
    """)
    subprocess.run(["cc", *STRICT, "-o", "eager", "eager.c"], cwd=tmp_path, check=True)
    link = "{url: 'lockstep://?transport=tcp', command: [./eager]}"
    (tmp_path / "rig.yaml").write_text(f"format: 1\nlinks: {{main: {link}}}")
    case = "{id: c, steps: [wait: 1ms, disconnect: {refuse: 1s}, wait: 2s]}"
    (tmp_path / "s.yaml").write_text(f"format: 1\nsuite: s\nlinks: {{main: 'tcp-listen://'}}\ncases: [{case}]")
    ran = wirecheck("run", "s.yaml", "--rig", "rig.yaml", timeout=60)
    assert (ran.code, ran.verdicts) == (3, {"c": "error"})


# The links of tests/interop/peers/relay_firmware.c: as a suite has them, and as the rig does.
LINKS = {
    "main": ("serial://?baud=9600&frame=8E1", "baud=9600&frame=8E1"),
    "meter": ("serial://?baud=1200&frame=8N1", "baud=1200&frame=8N1"),
    "server": ("tcp://", "transport=tcp&port=502"),
    "client": ("tcp-listen://", "transport=tcp&port=1883"),
    "datagrams": ("udp://", "transport=udp&port=5683"),
}
LONG = "5A" * 20_000
# Steps, and the log that they must leave.
SCRIPTS = {
    "links": (
        "action: list, wait: 1ms",
        [
            "main 9600 baud, 11 bits",
            "meter 1200 baud, 10 bits",
            "server tcp 502, dials: 0",
            "client tcp 1883, dials: 1",
            "datagrams udp 5683, dials: 0",
        ],
    ),
    "serial": (
        """send: {hex: 41, damage: {parity: 0}}, expect: {link: meter, hex: 41 01},
        send: {link: meter, hex: 42}, expect: {hex: 42 00}""",
        [],
    ),
    "segments": (
        """send: {link: server, text: abcde, pause: {at: 2, min: 1ms}},
        expect: {link: server, text: ab}, expect: {link: server, text: cde}, disconnect: {link: server}, wait: 1ms""",
        ["opened server", "data 2", "data 3", "closed"],
    ),
    "long-datagram": (
        f"send: {{link: datagrams, hex: {LONG}}}, expect: {{link: datagrams, hex: {LONG}}}",
        ["opened datagrams", "data 20000"],
    ),
    "time-of-day": (
        "wait: 90min, send: {link: server, text: '?'}, expect: {link: server, text: '{{ now() | int }}'}",
        ["opened server", "data 1"],
    ),
    "closing": (
        "send: {link: server, text: '!'}, expect: {link: server, event: closed}",
        ["opened server", "data 1", "sent after closing: 0"],
    ),
    "dialling": ("{action: dial, with: {link: client}}, expect: {link: client, text: hello}", ["opened client"]),
    "refused": ("disconnect: {link: client, refuse: 1s}, {action: dial, with: {link: client}}, wait: 1ms", ["closed"]),
    "closed-at-once": (
        "{action: dial, with: {link: client}}, connect: {link: client}, disconnect: {link: client}",
        ["opened client", "closed"],
    ),
    "wrong-link": (
        "{action: dial, with: {link: server}}, wait: 1ms",
        ["wirecheck_connect: the rig has no link `server` that the program dials"],
    ),
}


@pytest.fixture(scope="module", params=COMPILERS)
def relay(request, tmp_path_factory):
    program = tmp_path_factory.mktemp("relay") / "relay"
    source = ROOT / "tests/interop/peers/relay_firmware.c"
    subprocess.run([*COMPILERS[request.param], *STRICT, *SANITIZERS, "-o", program, source], check=True)
    return program


@pytest.mark.parametrize("script", SCRIPTS)
def test_the_calls_for_links_and_connections(wirecheck, relay, tmp_path, script):
    steps, log = SCRIPTS[script]
    # A case passes only if it ends with a sign of life.
    steps += ", send: {hex: 43}, expect: {link: meter, hex: 43 00}"
    links = {name: {"url": f"lockstep://?{options}"} for name, (_, options) in LINKS.items()}
    links["main"]["command"] = [str(relay)]
    (tmp_path / "rig.yaml").write_text(json.dumps({"format": 1, "links": links}))
    wanted = json.dumps({name: url for name, (url, _) in LINKS.items()})
    (tmp_path / "s.yaml").write_text(f"format: 1\nsuite: s\nlinks: {wanted}\ncases: [{{id: c, steps: [{steps}]}}]")
    ran = wirecheck("run", "s.yaml", "--rig", "rig.yaml")
    assert (ran.code, ran.verdicts, ran.report["cases"][0]["log"]) == (0, {"c": "pass"}, log)
