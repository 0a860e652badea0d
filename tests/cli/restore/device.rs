//! A Modbus TCP slave that shares no code with wirecheck, and can stall in the middle of a write.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Condvar, Mutex};
use std::thread;
use std::time::Duration;

pub const ORIGINAL: [u16; 4] = [4711, 4712, 4713, 4714];

/// What it does with a write that gives a register another value than it had at first.
#[derive(Clone, Copy, PartialEq)]
pub enum Manner {
    Sound,
    /// Makes it, and answers only when it is told to be sound again.
    Stalls,
    /// Makes it and answers only then.
    StallsFirst,
    /// Makes it, and from then on refuses every write.
    Sticks,
    /// Makes it, and from then on closes every connection.
    Vanishes,
}

struct State {
    registers: [u16; 4],
    manner: Manner,
    is_struck: bool,
}

#[derive(Clone)]
pub struct Device {
    shared: Arc<(Mutex<State>, Condvar)>,
    pub url: String,
}

impl Device {
    pub fn start(manner: Manner) -> Self {
        let state = State { registers: ORIGINAL, manner, is_struck: false };
        Self { shared: Arc::new((Mutex::new(state), Condvar::new())), url: String::new() }.on_another_port()
    }

    pub fn on_another_port(&self) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let device = Self { shared: self.shared.clone(), url: format!("tcp://{}", listener.local_addr().unwrap()) };
        let served = device.clone();
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let served = served.clone();
                thread::spawn(move || served.serve(stream));
            }
        });
        device
    }

    pub fn registers(&self) -> [u16; 4] {
        self.shared.0.lock().unwrap().registers
    }

    pub fn be_sound(&self) {
        let mut state = self.shared.0.lock().unwrap();
        state.manner = Manner::Sound;
        state.is_struck = false;
        self.shared.1.notify_all();
    }

    /// Returns when such a write has come.
    pub fn await_write(&self) {
        let state = self.shared.0.lock().unwrap();
        let waited = self.shared.1.wait_timeout_while(state, Duration::from_secs(240), |state| !state.is_struck);
        assert!(!waited.unwrap().1.timed_out(), "no write came");
    }

    fn serve(&self, mut stream: TcpStream) -> Option<()> {
        loop {
            let mut header = [0; 7];
            stream.read_exact(&mut header).ok()?;
            let mut request = vec![0; usize::from(header[5]).checked_sub(1)?];
            stream.read_exact(&mut request).ok()?;
            let answer = self.answer(&request)?;
            header[5] = answer.len() as u8 + 1;
            stream.write_all(&[&header[..], &answer].concat()).ok()?;
        }
    }

    fn answer(&self, request: &[u8]) -> Option<Vec<u8>> {
        let (state, changed) = &*self.shared;
        let mut state = state.lock().unwrap();
        let word = |at: usize| Some(u16::from_be_bytes([*request.get(at)?, *request.get(at + 1)?]));
        let function = *request.first()?;
        let refusal = |code: u8| Some(vec![function | 0x80, code]);
        if state.is_struck && state.manner == Manner::Vanishes {
            return None;
        }
        let start = usize::from(word(1)?);
        match function {
            3 => match state.registers.get(start..start + usize::from(word(3)?)) {
                Some([]) => refusal(3),
                Some(values) => {
                    let bytes = values.iter().flat_map(|value| value.to_be_bytes());
                    Some([3, 2 * values.len() as u8].into_iter().chain(bytes).collect())
                }
                None => refusal(2),
            },
            6 if start >= ORIGINAL.len() => refusal(2),
            6 if state.is_struck && state.manner == Manner::Sticks => refusal(4),
            6 => {
                let value = word(3)?;
                let manner = if value == ORIGINAL[start] { Manner::Sound } else { state.manner };
                if manner != Manner::StallsFirst {
                    state.registers[start] = value;
                }
                state.is_struck |= manner != Manner::Sound;
                changed.notify_all();
                if matches!(manner, Manner::Stalls | Manner::StallsFirst) {
                    state = changed.wait_while(state, |state| state.manner == manner).unwrap();
                }
                if manner == Manner::StallsFirst {
                    state.registers[start] = value;
                }
                Some(request.to_vec()).filter(|_| manner != Manner::Vanishes)
            }
            _ => refusal(1),
        }
    }
}
