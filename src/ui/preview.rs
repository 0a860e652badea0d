//! What a run would do, worked out before any port is opened: its cases, and which of them write.

use serde_json::json;

use super::http::{Answer, Reply};
use super::orders::{self, RunOrder};
use crate::campaign::{Campaign, Order};
use crate::language::Language;
use crate::plan::{Item, Plan, Selection};
use crate::results::CaseResult;
use crate::rig::Rig;
use crate::suite::{Case, DeviceFile};

/// What depends on the suite's `setup` cannot be known yet, and is taken to write.
fn may_write(case: &Item<'_, Case>, plan: &Plan<'_>) -> bool {
    let scope = case.scope(&plan.scope);
    let writes = case.body.writes.as_ref().is_some_and(|writes| writes.holds(&scope).unwrap_or(true));
    writes && !matches!(case.obstacle(&scope, &plan.channels[0]), Ok(Some(_)))
}

pub fn of(asked: &RunOrder, language: Language) -> Answer {
    let command = orders::run(asked)?.shown();
    let suite = asked.suite.load()?;
    let order = Order {
        rigs: asked.bench.argument(&suite)?.iter().map(|rig| Rig::load(rig)).collect::<Result<_, _>>()?,
        suites: vec![suite],
        device: asked.device.as_ref().map(|file| DeviceFile::read(file.path())).transpose()?.unwrap_or_default(),
        selection: Selection { only: asked.only.clone(), skip: asked.skip.clone(), ..Selection::default() },
        // What the tick would allow is shown before it is given.
        allow_writes: true,
        fault: asked.fault.clone(),
        is_realtime: false,
    };
    let setups = order.setups()?;
    let campaign = Campaign::new(&order, &setups)?;
    let job = campaign.jobs().next().expect("a campaign has a job, or it is refused");
    let plan = &job.plan;
    // Cases that are run only to give rules their frames write no less for that.
    let performed = [order.selection.cases(plan), order.selection.cases_run_only_for_rules(plan)].concat();
    let writing = performed.iter().map(|index| &plan.cases[*index]).filter(|case| may_write(case, plan));
    let run = plan.record(jiff::Timestamp::default());
    let translator = run.translator(language);
    let title = |case: &CaseResult| translator.given_or_text(&case.title, case.title_zh.as_deref());
    let listed = |case: &CaseResult| json!({"id": case.id, "title": title(case)});
    Reply::json(&json!({
        "command": command,
        "bench": run.bench,
        "device": run.device,
        "isSimulated": plan.is_simulated(),
        "settings": run.settings,
        "cases": job.blanks().map(listed).collect::<Vec<_>>(),
        "writing": writing.map(|case| listed(&case.blank)).collect::<Vec<_>>(),
    }))
}
