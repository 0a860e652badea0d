//! `selftest` on a user's own suite: the saboteur, its file of reasons, and lawful choices.

use crate::support::{Lab, Ran};

/// It reads an answer's length and nothing else, and never looks whether a damaged request was answered.
const CARELESS: &str = r#"
format: 1
suite: careless
protocol: modbus-rtu
simulator: modbus-rtu-slave
unasked: allow
turnaround: 10ms
cases:
  - id: reads
    steps:
      - {send: {fields: {address: "{{ device.address }}", function: 3, start: 0, quantity: 1}, damage: checksum}}
      - wait: {for: 100ms, discard: true}
      - send: {fields: {address: "{{ device.address }}", function: 3, start: 0, quantity: 1}}
      - expect: {fields: {function: 3, byte_count: 2}}
"#;

fn mutate(survivors: &str, options: &[&str]) -> Ran {
    let lab = Lab::new();
    lab.write("careless.yaml", CARELESS);
    lab.write("survivors.yaml", format!("format: 1\nkinds: function\nsurvivors: {survivors}\n"));
    lab.run(&[&["selftest", "careless.yaml", "--mutate"], options].concat())
}

fn survivors(ran: &Ran) -> Vec<&str> {
    ran.stdout.lines().filter_map(|line| line.strip_prefix("SURVIVED careless: modbus-rtu ")).collect()
}

#[test]
fn what_a_suite_does_not_look_at_survives_and_fails_the_command() {
    let ran = mutate("[]", &[]);
    let unseen = [
        "function=3: repeated",
        "function=3: address flipped",
        "function=3: values.last flipped",
        "function=3: values.last flipped-high",
        "in reads: damaged frame 1 made sound",
    ];
    assert_eq!((ran.code, survivors(&ran)), (1, unseen.to_vec()), "{ran:?}");
}

#[test]
fn a_reason_excuses_a_survivor_and_must_have_one() {
    let all = "{suites: careless, mutants: ['* function=3: *', '* made sound'], because: It is a test.}";
    assert_eq!(mutate(&format!("[{all}]"), &[]).code, 0);

    let with_idle = format!("[{all}, {{suites: careless, mutants: '*: dropped', because: It is caught.}}]");
    let ran = mutate(&with_idle, &[]);
    assert!(ran.code == 1 && ran.stdout.contains("survivors.yaml:3: `*: dropped` explains no survivor"), "{ran:?}");
    // A sample cannot show that.
    assert_eq!(mutate(&with_idle, &["--sample", "3"]).code, 0);

    let ran = mutate("[{suites: careless, mutants: '*', because: ' '}]", &[]);
    assert!(ran.code == 2 && ran.stderr.contains("gives no reason"), "{ran:?}");
}

#[test]
fn what_is_not_tested_is_counted_apart_from_what_is_allowed() {
    let allowed = "{suites: careless, mutants: '*', because: It is a test.}";
    let untested = "{suites: careless, mutants: '*: values.*', untested: The values.}";
    let ran = mutate(&format!("[{allowed}, {untested}]"), &["-v"]);
    assert!(ran.code == 0 && ran.stdout.contains("3 allowed, 2 not tested, 0 unexplained"), "{ran:?}");
    assert!(ran.stdout.contains("not tested careless: modbus-rtu function=3: values.last flipped: The values."));

    for reasons in ["", ", because: One., untested: Two."] {
        let ran = mutate(&format!("[{{suites: careless, mutants: '*'{reasons}}}]"), &[]);
        assert!(ran.code == 2 && ran.stderr.contains("either `because` or `untested`"), "{ran:?}");
    }
}

#[test]
fn a_seed_draws_the_same_sample_again() {
    let sample = |seed| mutate("[]", &["-v", "--sample", "4", "--seed", seed]).stdout;
    assert!(sample("1").contains("careless: 4 mutants"));
    assert_eq!(sample("1"), sample("1"));
    assert_ne!(sample("1"), sample("2"));
}

#[test]
fn a_suite_that_its_clean_simulator_fails_kills_nothing() {
    let lab = Lab::new();
    lab.write("wrong.yaml", CARELESS.replace("byte_count: 2", "byte_count: 4"));
    let ran = lab.run(&["selftest", "wrong.yaml", "--mutate"]);
    assert!(ran.code == 2 && ran.stderr.contains("careless/reads does not pass on the clean simulator"), "{ran:?}");
}

#[test]
fn a_lawful_choice_must_warn_where_its_set_up_says_and_nowhere_else() {
    let lab = Lab::new();
    let prove = |set_up: &str| {
        let head = "format: 1\nsuite: mine\ninclude: builtin:mqtt/client.yaml";
        lab.write("mine.yaml", format!("{head}\nselftest: {{name: lawful, {set_up}}}\n"));
        lab.run(&["selftest", "mine.yaml", "--only", "publishes-qos-0", "--only", "shortest-length"])
    };
    assert_eq!(prove("tolerates: padded-length, warns: shortest-length").code, 0);
    for wrong in ["tolerates: padded-length", "warns: shortest-length", "tolerates: dup-at-qos0"] {
        let ran = prove(wrong);
        assert!(ran.code == 1 && ran.stdout.contains("on the clean simulator (lawful)"), "{ran:?}");
    }
    for misspelt in ["tolerates: paded-length", "warns: shortest-lenght"] {
        assert_eq!(prove(misspelt).code, 2);
    }
}

/// Its simulator counts the requests, and answers each with two frames.
const COUNTER: &str = r#"
format: 1
suite: counter
links: {main: "tcp://"}
protocol: modbus-tcp
simulator:
  state: {count: 0}
  serve:
    - name: ask
      match: {}
      steps:
        - save: {count: "{{ count + 1 }}"}
        - send: {fields: {address: 1, function: 3, values: ["{{ count }}", 7]}}
        - send: {fields: {address: 1, function: 6, start: 4, value: 5}}
  faults:
    starts-at-nine: {summary: Its first count is 9., state: {count: 8}}
fragments:
  ask:
    - send: {fields: {address: 1, function: 7}}
    - expect: {save: first}
    - expect: {save: second}
"#;

#[test]
fn stale_and_exchanged_content_survives_until_a_case_looks_at_it() {
    let content = [
        "function=3: values.first stale",
        "function=3: values reversed",
        "function=3: values first-repeated",
        "function=3: overtaken",
        "function=6: start exchanged with value",
    ];
    let fates = |checks: &str| {
        let lab = Lab::new();
        lab.write(
            "counter.yaml",
            format!("{COUNTER}cases: [{{id: twice, steps: [{{use: ask}}, {{use: ask}}, {checks}]}}]"),
        );
        lab.write("survivors.yaml", "format: 1\nkinds: function\nsurvivors: []\n");
        lab.run(&["selftest", "counter.yaml", "--mutate", "-v"]).stdout
    };
    let careless = fates("{note: done}");
    let careful = fates(r#"{assert: ["first['values'] | default(0) == [2, 7]", second.start == 4]}"#);
    for mutant in content {
        assert!(careless.contains(&format!("SURVIVED counter: modbus-tcp {mutant}\n")), "{mutant}: {careless}");
        assert!(careful.contains(&format!("killed counter: modbus-tcp {mutant}: fail")), "{mutant}: {careful}");
    }
    // That value is always the same, and no frame follows the second.
    assert!(!careless.contains("values.last stale") && !careless.contains("function=6: overtaken"), "{careless}");
}

#[test]
fn a_verdict_must_not_depend_on_the_cases_before() {
    let objections = |check: &str| {
        let lab = Lab::new();
        let case =
            |id, check| format!("{{id: {id}, catches: starts-at-nine, steps: [{{use: ask}}, {{assert: {check:?}}}]}}");
        let cases = [case("one", "first['values'][0] == 1"), case("two", check)];
        lab.write("counter.yaml", format!("{COUNTER}cases: [{}]", cases.join(", ")));
        let ran = lab.run(&["selftest", "counter.yaml"]);
        (ran.code, ran.stdout)
    };
    assert_eq!(objections("first['values'][0] < 9").0, 0);
    let (code, said) = objections("first['values'][0] == 2");
    assert!(code == 1 && said.contains("it gives pass in its suite, but alone: fail"), "{said}");
    let (code, said) = objections("first['values'][0] != 9");
    assert!(code == 1 && said.contains("it catches starts-at-nine alone, but after one: pass"), "{said}");
}
