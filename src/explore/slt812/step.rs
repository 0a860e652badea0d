//! What a centre can send, how it is drawn, and plainer steps.

use super::Station;
use crate::explore::dice::Dice;
use crate::hex::Hex;
use crate::protocol::slt812::{Element, Format, function, parameter};
use crate::time::Nanos;

/// Parameters of table F.1 that every station has: its centres, its address and its work mode.
const BASIC: [u8; 3] = [0x01, parameter::STATION, 0x0C];

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    /// 37H, 45H or 51H, which have no body.
    Query(u8),
    Read(Vec<u8>),
    Write(Vec<(u8, Hex)>),
    ChangePassword {
        old: Hex,
        new: Hex,
    },
}

impl Command {
    pub fn function(&self) -> u8 {
        match self {
            Self::Query(function) => *function,
            Self::Read(_) => function::READ_CONFIGURATION,
            Self::Write(_) => function::WRITE_CONFIGURATION,
            Self::ChangePassword { .. } => function::CHANGE_PASSWORD,
        }
    }

    pub fn elements(&self) -> Vec<Element> {
        match self {
            Self::Query(_) => Vec::new(),
            Self::Read(ids) => {
                ids.iter().map(|id| Element { id: Some(Hex(vec![*id])), ..Element::default() }).collect()
            }
            Self::Write(values) => values.iter().map(|(id, data)| Element::raw(*id, &data.0)).collect(),
            Self::ChangePassword { old, new } => {
                [old, new].map(|data| Element::raw(parameter::PASSWORD, &data.0)).into()
            }
        }
    }

    pub fn clause(&self) -> &'static str {
        match self.function() {
            function::REAL_TIME => "SL/T 812.1 G.3.5",
            function::VERSION => "SL/T 812.1 G.3.6",
            function::READ_CLOCK => "SL/T 812.1 G.3.7",
            function::READ_CONFIGURATION => "SL/T 812.1 G.3.8",
            function::CHANGE_PASSWORD => "SL/T 812.1 G.3.10",
            _ => "SL/T 812.1 G.3.12",
        }
    }
}

/// Why a station must discard a frame. None touches the function or the body, so a query stays a query.
#[derive(Clone, Debug, PartialEq)]
pub enum Flaw {
    /// These bits of the password are inverted.
    Password(u16),
    Station(Hex),
    /// The lowest bit of a byte of the check is inverted; -1 is the frame's last byte.
    Checksum(i8),
    Start,
    End,
}

impl Flaw {
    /// In the words of ids and of titles, and the clause.
    pub fn words(&self) -> [&'static str; 3] {
        let checks = "SL/T 812.1 7.3.4.2.10 b; SL/T 812.1 7.3.4.3.9 b";
        match self {
            Self::Password(_) => ["bad-password", "a wrong password", checks],
            Self::Station(_) => ["other-address", "another station's address", checks],
            Self::Checksum(_) => ["bad-checksum", "a wrong check", checks],
            Self::Start => ["bad-start", "a wrong start character", checks],
            Self::End => ["bad-end", "a wrong end character", checks],
        }
    }
}

/// How the centre ends an exchange.
#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    Confirmed,
    Withheld,
    Flawed(Flaw),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// Only format II carries `fcb`.
    Ask {
        command: Command,
        ending: Ending,
        fcb: u8,
    },
    Flawed(Command, Flaw),
    /// Changes the password, and if that is confirmed, changes it back.
    Password(Ending),
    Pause(Nanos),
}

impl Step {
    pub fn plain(command: Command) -> Self {
        Self::Ask { command, ending: Ending::Confirmed, fcb: 0 }
    }
}

impl Station {
    fn flaw(&self, dice: &mut Dice) -> Flaw {
        match dice.within(0..=9) {
            0..=2 => Flaw::Password(1 << dice.within(0..=15)),
            3..=5 if self.is_spare_taken => Flaw::Start,
            3..=5 => {
                let mut near = self.claims.station.clone();
                // Its first byte says by which rule the address is made.
                let place = dice.within(1..=4) as usize;
                if let Some(byte) = near.0.get_mut(place) {
                    *byte ^= dice.one_of([0x01, 0x10]);
                }
                Flaw::Station(if self.is_alone { near } else { self.claims.spare_station.clone() })
            }
            6 | 7 => Flaw::Checksum(match self.dialect.frame {
                Format::Hex => dice.one_of([-1, -2]),
                Format::Ascii => dice.one_of([-1, -2, -3, -4]),
                Format::Format2 => -2,
            }),
            8 => Flaw::Start,
            _ => Flaw::End,
        }
    }

    fn ending(&self, dice: &mut Dice, percent_sound: u32) -> Ending {
        match (dice.chance(percent_sound), dice.chance(40)) {
            (true, _) => Ending::Confirmed,
            (false, true) => Ending::Withheld,
            (false, false) => Ending::Flawed(self.flaw(dice)),
        }
    }

    /// Some of the parameters in any order, among them `wanted`.
    fn read(&self, dice: &mut Dice, wanted: &[u8]) -> Command {
        let mut ids = wanted.to_vec();
        let all: Vec<u8> = BASIC.into_iter().chain(self.settings.iter().map(|setting| setting.id)).collect();
        for _ in 0..dice.within(u32::from(wanted.is_empty())..=4) {
            if let Some(id) = dice.any_of(&all).filter(|id| !ids.contains(id)) {
                ids.insert(dice.within(0..=ids.len() as u32) as usize, *id);
            }
        }
        Command::Read(ids)
    }

    fn any_query(&self, dice: &mut Dice) -> Command {
        match dice.any_of(&self.queries) {
            Some(function) if !self.has(function::READ_CONFIGURATION) || dice.chance(60) => Command::Query(*function),
            _ => self.read(dice, &[]),
        }
    }

    fn aside(&self, dice: &mut Dice) -> Step {
        match dice.within(0..=99) {
            0..12 => Step::Flawed(self.any_query(dice), self.flaw(dice)),
            12..15 => Step::Pause(self.response_timeout.scaled(dice.one_of([0.25, 1.5]))),
            15..18 if self.may_change_password => Step::Password(self.ending(dice, 40)),
            _ => Step::Ask {
                command: self.any_query(dice),
                ending: self.ending(dice, 94),
                fcb: dice.within(0..=3) as u8,
            },
        }
    }

    pub(super) fn draw_steps(&self, dice: &mut Dice) -> Vec<Step> {
        let mut steps: Vec<Step> = (0..dice.within(1..=3)).map(|_| self.aside(dice)).collect();
        let mut chosen: Vec<_> = self.settings.iter().filter(|_| dice.chance(60)).collect();
        if dice.chance(50) {
            chosen.reverse();
        }
        if chosen.is_empty() || dice.chance(40) {
            steps.push(Step::plain(self.any_query(dice)));
            return steps;
        }
        let which: Vec<usize> = chosen.iter().map(|_| dice.one_of([0, 1])).collect();
        let write = |other: usize| {
            let values =
                chosen.iter().zip(&which).map(|(setting, which)| (setting.id, setting.values[which ^ other].clone()));
            Command::Write(values.collect())
        };
        steps.insert(0, Step::plain(write(0)));
        steps.extend(match dice.within(0..=9) {
            0..=3 => Some(Step::Flawed(write(1), self.flaw(dice))),
            4..=6 => Some(Step::Ask { command: write(1), ending: self.ending(dice, 85), fcb: 0 }),
            _ => None,
        });
        let ids: Vec<u8> = chosen.iter().map(|setting| setting.id).collect();
        steps.push(Step::plain(self.read(dice, &ids)));
        steps
    }

    pub(super) fn plainer_steps(&self, step: &Step) -> Vec<Step> {
        fn without_each<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
            (0..items.len()).filter(|_| items.len() > 1).map(|index| [&items[..index], &items[index + 1..]].concat())
        }
        let commands = |command: &Command| -> Vec<Command> {
            let fewer: Vec<Command> = match command {
                Command::Read(ids) => without_each(ids).map(Command::Read).collect(),
                Command::Write(values) => without_each(values).map(Command::Write).collect(),
                _ => Vec::new(),
            };
            [self.probe()].into_iter().chain(fewer).collect()
        };
        match step {
            Step::Ask { command, ending, fcb } => {
                let ask = |command| Step::Ask { command, ending: ending.clone(), fcb: *fcb };
                [Step::plain(command.clone())].into_iter().chain(commands(command).into_iter().map(ask)).collect()
            }
            Step::Flawed(command, flaw) => {
                commands(command).into_iter().map(|command| Step::Flawed(command, flaw.clone())).collect()
            }
            Step::Password(Ending::Flawed(_)) => vec![Step::Password(Ending::Withheld)],
            Step::Password(_) | Step::Pause(_) => Vec::new(),
        }
    }
}
