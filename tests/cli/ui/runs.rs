//! A run under `ui`: what it tells, and how it ends.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, channel};

use rstest::rstest;
use serde_json::{Value, json};

use super::{Ui, link};
use crate::run::{device, reply};

const SUITE: &str = "
format: 1
suite: s
timeout: 10min
cases:
  - {id: first, steps: [send: {text: '1'}, expect: {text: ok}]}
  - {id: waits, steps: [send: {text: '2'}, expect: {text: ok}], finally: [send: {text: r}, expect: {text: ok}]}
";

/// A server that runs this suite on a device which tells what it is asked, and is silent the first time that is `2`.
fn started(suite: &str, keys: &str) -> (Ui, Value, Receiver<u8>) {
    let (tell, asked) = channel();
    let has_hesitated = Arc::new(AtomicBool::new(false));
    let url = device(move |request, stream| {
        let _ = tell.send(request[0]);
        if request != b"2" || has_hesitated.swap(true, Ordering::SeqCst) {
            reply(stream, b"ok");
        }
    });
    let ui = Ui::start();
    ui.write("s.yaml", suite);
    ui.write("d.yaml", &format!("format: 1\n{keys}"));
    let order = json!({"suite": "s.yaml", "device": "d.yaml", "bench": link("tcp", &url["tcp://".len()..])});
    ui.post("api/run", order.clone()).json();
    (ui, order, asked)
}

fn instruct(ui: &Ui, task: usize, instruction: Value) {
    ui.post("api/instruct", json!({"task": task, "instruction": instruction})).json();
}

fn verdicts(rows: &Value) -> Vec<&str> {
    rows.as_array().unwrap().iter().map(|row| row["verdict"].as_str().unwrap()).collect()
}

#[test]
fn stop_runs_finally_and_the_run_can_be_gone_on_with() {
    let (ui, mut order, asked) = started(SUITE, "");
    assert_eq!(asked.iter().take(2).collect::<Vec<_>>(), b"12");
    let task = ui.task_when(|task| task["frames"].to_string().contains("\"32\"") && task["verdicts"] == 1);
    assert_eq!((&task["planned"], verdicts(&task["rows"])), (&json!(2), vec!["pass"]));
    assert_eq!(ui.post("api/run", order.clone()).status, 409);

    instruct(&ui, 1, json!("stop"));
    instruct(&ui, 1, json!("stop"));
    let file = ui.ended()["end"]["product"].take();
    assert_eq!(asked.try_iter().collect::<Vec<_>>(), b"r");
    let result = || ui.get(&format!("api/result?file={}", file.as_str().unwrap())).json();
    assert_eq!((verdicts(&result()["rows"]), &result()["canBeResumed"]), (vec!["pass", "error"], &json!(true)));

    order["resume"] = file.clone();
    assert_eq!(ui.perform("run", order)["end"]["code"], 0);
    assert_eq!(asked.try_iter().collect::<Vec<_>>(), b"2r");
    assert_eq!((verdicts(&result()["rows"]), &result()["canBeResumed"]), (vec!["pass"; 2], &json!(false)));
}

#[cfg(unix)]
#[rstest]
fn the_end_of_ui_runs_finally_and_keeps_the_results(
    #[values("SIGINT", "SIGTERM", "SIGKILL")] signal: nix::sys::signal::Signal,
) {
    let (mut ui, _, asked) = started(SUITE, "");
    assert_eq!(asked.iter().take(2).collect::<Vec<_>>(), b"12");
    nix::sys::signal::kill(nix::unistd::Pid::from_raw(ui.child.id() as i32), signal).unwrap();
    assert_eq!(asked.recv().unwrap(), b'r');
    assert_eq!(ui.child.wait().unwrap().success(), signal != nix::sys::signal::Signal::SIGKILL);
    let has_results = || {
        let mut files = ui.lab.path("bench/results").read_dir().unwrap().map(|file| file.unwrap().path());
        let results = files.find(|path| path.extension().unwrap_or_default() == "json");
        results.is_some_and(|results| std::fs::read_to_string(results).unwrap().contains("the run was interrupted"))
    };
    let is_kept = (0..3000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(20));
        has_results()
    });
    assert!(is_kept);
}

#[rstest]
#[case::known("device.key", "9-********")]
#[case::saved_by_a_step("answer.text", "**********")]
fn a_secret_is_masked_in_the_traffic_as_it_passes(#[case] secret: &str, #[case] shown: &str) {
    let steps = "[send: {text: '9-{{ device.key }}'}, expect: {text: ok, save: answer}]";
    let suite = format!("format: 1\nsuite: s\nsecrets: [{secret}]\ncases: [{{id: login, steps: {steps}}}]");
    let task = started(&suite, "key: {env: BENCH_SECRET}").0.ended();
    assert!(task["frames"].as_array().unwrap().iter().any(|frame| frame["shown"] == shown), "{task}");
}

#[test]
fn a_confirmation_counts_only_for_its_own_prompt() {
    let ui = Ui::start();
    let case =
        "{id: 'c-{{ item }}', for_each: [1, 2], steps: [{action: press, with: {key: '{{ item }}'}, await: true}]}";
    ui.write("s.yaml", &format!("format: 1\nsuite: s\nactions: {{press: Press it}}\ncases: [{case}]"));
    let mut bench = link("tcp-listen", "127.0.0.1:0");
    bench["prompts"] = true.into();
    ui.post("api/run", json!({"suite": "s.yaml", "bench": bench})).json();
    let first = ui.task_when(|task| task["prompt"].is_object());
    assert_eq!(first["prompt"], json!({"number": 1, "text": "Press it", "arguments": {"key": "1"}}));
    instruct(&ui, 1, json!({"confirm": 1}));
    ui.task_when(|task| task["prompt"]["number"] == 2);
    instruct(&ui, 1, json!({"confirm": 1}));
    instruct(&ui, 7, json!({"confirm": 2}));
    std::thread::sleep(std::time::Duration::from_millis(300));
    assert_eq!(ui.get("api/task").json()["prompt"]["number"], 2);
    instruct(&ui, 1, json!({"confirm": 2}));
    assert!(ui.ended()["prompt"].is_null());
}
