//! What is wrong with the devices, once for each cause.

use console::style;

use super::first_few;
use super::story::story;
use super::terminal::{headline, on_bench, one_line};
use crate::language::{Language, Translator};
use crate::message::message;
use crate::results::{Cause, Results};

const CASES_NAMED: usize = 4;

/// How many cases a cause touches, and how.
pub fn extent(cause: &Cause<'_>, translator: &Translator) -> String {
    let breaches = cause.breaches();
    translator.text(&match cause.cases.len() - breaches {
        0 => message!("seen in {breaches} case(s)", breaches),
        blocked if breaches == 0 => message!("keeps {blocked} case(s) from being judged", blocked),
        blocked => message!("seen in {breaches} case(s), and keeps {blocked} from being judged", breaches, blocked),
    })
}

/// `cause` is in the language already.
fn one(number: usize, cause: &Cause<'_>, has_benches: bool, translator: &Translator) -> String {
    let id = cause.id.as_str();
    let name = if has_benches { on_bench(id, cause.bench, translator) } else { id.to_owned() };
    let mut lines = vec![style(one_line(&format!("{number}. {name}"))).bold().to_string()];
    lines.push(headline(cause.clearest(), translator));
    if cause.has_its_exchange {
        lines.extend(story(cause.clearest(), false, translator).iter().map(|line| format!("  {line}")));
    } else {
        lines.push(format!("  {}", one_line(&cause.summary.to_string())));
    }
    if cause.cases.len() > 1 {
        let named = first_few(cause.cases.iter().map(|case| &*case.id), CASES_NAMED, translator);
        lines.push(format!("  {}: {}", extent(cause, translator), one_line(&named)));
    }
    lines.join("\n") + "\n\n"
}

/// Empty if nothing is wrong.
pub fn block(results: &Results, has_benches: bool, language: Language) -> String {
    if results.cases.iter().all(|case| case.failures().next().is_none()) {
        return String::new();
    }
    let results = results.translated(language);
    let causes = results.causes();
    let translator = Translator::new(language);
    let mut text = translator.text(&message!("{count} cause(s):", count = causes.len())) + "\n\n";
    for (number, cause) in (1..).zip(&causes) {
        text += &one(number, cause, has_benches, &translator);
    }
    text
}
