//! Finding free addresses, and taking the sensor to one and back (4.4.4).

use serde_json::json;

use super::asking::{Question, Unwanted};
use super::command::{Crc, Form};
use super::measuring::Held;
use super::{DEAF, Sensor};
use crate::engine::{Flow, Keeping};
use crate::explore::subject::{Judged, unjudged};
use crate::explore::trial::Trial;
use crate::protocol::to_fields;

impl Sensor {
    /// Whether no other sensor answers there. One that answers every address gives its own.
    fn is_free(&mut self, address: char, trial: &mut Trial<'_>) -> Flow<bool> {
        if let Some(is_free) = self.free.get(&address) {
            return Ok(*is_free);
        }
        self.answered_at = None;
        let tried = unjudged(self.transmit(&format!("{address}!"), 1, trial))?;
        let is_free = match tried.map(|tried| tried.answer) {
            Some(None) => true,
            Some(Some(answer)) => {
                let is_own = answer.bytes.first() == Some(&(self.address as u8));
                is_own && trial.talk.listen(self.response_timeout, |_| true)?.is_none()
            }
            None => false,
        };
        trial.settle()?;
        self.free.insert(address, is_free);
        Ok(is_free)
    }

    /// On a shared line whose device file names no spare address, takes the first digit that is free.
    pub(super) fn choose_spare(&mut self, trial: &mut Trial<'_>) -> Flow {
        if self.claims.alone || self.claims.spare_address.is_some() {
            return Ok(());
        }
        for digit in "1234567890".chars() {
            if digit != self.address && self.is_free(digit, trial)? {
                self.spare = digit;
                self.free.retain(|_, is_free| *is_free);
                break;
            }
        }
        Ok(())
    }

    /// As the suite's fragment `keep-address` has it.
    pub(super) fn keeping(&self, to: char) -> Keeping {
        Keeping {
            place: "the sensor's address".into(),
            value: Some(json!(self.address)),
            read: Some("find-sensor".to_owned()),
            write: Some("move-sensor".to_owned()),
            with: to_fields(&json!({"away": [to], "may_query": false})),
            is_secret: false,
        }
    }

    pub(super) fn note_return(&mut self, trial: &mut Trial<'_>) {
        self.away = None;
        if let Some(id) = self.kept.take() {
            trial.talk.release(id);
        }
    }

    /// Says whether the sensor has taken the new address. One that cannot answers with its old one, or not at all.
    fn change_address(&mut self, from: char, to: char, trial: &mut Trial<'_>) -> Judged<bool> {
        let question = self.question(format!("A{to}"), Form::Bare(Crc::Without), "change-address", "SDI-12 4.4.4");
        let is_back = to == self.address;
        let question =
            Question { to: from, from: [to, if is_back { to } else { from }], may_lack: !is_back, ..question };
        let answer = self.try_to_ask(&question, trial)?;
        trial.pause(DEAF)?;
        Ok(answer.is_some_and(|answer| answer.text.starts_with(to)))
    }

    pub(super) fn go_and_return(&mut self, to: char, trial: &mut Trial<'_>) -> Judged {
        self.held = Held::Unknown;
        if !self.is_free(to, trial)? {
            return Ok(());
        }
        self.kept = Some(trial.talk.keep(self.keeping(to))?);
        self.away = Some(to);
        if self.change_address(self.address, to, trial)? {
            self.ask(&self.question("", Form::Bare(Crc::Without), "new-address", "SDI-12 4.4.4"), trial)?;
            self.unanswered(self.address, "", Unwanted::OtherAddress, trial)?;
            self.change_address(to, self.address, trial)?;
        }
        let home = self.question("", Form::Bare(Crc::Without), "old-address", "SDI-12 4.4.4");
        self.ask(&Question { to: self.address, from: [self.address; 2], ..home }, trial)?;
        self.note_return(trial);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use crate::engine::{Job, Talk};
    use crate::explore::{Explorer, Order};
    use crate::plan::Setup;
    use crate::suite::{DeviceFile, Library};

    #[rstest]
    #[case::no_spare_is_named(None, true)]
    #[case::the_named_spare_is_taken(Some("1"), false)]
    fn sensors_at_0_and_1_keep_their_addresses(#[case] spare: Option<&str>, #[case] is_moved: bool) {
        let suite = Library::default().select(&["sdi12/sensor".to_owned()]).unwrap().remove(0);
        let file = DeviceFile::default();
        let mut setup = Setup::all(&suite, &file).unwrap().into_iter().find(|setup| setup.neighbour.is_some()).unwrap();
        setup.device.insert("spare_address".to_owned(), spare.into());
        let job = Job::new(&setup, None, true).unwrap();
        let order = Order { seed: 1, count: Some(1000), length: None };
        let explored = job.with_bench(None, |plan, bench| {
            let before = bench.stored();
            let explorer = Explorer::new(plan).unwrap();
            let outcome = Talk::on(plan, bench, &job.changes, |talk| explorer.run_on(talk, &order, &mut |_| {}));
            assert_eq!(before.values().collect::<Vec<_>>(), ["0", "1"]);
            assert_eq!(bench.stored(), before);
            outcome.cases
        });
        let cases = explored.unwrap();
        let was_refused = cases.iter().flat_map(|case| &case.notes).any(|note| note.contains("answers at address 1"));
        assert_eq!(was_refused, !is_moved);
        // With a spare address of its own, the neighbour's answers are not held against the sensor.
        assert_eq!(cases.len() == 2, is_moved);
    }
}
