//! A device is left as it was found, or the results say what differs and `restore` puts it back.

mod device;

use std::process::{Child, Stdio};

use rstest::rstest;
use serde_json::{Value, json};

use self::device::{Device, Manner, ORIGINAL};
use crate::support::{Lab, Ran};

const DEVICE: &str = "format: 1
address: 1
functions: [3, 6]
response_timeout: 2s
holding_registers: [{start: 0, count: 4, writable: true}]
";

const OWN: &str = "format: 1
suite: own
protocol: modbus-tcp
timeout: 4s
fragments:
  read:
    - send: {fields: {address: 1, function: 3, start: '{{ register }}', quantity: 1}}
    - expect: {fields: {function: 3, exception: null}}
    - save: {found: '{{ frame.fields[\"values\"][0] }}'}
  write:
    - send: {fields: {address: 1, function: 6, start: '{{ register }}', value: '{{ kept }}'}}
    - expect: {fields: {function: 6, exception: null}}
cases:
  - id: keeps-{{ item }}
    for_each: [1, 2]
    writes: true
    changes: register {{ item }}
    steps:
      - keep: {where: 'register {{ item }}', read: read, write: write, with: {register: '{{ item }}'}, secret: '{{ device.hush is defined }}'}
      - {use: write, with: {register: '{{ item }}', kept: 7}}
  - id: with-finally
    writes: true
    steps:
      - send: {fields: {address: 1, function: 3, start: 1, quantity: 1}}
      - expect: {fields: {function: 3, exception: null}, save: before}
      - {use: write, with: {register: 1, kept: 7}}
    finally: {use: write, with: {register: 1, kept: '{{ before.fields[\"values\"][:1] | first }}'}}
";

const BUILT_IN: &[&str] = &["run", "modbus-tcp/slave", "--only", "write-register-first-and-last"];
const WITH_KEEP: &[&str] = &["run", "own.yaml", "--only", "keeps-*"];
const WITH_FINALLY: &[&str] = &["run", "own.yaml", "--only", "with-finally"];
const EXPLORE: &[&str] = &["explore", "modbus-tcp/slave", "--count", "100000"];
const JSON: &[&str] = &["--json", "r.json"];

struct Bench {
    lab: Lab,
    device: Device,
}

impl Bench {
    fn new(manner: Manner) -> Self {
        let lab = Lab::new();
        lab.write("device.yaml", DEVICE);
        lab.write("own.yaml", OWN);
        Self { lab, device: Device::start(manner) }
    }

    fn words<'a>(&'a self, command: &[&'a str], more: &[&'a str]) -> Vec<&'a str> {
        [command, &["--device", "device.yaml", "--rig", &self.device.url, "--allow-writes"], more].concat()
    }

    fn run(&self, command: &[&str], more: &[&str]) -> Ran {
        self.lab.run(&self.words(command, more))
    }

    fn in_mid_write(&self, command: &[&str], more: &[&str]) -> Child {
        let child = self.lab.command(&self.words(command, more)).stdout(Stdio::piped()).spawn().unwrap();
        self.device.await_write();
        child
    }

    /// Gives what the run had printed.
    fn kill_in_mid_write(&self, command: &[&str], more: &[&str]) -> String {
        let mut child = self.in_mid_write(command, more);
        child.kill().unwrap();
        let printed = child.wait_with_output().unwrap().stdout;
        self.device.be_sound();
        assert_ne!(self.device.registers(), ORIGINAL);
        String::from_utf8(printed).unwrap()
    }

    fn results(&self) -> Value {
        serde_json::from_str(&self.lab.read("r.json")).unwrap()
    }

    fn journals(&self) -> Vec<String> {
        let names =
            self.lab.path("").read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
        names.filter(|name| name.ends_with(".journal")).collect()
    }
}

#[cfg(unix)]
#[rstest]
fn an_interrupt_while_an_answer_is_on_its_way_leaves_nothing_changed(
    #[values(BUILT_IN, WITH_KEEP, WITH_FINALLY, EXPLORE)] command: &[&str],
    #[values(Manner::Stalls, Manner::StallsFirst)] manner: Manner,
) {
    let bench = Bench::new(manner);
    let child = bench.in_mid_write(command, JSON);
    assert!(std::process::Command::new("kill").args(["-INT", &child.id().to_string()]).status().unwrap().success());
    std::thread::sleep(std::time::Duration::from_millis(100));
    bench.device.be_sound();
    child.wait_with_output().unwrap();
    assert_eq!(bench.results()["unrestored"], json!([]));
    assert_eq!(bench.device.registers(), ORIGINAL);
}

#[rstest]
fn a_resumed_run_first_puts_back_what_a_killed_one_left(#[values(BUILT_IN, WITH_KEEP, WITH_FINALLY)] command: &[&str]) {
    let bench = Bench::new(Manner::Stalls);
    bench.kill_in_mid_write(command, JSON);
    let resumed = bench.run(command, &["--json", "r.json", "--resume"]);
    assert_eq!(resumed.code, 0, "{}{}", resumed.stdout, resumed.stderr);
    assert!(resumed.stdout.contains("putting back first:"), "{}", resumed.stdout);
    assert_eq!(bench.device.registers(), ORIGINAL);
    assert_eq!(bench.results()["unrestored"], json!([]));
    assert_eq!(bench.journals(), [""; 0]);
}

#[rstest]
fn the_command_that_a_run_prints_beforehand_restores_it_without_any_report(
    #[values(BUILT_IN, WITH_KEEP, WITH_FINALLY, EXPLORE)] command: &[&str],
) {
    let bench = Bench::new(Manner::Stalls);
    let printed = bench.kill_in_mid_write(command, &[]);
    assert!(printed.starts_with("This run may change, on tcp://127.0.0.1:"), "{printed}");
    let advice = printed.lines().find_map(|line| line.strip_prefix("  wirecheck restore ")).unwrap();
    // From another folder.
    let restored = Lab::new().run(&["restore", bench.lab.path(advice).to_str().unwrap()]);
    assert_eq!(restored.code, 0, "{}{}", restored.stdout, restored.stderr);
    assert_eq!(bench.device.registers(), ORIGINAL);
    assert_eq!(bench.journals(), [""; 0]);
}

#[test]
fn a_sound_run_lists_what_it_may_change_and_leaves_no_file() {
    let bench = Bench::new(Manner::Sound);
    let ran = bench.run(&["run", "own.yaml"], &[]);
    assert_eq!(ran.code, 0, "{}", ran.stdout);
    let listed: Vec<&str> = ran.stdout.lines().skip(1).take(3).collect();
    assert_eq!(listed, ["  register 1", "  register 2", "  what the case with-finally changes"]);
    assert_eq!(bench.device.registers(), ORIGINAL);
    assert_eq!(bench.lab.path("").read_dir().unwrap().count(), 2);
}

#[test]
fn every_report_of_a_killed_run_has_the_old_value() {
    let bench = Bench::new(Manner::Stalls);
    bench.kill_in_mid_write(WITH_KEEP, JSON);
    let shown = bench.lab.report(&["report", "r.json", "--html", "r.html", "--junit", "r.xml"]);
    assert_eq!(shown.code, 3);
    let left = &shown.json["unrestored"];
    assert_eq!(left.as_array().unwrap().len(), 1);
    assert_eq!(left[0]["where"], "register 1");
    assert_eq!(left[0]["old_value"], 4712);
    assert!(shown.stdout.starts_with("The device may be left changed:\n  register 1 "), "{}", shown.stdout);
    assert!(shown.stdout.contains("old value: 4712"));
    let html = bench.lab.read("r.html");
    let first_page = &html[html.find("<section id=\"summary\">").unwrap()..html.find("</section>").unwrap()];
    assert!(first_page.contains("<b>register 1</b>") && first_page.contains("<code>4712</code>"));
    assert!(bench.lab.read("r.xml").contains("the device may be left changed: register 1 (old value: 4712)"));
    let chinese = bench.lab.run(&["report", "r.json", "--lang", "zh"]).stdout;
    assert!(chinese.contains("原值： 4712") && chinese.contains("测试在恢复之前已结束"), "{chinese}");
}

#[rstest]
#[case::over_its_journal(JSON)]
#[case::beside_it(&["--json", "other.json"])]
#[case::without_a_report(&[])]
fn a_new_run_does_not_take_a_test_value_for_the_device_s_own(#[case] more: &[&str]) {
    let bench = Bench::new(Manner::Stalls);
    bench.kill_in_mid_write(WITH_KEEP, JSON);
    let refused = bench.run(WITH_KEEP, more);
    assert_eq!(refused.code, 2);
    assert!(
        refused.stderr.contains("register 1") && refused.stderr.contains("wirecheck restore"),
        "{}",
        refused.stderr
    );
    assert_eq!(bench.lab.run(&["restore", "r.json"]).code, 0);
    assert_eq!(bench.run(WITH_KEEP, more).code, 0);
    assert_eq!(bench.device.registers(), ORIGINAL);
}

#[test]
fn a_device_that_will_not_take_its_old_value_is_written_to_no_more() {
    let bench = Bench::new(Manner::Sticks);
    let ran = bench.run(WITH_KEEP, &["--json", "r.json", "--allow-inconclusive"]);
    assert_eq!(ran.code, 3, "{}", ran.stdout);
    assert_eq!(bench.device.registers(), [4711, 7, 4713, 4714]);
    let results = bench.results();
    assert_eq!(results["cases"][0]["verdict"], "inconclusive");
    assert_eq!(results["cases"][1]["reason"], "rig-cannot: not run, since an earlier change could not be put back");
    assert_eq!(results["unrestored"][0]["old_value"], 4712);
    assert_eq!(results["unrestored"][0]["found"], 7);

    assert_eq!(bench.lab.run(&["restore", "r.json"]).code, 3);
    bench.device.be_sound();
    assert_eq!(bench.lab.run(&["restore", "r.json"]).code, 0);
    assert_eq!(bench.device.registers(), ORIGINAL);
    assert_eq!(bench.results()["unrestored"], json!([]));
}

#[test]
fn a_device_that_comes_back_elsewhere_is_restored_there() {
    let bench = Bench::new(Manner::Vanishes);
    bench.lab.write("rig.yaml", format!("format: 1\nrecovery: 200ms\nlinks: {{main: '{}'}}", bench.device.url));
    let ran = bench.lab.run(&[WITH_KEEP, &["--rig", "rig.yaml", "--allow-writes"], JSON].concat());
    assert_ne!(ran.code, 0);
    assert!(
        ran.stdout.contains("old value: 4712") && ran.stdout.contains("wirecheck restore r.json"),
        "{}",
        ran.stdout
    );
    bench.lab.write("rig.yaml", "no longer a rig");
    bench.device.be_sound();
    let restored = bench.lab.run(&["restore", "r.json", "--rig", &bench.device.on_another_port().url]);
    assert_eq!(restored.code, 0, "{}{}", restored.stdout, restored.stderr);
    assert!(restored.stdout.contains("as it was found: register 1 = 4712"), "{}", restored.stdout);
    assert_eq!(bench.device.registers(), ORIGINAL);
}

#[test]
fn old_values_do_not_go_to_the_address_of_an_edited_device_file() {
    let bench = Bench::new(Manner::Stalls);
    bench.kill_in_mid_write(BUILT_IN, JSON);
    bench.lab.write("device.yaml", DEVICE.replace("address: 1", "address: 2"));
    let refused = bench.lab.run(&["restore", "r.json"]);
    assert_eq!(refused.code, 2);
    assert!(refused.stderr.contains("address"), "{}", refused.stderr);
    assert_ne!(bench.device.registers(), ORIGINAL);
    assert_eq!(bench.lab.run(&["restore", "r.json", "--device", "device.yaml"]).code, 0);
    assert_eq!(bench.device.registers(), ORIGINAL);
}

#[test]
fn a_secret_is_put_back_and_is_in_no_report() {
    let bench = Bench::new(Manner::Stalls);
    bench.lab.write("own.yaml", format!("{OWN}secrets: [device.hush]\n"));
    bench.kill_in_mid_write(WITH_KEEP, &["--json", "r.json", "--set", "hush=opensesame"]);
    assert!(!bench.lab.read("r.json.journal").contains("opensesame"));
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        assert_eq!(bench.lab.path("r.json.journal").metadata().unwrap().permissions().mode() & 0o077, 0);
    }
    assert_eq!(bench.lab.report(&["report", "r.json"]).json["unrestored"][0]["old_value"], "***");
    assert!(bench.lab.run(&["restore", "r.json"]).stderr.contains("`hush`"));
    let restored = bench.lab.run(&["restore", "r.json", "--set", "hush=opensesame"]);
    assert_eq!(restored.code, 0, "{}", restored.stderr);
    assert!(restored.stdout.contains("register 1 = ***"), "{}", restored.stdout);
    assert_eq!(bench.device.registers(), ORIGINAL);
}

#[test]
fn results_without_their_journal_still_give_the_old_values() {
    let bench = Bench::new(Manner::Sticks);
    bench.run(WITH_KEEP, JSON);
    std::fs::remove_file(bench.lab.path("r.json.journal")).unwrap();
    let ran = bench.lab.run(&["restore", "r.json"]);
    assert_eq!(ran.code, 3);
    assert!(ran.stdout.contains("old value: 4712") && ran.stderr.contains("by hand"), "{}{}", ran.stdout, ran.stderr);
}

const LAMP: &str = "format: 1
suite: lamp
simulator:
  state: {level: '05'}
  stored: {the level: '{{ level }}'}
  serve:
    - {match: {hex: '01'}, steps: {send: {hex: '{{ level }}', after: 1ms}}}
    - {match: {hex: '02 ??'}, steps: [{save: {level: '{{ frame.hex[2:] }}'}}, {send: {hex: '06', after: 1ms}}]}
  faults:
    deaf: {summary: Takes no level., serve: {match: {hex: '02 ??'}, steps: {send: {hex: '15', after: 1ms}}}}
fragments:
  read: [{send: {hex: '01'}}, {expect: {hex: '??'}}, {save: {found: '{{ frame.hex }}'}}]
  write: [{send: {hex: '02 {{ kept }}'}}, {expect: {hex: '06'}}]
cases:
  - id: dims
    writes: true
    catches: deaf
    steps:
";
const KEEP: &str = "      - keep: {where: the level, read: read, write: write}\n";
const DIM: &str = "      - {use: write, with: {kept: '09'}}\n";

#[rstest]
#[case::kept(&[KEEP, DIM], &[], "selftest passed")]
#[case::kept_and_stopped(&[KEEP, DIM], &["--stops"], "left a change that `restore` put back")]
#[case::not_kept(&[DIM], &[], "the level is left changed, to 09")]
#[case::put_back_by_a_step(&[DIM, "      - {use: write, with: {kept: '05'}}\n"], &["--stops"], "after an interrupt at frame 1, the level is left changed")]
fn selftest_sees_what_a_case_leaves(#[case] steps: &[&str], #[case] flags: &[&str], #[case] said: &str) {
    let lab = Lab::new();
    lab.write("lamp.yaml", format!("{LAMP}{}", steps.concat()));
    let ran = lab.run(&[&["selftest", "lamp.yaml"], flags].concat());
    assert!(ran.stdout.contains(said), "{}{}", ran.stdout, ran.stderr);
    assert_eq!(ran.code, i32::from(!steps.contains(&KEEP)));
}
