//! Values that are read, held to what was written and to each other, unless they change by themselves.

use serde_json::json;

use super::Slave;
use super::allowed::{Case, clause_of};
use super::answer::Reply;
use super::envelope::Ask;
use super::exchange::{Before, upset};
use super::map::{Span, overlap};
use super::memory::{Effect, Entry};
use super::replay;
use super::request::Request;
use crate::engine::Flow;
use crate::explore::subject::{Deviation, Halt, Judged, Symptom};
use crate::explore::trial::Trial;
use crate::message::{Message, message};
use crate::time::Nanos;

/// How many more reads must agree before two reads are held to disagree: one chance in 2³² for a bit of noise.
const FURTHER_READS: u32 = 32;

impl Slave {
    /// The values that a read must give, where that is known.
    pub(super) fn expected(&self, span: Span) -> Vec<Option<u16>> {
        let mut values = self.memory.expected(span);
        for (_, address) in
            self.restless.range((span.table, span.addresses().start)..(span.table, span.addresses().end))
        {
            values[(address - span.addresses().start) as usize] = None;
        }
        values
    }

    pub(super) fn check_values(
        &mut self,
        reader: u8,
        span: Span,
        values: &[u16],
        before: Before,
        trial: &mut Trial<'_>,
    ) -> Judged {
        let cell = |address: u32| Span::of(span.table, address..address + 1);
        let read = span.addresses().zip(values).zip(self.expected(span));
        let mut wrong =
            read.filter_map(|((address, found), right)| Some((address, *found, right.filter(|right| right != found)?)));
        let is_wrong = |(address, found, right): &(u32, u16, u16)| {
            found & 0xFF != *right || !self.map.holds_a_byte(cell(*address))
        };
        let Some((address, found, right)) = wrong.find(is_wrong) else { return Ok(()) };
        let Some((setter, later)) = self.memory.history(cell(address)) else { return Ok(()) };
        let deviation = self.blame(reader, setter, later);
        let age = trial.talk.now() - setter.at;
        trial.close_evidence();
        let may_be_upset = before != Before::Answer && reader == span.table.reader();
        let again = if may_be_upset { self.fetch(Request::Read(span), trial)? } else { None };
        let was_upset = again.is_some_and(|values| values[(address - span.addresses().start) as usize] == right);
        if self.is_restless(cell(address), right, age, trial)? {
            self.restless.insert((span.table, address));
            return Err(Halt::Excused);
        }
        let shown = |value: u16| if span.table.holds_bits() { value.to_string() } else { format!("{value:04X}H") };
        let reason = message!(
            "{address} reads {found}; it was written with {right}",
            address = span.table.cell(address),
            found = shown(found),
            right = shown(right)
        );
        let deviation = deviation.because(reason);
        Err(if was_upset { upset(before, &deviation) } else { deviation }.into())
    }

    fn blame(&self, reader: u8, setter: &Entry, later: Option<&Entry>) -> Deviation {
        let function = later.unwrap_or(setter).function;
        let of_function = |case| clause_of(&self.map, function, case);
        let (id, title, clause) = match later.map(|entry| &entry.effect) {
            Some(Effect::Ignored(flaw)) => (
                format!("acts-on-{}", flaw.slug),
                message!("Writes nothing on {request}", request = Message::phrase(flaw.words)),
                flaw.clause.to_owned(),
            ),
            Some(Effect::Refused) => (
                format!("{function:02x}h-refused-but-written"),
                message!(
                    "Function {function}H writes nothing when it is refused",
                    function = format!("{function:02X}")
                ),
                of_function(Case::BadValue),
            ),
            Some(Effect::Sets(_) | Effect::Unsure) => (
                format!("{function:02x}h-writes-elsewhere"),
                message!(
                    "Function {function}H writes only the addresses that it names",
                    function = format!("{function:02X}")
                ),
                of_function(Case::Valid),
            ),
            None if setter.is_broadcast => (
                format!("{function:02x}h-broadcast-not-written"),
                message!("Acts on a broadcast of function {function}H", function = format!("{function:02X}")),
                "Modbus SL 2.1".to_owned(),
            ),
            None => (
                format!("{function:02x}h-not-read-back-by-{reader:02x}h"),
                message!(
                    "Function {reader}H reads back what {function}H has written",
                    reader = format!("{reader:02X}"),
                    function = format!("{function:02X}")
                ),
                if reader == function {
                    of_function(Case::Valid)
                } else {
                    format!("{}; {}", of_function(Case::Valid), clause_of(&self.map, reader, Case::Valid))
                },
            ),
        };
        Deviation::new(Symptom::WrongState, id, title, clause)
    }

    /// Whether a value that is written changes within `age`, with nothing sent but reads of it.
    fn is_restless(&mut self, cell: Span, value: u16, age: Nanos, trial: &mut Trial<'_>) -> Flow<bool> {
        let Some(block) = self.map.writable_at(cell.table, cell.start.into()).cloned() else { return Ok(false) };
        let unit = Span::of(cell.table, block.around(&cell.addresses()));
        let index = usize::from(cell.start - unit.start);
        let kept = self.kept(unit);
        let mut values: Vec<u16> =
            self.memory.expected(unit).into_iter().zip(kept).map(|(known, kept)| known.unwrap_or(kept)).collect();
        values[index] = value;
        self.write(&block, unit, &values, trial)?;
        let mut seen = Vec::new();
        for wait in [Nanos::ZERO, Nanos::ZERO, age * 2] {
            trial.talk.wait(wait)?;
            seen.extend(self.fetch(Request::Read(unit), trial)?.map(|values| values[index]));
        }
        self.write(&block, unit, &self.kept(unit), trial)?;
        Ok(seen.iter().any(|value| *value != seen[0]))
    }

    /// Reads two spans that overlap, each twice. An address must have one value, however it is asked for (AP 4.4).
    pub(super) fn compare(&mut self, spans: [Span; 2], trial: &mut Trial<'_>) -> Judged {
        let mut first: [Option<Vec<u16>>; 2] = [None, None];
        let at = |which: usize, address: u32| (address - u32::from(spans[which].start)) as usize;
        let mut suspects: Vec<u32> = overlap(&spans[0].addresses(), &spans[1].addresses()).collect();
        suspects.retain(|address| !self.map.holds_a_byte(Span::of(spans[0].table, *address..address + 1)));
        for round in 0..4 + FURTHER_READS {
            // The Thue-Morse sequence, which has no period for a changing value to keep step with.
            let which = (round.count_ones() % 2) as usize;
            let request = Request::Read(spans[which]);
            let values = match round {
                0..4 => self.ask(&Ask::sound(request), trial)?,
                _ => self.fetch(request, trial)?.map(Reply::Served),
            };
            let Some(Reply::Served(values)) = values.filter(|reply| *reply != Reply::Served(Vec::new())) else {
                return Err(Halt::Excused);
            };
            if round < 4 {
                let name = format!("read_{}", round + 1);
                trial.note(|| json!({"save": {name: format!("{{{{ {} }}}}", replay::values_of(spans[which], false))}}));
            }
            let earlier = first[which].get_or_insert_with(|| values.clone());
            suspects.retain(|address| earlier[at(which, *address)] == values[at(which, *address)]);
            if let [Some(a), Some(b)] = &first {
                suspects.retain(|address| a[at(0, *address)] != b[at(1, *address)]);
            }
            let Some(address) = suspects.first().copied() else {
                return if round > 3 { Err(Halt::Excused) } else { Ok(()) };
            };
            if round == 3 {
                let (a, b) = (at(0, address), at(1, address));
                trial.note_assertion(|| {
                    let that = format!(
                        "read_1[{a}] == read_2[{b}] or read_1[{a}] != read_4[{a}] or read_2[{b}] != read_3[{b}]"
                    );
                    (that, message!("{address} has two values", address = spans[0].table.cell(address)))
                });
                trial.close_evidence();
            }
        }
        let ([Some(a), Some(b)], Some(&address)) = (&first, suspects.first()) else { return Ok(()) };
        let function = spans[0].table.reader();
        let said = |which: usize, values: &[u16]| {
            let Span { start, quantity, .. } = spans[which];
            message!(
                "{value} in a read of {quantity} from {start}",
                value = values[at(which, address)],
                quantity,
                start
            )
        };
        let title = message!(
            "Function {function}H gives an address one value, however it is asked for",
            function = format!("{function:02X}")
        );
        let clause = clause_of(&self.map, function, Case::Valid);
        let deviation = Deviation::new(Symptom::WrongState, format!("{function:02x}h-reads-disagree"), title, clause);
        let reason = message!(
            "{address} is {first}, and {second}, every time",
            address = spans[0].table.cell(address),
            first = said(0, a),
            second = said(1, b)
        );
        Err(deviation.because(reason).into())
    }
}
