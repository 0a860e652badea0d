//! The latency timer of an FTDI adapter, which its driver keeps in the registry (FTDI application note AN_107).

use std::path::Path;

use windows_registry::LOCAL_MACHINE;

use crate::message::{Message, message};

const ADAPTERS: &str = r"SYSTEM\CurrentControlSet\Enum\FTDIBUS";

/// The timer in milliseconds, and how to shorten it.
pub fn latency_timer(port: &str, _root: &Path) -> Option<(u32, Message)> {
    let adapters = LOCAL_MACHINE.open(ADAPTERS).ok()?;
    let timer_of = |adapter: String| {
        let parameters = adapters.open(format!(r"{adapter}\0000\Device Parameters")).ok()?;
        let is_it = parameters.get_string("PortName").ok()?.eq_ignore_ascii_case(port);
        parameters.get_u32("LatencyTimer").ok().filter(|_| is_it)
    };
    let milliseconds = adapters.keys().ok()?.find_map(timer_of)?;
    Some((milliseconds, message!("Device Manager, Ports, {port}, Port Settings, Advanced, Latency Timer", port)))
}
