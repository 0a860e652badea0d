//! Every suite with connections, against its own simulator as a lock-step program: the link may change no verdict.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::process::Command;

use percent_encoding::percent_decode_str;
use rstest::rstest;

use super::Job;
use crate::device::{Output, Running};
use crate::hex;
use crate::link::simulated::VirtualBench;
use crate::plan::{Selection, Setup};
use crate::results::{SkipCause, Verdict};
use crate::rig::{Endpoint, Rig};
use crate::suite::{DeviceFile, Library};
use crate::time::{Interval, Nanos};
use crate::transcript::{Event, Octet, Port, Symbol};
use crate::yaml::Source;

const SERIAL: Port = Port(0);

enum Due {
    Bytes(Port, Vec<u8>),
    Open(Port, usize),
    Close(Port),
    Hear(Octet),
}

/// The program's side of the protocol, around a simulator.
struct Program<'a> {
    simulator: Box<dyn Running>,
    links: &'a [Endpoint],
    now: Nanos,
    agenda: BTreeMap<(Nanos, usize), Due>,
    planned: usize,
    numbers: BTreeMap<Port, u32>,
    dialled: u32,
    /// When each port's last burst is out.
    free: BTreeMap<Port, Nanos>,
}

impl Program<'_> {
    fn plan(&mut self, at: Nanos, due: Due) {
        self.planned += 1;
        self.agenda.insert((at.max(self.now), self.planned), due);
    }

    fn take_outputs(&mut self) {
        for output in self.simulator.outputs() {
            match output {
                Output::Connect { port, link, at } => self.plan(at, Due::Open(port, link)),
                Output::Close { port, at } => {
                    self.plan(self.free.get(&port).map_or(at, |free| at.max(*free)), Due::Close(port))
                }
                Output::Transmit { port, mut at, burst } => {
                    for run in burst.0.chunk_by(|a, b| matches!((a, b), (Symbol::Char(..), Symbol::Char(..)))) {
                        let values = run
                            .iter()
                            .filter_map(|it| if let Symbol::Char(value, _) = it { Some(*value) } else { None });
                        match run[0] {
                            Symbol::Pause(length) | Symbol::Break(length) => at += length,
                            Symbol::Char(..) => self.plan(at, Due::Bytes(port, values.collect())),
                        }
                    }
                    self.free.insert(port, at);
                }
                Output::Level { .. } | Output::Enable { .. } => unreachable!("no simulator has pins"),
            }
        }
    }

    fn line_for(&mut self, due: Due) -> Option<String> {
        match due {
            Due::Bytes(SERIAL, bytes) => Some(format!("tx {}", hex::spaced(&bytes))),
            Due::Bytes(port, bytes) => Some(format!("data {} {}", self.numbers.get(&port)?, hex::spaced(&bytes))),
            Due::Close(port) => Some(format!("close {}", self.numbers.remove(&port)?)),
            Due::Open(port, link) => {
                self.dialled += 2;
                self.numbers.insert(port, self.dialled);
                self.simulator.event(self.now, port, Event::Opened { link, at: Interval::exact(self.now) });
                Some(format!("open {} {}", self.dialled, self.links[link].name))
            }
            Due::Hear(octet) => {
                self.simulator.event(self.now, SERIAL, Event::Bytes(vec![octet]));
                None
            }
        }
    }

    fn run(&mut self, until: Nanos) -> String {
        loop {
            self.take_outputs();
            let timer = self.simulator.next_timer().unwrap_or(Nanos::NEVER);
            if let Some(entry) = self.agenda.first_entry().filter(|entry| entry.key().0 <= until.min(timer)) {
                let ((at, _), due) = entry.remove_entry();
                self.now = at;
                if let Some(line) = self.line_for(due) {
                    return format!("{line}\nat {}", at.0);
                }
            } else if timer <= until {
                self.now = self.now.max(timer);
                self.simulator.fire(self.now);
            } else {
                self.now = until;
                return format!("at {}", until.0);
            }
        }
    }

    fn tell(&mut self, words: &[&str]) {
        let at = Interval::exact(self.now);
        let octet =
            |word: &&str| Octet { value: u8::from_str_radix(word, 16).unwrap(), flaw: None, start: at, end: at };
        let port_of =
            |number: &str| self.numbers.iter().find(|(_, own)| own.to_string() == number).map(|(port, _)| *port);
        match words {
            ["open", number, name] => {
                let (port, link) = (Port(number.parse().unwrap()), self.links.iter().position(|it| it.name == *name));
                self.numbers.insert(port, port.0);
                self.simulator.event(self.now, port, Event::Opened { link: link.unwrap(), at });
            }
            ["data", number, bytes @ ..] => {
                if let Some(port) = port_of(number) {
                    self.simulator.event(self.now, port, Event::Bytes(bytes.iter().map(octet).collect()));
                }
            }
            ["close", number] => {
                if let Some(port) = port_of(number) {
                    self.numbers.remove(&port);
                    self.simulator.event(self.now, port, Event::Closed { at, cause: None });
                }
            }
            ["rx", value, ..] => {
                let character = self.links[0].line.pace().unwrap();
                let start = at - Interval::exact(character.until_received());
                let end = start + character.time();
                self.plan(end.latest, Due::Hear(Octet { start, end, ..octet(value) }));
            }
            ["reset"] => {
                self.numbers.clear();
                self.agenda.clear();
                self.simulator.action(self.now, crate::device::POWER_CYCLE, Default::default());
            }
            ["action", name, pairs @ ..] => {
                let decoded = |text: &str| percent_decode_str(text).decode_utf8_lossy().into_owned();
                let pairs = pairs.iter().filter_map(|pair| pair.split_once('='));
                self.simulator.action(
                    self.now,
                    name,
                    pairs.map(|(key, value)| (decoded(key), decoded(value))).collect(),
                );
            }
            _ => {}
        }
        self.take_outputs();
    }

    fn serve(mut self, input: File, output: File, actions: &str) {
        if self.links[0].line.pace().is_some() {
            self.simulator.event(self.now, SERIAL, Event::Opened { link: 0, at: Interval::exact(self.now) });
        }
        let mut output = BufWriter::new(output);
        let mut say = |lines: String| writeln!(output, "{lines}").and_then(|()| output.flush()).unwrap();
        say(format!("has reset\nready characters {actions}"));
        for line in BufReader::new(input).lines().map(Result::unwrap) {
            match line.split(' ').collect::<Vec<_>>()[..] {
                ["run", until] => say(self.run(Nanos(until.parse().unwrap()))),
                ref words => self.tell(words),
            }
        }
    }
}

#[rstest]
fn connections_in_lockstep_change_no_verdict(
    #[values(
        "farm/platform",
        "farm/terminal",
        "gateway/northbound",
        "gateway/southbound",
        "iec104/control",
        "iec104/station",
        "modbus-tcp/master",
        "modbus-tcp/slave",
        "mqtt/client",
        "slt812/centre",
        "slt812/coap",
        "slt812/control",
        "slt812/mqtt",
        "slt812/station"
    )]
    name: &str,
) {
    let suite = Library::default().select(&[name.to_owned()]).unwrap().remove(0);
    let mut file = DeviceFile::default();
    // Nothing is switched on a device that is not ours, unless its file lists the point.
    if name == "slt812/control" {
        file.set("points=[{address: 24577, kind: single, value: 1, restore: 0, writable: true}]").unwrap();
    }
    let setup = Setup::new(&suite, &file).unwrap();
    let folder = tempfile::tempdir().unwrap();
    assert!(Command::new("mkfifo").args(["in", "out"]).current_dir(&folder).status().unwrap().success());
    let link = |(index, end): (usize, &Endpoint)| {
        let query =
            if end.line.medium.has_connections() { format!("transport={}", end.line.medium) } else { String::new() };
        let program = ", command: [sh, -c, 'cat out & cat > in; wait'], startup: 0s, timeout: 10min";
        format!("  {}: {{url: 'lockstep://?{query}'{}}}\n", end.name, if index == 0 { program } else { "" })
    };
    let links: String = setup.endpoints.iter().enumerate().map(link).collect();
    let rig = Rig::parse(Source::new("rig.yaml", &format!("format: 1\nlinks:\n{links}")), folder.path()).unwrap();
    let actions = Vec::from_iter(setup.merged.map(|file| &file.actions).into_keys()).join(" ");
    let in_lockstep = std::thread::scope(|scope| {
        scope.spawn(|| {
            let input = File::open(folder.path().join("in")).unwrap();
            let output = File::create(folder.path().join("out")).unwrap();
            let simulator =
                setup.model.unwrap().start(&setup.keys, None, VirtualBench::setting(&setup.endpoints)).unwrap();
            let (agenda, numbers, free) = Default::default();
            let links = &setup.endpoints;
            Program { simulator, links, now: Nanos::ZERO, agenda, planned: 0, numbers, dialled: 0, free }
                .serve(input, output, &actions);
        });
        let mut job = Job::new(&setup, Some(&rig), true).unwrap();
        // That case takes 32,768 exchanges.
        job.select(&Selection { skip: vec!["numbers-wrap".to_owned()], ..Selection::default() });
        job.results()
    });
    let not_passed = in_lockstep.iter().filter(|case| !matches!(case.verdict, Verdict::Pass | Verdict::Skip));
    let not_passed: Vec<String> = not_passed.map(|case| format!("{}: {}", case.id, case.reason)).collect();
    assert!(not_passed.is_empty(), "{not_passed:#?}");
    assert!(in_lockstep.iter().any(|case| case.verdict == Verdict::Pass && !case.rule));
    for case in in_lockstep.iter().filter(|case| case.skip_cause == Some(SkipCause::RigCannot)) {
        assert!(case.reason.to_string().contains("TLS"), "{}: {}", case.id, case.reason);
    }
}
