//! A serial port, through the terminal driver.

use std::fs::{self, File};
use std::io::{self, Read};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

use nix::sys::termios::{self, InputFlags, SetArg, Termios};
use serialport::{ClearBuffer, DataBits, ErrorKind, SerialPort as _, StopBits, TTYPort};

use super::marks::Marks;
use super::{Handle, borrowed, handle, never_block};
use crate::link::io_error;
use crate::link::os::Received;
use crate::message::Message;
use crate::time::{Character, Parity};

pub struct SerialPort {
    port: TTYPort,
    /// The same port, opened before anything was set. We read through it, since the library's own read polls first.
    first: File,
    /// How it was found, to be put back. A pseudo-terminal stays raw, or it would echo to whoever is at its other end.
    found: Option<Termios>,
    baud: u32,
    marks: Option<Marks>,
    has_lowered_latency: bool,
}

fn driver_parity(parity: Parity) -> serialport::Parity {
    match parity {
        Parity::None => serialport::Parity::None,
        Parity::Even => serialport::Parity::Even,
        Parity::Odd => serialport::Parity::Odd,
    }
}

fn as_io(error: serialport::Error) -> io::Error {
    match error.kind {
        // The library's name for a port that another has locked.
        ErrorKind::NoDevice => io::Error::new(io::ErrorKind::ResourceBusy, error.description),
        _ => error.into(),
    }
}

/// Asks the driver to hand over bytes at once, or no longer to. Says whether that changed anything.
/// Not every driver can, so the latency bound never rests on it. ftdi_sio sets its latency timer to 1 ms meanwhile.
#[cfg(target_os = "linux")]
fn set_low_latency(port: Handle, is_on: bool) -> bool {
    const ASYNC_LOW_LATENCY: libc::c_int = 1 << 13;
    /// `flags` is the fifth integer of the kernel's `serial_struct`.
    const FLAGS: usize = 4;
    let mut serial: [libc::c_int; 32] = [0; 32];
    // SAFETY: both requests copy one `serial_struct`, of at most 72 bytes, and the buffer has 128.
    unsafe {
        if libc::ioctl(port, libc::TIOCGSERIAL, serial.as_mut_ptr()) != 0
            || (serial[FLAGS] & ASYNC_LOW_LATENCY != 0) == is_on
        {
            return false;
        }
        serial[FLAGS] ^= ASYNC_LOW_LATENCY;
        libc::ioctl(port, libc::TIOCSSERIAL, serial.as_ptr()) == 0
    }
}

#[cfg(not(target_os = "linux"))]
fn set_low_latency(_: Handle, _: bool) -> bool {
    false
}

/// An adapter's latency timer in milliseconds, and how to shorten it, by what Linux says under `root`.
pub fn latency_timer(port: &str, root: &Path) -> Option<(u32, Message)> {
    let timer = root.join("sys/class/tty").join(Path::new(port).file_name()?).join("device/latency_timer");
    let milliseconds = fs::read_to_string(&timer).ok()?.trim().parse().ok()?;
    Some((milliseconds, Message::text(format!("echo 1 | sudo tee {}", timer.display()))))
}

impl SerialPort {
    /// `character` is `None` for a pseudo-terminal. Unless `reports_flaws`, a break reads as a NUL.
    pub fn open(path: &Path, character: Option<Character>, reports_flaws: bool) -> io::Result<Self> {
        let first = File::options().read(true).custom_flags(libc::O_NOCTTY | libc::O_NONBLOCK).open(path)?;
        let found = character.map(|_| termios::tcgetattr(&first)).transpose()?;
        // macOS refuses any rate for a pseudo-terminal, and the library sets none for 0. Elsewhere 0 hangs up.
        let no_rate = if cfg!(target_vendor = "apple") { 0 } else { 9600 };
        let baud = character.map_or(no_rate, |character| character.baud);
        let mut settings = serialport::new(path.to_string_lossy(), baud);
        if let Some(Character { format, .. }) = character {
            settings = settings
                .data_bits(DataBits::try_from(format.data_bits).unwrap_or(DataBits::Eight))
                .parity(driver_parity(format.parity))
                .stop_bits(if format.stop_bits == 2 { StopBits::Two } else { StopBits::One });
        }
        let port = settings.open_native().map_err(as_io)?;
        let has_lowered_latency = set_low_latency(handle(&port), true);
        let mut port =
            Self { port, first, found, baud, marks: reports_flaws.then(Marks::default), has_lowered_latency };
        never_block(&borrowed(handle(&port.port)))?;
        port.mark_errors()?;
        port.port.clear(ClearBuffer::Input).map_err(as_io)?;
        Ok(port)
    }

    /// Has the driver mark a bad character as `FF 00 xx` and a break as `FF 00 00`.
    fn mark_errors(&mut self) -> io::Result<()> {
        if self.marks.is_none() {
            return Ok(());
        }
        let mut settings = termios::tcgetattr(&self.first)?;
        settings.input_flags.remove(InputFlags::IGNPAR | InputFlags::IGNBRK | InputFlags::BRKINT | InputFlags::ISTRIP);
        settings.input_flags.insert(InputFlags::PARMRK | InputFlags::INPCK);
        // macOS refuses settings that hold an unusual rate, which it takes only from a call of its own.
        #[cfg(target_vendor = "apple")]
        termios::cfsetspeed(&mut settings, termios::BaudRate::B9600)?;
        termios::tcsetattr(&self.first, SetArg::TCSANOW, &settings)?;
        if cfg!(target_vendor = "apple") {
            self.port.set_baud_rate(self.baud).map_err(as_io)?;
        }
        Ok(())
    }

    pub fn read(&mut self, into: &mut Vec<Received>) -> io::Result<()> {
        let mut buffer = [0; 4096];
        let count = self.first.read(&mut buffer)?;
        if count == 0 {
            return Err(io_error("it was closed"));
        }
        for byte in &buffer[..count] {
            into.extend(self.marks.as_mut().map_or(Some(Received::Char((*byte, None))), |marks| marks.take(*byte)));
        }
        Ok(())
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Ok(nix::unistd::write(borrowed(handle(&self.port)), bytes)?)
    }

    /// Waits until the driver has sent all.
    pub fn drain(&mut self) -> io::Result<()> {
        loop {
            match termios::tcdrain(&self.first) {
                Err(nix::errno::Errno::EINTR) => {}
                drained => return Ok(drained?),
            }
        }
    }

    pub fn set_parity(&mut self, parity: Parity) -> io::Result<()> {
        self.port.set_parity(driver_parity(parity)).map_err(as_io)?;
        self.mark_errors()
    }

    pub fn set_break(&mut self, spacing: bool) -> io::Result<()> {
        if spacing { self.port.set_break() } else { self.port.clear_break() }.map_err(as_io)
    }

    pub fn set_rts(&mut self, is_high: bool) -> io::Result<()> {
        self.port.write_request_to_send(is_high).map_err(as_io)
    }

    pub fn handle(&self) -> Handle {
        handle(&self.first)
    }
}

impl Drop for SerialPort {
    fn drop(&mut self) {
        if self.has_lowered_latency {
            set_low_latency(self.handle(), false);
        }
        if let Some(found) = &self.found {
            let _ = termios::tcsetattr(&self.first, SetArg::TCSADRAIN, found);
        }
    }
}
