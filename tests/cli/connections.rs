//! Connections in lock-step, with programs for the shell that are written to the protocol.

use rstest::rstest;

use crate::lockstep::run;
use crate::support::{Lab, Ran};

/// Logs all that it is told but `run`, and says `$out` in its next answer. `RULES` are arms of the `case`.
const PROGRAM: &str = r#"
echo ready characters dial
now=0 out='FIRST'
while read -r word a rest; do
  [ "$word" = run ] || echo "$word $a $rest" >&2
  case $word in
    RULES
    run) if [ -n "$out" ]; then printf "$out"; out=; else now=$a; fi; echo "at $now" ;;
  esac
done
"#;
const ECHO: &str = r#"data) out="${out}data $a $rest\n" ;;"#;

fn bench(first: &str, rules: &str, suite_links: &str, rig_links: &str, steps: &str) -> Lab {
    let lab = Lab::new();
    lab.write("program.sh", PROGRAM.replace("FIRST", first).replace("RULES", rules));
    let rig_links = rig_links.replace("COMMAND", "command: [sh, program.sh], startup: 0s");
    lab.write("rig.yaml", format!("format: 1\nlinks: {rig_links}"));
    lab.write("s.yaml", format!("format: 1\nsuite: s\nlinks: {suite_links}\ncases: [{{id: c, steps: [{steps}]}}]"));
    lab
}

fn on_tcp(suite_url: &str, first: &str, rules: &str, steps: &str) -> Ran {
    let rig = "{main: {url: 'lockstep://?transport=tcp', COMMAND}}";
    run(&bench(first, rules, &format!("{{main: '{suite_url}'}}"), rig, steps))
}

fn log(ran: &Ran) -> Vec<&str> {
    ran.case("c")["log"].as_array().unwrap().iter().map(|line| line.as_str().unwrap().trim()).collect()
}

#[test]
fn segments_and_closes_arrive_as_the_case_made_them() {
    let steps = "send: {hex: 01 02}, send: {hex: '03'}, expect: {hex: 01 02 03}, disconnect: {}, \
        send: {hex: '04'}, expect: {hex: '04', after: {max: 0ms}}";
    let ran = on_tcp("tcp://", "", ECHO, steps);
    assert_eq!(ran.verdict("c"), "pass", "{}", ran.stdout);
    // 2024-03-01 00:00:30 UTC, as on every virtual line.
    let greeting = ["wirecheck 1 transport=tcp", "time 1709251230000000000"];
    let told = ["open 1 main", "data 1 01 02", "data 1 03", "close 1", "open 3 main", "data 3 04"];
    assert_eq!(log(&ran)[..2], greeting);
    assert_eq!(log(&ran)[2], "link main transport=tcp dials=wirecheck port=10000");
    assert_eq!(log(&ran)[3..9], told);
}

#[test]
fn a_program_that_dials_is_refused_and_then_heard() {
    let rules = r#"action) n=$((${n:-2} + 2)); out="open $n main\ndata $n 0$n\n" ;;"#;
    let steps =
        "expect: {hex: '02'}, disconnect: {refuse: 1s}, action: dial, wait: 2s, action: dial, expect: {hex: '06'}";
    let ran = on_tcp("tcp-listen://", r"open 2 main\ndata 2 02\n", rules, steps);
    assert_eq!(ran.verdict("c"), "pass", "{}", ran.stdout);
    assert_eq!(log(&ran)[3..7], ["close 2", "action dial", "refused 4", "close 4"]);
}

#[test]
fn a_power_cycle_closes_its_connections_and_keeps_its_state() {
    let rules = r#"wirecheck) echo x >> "$WIRECHECK_STATE/boots"; n=$(grep -c x "$WIRECHECK_STATE/boots")
        out="open 2 main\ndata 2 0$n\n" ;;"#;
    let steps = "expect: {hex: '01'}, action: power-cycle, expect: {event: closed}, connect: {}, expect: {hex: '02'}";
    let lab = bench("", rules, "{main: 'tcp-listen://'}", "{main: {url: 'lockstep://?transport=tcp', COMMAND}}", steps);
    for _ in 0..2 {
        let ran = run(&lab);
        assert_eq!(ran.verdict("c"), "pass", "{}", ran.stdout);
    }
}

#[test]
fn one_program_serves_serial_links_and_datagrams() {
    let rules = r#"rx) out="on far tx $a\n" ;; on) out="data 1 ${rest#rx }\n" ;; data) out="tx $rest\n" ;;"#;
    let suite = "{near: 'serial://?baud=1000', far: 'serial://?baud=2000', net: 'udp://'}";
    let rig = "{near: 'lockstep://', far: {url: 'lockstep://', COMMAND}, net: 'lockstep://?transport=udp&port=5683'}";
    let steps = "send: {link: net, hex: 0A}, expect: {link: near, hex: 0A, after: {max: 0ms}}, \
        send: {link: near, hex: 0B}, expect: {link: far, hex: 0B}, \
        send: {link: far, hex: 0C}, expect: {link: net, hex: 0C}";
    let ran = run(&bench("", rules, suite, rig, steps));
    assert_eq!(ran.verdict("c"), "pass", "{}", ran.stdout);
    let links = [
        "link near transport=serial baud=1000 frame=8N1",
        "link far transport=serial baud=2000 frame=8N1",
        "link net transport=udp dials=wirecheck port=5683",
    ];
    assert_eq!(log(&ran)[2..5], links);
}

#[test]
fn a_serial_program_is_heard_at_its_first_instant() {
    let ran = run(&bench(
        r"tx 5A\n",
        "",
        "{main: 'serial://'}",
        "{main: {url: 'lockstep://', COMMAND}}",
        "expect: {hex: 5A}",
    ));
    assert_eq!(ran.verdict("c"), "pass", "{}", ran.stdout);
}

#[test]
fn a_protocol_without_a_serial_form_gets_connections_unasked() {
    let lab = bench("", "", "{}", "{main: {url: 'lockstep://', COMMAND}}", "");
    for suite in ["modbus-tcp/slave", "iec104/station"] {
        let ran = lab.report(&["run", suite, "--rig", "rig.yaml"]);
        assert_eq!(ran.json["suites"][0]["links"][0]["medium"], "tcp", "{}", ran.stdout);
    }
}

#[rstest]
#[case::never_opened("tcp-listen://", "echo data 2 01", "the connection 2, which was never opened")]
#[case::not_yet_ours("tcp://", "echo close 9", "the connection 9, which was never opened")]
#[case::odd("tcp-listen://", "echo open 1 main", "an even one above 0")]
#[case::twice("tcp-listen://", "echo open 2 main; echo open 2 main", "an even one above 2")]
#[case::no_such_link("tcp-listen://", "echo open 2 other", "named the link `other`")]
#[case::wrong_way("tcp://", "echo open 2 main", "where wirecheck dials")]
#[case::no_hex("tcp-listen://", "echo data 2 0102", "where the protocol has a number and bytes in hex")]
#[case::serial("tcp://", "echo tx 01", "gives it no serial link")]
#[case::many("tcp-listen://", "seq 2 2 600 | sed 's/.*/open & main/'", "limit of 256 connections")]
#[case::long("tcp-listen://", "echo open 2 main; echo data 2 $(yes 0 | head -n 65536)", "limit of 65535 bytes")]
#[case::flood("tcp-listen://", "echo open 2 main; yes 'data 2 00'", "floods its connections")]
#[case::no_time("tcp://", "a=0", "lets no time pass")]
#[case::hang("tcp://", "sleep 600", "did not answer `run` with `at` within")]
fn a_program_that_lies_floods_or_hangs_is_a_broken_rig(#[case] url: &str, #[case] deed: &str, #[case] said: &str) {
    let rules = format!("run) {deed}; echo \"at $a\" ;;");
    let timeout = if deed.starts_with("sleep") { "3s" } else { "60s" };
    let rig = format!("{{main: {{url: 'lockstep://?transport=tcp', COMMAND, timeout: {timeout}}}}}");
    let ran = run(&bench("", &rules, &format!("{{main: '{url}'}}"), &rig, "wait: 1s"));
    assert!(ran.code == 3 && ran.reason("c").contains(said), "{}", ran.stdout);
}

#[test]
fn a_program_is_not_started_without_its_preloaded_library() {
    let rig = "{main: {url: 'lockstep://?transport=tcp', COMMAND, env: {LD_PRELOAD: ./unbuilt.so}}}";
    let ran = run(&bench("", "", "{main: 'tcp://'}", rig, "wait: 1s"));
    assert!(ran.code == 3 && ran.reason("c").contains("would run without ./unbuilt.so"), "{}", ran.stdout);
}

#[test]
fn a_client_without_the_action_is_given_its_interval_to_publish() {
    // CONNECT with the id `a`, no keep-alive; and 20 s after each CONNACK a PUBLISH of `x` to `t` (MQTT 3.1.1, 3.1 and 3.3).
    let rules = r#"link|close) n=$((${n:-0} + 2)) due=
            out="open $n main\ndata $n 10 0D 00 04 4D 51 54 54 04 02 00 00 00 01 61\n" ;;
        data) due=$((now + 20000000000)) ;;
        run) if [ -n "$out" ]; then printf "$out"; out=
             elif [ -n "$due" ] && [ "$due" -le "$a" ]; then now=$due due=; echo "data $n 30 04 00 01 74 78"
             else now=$a; fi; echo "at $now" ;;"#;
    let lab = bench("", rules, "{}", "{main: {url: 'lockstep://', COMMAND}}", "");
    let ran = lab.report(&["run", "mqtt/client", "--rig", "rig.yaml", "--only", "publishes-qos-0"]);
    assert_eq!(ran.verdict("publishes-qos-0"), "pass", "{}", ran.stdout);
}
