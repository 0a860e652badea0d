//! What was on the virtual line's serial wires, for a VCD file.

use std::io::{self, Write};
use std::sync::Mutex;

use crate::capture::VcdWriter;
use crate::link::simulated::Trace;
use crate::plan::Plan;
use crate::time::Nanos;
use crate::transcript::Burst;

/// What is sent after this many bursts is left out.
const MOST_BURSTS: usize = 200_000;

/// Each burst with its start and its wire. A link has two wires: ours, and then the device's.
#[derive(Default)]
pub struct Waveform(Mutex<Vec<(Nanos, usize, Burst)>>);

impl Waveform {
    pub fn trace(&self) -> Trace<'_> {
        Box::new(|link, is_device, start, burst| {
            if let Some(mut bursts) = self.0.lock().ok().filter(|bursts| bursts.len() < MOST_BURSTS) {
                bursts.push((start, link * 2 + usize::from(is_device), burst.clone()));
            }
        })
    }

    /// Names each wire for the role that drives it, after its link if there are several.
    pub fn write(self, plan: &Plan<'_>, out: impl Write) -> io::Result<()> {
        let mut bursts = self.0.into_inner().unwrap_or_default();
        bursts.sort_by_key(|(start, ..)| *start);
        let names = plan.channels.iter().flat_map(|channel| {
            let link = if plan.channels.len() > 1 { format!("{}_", channel.endpoint.name) } else { String::new() };
            [channel.dialect.device.other(), channel.dialect.device]
                .map(|side| format!("{link}{}", channel.dialect.protocol.role(side)))
        });
        let (mut writer, mut end) = (VcdWriter::new(out, &names.collect::<Vec<_>>())?, Nanos::ZERO);
        // Idle line before the first start bit, without which a decoder cannot see its edge.
        let lead = Nanos::millis(10);
        for (start, wire, burst) in bursts {
            let line = plan.channels[wire / 2].endpoint.line;
            line.pace().map_or(Ok(()), |character| writer.burst(wire, start + lead, &burst, character))?;
            end = end.max(start + lead + burst.length(line));
        }
        writer.finish(end + lead * 10).map(drop)
    }
}
