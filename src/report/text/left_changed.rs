//! What is still changed on the devices, as lines of text.

use console::style;

use crate::language::{Language, Translator};
use crate::report::inert;
use crate::results::{Results, Unrestored};

/// Each is whole, on one line, and safe to print.
pub fn lines(left: &Unrestored, translator: &Translator) -> Vec<String> {
    let left = left.translated(translator);
    let labelled = |label: &str, text: &str| format!("  {} {text}", translator.phrase(label));
    let mut lines = vec![format!("{}   ({}/{}; {})", left.place, left.suite, left.case, left.bench)];
    lines.push(labelled("old value:", &Unrestored::shown(&left.old_value)));
    lines.extend(left.found.iter().map(|found| labelled("last read:", &Unrestored::shown(found))));
    lines.push(labelled("not put back:", &left.reason.to_string()));
    lines.iter().map(|line| inert(line).replace('\n', "\\n")).collect()
}

/// Empty if all is as it was found.
pub fn block(results: &Results, language: Language) -> String {
    if results.unrestored.is_empty() {
        return String::new();
    }
    let heading = Translator::new(language).phrase("The device may be left changed:");
    let mut text = format!("{}\n", style(heading).red().bold());
    for left in &results.unrestored {
        for line in lines(left, &results.translator_of(left, language)) {
            text += &format!("  {line}\n");
        }
    }
    text
}
