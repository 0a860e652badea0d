"""Unchanged POSIX programs in lock-step, through the library in adapters/posix."""

import shutil
import socket
import subprocess

import pytest
import test_modbus_masters as masters
import test_modbus_slaves as slaves
from conftest import ROOT, bound, free_port
from modbus_peers import PEERS, TABLES, programs, write_yaml  # noqa: F401
from peers.posix_peer import TIME_OF_DAY, LockstepPeer, RealPeer

LIBRARY = "libwirecheck-posix.so"
EXAMPLES = ROOT / "adapters/posix/examples"
STRICT = ["-Wall", "-Wextra", "-Werror"]
WRONG = ("fail", "warn", "error", "inconclusive")
MS = 10**6


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("posix")
    subprocess.run(["make", "-s", "-C", EXAMPLES, f"OUT={folder}"], check=True)
    fortified = ["-O2", "-D_FORTIFY_SOURCE=2"]
    subprocess.run(["cc", *STRICT, *fortified, "-o", folder / "probe", PEERS / "posix_probe.c"], check=True)
    subprocess.run(["cc", *STRICT, "-o", folder / "misfit", PEERS / "posix_misfit.c", "-lresolv"], check=True)
    return folder


def preloading(built):
    return {"LD_PRELOAD": str(built / LIBRARY)}


def write_rig(folder, command, env, url="lockstep://?transport=tcp"):
    # The machine may be very busy.
    link = {"url": url, "command": [str(word) for word in command], "env": env, "timeout": "120s"}
    return write_yaml(folder / "rig.yaml", {"links": {"main": link}})


def probe_in_lockstep(built, family, version=4, env=None, **options):
    ports = (2001, 2002, 2003)
    command = [built / "probe", family, str(version), *map(str, ports)]
    peer = LockstepPeer(*ports)
    printed = peer.run(command, preloading(built) | (env or {}), **options)
    assert [remark for remark in peer.remarks if remark.startswith("abort")] == []
    return printed


def probe_on_sockets(built, family, version):
    peer_port, closed_port, own_port = free_port(), free_port(), free_port()
    command = [built / "probe", family, *map(str, (version, peer_port, closed_port, own_port))]
    return RealPeer(version, peer_port, own_port).run(command)


def without_exact(lines):
    return [line for line in lines if not line.startswith("exact")]


# Each time is the one that the probe asks for. Its alarm rings every 30 ms, at 30, 60 and so on.
EXACT = {
    "stream": {"SO_RCVTIMEO": 30 * MS},
    "segments": {"first": len("ab")},
    "duplicates": {},
    "endings": {},
    "connecting": {},
    "listening": {},
    "datagrams": {},
    "polling": dict.fromkeys(["poll", "ppoll", "select", "pselect"], 30 * MS),
    "epolling": {"epoll_wait": 30 * MS},
    "sleeping": dict.fromkeys(["usleep", "nanosleep", "clock_nanosleep", "spinning"], 30 * MS),
    "timers": {
        **dict.fromkeys(["pause", "interrupted-recv", "interrupted-sleep", "interrupted-poll"], 30 * MS),
        "restarted-read": 100 * MS,
        **dict.fromkeys(["signalfd", "sigwaitinfo", "sigsuspend"], 30 * MS),
    },
    "names": {},
}
WITH_ADDRESSES = ["connecting", "listening", "datagrams", "names"]


@pytest.mark.parametrize(("family", "version"), [(name, 4) for name in EXACT] + [(name, 6) for name in WITH_ADDRESSES])
def test_calls_behave_as_on_real_sockets(built, family, version):
    printed = probe_in_lockstep(built, family, version)
    assert printed and without_exact(printed) == without_exact(probe_on_sockets(built, family, version))
    exact = [line.split() for line in printed if line.startswith("exact")]
    assert {name: int(value) for _, name, value in exact} == EXACT[family]


def test_the_probe_makes_fortified_calls(built):
    symbols = subprocess.check_output(["nm", "-D", built / "probe"], text=True)
    assert all(f"__{name}_chk" in symbols for name in ("recv", "recvfrom", "read", "poll", "ppoll", "dprintf"))


def test_every_clock_shows_the_hour_that_the_program_has_slept(built):
    assert probe_in_lockstep(built, "clocks", seconds=3601) == [" ".join([str(TIME_OF_DAY + 3600)] * 5), "3600 3600"]


def test_every_name_is_the_loopback_address(built):
    assert probe_in_lockstep(built, "any-name") == ["127.0.0.1 127.0.0.1"]


def test_an_action_is_a_line_of_an_input_that_never_ends(built):
    env = {"WIRECHECK_INPUT_ACTIONS": "publish poll"}
    printed = probe_in_lockstep(built, "input", env=env, actions={2: "publish qos=1", 5: "poll"})
    assert printed == ["2000 publish qos=1", "5000 poll"]


def test_an_action_starts_the_program_and_ends_its_last_run(built):
    env = {"WIRECHECK_START_ACTIONS": "publish poll"}
    actions = {1: "publish text=a%20b", 5: "poll", 6: "publish text=c"}
    printed = probe_in_lockstep(built, "started", env=env, actions=actions)
    assert printed == ["1000 publish a b", "done", "5000 poll (null)", "6000 publish c", "done"]


def test_neither_the_resolver_nor_a_raw_call_reaches_a_real_socket(built):
    port = free_port()
    with bound(port, socket.SOCK_DGRAM) as real:
        peer = LockstepPeer(2001, 2002, 2003)
        printed = peer.run([built / "misfit", "other-ways", str(port)], preloading(built), seconds=60)
        assert printed == ["resolver -1", "raw 1"]
        assert f"note the program dialled the UDP port {port}, for which the rig has no link" in peer.remarks
        with pytest.raises(BlockingIOError):
            real.recv(512, socket.MSG_DONTWAIT)


def test_among_several_links_a_port_is_never_guessed(built):
    command = [built / "probe", "connecting", "4", "1883", "1884", "1885"]
    with_default_ports = LockstepPeer(10000, 10001, 10002)
    with_default_ports.run(command, preloading(built))
    assert with_default_ports.remarks == [
        "abort the program dials the TCP port 1884; say with port= in its URL which link that is"
    ]
    with_one_port = LockstepPeer(1883, 10001, 10002)
    with_one_port.run(command, preloading(built))
    assert with_one_port.remarks == ["note the program dialled the TCP port 1884, for which the rig has no link"]


def test_bytes_that_are_never_read_have_a_limit(built):
    peer = LockstepPeer(2001, 2002, 2003)
    peer.run([built / "probe", "deaf", "4", "2001", "2002", "2003"], preloading(built))
    assert peer.remarks == ["abort the program has left more than 4194304 bytes or 16384 segments unread on one socket"]


def run_one_request(wirecheck, folder, rig, transport="tcp"):
    steps = "[send: {hex: 41}, expect: {hex: 41}]"
    suite = f"format: 1\nsuite: s\nlinks: {{main: '{transport}://'}}\ncases: [{{id: c, steps: {steps}}}]"
    (folder / "s.yaml").write_text(suite)
    return wirecheck("run", "s.yaml", "--rig", rig)


REFUSALS = {
    "thread": "starts a second thread",
    "c11-thread": "starts a second thread (clone",
    "fork": "starts a second process",
    "system": "starts a second process",
    "exec": "called execve for /bin/true",
    "pipe": "read would wait in real time, on descriptor",
    "terminal": "poll would wait in real time, on descriptor",
    "input": "read would wait for ever on the standard input",
    "semaphore": "(futex)",
    "timer": "called timer_create",
    "raw-socket": "called socket(2, 3, 1)",
    "unix-socket": "called socket for a Unix socket",
    "interfaces": "as getifaddrs does",
    "option": f"called setsockopt with level {socket.SOL_SOCKET} and option {socket.SO_RCVLOWAT}",
    "sendfile": "called sendfile on a socket",
    "itself": "connects to its own TCP port 1502",
    "sockets": "more than 256 sockets",
    "two-ports": "listens on the TCP ports 1502 and 8080",
}


@pytest.mark.parametrize("what", REFUSALS)
def test_what_cannot_be_served_is_an_error_of_the_rig(wirecheck, built, tmp_path, what):
    ran = run_one_request(wirecheck, tmp_path, write_rig(tmp_path, [built / "misfit", what], preloading(built)))
    assert (ran.code, ran.verdicts) == (3, {"c": "error"})
    assert REFUSALS[what] in ran.report["cases"][0]["reason"]


def test_a_thread_from_the_constructor_of_another_library_is_refused(wirecheck, built, tmp_path):
    early = ["-shared", "-fPIC", "-DAS_LIBRARY", "-o", tmp_path / "early.so", PEERS / "posix_misfit.c", "-lresolv"]
    subprocess.run(["cc", *early], check=True)
    # The loader runs the constructors from the last library to the first.
    env = {"LD_PRELOAD": f"{built / LIBRARY} ./early.so"}
    ran = run_one_request(wirecheck, tmp_path, write_rig(tmp_path, [built / "misfit", "nothing"], env))
    assert ran.code == 3 and "starts a second thread" in ran.stdout + ran.stderr


def test_a_serial_link_is_refused(wirecheck, built, tmp_path):
    rig = write_rig(tmp_path, [built / "modbus-server"], preloading(built), "lockstep://?baud=9600&frame=8E1")
    ran = wirecheck("run", "modbus-rtu/slave", "--rig", rig)
    assert ran.code == 3 and "the library serves only" in ran.stdout + ran.stderr


def test_wirecheck_gets_the_answer_to_a_datagram(wirecheck, built, tmp_path):
    rig = write_rig(tmp_path, [built / "misfit", "datagrams"], preloading(built), "lockstep://?transport=udp")
    ran = run_one_request(wirecheck, tmp_path, rig, "udp")
    assert (ran.code, ran.verdicts) == (0, {"c": "pass"})


def test_a_program_may_be_linked_with_the_library(wirecheck, built, tmp_path):
    linked = [f"-L{built}", f"-Wl,-rpath,{built}", "-Wl,--no-as-needed", "-lwirecheck-posix", "-lresolv"]
    subprocess.run(["cc", "-o", tmp_path / "linked", PEERS / "posix_misfit.c", *linked], check=True)
    ran = run_one_request(wirecheck, tmp_path, write_rig(tmp_path, ["./linked", "nothing"], {}))
    assert (ran.code, ran.verdicts) == (0, {"c": "pass"})
    alone = subprocess.run([tmp_path / "linked", "nothing"], input="", capture_output=True, text=True, check=False)
    assert alone.returncode == 3 and "runs only as the `command` of a lockstep:// link" in alone.stderr


def test_the_sanitizers_work_behind_the_library(wirecheck, built, tmp_path):
    sanitized = ["-g", "-fsanitize=address,undefined", "-lresolv"]
    subprocess.run(["cc", "-o", tmp_path / "sanitized", PEERS / "posix_misfit.c", *sanitized], check=True)
    ran = run_one_request(wirecheck, tmp_path, write_rig(tmp_path, ["./sanitized", "nothing"], preloading(built)))
    assert (ran.code, ran.verdicts) == (0, {"c": "pass"})
    ran = run_one_request(wirecheck, tmp_path, write_rig(tmp_path, ["./sanitized", "overflow"], preloading(built)))
    assert ran.code == 1 and "the program reported a fault at" in ran.stdout and "posix_misfit.c" in ran.stdout
    ran = run_one_request(wirecheck, tmp_path, write_rig(tmp_path, ["./sanitized", "leak"], preloading(built)))
    assert (ran.code, ran.verdicts["c"]) == (1, "pass") and "LeakSanitizer" in ran.stdout


def test_the_example_passes_and_two_runs_are_the_same(wirecheck, built, tmp_path):
    for name in (LIBRARY, "modbus-server", "modbus-server.yaml"):
        shutil.copy(built / name, tmp_path)
    words = ["run", "modbus-tcp/slave", "--rig", "modbus-server.yaml", "--device", EXAMPLES / "device.yaml"]
    ran = wirecheck(*words, "--allow-writes")
    assert (ran.code, ran.ids(*WRONG)) == (0, set())
    assert {"read-holding-registers-first-and-last", "length-huge"} <= ran.ids("pass")
    assert wirecheck(*words, "--allow-writes").report["cases"] == ran.report["cases"]


def test_the_libmodbus_server_gets_the_verdicts_that_it_gets_on_sockets(wirecheck, built, programs, tmp_path):  # noqa: F811
    keys = {**slaves.DEVICE, "functions": slaves.FUNCTIONS["libmodbus"], "alone": True}
    layout = [keys["address"], *(keys[table][0][key] for table in TABLES for key in ("start", "count"))]
    rig = write_rig(tmp_path, [*programs["libmodbus", "slave"], "tcp", free_port(), *layout], preloading(built))
    device = write_yaml(tmp_path / "device.yaml", keys)
    ran = wirecheck("run", "modbus-tcp/slave", "--rig", rig, "--device", device, "--allow-writes", "--kind", "function")
    assert ran.ids(*WRONG) == slaves.DEVIATIONS["libmodbus", "tcp"]
    assert len(ran.ids("pass")) > 100
    assert any("write" in case.get("log", []) for case in ran.report["cases"])


def test_a_connection_that_a_case_closes_at_once_is_not_refused(wirecheck, built, tmp_path):
    """The case begins by closing, at the instant of the first `connect`. mosquitto_sub exits if that is refused."""
    command = ["mosquitto_sub", "-h", "broker.invalid", "-V", "mqttv311", "-t", "bench/down"]
    rig = write_rig(tmp_path, command, preloading(built))
    ran = wirecheck("run", "mqtt/client", "--rig", rig, "--only", "connects")
    assert (ran.code, ran.verdicts["connects"]) == (0, "pass")


def test_the_libmodbus_client_gets_the_verdicts_that_it_gets_on_sockets(wirecheck, built, programs, tmp_path):  # noqa: F811
    settings = (masters.ADDRESS, masters.TIMEOUT_MS, masters.RETRIES)
    command = [*programs["libmodbus", "master"], "tcp", free_port(), *settings]
    rig = write_rig(tmp_path, command, preloading(built) | {"WIRECHECK_START_ACTIONS": "poll"})
    keys = {"address": masters.ADDRESS, "response_timeout": f"{masters.TIMEOUT_MS}ms", "retries": masters.RETRIES}
    ran = wirecheck("run", "modbus-tcp/master", "--rig", rig, "--device", write_yaml(tmp_path / "device.yaml", keys))
    assert ran.ids(*WRONG) == masters.DEVIATIONS["libmodbus", "tcp"]
    assert {"requests-well-formed", "retry-count", "exception-not-retried"} <= ran.ids("pass")
