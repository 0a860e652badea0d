//! Finding an SDI-12 sensor. It is asked for its address and its identification, and takes no measurement.

use super::ProbeError;
use super::draft::DeviceDraft;
use super::link::ProbeLink;
use crate::hex;
use crate::protocol::sdi12::{Address, Sdi12};
use crate::time::Nanos;

/// SDI-12 7.0, with a margin.
const BREAK: Nanos = Nanos::millis(15);
const MARKING: Nanos = Nanos::millis(10);
/// Retries come within 87 ms, and the third comes after the 100 ms that a sensor may take to wake (7.2).
const PATIENCE: Nanos = Nanos::millis(55);
const TRIES: usize = 3;

/// The answer to a command, without its CR LF.
fn ask(link: &mut ProbeLink<'_>, command: &[u8]) -> Result<Option<Vec<u8>>, ProbeError> {
    link.wake(BREAK, MARKING)?;
    for _ in 0..TRIES {
        if let Some(answer) = link.ask(&Sdi12, command, PATIENCE, |_| true)? {
            return Ok(Some(answer.trim_ascii_end().to_vec()));
        }
    }
    Ok(None)
}

/// `?!` finds a sensor that is alone. Several answer it at once, so a sweep calls each address.
pub fn describe(link: &mut ProbeLink<'_>, sweep: bool) -> Result<Option<DeviceDraft>, ProbeError> {
    let mut acknowledged = |called: u8| -> Result<Option<Address>, ProbeError> {
        let answer = ask(link, &[called, b'!'])?.and_then(|answer| <[u8; 1]>::try_from(answer).ok());
        Ok(answer.and_then(|[address]| Address::new(address)))
    };
    let called: Vec<u8> =
        if sweep { (b'0'..=b'z').filter(u8::is_ascii_alphanumeric).collect() } else { vec![Address::WILDCARD] };
    let Some(address) = called.into_iter().find_map(|called| acknowledged(called).transpose()).transpose()? else {
        return Ok(None);
    };
    let mut draft = DeviceDraft::default();
    // The address and the version come before the vendor, the model and the firmware.
    if let Some(identity) = ask(link, &[address.byte(), b'I', b'!'])?.as_ref().and_then(|answer| answer.get(3..)) {
        let words: Vec<_> = hex::printable(identity).split_whitespace().map(str::to_owned).collect();
        draft.text("name", &words.join(" "));
    }
    draft.text("address", &address.to_string());
    draft.key("alone", !sweep);
    Ok(Some(draft))
}
