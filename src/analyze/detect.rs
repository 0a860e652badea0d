//! Telling which protocol a capture holds.

use super::source::Source;
use super::{Request, roles};
use crate::capture::Capture;
use crate::judge::Codecs;
use crate::message::{Message, message};
use crate::protocol::{self, Codec, Fields, Side};
use crate::yaml::FileError;

/// Of the bytes at the start of a capture, how many are in frames with nothing at all wrong.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fit {
    pub flawless: usize,
    pub all: usize,
    has_a_request: bool,
    pub has_a_flawless_request: bool,
}

impl Fit {
    pub fn count(&mut self, length: usize, from: Side, is_flawless: bool) {
        self.has_a_request |= from == Side::Client;
        self.has_a_flawless_request |= is_flawless && from == Side::Client;
        self.all += length;
        self.flawless += if is_flawless { length } else { 0 };
    }

    pub fn has_only_flawed_requests(self) -> bool {
        self.has_a_request && !self.has_a_flawless_request
    }

    /// Nearly any words are an answer in a text protocol, so answers alone show nothing there.
    pub fn credited(self, codec: &dyn Codec) -> Self {
        let is_credible = self.has_a_flawless_request || !codec.is_text();
        Self { flawless: if is_credible { self.flawless } else { 0 }, ..self }
    }

    /// Whether another protocol may fit better. Even if one side never sends a sound frame, the other's are more.
    pub fn is_poor(self) -> bool {
        4 * self.flawless < self.all
    }

    /// Frames without a checksum can match by chance, but not a quarter of the traffic.
    fn is_good(self) -> bool {
        self.flawless > 0 && !self.is_poor()
    }
}

/// The built-in protocols that fit well, and much better than `rival`.
fn fitting(request: &Request<'_>, rival: Fit) -> Vec<&'static str> {
    let codecs = Codecs::declaring(Fields::new(), Vec::new());
    // Other protocols have other roles.
    let without_role = |channel: &String| channel.split_once('=').map_or(&**channel, |(_, name)| name).to_owned();
    let channels: Vec<String> = request.channels.iter().map(without_role).collect();
    let request = Request { channels: &channels, ..*request };
    let mut found = Vec::new();
    for protocol in protocol::all().filter(|protocol| protocol.name != request.protocol) {
        let Ok(dialect) = codecs.dialect(protocol.name, None, Side::Server) else { continue };
        if !dialect.codec.is_framed() {
            continue;
        }
        let fit = Source::open(&request, &dialect, None, &|_| None).map(|source| source.fit).unwrap_or_default();
        if fit.is_good() && fit.flawless > 2 * rival.flawless {
            found.push((protocol.name, fit.flawless));
        }
    }
    let best = found.iter().map(|(_, flawless)| *flawless).max().unwrap_or_default();
    found.into_iter().filter(|(_, flawless)| 10 * flawless >= 9 * best).map(|(name, _)| name).collect()
}

/// The refusal of a capture that fits another protocol, if it does. `fit` is that of the one that was named.
pub fn refusal(request: &Request<'_>, fit: Fit) -> Option<FileError> {
    let others = fitting(request, fit);
    let first = others.first()?;
    let reason = message!(
        "it looks like {others}, and not like {protocol}",
        others = Message::join(&others, " or "),
        protocol = request.protocol
    );
    Some(request.refusal(reason).help(message!("give --protocol {name}", name = first)))
}

/// That of the suites that were named, or else the only one that fits.
pub fn protocol(request: &Request<'_>) -> Result<&'static str, FileError> {
    if let Some(name) = roles::protocol_of_suites(request)? {
        return Ok(name);
    }
    Capture::open(request.path, request.sample_rate).map_err(|error| request.refusal(error))?;
    let reason = match fitting(request, Fit::default())[..] {
        [only] => return Ok(only),
        [] => "it fits no built-in protocol".into(),
        ref several => message!("it could be {protocols}", protocols = Message::join(several, " or ")),
    };
    Err(request.refusal(reason).help("name one with --protocol; `raw` with --list shows the bytes"))
}
