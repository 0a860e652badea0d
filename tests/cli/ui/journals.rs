//! A run of which there is only a journal.

use serde_json::json;

use super::{Ui, link};
use crate::resume::{Parrot, SUITE, stalled};

#[test]
fn a_killed_run_is_listed_and_gone_on_with() {
    let ui = Ui::start();
    let parrot = Parrot::start();
    ui.write("s.yaml", SUITE);
    let mut live = stalled(&ui.lab, &["run", "bench/s.yaml", "--rig", &parrot.url, "--json", "bench/r.json"], "PASS");
    parrot.wait_to_be_asked('2');
    assert_eq!(ui.get("api/results").json()[0]["counts"]["pass"], 1);
    live.kill();

    let listed = ui.get("api/results").json();
    assert_eq!((listed.as_array().unwrap().len(), &listed[0]["verdict"]), (1, &json!("error")));
    assert_eq!(ui.get("api/result?file=r.json").json()["canBeResumed"], true);
    assert_eq!(ui.get("report?file=r.json&kind=json").json()["cases"][1]["verdict"], "error");

    let order = json!({"suite": "s.yaml", "bench": link("tcp", &parrot.url["tcp://".len()..]), "resume": "r.json"});
    assert_eq!(ui.perform("run", order)["end"]["code"], 0);
    assert_eq!((&ui.get("api/results").json()[0]["verdict"], parrot.asked()), (&json!("pass"), "1223".to_owned()));
}

#[cfg(unix)]
#[test]
fn neither_file_of_a_run_may_lead_out_of_the_folder() {
    let ui = Ui::start();
    let journal =
        std::fs::read_to_string(crate::support::project("fixtures/released/0.2.0/killed.json.journal")).unwrap();
    ui.lab.write("outside", &journal);
    std::os::unix::fs::symlink("../outside", ui.lab.path("bench/a.json.journal")).unwrap();
    ui.write("b.json.journal", &journal);
    std::os::unix::fs::symlink("../not-yet", ui.lab.path("bench/b.json")).unwrap();
    assert_eq!(ui.get("api/results").json(), json!([]));
    for name in ["a.json", "b.json"] {
        ui.get(&format!("api/result?file={name}")).assert_refused("is not a file of the folder");
    }
}
