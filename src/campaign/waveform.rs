//! What was on the virtual line's serial wires, for a VCD file.

use std::io::{self, Write};
use std::sync::Mutex;

use crate::capture::VcdWriter;
use crate::link::simulated::{Strand, Trace};
use crate::plan::Plan;
use crate::time::Nanos;
use crate::transcript::Burst;

/// What is sent after this many bursts is left out.
const MOST_BURSTS: usize = 200_000;

/// Each burst with its start, its link and its wire.
#[derive(Default)]
pub struct Waveform(Mutex<Vec<(Nanos, usize, Strand, Burst)>>);

impl Waveform {
    pub fn trace(&self) -> Trace<'_> {
        Box::new(|link, strand, start, burst| {
            if let Some(mut bursts) = self.0.lock().ok().filter(|bursts| bursts.len() < MOST_BURSTS) {
                bursts.push((start, link, strand, burst.clone()));
            }
        })
    }

    /// Names each wire for the role that drives it, after its link if there are several. An enable pin comes last.
    pub fn write(self, plan: &Plan<'_>, out: impl Write) -> io::Result<()> {
        let mut bursts = self.0.into_inner().unwrap_or_default();
        bursts.sort_by_key(|(start, ..)| *start);
        let name = |link: usize, side| {
            let channel = &plan.channels[link];
            let link = if plan.channels.len() > 1 { format!("{}_", channel.endpoint.name) } else { String::new() };
            format!("{link}{}", channel.dialect.protocol.role(side))
        };
        let device = |link: usize| plan.channels[link].dialect.device;
        let wires =
            (0..plan.channels.len()).flat_map(|link| [device(link).other(), device(link)].map(|side| name(link, side)));
        let enabled = bursts.iter().find(|(_, _, strand, _)| matches!(strand, Strand::Enable { .. }));
        let pin = enabled.map(|(_, link, ..)| name(*link, device(*link)) + "_enable");
        let names: Vec<String> = wires.chain(pin.clone()).collect();
        let (mut writer, mut end) = (VcdWriter::new(out, &names, usize::from(pin.is_some()))?, Nanos::ZERO);
        // Idle line before the first start bit, without which a decoder cannot see its edge.
        let lead = Nanos::millis(10);
        for (start, link, strand, burst) in bursts {
            let line = plan.channels[link].endpoint.line;
            match (strand, line.pace()) {
                (Strand::Enable { on }, _) => writer.pin(names.len() - 1, start + lead, on),
                (_, Some(character)) => {
                    writer.burst(link * 2 + usize::from(strand == Strand::Device), start + lead, &burst, character)?;
                }
                (_, None) => {}
            }
            end = end.max(start + lead + burst.length(line));
        }
        writer.finish(end + lead * 10).map(drop)
    }
}
