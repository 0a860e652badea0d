//! Sending a command as a recorder does (7.2), and holding the answer to its form.

use std::sync::Arc;

use regex::Regex;
use serde_json::json;

use super::Sensor;
use super::command::Form;
use crate::engine::Stop;
use crate::explore::subject::{Deviation, Halt, Judged, Symptom};
use crate::explore::trial::Trial;
use crate::hex;
use crate::judge::{Finding, Seen};
use crate::message::{Message, message};
use crate::results::Level;
use crate::time::Nanos;

const BREAK: Nanos = Nanos::millis(15);
/// The wait before a retry, which is under the 87 ms after which a break is due.
const RETRY: Nanos = Nanos::millis(65);
/// A sensor may take 100 ms to wake, and may sleep after as long; each has a tolerance of 0.4 ms (7.0).
const AWAKE_BY: Nanos = Nanos::micros(100_400);
const AWAKE_FOR: Nanos = Nanos::micros(99_600);
/// Within this time of its answer a command is sent without a break, if its step says so.
const STILL_AWAKE: Nanos = Nanos::millis(40);

/// A command, and the answer that it must get.
pub struct Question {
    pub to: char,
    pub command: String,
    /// The addresses of which the answer must begin with one.
    pub from: [char; 2],
    pub form: Form,
    /// What ids and titles call it.
    pub slug: &'static str,
    pub clause: &'static str,
    pub may_lack: bool,
}

pub struct Answer {
    pub seen: Arc<Seen>,
    /// All of it, a character to a byte.
    pub text: String,
}

impl Answer {
    /// What follows the address.
    pub fn body(&self) -> &str {
        self.text.get(1..).unwrap_or_default()
    }
}

impl Question {
    fn text(&self) -> String {
        format!("{}{}!", self.to, self.command)
    }

    fn shape(&self) -> String {
        let [a, b] = self.from;
        format!("{}{}", if a == b { a.to_string() } else { format!("[{a}{b}]") }, self.form.pattern())
    }

    fn deviation(&self, symptom: Symptom, how: &str) -> Deviation {
        let title = message!("Answers the {slug} command as it calls for", slug = self.slug);
        Deviation::new(symptom, format!("{}-{how}", self.slug), title, self.clause)
    }
}

/// What came of the tries at a command.
pub struct Tried {
    pub answer: Option<Arc<Seen>>,
    pub tries: usize,
    /// Whether any certainly came while the sensor had to be awake.
    had_chance: bool,
}

impl Sensor {
    pub(super) fn question(
        &self,
        command: impl ToString,
        form: Form,
        slug: &'static str,
        clause: &'static str,
    ) -> Question {
        let address = self.away.unwrap_or(self.address);
        Question { to: address, command: command.to_string(), from: [address; 2], form, slug, clause, may_lack: false }
    }

    pub(super) fn send_break(&mut self, trial: &mut Trial<'_>) -> Judged<Arc<Seen>> {
        trial.rest(trial.talk.plan().defaults.turnaround)?;
        Ok(trial.talk.send_break(BREAK)?)
    }

    /// Sequences of a break and three tries, until something is heard.
    pub(super) fn transmit(&mut self, text: &str, sequences: usize, trial: &mut Trial<'_>) -> Judged<Tried> {
        let mut tried = Tried { answer: None, tries: 0, had_chance: false };
        for _ in 0..sequences {
            let waking = self.send_break(trial)?;
            let mut idle_from = waking.end.earliest;
            let mut is_kept_awake = true;
            // A sensor that hears the first try needs no quick retry, which a late answer would run into.
            let is_prompt = self.wakes_at_once && tried.tries == 0 && sequences > 1;
            let patiences =
                if is_prompt { &[self.response_timeout][..] } else { &[RETRY, RETRY, self.response_timeout] };
            for patience in patiences {
                let sent = trial.send(text.as_bytes(), None)?;
                tried.tries += 1;
                tried.answer = trial.listen(*patience, |_| true)?;
                if tried.answer.is_some() {
                    return Ok(tried);
                }
                is_kept_awake &= sent.start.latest - idle_from < AWAKE_FOR;
                tried.had_chance |=
                    is_kept_awake && (self.wakes_at_once || sent.start.earliest - waking.end.latest >= AWAKE_BY);
                idle_from = sent.end.earliest;
            }
        }
        Ok(tried)
    }

    /// Gives the answer, which is none only if the command may be lacking.
    pub(super) fn try_to_ask(&mut self, question: &Question, trial: &mut Trial<'_>) -> Judged<Option<Answer>> {
        let text = question.text();
        if self.is_prompt && self.answered_at.is_some_and(|at| trial.talk.now() - at < STILL_AWAKE) {
            trial.send(text.as_bytes(), None)?;
            if let Some(seen) = trial.listen(self.response_timeout, |_| true)? {
                trial.note(|| json!({"send": {"text": text}}));
                trial.note(|| json!({"expect": {"regex": question.shape(), "save": "answer"}}));
                return self.accept(question, seen).map(Some);
            }
        }
        trial.note(|| {
            let mut with = json!({"to": question.to, "command": question.command, "shape": question.shape()});
            if question.may_lack {
                with["may_lack"] = true.into();
            }
            json!({"use": "ask", "with": with})
        });
        let tried = self.transmit(&text, 3 + usize::from(self.wakes_at_once), trial)?;
        match tried.answer {
            Some(seen) => self.accept(question, seen).map(Some),
            None if !tried.had_chance => {
                let why = "the rig could not place any try at which the sensor had to be awake; a link with less latency would";
                Err(Stop::Undecided(Finding::new(why, None)).into())
            }
            None if question.may_lack => Ok(None),
            None => {
                let why = message!("no answer to {text}, sent {count} times with breaks", text, count = tried.tries);
                let why = why.followed_by("; ", question.form.expectation());
                Err(question.deviation(Symptom::Unanswered, "unanswered").because(why).into())
            }
        }
    }

    pub(super) fn ask(&mut self, question: &Question, trial: &mut Trial<'_>) -> Judged<Answer> {
        self.try_to_ask(question, trial)?.ok_or(Halt::Excused)
    }

    pub(super) fn accept(&mut self, question: &Question, seen: Arc<Seen>) -> Judged<Answer> {
        self.answered_at = Some(seen.end.earliest);
        let answer = Answer { text: hex::latin1(&seen.bytes), seen };
        // Only such answers have a check that the form does not cover.
        let may_be_damaged =
            answer.seen.octets.flaw.is_some() || question.form == Form::Packet || answer.body().contains(|c| c >= '@');
        if let Some(why) = may_be_damaged.then(|| answer.seen.damage()).flatten() {
            let title = "Ends each answer with CR LF, and gets its parity and any CRC right";
            return Err(Deviation::new(Symptom::Damaged, "damaged-answer", title, "SDI-12 4.1; SDI-12 4.4.12.1")
                .because(why.clone())
                .into());
        }
        let form = question.form;
        let regex = self.forms.entry(form).or_insert_with(|| Regex::new(&format!("^(?:{})$", form.pattern())).ok());
        if answer.text.starts_with(question.from) && regex.as_ref().is_some_and(|regex| regex.is_match(answer.body())) {
            return Ok(answer);
        }
        let why =
            message!("{command} was answered with {answer}", command = question.text(), answer = answer.seen.shown());
        let why = why.followed_by("; ", form.expectation());
        Err(question.deviation(Symptom::WrongAnswer, "misanswered").because(why).into())
    }

    /// Nothing may come for this long.
    pub(super) fn stay_silent(
        &mut self,
        length: Nanos,
        unwanted: impl FnOnce() -> Deviation,
        trial: &mut Trial<'_>,
    ) -> Judged {
        let Some(seen) = trial.listen(length, |_| true)? else { return Ok(()) };
        let sent = message!("the sensor sent {frame}", frame = seen.shown());
        Err(unwanted().because(sent.followed_by("; ", "expected silence")).into())
    }

    /// One sequence of tries, of which none may be answered.
    pub(super) fn unanswered(&mut self, to: char, command: &str, unwanted: Unwanted, trial: &mut Trial<'_>) -> Judged {
        trial.note(|| json!({"use": "unanswered", "with": {"to": to, "command": command}}));
        self.answered_at = None;
        let text = format!("{to}{command}!");
        let Some(seen) = self.transmit(&text, 1, trial)?.answer else { return Ok(()) };
        let answered = message!("answered {command} with {answer}", command = text, answer = seen.shown());
        Err(unwanted.deviation().because(answered.followed_by("; ", "expected silence")).into())
    }
}

/// A command that must not be answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unwanted {
    OtherAddress,
    Malformed,
    BadParity,
}

impl Unwanted {
    pub fn deviation(self) -> Deviation {
        // The standard does not say what a sensor does with the last two.
        let (slug, words, clause, level) = match self {
            Self::OtherAddress => ("other-address", "a command for another address", "SDI-12 4.3", Level::Must),
            Self::Malformed => ("bad-command", "a malformed command", "SDI-12 4.4", Level::Should),
            Self::BadParity => ("bad-parity", "a command with a parity error", "SDI-12 4.1", Level::Should),
        };
        let title = message!("Does not answer {command}", command = Message::phrase(words));
        Deviation::new(Symptom::Answered, format!("answers-{slug}"), title, clause).at_level(level)
    }
}
