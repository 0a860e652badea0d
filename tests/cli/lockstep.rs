//! The lock-step link, with programs for the shell that are written to its protocol.

use rstest::rstest;
use serde_json::json;
use sha2::{Digest, Sha256};

use crate::support::{Lab, Ran};

/// Sends each character back 3 ms after its UART had it, and logs all that it is told but `run`.
/// `ON_RX` stands for whatever else it does on a character, `$a`.
pub const PARROT: &str = r#"
read -r greeting; echo "$greeting" >&2
echo 'a line that means nothing'
echo ready characters poke
now=0 due=
while read -r word a b; do
  [ "$word" = run ] || echo "$now $word $a $b" >&2
  case $word in
    rx) pending=$a due=$((now + 3000000)); ON_RX ;;
    action) pending=21 due=$now ;;
    run) if [ -n "$due" ] && [ "$due" -le "$a" ]; then echo "tx $pending"; now=$due due=; else now=$a; fi
         printf 'at %s\r\n' "$now" ;;
  esac
done
"#;

/// A bit takes 1 ms, and a character of 8E1 takes 11.
pub fn bench(program: &str, link_keys: &str, header: &str, cases: &[&str]) -> Lab {
    let lab = Lab::new();
    lab.write("program.sh", program);
    let link = format!("url: 'lockstep://?baud=1000&frame=8E1', command: [sh, program.sh], {link_keys}");
    lab.write("rig.yaml", format!("format: 1\nlinks: {{main: {{{link}}}}}"));
    let cases: String =
        cases.iter().enumerate().map(|(index, case)| format!("  - {{id: c{index}, {case}}}\n")).collect();
    lab.write("s.yaml", format!("format: 1\nsuite: s\n{header}\ncases:\n{cases}"));
    lab
}

pub fn run(lab: &Lab) -> Ran {
    lab.report(&["run", "s.yaml", "--rig", "rig.yaml", "--allow-writes"])
}

fn parrot() -> String {
    PARROT.replace("ON_RX", ":")
}

/// The lines of a case's log that begin with an instant and follow the greeting, each counted from the first.
fn told(ran: &Ran, id: &str) -> Vec<(i64, String)> {
    let lines = ran.case(id)["log"].as_array().unwrap().iter().filter_map(|line| line.as_str()?.split_once(' '));
    let lines: Vec<(i64, &str)> = lines.filter_map(|(at, rest)| Some((at.parse().ok()?, rest.trim()))).collect();
    let lines: Vec<_> =
        lines.into_iter().filter(|(_, rest)| !rest.starts_with("time ") && !rest.starts_with("link ")).collect();
    lines.iter().map(|(at, rest)| (at - lines[0].0, rest.to_string())).collect()
}

#[rstest]
#[case("2.5ms", "pass")]
#[case("2.499ms", "fail")]
fn a_character_is_handed_over_in_the_middle_of_its_stop_bit(#[case] limit: &str, #[case] verdict: &str) {
    let case = format!("steps: [send: {{hex: 5A}}, expect: {{hex: 5A, after: {{max: {limit}}}}}]");
    let ran = run(&bench(&parrot(), "", "", &[&case]));
    let measured = &ran.case("c0")["measurements"][0];
    assert_eq!(
        (ran.verdict("c0"), &measured["earliest_us"], &measured["latest_us"]),
        (verdict, &json!(2500.0), &json!(2500.0))
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_program_starts_on_all_cores_each_time_and_is_then_held_to_one() {
    let note = "grep Cpus_allowed_list /proc/$$/status >> cores";
    let program = format!("{note}\n{}", PARROT.replace("ON_RX", note));
    let steps = "steps: [send: {hex: 5A}, expect: {}, action: power-cycle, send: {hex: 5A}, expect: {}]";
    let lab = bench(&program, "", "", &[steps]);
    assert_eq!(run(&lab).code, 0);
    let ours = std::fs::read_to_string("/proc/thread-self/status").unwrap();
    let all = ours.lines().find(|line| line.starts_with("Cpus_allowed_list")).unwrap();
    let noted = lab.read("cores");
    let noted: Vec<&str> = noted.lines().collect();
    assert_eq!([noted[0], noted[2]], [all, all]);
    assert!(!noted[1].contains([',', '-']) && !noted[3].contains([',', '-']), "{noted:?}");
}

#[test]
fn a_program_is_told_of_flaws_breaks_and_actions() {
    let steps = "steps: [send: {hex: 01 02, damage: {parity: 0, framing: 1}}, expect: {}, break: 20ms,
        {action: poke, with: {text: 'a b'}}, expect: {hex: '21'}]";
    let ran = run(&bench(&parrot(), "", "", &[steps, "steps: [action: other]"]));
    let told = told(&ran, "c0");
    let words: Vec<&str> = told.iter().map(|(_, line)| line.as_str()).collect();
    assert_eq!(
        words,
        ["rx 01 parity", "rx 02 framing", "line 0", "line 1", "action poke text=a%20b"],
        "{}",
        ran.stdout
    );
    assert_eq!((told[1].0, told[3].0 - told[2].0), (11_000_000, 20_000_000));
    assert_eq!(ran.case("c0")["log"][0], "wirecheck 1 baud=1000 frame=8E1");
    assert_eq!((ran.verdict("c0"), &ran.case("c1")["skip_cause"]), ("pass", &json!("rig-cannot")));
}

/// Logs each character as it reaches it, and sends 00H at 20 ms.
const LISTENER: &str = r#"
echo ready characters; echo batches characters
now=0 due=20000000 ahead=
while read -r word a b c; do
  case $word in
    rx) echo "$now $a $b" >&2 ;;
    character) ahead="$ahead $a:$b:$c" ;;
    run) now=$a
         if [ -n "$due" ] && [ $due -le $a ]; then echo tx 00; now=$due due=; fi
         for one in $ahead; do [ ${one%%:*} -gt $now ] || echo $one ahead | tr : ' ' >&2; done
         ahead=; echo "at $now" ;;
  esac
done
"#;

#[test]
fn characters_in_a_batch_come_as_they_do_one_by_one_though_the_program_sends_over_them() {
    let heard = |program: &str| {
        let steps = "steps: [send: {hex: FF FF FF FF FF, damage: {parity: 4}}, wait: 100ms]";
        let lab = bench(program, "", "", &[steps]);
        let link = "url: 'lockstep://?baud=1000&frame=8E1&duplex=half', command: [sh, program.sh], startup: 5ms";
        lab.write("rig.yaml", format!("format: 1\nlinks: {{main: {{{link}}}}}"));
        told(&run(&lab), "c0")
    };
    let (single, batched) = (heard(&LISTENER.replace("echo batches characters", "")), heard(LISTENER));
    // Its spacing lasts from 15 ms to 25 ms into our frame: over the second character from bit 3, and over the third up to bit 1.
    let lines = ["FF", "07 framing", "FC", "FF", "FF parity"];
    let expected: Vec<_> = (0..).step_by(11_000_000).zip(lines.map(str::to_owned)).collect();
    assert_eq!(single, expected);
    // While it sends it is not asked to run, so the second character comes alone.
    let (instants, batched): (Vec<_>, Vec<_>) = batched.into_iter().unzip();
    assert_eq!(instants, expected.iter().map(|(at, _)| *at).collect::<Vec<_>>());
    let batched: Vec<_> = batched.iter().map(|line| line.replace("  ", " ")).collect();
    assert_eq!(batched, ["FF ahead", "07 framing", "FC ahead", "FF ahead", "FF parity ahead"]);
}

#[test]
fn a_bit_banged_port_gets_every_edge_and_no_character() {
    let program = parrot().replace("ready characters", "ready edges");
    let ran = run(&bench(&program, "", "", &["steps: [send: {hex: 0F}, wait: 5ms]"]));
    // The start bit, four ones, four zeros and a parity bit of zero, and the stop bit.
    let edges = [(0, "line 0"), (1_000_000, "line 1"), (5_000_000, "line 0"), (10_000_000, "line 1")];
    assert_eq!(told(&ran, "c0"), edges.map(|(at, line)| (at, line.to_owned())));
}

/// A break of 15 ms, 9 ms of marking, 0FH, and 0FH again with a wrong parity bit.
const DRIVER: &str = r#"
echo ready edges
set -- 10 0  25 1  34 0 35 1 39 0 44 1  45 0 46 1 50 0 54 z
while read -r word until; do
  [ "$word" = run ] || continue
  if [ $# -gt 0 ] && [ $(($1 * 1000000)) -le "$until" ]; then echo "line $2"; echo "at $(($1 * 1000000))"; shift 2
  else echo "at $until"; fi
done
"#;

/// The same by batches.
const BATCHING_DRIVER: &str = r#"
echo ready edges; echo batches edges
set -- 10 0  25 1  34 0 35 1 39 0 44 1  45 0 46 1 50 0 54 z
while read -r word until span; do
  [ "$word" = run ] || continue
  while [ $# -gt 0 ] && at=$(($1 * 1000000)) && [ $at -le "$until" ]; do
    echo "edge $at $2"; shift 2
    [ $((at + span)) -ge "$until" ] || until=$((at + span))
  done
  echo "at $until"
done
"#;

#[test]
fn a_program_that_batches_gets_our_edges_ahead_and_at_most_256() {
    let program = r#"
        echo ready edges; echo batches edges
        now=0 ahead=0
        while read -r word a b; do
          case $word in
            line) echo "$now $a" >&2 ;;
            edge) echo "$a $b" >&2; ahead=$((ahead + 1)); [ $a -gt $now ] && [ $ahead -le 256 ] || exit 1 ;;
            run) now=$a ahead=0; echo "at $now" ;;
          esac
        done"#;
    let steps = format!("steps: [send: {{hex: '{}'}}, wait: 1s]", "55".repeat(40));
    let ran = run(&bench(program, "", "", &[&steps]));
    // 55H changes level with its start bit and every data bit. Its parity bit is 0, as the last data bit is.
    let bits = (0..40).flat_map(|character| (0..9).chain([10]).map(move |bit| character * 11 + bit));
    let edges: Vec<_> =
        bits.zip(["0", "1"].iter().cycle()).map(|(bit, to)| (bit * 1_000_000, to.to_string())).collect();
    assert_eq!(told(&ran, "c0"), edges);
}

#[test]
fn a_program_may_not_go_on_past_its_span() {
    let program = BATCHING_DRIVER.replace("until=$((at + span))", ":");
    let ran = run(&bench(&program, "startup: 0s", "", &["steps: [wait: 100ms]"]));
    assert_eq!((ran.code, ran.verdict("c0")), (3, "error"));
    assert!(ran.reason("c0").contains("overshoots"), "{}", ran.reason("c0"));
}

#[rstest]
#[case::one_by_one(DRIVER)]
#[case::in_batches(BATCHING_DRIVER)]
fn a_program_s_edges_are_read_as_breaks_and_characters_and_go_into_the_waveform(#[case] driver: &str) {
    let steps = "steps: [expect: {event: break, length: {min: 15ms, max: 15ms}},
        expect: {event: any, after: {min: 9ms, max: 9ms}, gap: {max: 0ms}}]";
    let lab = bench(driver, "startup: 0s", "", &[&format!("needs: break-length, {steps}")]);
    let ran = lab.report(&["run", "s.yaml", "--rig", "rig.yaml", "--vcd", "wires.vcd"]);
    let frame = &ran.case("c0")["traffic"][1];
    assert_eq!((&frame["hex"], &frame["end_us"]), (&json!("0F0F"), &json!([56000.0, 56000.0])), "{}", ran.stdout);
    assert!(frame["problems"].to_string().contains("parity"), "{frame}");
    assert_eq!(ran.case("c0")["measurements"].as_array().unwrap().len(), 3);
    assert_eq!(lab.read("wires.vcd").lines().filter(|line| *line == "0\"").count(), 5);
}

#[test]
fn reports_name_the_program_and_say_that_no_hardware_took_part() {
    let lab = bench(&parrot(), "", "", &["steps: [send: {hex: 5A}, expect: {hex: 5A}]"]);
    let ran = lab.report(&["run", "s.yaml", "--rig", "rig.yaml", "--html", "r.html", "--junit", "r.xml"]);
    let hash: String = Sha256::digest(parrot()).iter().map(|byte| format!("{byte:02x}")).collect();
    let record = json!({"kind": "program", "name": "program.sh", "sha256": hash});
    assert!(ran.json["suites"][0]["files"].as_array().unwrap().contains(&record));
    for report in [&ran.stdout, &lab.read("r.html"), &lab.read("r.xml")] {
        assert!(report.contains(&hash) && report.contains("no hardware took part"), "{report}");
    }
}

#[test]
fn a_program_is_not_written_to_without_leave() {
    let lab = bench(&parrot(), "", "", &["writes: true, steps: [send: {hex: 5A}, expect: {hex: 5A}]"]);
    assert_eq!(lab.report(&["run", "s.yaml", "--rig", "rig.yaml"]).case("c0")["skip_cause"], "not-allowed");
}

#[rstest]
#[case::hangs("sleep 600", "did not answer `run` with `at` within 3000 ms")]
#[case::ignores_signals("trap '' TERM; while :; do sleep 1; done", "did not answer `run` with `at`")]
#[case::floods_its_log("yes >&2", "did not answer `run` with `at`")]
#[case::floods_lines("yes", "more than the limit of 100000 lines")]
#[case::floods_one_line("yes | tr -d '\\n'", "longer than the limit of 256 KiB")]
#[case::floods_characters("yes 'tx 00 01 02 03'", "more than the limit of 65536 characters")]
#[case::turns_time_back("echo at 5", "turned time back")]
#[case::runs_ahead("echo at 999999999999", "overshoots by more than 0.5 ms")]
#[case::stands_still("yes \"at $now\"", "lets no time pass")]
#[case::rubbish("printf 'tx \\033[2J\\377\\n'", "where the protocol has characters in hex")]
fn a_program_that_breaks_the_protocol_is_a_broken_rig(#[case] misdeed: &str, #[case] said: &str) {
    let program = format!(
        "sleep 600 & echo $$ $! > pids\n{}",
        PARROT.replace("ON_RX", &format!("[ $a = 5A ] || {{ {misdeed}; }}"))
    );
    let ask = |hex: &str| format!("steps: [send: {{hex: {hex}}}, expect: {{hex: {hex}}}]");
    let patience = if said.starts_with("did not") { "timeout: 3s" } else { "timeout: 60s" };
    let lab = bench(&program, patience, "", &[&ask("5A"), &ask("5B"), &ask("5A")]);
    let ran = run(&lab);
    assert_eq!((ran.code, ran.verdict("c0"), ran.verdict("c1"), ran.verdict("c2")), (3, "pass", "error", "skip"));
    assert!(ran.reason("c1").contains(said) && !ran.stdout.contains('\x1b'), "{}", ran.reason("c1"));
    for pid in lab.read("pids").split_whitespace() {
        let is_running =
            || std::fs::read_to_string(format!("/proc/{pid}/stat")).is_ok_and(|stat| !stat.contains(") Z "));
        let mut looks = (0..3000).inspect(|_| std::thread::sleep(std::time::Duration::from_millis(10)));
        assert!(looks.any(|_| !is_running()), "{pid} is left behind");
    }
}

#[rstest]
#[case(
    "echo no such register >&2; exit 7",
    "ended with exit status: 7 while it was starting; its log ends with `no such register`"
)]
#[case("echo at 0; sleep 600", "did not begin with `ready characters`")]
#[case("echo Ready; sleep 600", "the last line that we ignored was `Ready`")]
fn a_program_that_does_not_start_is_named(#[case] program: &str, #[case] said: &str) {
    let ran = run(&bench(program, "timeout: 3s", "", &["steps: [send: {hex: 5A}]"]));
    assert!(ran.code == 3 && ran.reason("c0").contains(said), "{}", ran.stdout);
}

#[rstest]
#[case("links: {main: 'lockstep://'}", "names its program under `command`")]
#[case("links: {main: {url: 'pty://line', command: [sh]}}", "go with lockstep://")]
#[case("links: {main: {url: 'lockstep://', command: [sh], latency: 1ms}}", "has no adapter")]
#[case("links: {main: {url: 'lockstep://?paced=true', command: [sh]}}", "`paced` goes with")]
#[case("links: {main: {url: 'lockstep://', command: [sh], startup: 3char}}", "expected a time")]
#[case("links: {main: {url: 'lockstep://', command: [sh]}, b: 'pty://line'}", "has no other kind")]
#[case(
    "links: {a: {url: 'lockstep://', command: [sh]}, b: {url: 'lockstep://', command: [sh]}}",
    "lead to one program"
)]
#[case("links: {main: {url: 'lockstep://?transport=tcp', command: [sh]}}", "does not say who dials")]
#[case("links: {main: {url: 'lockstep://?port=502', command: [sh]}}", "go with `transport`")]
#[case("links: {main: {url: 'lockstep://?transport=tcp', command: [sh], tls: {}}}", "has no TLS")]
#[case("links: {main: 'tcp://127.0.0.1:1?transport=udp'}", "go with lockstep://")]
#[case("links: {main: {url: 'lockstep://', command: [sh]}}\nprogram: {command: [sh]}", "goes with ordinary ports")]
#[case("links: {main: {url: 'lockstep://', command: [sh]}}\nactions: {poll: {command: [sh]}}", "has no `actions`")]
fn a_rig_that_makes_no_sense_is_refused(#[case] rig: &str, #[case] said: &str) {
    let lab = Lab::new();
    lab.write("rig.yaml", format!("format: 1\n{rig}"));
    let ran = lab.run(&["run", "modbus-rtu/slave", "--rig", "rig.yaml"]);
    let words = ran.stderr.split_whitespace().filter(|word| *word != "│").collect::<Vec<_>>().join(" ");
    assert!(ran.code == 2 && words.contains(said), "{}", ran.stderr);
}
