//! A measurement from its command to its data, which stay until the next one (4.4.5 to 4.4.8, 5 and 6).

use serde_json::json;

use super::Sensor;
use super::asking::{Answer, Question, Unwanted};
use super::command::{Crc, Family, Form, Order, is_value, values_in};
use crate::explore::subject::{Deviation, Halt, Judged, Symptom, unjudged};
use crate::explore::trial::{Trial, spelt};
use crate::message::message;
use crate::results::Level;
use crate::time::Nanos;

const TOLERANCE: Nanos = Nanos::micros(400);
/// A service request that begins so soon after a break was on its way before the sensor could know of that.
const ON_ITS_WAY: Nanos = Nanos::millis(30);

/// What the recorder does while the sensor measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meanwhile {
    Nothing,
    Break,
    /// It asks another sensor to measure, which begins with a break too.
    OtherSensor,
}

/// What the sensor has for the data commands.
pub enum Held {
    Unknown,
    Aborted(Order),
    /// So many values, of which none has been read.
    Announced(Order, usize),
    /// The answers in which they came.
    Read(Order, Vec<Answer>),
}

fn wrong(id: &str, title: &'static str, clause: &str) -> Deviation {
    Deviation::new(Symptom::WrongState, id, title, clause)
}

/// The seconds and the count of an announcement, whose form has been checked.
fn announced(answer: &Answer) -> (i64, usize) {
    let (seconds, count) = answer.body().trim_end().split_at(3);
    (seconds.parse().unwrap_or_default(), count.parse().unwrap_or_default())
}

impl Sensor {
    /// What the metadata say that a measurement will announce.
    fn foretold(&mut self, order: Order, trial: &mut Trial<'_>) -> Judged<usize> {
        let question = self.question(
            format!("I{order}"),
            Form::Announcement(order.count_digits()),
            "identify-measurement",
            "SDI-12 6.1",
        );
        Ok(announced(&self.ask(&question, trial)?).1)
    }

    pub(super) fn measure(
        &mut self,
        order: Order,
        meanwhile: Meanwhile,
        is_foretold: bool,
        trial: &mut Trial<'_>,
    ) -> Judged {
        if order.is_high_volume() && self.lacking.contains(&order.family) {
            return Ok(());
        }
        let foretold = is_foretold.then(|| self.foretold(order, trial)).transpose()?;
        if is_foretold {
            trial.note(|| json!({"save": {"foretold": "{{ answer.count }}"}}));
        }
        self.held = Held::Unknown;
        let question = self.question(order, Form::Announcement(order.count_digits()), order.slug(), order.clause());
        let Some(answer) = self.try_to_ask(&Question { may_lack: order.is_high_volume(), ..question }, trial)? else {
            self.lacking.push(order.family);
            return Ok(());
        };
        trial.note(|| json!({"save": {"started": "{{ answer }}"}}));
        let (seconds, count) = announced(&answer);
        let disagreement = || {
            let why = message!(
                "aI{order}! announces {foretold} value(s), and a{order}! {count}",
                order,
                foretold = foretold.unwrap_or_default(),
                count
            );
            wrong("metadata-disagree", "Announces the count that its metadata give", "SDI-12 6.1").because(why)
        };
        trial.require(
            foretold.is_none_or(|foretold| foretold == count),
            || "started.count == foretold".to_owned(),
            disagreement,
        )?;
        let due = answer.seen.end.latest + Nanos::seconds(seconds) + TOLERANCE;
        let is_aborted = match (seconds, order.holds_the_line(), meanwhile) {
            (0, ..) => false,
            (_, true, Meanwhile::Nothing) => self.await_request(due, trial).map(|()| false)?,
            (_, true, _) => self.abort(due, trial).map(|()| true)?,
            (_, false, _) => self.await_concurrent(due, meanwhile, trial).map(|()| false)?,
        };
        self.held = if is_aborted { Held::Aborted(order) } else { Held::Announced(order, count) };
        Ok(())
    }

    fn await_request(&mut self, due: Nanos, trial: &mut Trial<'_>) -> Judged {
        let question = self.question("", Form::Bare(Crc::Without), "service-request", "SDI-12 4.4.6");
        let patience = due - trial.talk.now() + self.response_timeout;
        trial.note(|| json!({"expect": {"text": format!("{}\r\n", question.to), "timeout": spelt(patience), "save": "request"}}));
        let deviation = |symptom, id| {
            Deviation::new(symptom, id, "Ends a measurement with a service request, in time", question.clause)
        };
        let Some(seen) = trial.listen(patience, |_| true)? else {
            return Err(deviation(Symptom::Unanswered, "no-service-request")
                .because(message!("none came within {patience}", patience))
                .into());
        };
        let over = self.accept(&question, seen)?.seen.end.earliest - due;
        let that =
            || "request.wire.end.earliest_ms - started.wire.end.latest_ms <= 1000 * started.seconds + 0.4".to_owned();
        let late = || {
            deviation(Symptom::Late, "service-request-late").because(message!("it ended {over} or more too late", over))
        };
        trial.require(over <= Nanos::ZERO, that, late)
    }

    fn abort(&mut self, due: Nanos, trial: &mut Trial<'_>) -> Judged {
        self.answered_at = None;
        trial.note(|| json!({"break": "15ms"}));
        let is_broken = unjudged(self.send_break(trial))?.is_some();
        if !is_broken || trial.listen(ON_ITS_WAY, |_| true)?.is_some() || trial.talk.clear()?.is_some() {
            trial.settle()?;
            return Err(Halt::Excused);
        }
        let unwanted = || {
            Deviation::new(
                Symptom::Answered,
                "break-does-not-abort",
                "Aborts a measurement on a break",
                "SDI-12 4.4.5.1",
            )
        };
        self.silence_until(due, unwanted, trial)
    }

    fn await_concurrent(&mut self, due: Nanos, meanwhile: Meanwhile, trial: &mut Trial<'_>) -> Judged {
        self.answered_at = None;
        match meanwhile {
            Meanwhile::Nothing => {}
            Meanwhile::Break => {
                trial.note(|| json!({"break": "15ms"}));
                self.send_break(trial)?;
            }
            Meanwhile::OtherSensor => self.unanswered(self.spare, "M", Unwanted::OtherAddress, trial)?,
        }
        let title = "Sends nothing while it measures concurrently";
        self.silence_until(
            due,
            || Deviation::new(Symptom::Answered, "speaks-while-concurrent", title, "SDI-12 4.4.7"),
            trial,
        )
    }

    fn silence_until(&mut self, due: Nanos, unwanted: impl FnOnce() -> Deviation, trial: &mut Trial<'_>) -> Judged {
        trial.note(|| json!({"silence": {"for": "{{ 1000 * started.seconds + 0.4 }}ms", "since": "started"}}));
        self.stay_silent((due - trial.talk.now()).max(Nanos::ZERO), unwanted, trial)
    }

    /// Asks for values, and says how many came.
    fn read_values(&mut self, order: Order, question: &Question, trial: &mut Trial<'_>) -> Judged<(Answer, usize)> {
        let answer = self.ask(question, trial)?;
        if question.form == Form::Packet {
            let decoded = answer.seen.decoded().ok();
            let count = decoded.and_then(|decoded| decoded.fields.get("values")?.as_array()).map_or(0, Vec::len);
            let problem = decoded.and_then(|decoded| decoded.problems.first());
            let bad = || {
                let why = problem.map(|problem| problem.message.clone()).unwrap_or_default();
                wrong("bad-packet", "Sends packets whose size fits their type", "SDI-12 5.2; SDI-12 5.2.1").because(why)
            };
            trial.require(problem.is_none(), || "not answer.problems".to_owned(), bad)?;
            return Ok((answer, count));
        }
        let values = values_in(answer.body());
        let each = || values.split(['+', '-']).skip(1);
        let bad = || {
            wrong("bad-value", "Gives each value 1 to 7 digits and at most one point", "SDI-12 4.4.8")
                .because(message!("the values are {values}", values))
        };
        trial.require(each().all(is_value), || "'values' not in answer.problems".to_owned(), bad)?;
        let limit = order.longest_values();
        let long = || {
            let why = message!(
                "the values take {count} characters; after a{order}! the limit is {limit}",
                count = values.len(),
                order,
                limit
            );
            wrong("long-data-answer", "Keeps the values of one answer within their limit", "SDI-12 4.4.8").because(why)
        };
        trial.require(values.len() <= limit, || format!("answer.body | length <= {limit}"), long)?;
        let count = each().count();
        Ok((answer, count))
    }

    pub(super) fn continuous(&mut self, order: Order, trial: &mut Trial<'_>) -> Judged<usize> {
        let question = self.question(order, Form::Values(order.with_crc.into()), order.slug(), order.clause());
        Ok(self.read_values(order, &question, trial)?.1)
    }

    fn page(&mut self, order: Order, page: usize, crc: Crc, trial: &mut Trial<'_>) -> Judged<(Answer, usize)> {
        let question = match order.family {
            Family::HighVolumeBinary => {
                self.question(order.page_command(page), Form::Packet, "binary-data", order.clause())
            }
            _ => self.question(order.page_command(page), Form::Values(crc), "data", "SDI-12 4.4.8"),
        };
        self.read_values(order, &question, trial)
    }

    fn collect(&mut self, order: Order, count: usize, trial: &mut Trial<'_>) -> Judged<Vec<Answer>> {
        let mut pages = Vec::new();
        let mut collected = 0;
        trial.note(|| json!({"save": {"pages": [], "collected": 0}}));
        while collected < count && pages.len() < order.most_pages() {
            let (answer, values) = self.page(order, pages.len(), order.has_crc().into(), trial)?;
            trial.note(|| json!({"save": {"pages": "{{ (pages + [answer.hex]) | list }}", "collected": "{{ collected + (answer.values | length) }}"}}));
            pages.push(answer);
            collected += values;
            if values == 0 {
                break;
            }
        }
        let miscounted = || {
            let why = message!(
                "a{order}! announced {count} value(s), and the data commands gave {collected}",
                order,
                count,
                collected
            );
            wrong(&format!("{}-miscounted", order.slug()), "Gives the values that it announces", order.clause())
                .because(why)
        };
        // A sensor that is mended may need more answers than this one gave.
        let that = || {
            if collected < count && pages.len() < order.most_pages() {
                "answer.values or collected == started.count"
            } else {
                "collected == started.count"
            }
            .to_owned()
        };
        trial.require(collected == count, that, miscounted)?;
        Ok(pages)
    }

    /// Collects the data if that has not been done, and otherwise asks for one answer of them again.
    pub(super) fn data(&mut self, page: usize, trial: &mut Trial<'_>) -> Judged {
        match std::mem::replace(&mut self.held, Held::Unknown) {
            Held::Unknown => {
                self.page(Order { family: Family::Concurrent, ..Order::PLAINEST }, 0, Crc::Either, trial).map(drop)
            }
            Held::Announced(order, count) => {
                self.held = Held::Read(order, self.collect(order, count, trial)?);
                Ok(())
            }
            Held::Aborted(order) => {
                self.held = Held::Aborted(order);
                let kept = wrong("data-after-abort", "Has no data after an aborted measurement", "SDI-12 4.4.5.1");
                self.nothing_at(order, page, kept, trial)
            }
            Held::Read(order, pages) => {
                let judged = self.read_again(order, &pages, page, trial);
                self.held = Held::Read(order, pages);
                judged
            }
        }
    }

    fn read_again(&mut self, order: Order, pages: &[Answer], page: usize, trial: &mut Trial<'_>) -> Judged {
        let Some(first) = pages.get(page) else {
            // A sensor that has announced no values may have kept its earlier ones, and need not know of packets.
            let level = if order.family == Family::HighVolumeBinary { Level::Must } else { Level::Should };
            let more =
                wrong("data-beyond-the-last", "Has no data beyond the last value", "SDI-12 4.4.8").at_level(level);
            return if pages.is_empty() { Ok(()) } else { self.nothing_at(order, page, more, trial) };
        };
        let (answer, _) = self.page(order, page, order.has_crc().into(), trial)?;
        let changed = || {
            let why = message!(
                "a{command}! gave {first}, and then {second}",
                command = order.page_command(page),
                first = first.seen.shown(),
                second = answer.seen.shown()
            );
            wrong("data-not-kept", "Keeps its data until the next measurement", "SDI-12 4.4.5; SDI-12 4.4.7")
                .because(why)
        };
        trial.require(answer.text == first.text, || format!("answer.hex == pages[{page}]"), changed)
    }

    fn nothing_at(&mut self, order: Order, page: usize, otherwise: Deviation, trial: &mut Trial<'_>) -> Judged {
        let (answer, count) = self.page(order, page, Crc::Either, trial)?;
        trial.require(
            count == 0,
            || "not answer.values".to_owned(),
            || otherwise.because(message!("it gave {count} value(s)", count)),
        )?;
        let has_crc = answer.body().len() > 2;
        let misses = || {
            let deviation = wrong(
                "empty-answer-crc",
                "Gives an answer without values a CRC only if one was asked for",
                "SDI-12 4.4.12",
            );
            deviation.at_level(Level::Should).because(message!(
                "after a{order}! it answered {answer}",
                order,
                answer = answer.seen.shown()
            ))
        };
        let that = || format!("answer.crc is {}", if order.has_crc() { "defined" } else { "undefined" });
        trial.require(order.family == Family::HighVolumeBinary || has_crc == order.has_crc(), that, misses)
    }

    /// Asks for the description of a value, which is so far from the last that the measurement has.
    pub(super) fn describe(&mut self, order: Order, from_last: i8, trial: &mut Trial<'_>) -> Judged {
        let count = if order.family == Family::Continuous {
            self.continuous(order, trial)?
        } else {
            self.foretold(order, trial)?
        };
        let most = if order.holds_the_line() { 9 } else { 99 };
        let number = count.saturating_add_signed(from_last.into()).clamp(1, most);
        let form =
            if number <= count { Form::Description(order.with_crc.into()) } else { Form::Bare(order.with_crc.into()) };
        let answer =
            self.ask(&self.question(format!("I{order}_{number:03}"), form, "identify-parameter", "SDI-12 6.2"), trial)?;
        let length = answer.body().find(';').map_or(0, |end| end + 1);
        let long = || {
            wrong("long-description", "Describes a value in at most 75 characters", "SDI-12 6.2")
                .because(message!("it takes {length}", length))
        };
        trial.require(length <= 75, || "answer.body | length <= 75".to_owned(), long)
    }
}
