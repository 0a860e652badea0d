//! One run of a sequence, and getting the device back after it has gone wrong.

use super::alarms::Alarms;
use super::subject::{Deviation, Halt, Subject, Symptom};
use super::trial::{Evidence, Manner, Trial};
use crate::engine::{Flow, Remedy, Stop};
use crate::judge::Finding;
use crate::message::{Message, message};
use crate::results::Level;
use crate::time::Nanos;

/// The pause between two tries at a device that is starting.
const BREATH: Nanos = Nanos::millis(200);

/// A deviation, and the steps that led to it, of which the last showed it.
pub struct Sighting<Step> {
    pub steps: Vec<Step>,
    pub manner: Manner,
    pub deviation: Box<Deviation>,
    pub evidence: Evidence,
    /// What a lock-step program has logged meanwhile.
    pub log: Vec<String>,
    pub duration: Nanos,
    pub has_stopped: bool,
}

/// A device on its bench, with its model.
pub struct Runner<'a, S> {
    pub subject: S,
    pub trial: Trial<'a>,
    /// How many sequences the rig could not decide, and why not the last.
    pub undecided: (u64, Message),
    /// How often the device has had to be brought back.
    pub stops: u64,
    /// What was sent before the device stopped for good.
    pub last_words: Option<Evidence>,
    pub alarms: Alarms,
}

impl<'a, S: Subject> Runner<'a, S> {
    pub fn new(subject: S, trial: Trial<'a>) -> Self {
        Self {
            subject,
            trial,
            undecided: (0, Message::default()),
            stops: 0,
            last_words: None,
            alarms: Alarms::default(),
        }
    }

    /// Runs steps until one deviates. The device is then ready for the next sequence.
    pub fn attempt(&mut self, steps: &[S::Step], manner: Manner) -> Flow<Option<Sighting<S::Step>>> {
        if manner.is_noted {
            if self.alarms.sought.is_some() && self.alarms.has_raised_any {
                self.restart()?;
            }
            self.subject.reset(steps, &mut self.trial)?;
            // The last try may have upset or stopped the device unseen, which these steps are not to be blamed for.
            if !self.subject.recover(&mut self.trial)? {
                let evidence = self.trial.take_evidence();
                self.revive(evidence)?;
            }
            self.trial.talk.take_log();
            self.alarms.take(&mut self.trial.talk);
        }
        self.subject.forget();
        self.trial.start(manner);
        let began = self.trial.talk.now();
        let mut done = 0;
        let mut judged = steps.iter().try_for_each(|step| {
            done += 1;
            self.subject.perform(step, &mut self.trial)
        });
        if manner.is_noted {
            let quiet = self.trial.talk.plan().defaults.quiet;
            judged = judged.and_then(|()| self.trial.rest(quiet));
        }
        let is_cut_short = matches!(&judged, Err(Halt::Stopped(stop)) if !matches!(stop, Stop::Undecided(_)));
        if let Some(alarm) = self.alarms.take(&mut self.trial.talk)
            && !is_cut_short
        {
            judged = Err(alarm.into());
        }
        let mut deviation = match judged {
            Ok(()) | Err(Halt::Excused) => return Ok(None),
            Err(Halt::Deviated(deviation)) => deviation,
            Err(Halt::Stopped(Stop::Undecided(finding))) => {
                self.undecided = (self.undecided.0 + 1, finding.reason);
                return self.trial.settle().and_then(|()| self.subject.recover(&mut self.trial)).map(|_| None);
            }
            Err(Halt::Stopped(stop)) => return Err(stop),
        };
        let duration = self.trial.talk.now() - began;
        let mut evidence = self.trial.take_evidence();
        let log = self.trial.talk.take_log();
        self.trial.talk.rule_out_echo()?;
        self.trial.start(Manner::SEARCHING);
        self.trial.settle()?;
        let has_stopped = !self.subject.recover(&mut self.trial)?;
        let later_alarm = self.alarms.take(&mut self.trial.talk);
        if has_stopped {
            let exit = self.trial.talk.exit();
            let how;
            (how, evidence) = self.revive(evidence)?;
            match later_alarm {
                _ if deviation.symptom == Symptom::Alarm => {}
                Some(alarm) => deviation = alarm,
                None => *deviation = stopped(&deviation, exit, &how),
            }
        }
        Ok(Some(Sighting { steps: steps[..done].to_vec(), manner, deviation, evidence, log, duration, has_stopped }))
    }

    /// Starts a program anew, so that it raises its alarms again.
    pub fn restart(&mut self) -> Flow {
        match self.bring_back()? {
            Some(_) => Ok(()),
            None => Err(self.silent()),
        }
    }

    /// Brings back a device that has stopped, and says how. If it stays away, the evidence is kept as its last words.
    fn revive(&mut self, evidence: Evidence) -> Flow<(Message, Evidence)> {
        self.stops += 1;
        if let Some(how) = self.bring_back()? {
            return Ok((how, evidence));
        }
        self.last_words = Some(evidence);
        Err(self.silent())
    }

    fn bring_back(&mut self) -> Flow<Option<Message>> {
        let plan = self.trial.talk.plan();
        for remedy in Remedy::all(plan) {
            self.trial.talk.apply(&remedy)?;
            let deadline = self.trial.talk.now() + plan.recovery();
            loop {
                self.trial.talk.wait(BREATH)?;
                self.trial.talk.clear()?;
                if self.subject.recover(&mut self.trial)? {
                    self.alarms.take(&mut self.trial.talk);
                    self.alarms.has_raised_any = false;
                    return Ok(Some(remedy.how()));
                }
                if self.trial.talk.now() > deadline {
                    break;
                }
            }
        }
        Ok(None)
    }

    pub fn silent(&self) -> Stop {
        let talk = &self.trial.talk;
        let url = &talk.channel().endpoint.url;
        let recovery = talk.plan().recovery();
        Stop::Gone(match (talk.has_heard(), &self.trial.refusal) {
            (true, _) => {
                let stopped = Message::from("the device has stopped answering")
                    .followed_by(": ", "the suspect is the last sequence");
                let advice = message!(
                    "It did not come back within {recovery}; with a `power-cycle` action in the rig, exploring goes \
                     on by itself",
                    recovery
                );
                stopped.followed_by(". ", advice)
            }
            (false, Some(refusal)) => refusal.clone(),
            (false, None) => message!(
                "the device never answered: nothing came on {url}; check its power, the wiring, the link's settings \
                 and its address",
                url
            ),
        })
    }
}

fn stopped(seen: &Deviation, exit: Option<Message>, how: &Message) -> Deviation {
    let exit = exit.map(|exit| message!("the program {exit}", exit)).unwrap_or_default();
    let reason = Message::from("stops the device").followed_by(": ", exit);
    Deviation {
        symptom: Symptom::Stopped,
        id: "stops-the-device".to_owned(),
        title: "Goes on answering, whatever it is sent".into(),
        clause: seen.clause.clone(),
        level: Level::Must,
        finding: Finding::new(reason.followed_by(". ", message!("It came back {how}", how)), None),
    }
}
