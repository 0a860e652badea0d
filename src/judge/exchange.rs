//! A request with what became of it, and the kinds of exchange that a suite declares.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use serde_json::Value as Json;

use super::{Channel, Codecs, Matcher, Seen, Turn, length_of, value_of};
use crate::protocol::{Side, field};
use crate::suite::{ExchangeSpec, Pattern};
use crate::template::Scope;
use crate::time::{Interval, Nanos, Span};
use crate::yaml::FileError;

/// How far the traffic proves something.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    Sure,
    /// One line that a log has lost would make it look the same.
    UnlessALineIsLost,
    Unsure,
}

/// How long a request went without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    PastTheTimeout,
    /// The next request followed after no more than this, which may be within the timeout.
    CutShort(Nanos),
    /// Other requests followed, in a log without times.
    Untimed,
    /// The traffic ends sooner than the timeout, but the station has been silent since an earlier request timed out.
    StillSilent,
}

pub enum Fate {
    /// `free_since` is the end of the request, or of an earlier answer that kept the station busy.
    Answered {
        request: Turn,
        answer: Turn,
        free_since: Interval,
    },
    Unanswered {
        request: Turn,
        wait: Wait,
    },
    /// An answer for which no request was open.
    Unasked {
        answer: Turn,
    },
}

pub struct Exchange<'a> {
    pub kind: Arc<ExchangeKind<'a>>,
    pub fate: Fate,
    pub certainty: Certainty,
}

impl Exchange<'_> {
    pub fn request(&self) -> Option<&Arc<Seen>> {
        match &self.fate {
            Fate::Answered { request, .. } | Fate::Unanswered { request, .. } => Some(&request.seen),
            Fate::Unasked { .. } => None,
        }
    }

    pub fn answer(&self) -> Option<&Arc<Seen>> {
        match &self.fate {
            Fate::Answered { answer, .. } | Fate::Unasked { answer } => Some(&answer.seen),
            Fate::Unanswered { .. } => None,
        }
    }

    /// The answer, or else the request.
    pub fn last_turn(&self) -> &Turn {
        match &self.fate {
            Fate::Answered { answer, .. } | Fate::Unasked { answer } => answer,
            Fate::Unanswered { request, .. } => request,
        }
    }
}

/// What a suite's expressions about exchanges work with. It keeps the first error that one of them meets.
pub struct Evaluator {
    pub codecs: Arc<Codecs>,
    pub scope: Scope,
    pub error: Option<FileError>,
}

impl Evaluator {
    /// An error counts as a no.
    pub fn settle(&mut self, outcome: Result<bool, FileError>) -> bool {
        outcome.unwrap_or_else(|error| {
            self.error.get_or_insert(error);
            false
        })
    }

    pub fn fits(&mut self, matcher: &Matcher<'_>, seen: &Arc<Seen>) -> bool {
        let fit = matcher.take(seen, &self.codecs, &mut self.scope).map(|frame| frame.is_some());
        self.settle(fit)
    }
}

/// An entry of `exchanges`, for one asker.
pub struct ExchangeKind<'a> {
    pub spec: &'a ExchangeSpec,
    pub asker: Side,
    key: Vec<String>,
    pub may_overlap: bool,
    pub timeout: Nanos,
    request: Option<Matcher<'a>>,
    answer: Option<Matcher<'a>>,
    refusal: Option<Matcher<'a>>,
}

impl<'a> ExchangeKind<'a> {
    const USUAL_TIMEOUT: Span = Span::seconds(1);

    pub fn all(specs: &'a [ExchangeSpec], channel: &Channel, scope: &Scope) -> Result<Vec<Arc<Self>>, FileError> {
        let mut kinds = Vec::new();
        for spec in specs {
            if spec.asker.is_empty() {
                kinds.push(Arc::new(Self::new(spec, Side::Client, channel, scope)?));
            }
            for role in &spec.asker {
                let asker = channel.dialect.protocol.side(role).map_err(|error| error.at(role.place.as_ref()))?;
                kinds.push(Arc::new(Self::new(spec, asker, channel, scope)?));
            }
        }
        Ok(kinds)
    }

    fn new(spec: &'a ExchangeSpec, asker: Side, channel: &Channel, scope: &Scope) -> Result<Self, FileError> {
        let matcher = |pattern: &'a Option<Pattern>| pattern.as_ref().map(|it| Matcher::new(it, channel, scope));
        Ok(Self {
            spec,
            asker,
            key: spec.key.get(scope)?,
            may_overlap: spec.overlap.get(scope)?,
            timeout: length_of(spec.timeout.get(scope)?.unwrap_or(Self::USUAL_TIMEOUT), channel)?,
            request: matcher(&spec.request).transpose()?,
            answer: matcher(&spec.answer).transpose()?,
            refusal: matcher(&spec.refusal).transpose()?,
        })
    }

    pub(super) fn is_request(&self, seen: &Arc<Seen>, evaluator: &mut Evaluator) -> bool {
        self.request.as_ref().is_none_or(|matcher| evaluator.fits(matcher, seen))
    }

    pub(super) fn is_answer(&self, seen: &Arc<Seen>, evaluator: &mut Evaluator) -> bool {
        self.answer.as_ref().is_none_or(|matcher| evaluator.fits(matcher, seen))
    }

    pub fn is_refusal(&self, seen: &Arc<Seen>, evaluator: &mut Evaluator) -> bool {
        self.refusal.as_ref().is_some_and(|matcher| evaluator.fits(matcher, seen))
    }

    /// A damaged request is due nothing.
    pub fn is_due(&self, request: &Arc<Seen>, evaluator: &mut Evaluator) -> bool {
        if request.damage().is_some() {
            return false;
        }
        let Some(due) = &self.spec.due else { return true };
        evaluator.scope.set("request", value_of(request));
        evaluator.settle(due.holds(&evaluator.scope))
    }

    pub(super) fn fits(&self, request: &Arc<Seen>, answer: &Arc<Seen>, evaluator: &mut Evaluator) -> bool {
        if request.damage().is_some() || answer.damage().is_some() {
            return false;
        }
        let Some(fits) = &self.spec.fits else { return true };
        evaluator.scope.set("request", value_of(request));
        evaluator.scope.set("frame", value_of(answer));
        evaluator.settle(fits.holds(&evaluator.scope))
    }

    /// A digest of the fields by which an answer finds its request, if the frame can be read.
    pub(super) fn key(&self, seen: &Seen) -> Option<u64> {
        let fields = &seen.decoded().ok()?.fields;
        let mut hasher = foldhash::quality::FixedState::default().build_hasher();
        self.key.iter().for_each(|name| field(fields, name).hash(&mut hasher));
        Some(hasher.finish())
    }

    /// The station that a frame names, unless the frame is damaged.
    pub fn station<'s>(&self, seen: &'s Seen) -> Option<&'s Json> {
        let sound = seen.undamaged()?;
        field(&sound.fields, self.spec.station.as_ref()?)
    }
}
