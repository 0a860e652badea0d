//! The person at the bench, who is asked to do things and confirms them: at the terminal, or on the page of `ui`.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Once, OnceLock};
use std::thread;

use serde::{Deserialize, Serialize};

use crate::device::Arguments;
use crate::language::{self, Translator};
use crate::message::{Message, message};

/// The number of the last prompt, and of the last that was confirmed.
static ASKED: AtomicU64 = AtomicU64::new(0);
static CONFIRMED: AtomicU64 = AtomicU64::new(0);
static HAS_LEFT: AtomicBool = AtomicBool::new(false);
/// Where prompts go, if not to the terminal.
static REMOTE: OnceLock<fn(Notice)> = OnceLock::new();

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Prompt {
    /// Counted from 1.
    pub number: u64,
    pub text: String,
    pub arguments: Arguments,
}

/// What an operator who is not at the terminal is told.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Notice {
    Asked(Prompt),
    /// The prompt of this number is no longer waited for.
    Withdrawn(u64),
}

/// A prompt, for as long as it stands.
pub struct Asking {
    number: u64,
}

impl Asking {
    pub fn is_confirmed(&self) -> bool {
        CONFIRMED.load(Ordering::Relaxed) >= self.number
    }
}

impl Drop for Asking {
    fn drop(&mut self) {
        if let Some(notify) = REMOTE.get() {
            notify(Notice::Withdrawn(self.number));
        }
    }
}

/// Has prompts given to `notify` for the rest of the process. Whoever does that also calls [`confirm`] and [`leave`].
pub fn attend_remotely(notify: fn(Notice)) {
    let _ = REMOTE.set(notify);
}

/// Confirms the prompts up to this one. None is confirmed before it is asked.
pub fn confirm(number: u64) {
    CONFIRMED.fetch_max(number.min(ASKED.load(Ordering::Relaxed)), Ordering::Relaxed);
}

/// Says that nothing more will be confirmed.
pub fn leave() {
    HAS_LEFT.store(true, Ordering::Relaxed);
}

pub fn has_left() -> bool {
    HAS_LEFT.load(Ordering::Relaxed)
}

/// Whether someone would see a prompt that the rig does not call for.
pub fn is_present() -> bool {
    REMOTE.get().is_some() || (io::stdin().is_terminal() && io::stderr().is_terminal())
}

pub fn ask(bench: &str, text: &str, arguments: &Arguments) -> Asking {
    let number = ASKED.fetch_add(1, Ordering::Relaxed) + 1;
    let prompt = Prompt { number, text: text.to_owned(), arguments: arguments.clone() };
    match REMOTE.get() {
        Some(notify) => notify(Notice::Asked(prompt)),
        None => ask_at_the_terminal(bench, &prompt),
    }
    Asking { number }
}

fn ask_at_the_terminal(bench: &str, Prompt { text, arguments, .. }: &Prompt) {
    static LISTEN: Once = Once::new();
    LISTEN.call_once(|| {
        thread::spawn(|| {
            for _ in io::stdin().lines().map_while(Result::ok) {
                confirm(u64::MAX);
            }
            leave();
        });
    });
    let details: String = arguments.iter().map(|(key, value)| format!(", {key} = {value:?}")).collect();
    let enter = if io::stdin().is_terminal() { "then press Enter" } else { "" };
    let prompt = message!("OPERATOR at {bench}: {text}", bench, text = Message::phrase(text.to_owned()));
    let prompt = prompt.followed_by("", Message::Text(details));
    eprintln!("{}", Translator::new(language::chosen()).text(&prompt.followed_by("; ", enter)));
}
