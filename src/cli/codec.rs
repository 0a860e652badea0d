//! The `decode` and `encode` commands.

use std::io::Read as _;

use serde_json::{Value, json};

use super::inputs::DeviceArgs;
use super::{Failure, Outcome, language, say, tell};
use crate::capture::log::{Pasted, pasted};
use crate::encoding::decode_text;
use crate::hex;
use crate::judge::{Codecs, Dialect};
use crate::language::{Translations, Translator};
use crate::message::{Message, message};
use crate::plan::Setup;
use crate::protocol::{Codec, CodecError, Context, Decoded, Side, checksum_as_sent, decode_with_hint};
use crate::report::inert;
use crate::results::ExitStatus;
use crate::suite::NamedProtocol;
use crate::yaml::{FileError, spelling};

const LARGEST_INPUT: u64 = 16 << 20;

#[derive(clap::Args)]
struct Frame {
    /// The role that sends the frame [default: whichever fits]
    #[arg(long, value_name = "ROLE")]
    from: Option<String>,
    /// The frame that it answers, for one that cannot be read without it
    #[arg(long, value_name = "HEX")]
    asked: Option<String>,
    #[command(flatten)]
    device: DeviceArgs,
}

#[derive(clap::Args)]
pub struct DecodeArgs {
    /// A protocol's name, or a file that declares a `frame`
    protocol: String,
    /// The frame: hex in any usual spelling, a line of a log, or a text frame as text; `-` reads standard input
    #[arg(required = true, value_name = "HEX")]
    hex: Vec<String>,
    /// Print JSON, which `encode` reads
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    frame: Frame,
}

#[derive(clap::Args)]
pub struct EncodeArgs {
    /// A protocol's name, or a file that declares a `frame`
    protocol: String,
    #[command(flatten)]
    frame: Frame,
}

fn standard_input() -> Result<String, Failure> {
    let mut bytes = Vec::new();
    std::io::stdin()
        .take(LARGEST_INPUT + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| Failure::usage(Message::text(error)))?;
    if bytes.len() as u64 > LARGEST_INPUT {
        return Err(Failure::usage(message!(
            "the input is larger than the limit of {limit} MiB",
            limit = LARGEST_INPUT >> 20
        )));
    }
    decode_text(&bytes).map_err(|cause| Failure::usage(message!("the input {cause}", cause)))
}

impl Frame {
    /// The codecs, the protocol, and the sides that may have sent the frame.
    fn open(&self, protocol: &str, role: Option<&str>) -> Result<(Codecs, Dialect, Vec<Side>), FileError> {
        let device = self.device.load()?;
        let named = NamedProtocol::find(protocol, &[], &device)?;
        let keys = match &named.file {
            Some(suite) => Setup::new(suite, &device)?.device,
            None => device.keys.to_json().as_object().cloned().unwrap_or_default(),
        };
        let codecs = Codecs::declaring(keys, named.declarations);
        let role = self.from.as_deref().or(role);
        let dialect = codecs.dialect(named.protocol.name, role, Side::Client)?;
        let sides = if role.is_some() { vec![dialect.device] } else { Side::BOTH.into() };
        Ok((codecs, dialect, sides))
    }
}

fn print_fields(value: &Value, path: &str) {
    let inner =
        |name: &dyn std::fmt::Display| if path.is_empty() { name.to_string() } else { format!("{path}.{name}") };
    match value {
        Value::Object(map) => map.iter().for_each(|(name, value)| print_fields(value, &inner(name))),
        Value::Array(items) if items.iter().any(Value::is_object) => {
            items.iter().enumerate().for_each(|(index, item)| print_fields(item, &inner(&index)));
        }
        Value::Null => say(inert(&format!("  {path}: missing"))),
        _ => say(inert(&format!("  {path}: {}", spelling(value).replace('\n', "\\n")))),
    }
}

/// What was pasted, as one side's frame.
struct Read {
    pasted: Pasted,
    from: Side,
    decoded: Result<Decoded, CodecError>,
}

impl Read {
    fn is_sound(&self) -> bool {
        self.decoded.as_ref().is_ok_and(|decoded| decoded.damage().is_none())
    }

    /// What is wrong with it, the weightiest first.
    fn trouble(&self) -> (bool, bool, bool, usize) {
        let problems = self.decoded.as_ref().map_or(0, |decoded| decoded.problems.len());
        (self.decoded.is_err(), !self.is_sound(), self.pasted.lacks_end, problems)
    }
}

/// The reading of `text` as the frame of one of `sides` that has the least wrong with it.
fn read(codec: &dyn Codec, text: &str, sides: &[Side], asked: Option<&[u8]>) -> Result<Read, Failure> {
    let mut ways = Vec::new();
    // The digits of a hex dump are text too.
    let is_dump = hex::parse(text)
        .is_ok_and(|bytes| bytes.ends_with(b"\n") || bytes.ends_with(b"!") || text.trim().contains(' '));
    for pasted in pasted(text, codec.is_text() && !is_dump) {
        for &from in sides {
            let decoded = decode_with_hint(codec, &pasted.bytes, Context { from, asked });
            ways.push(Read { pasted: pasted.clone(), from, decoded });
        }
    }
    // Without a checksum, a part of what was pasted can pass for a frame.
    let is_proven = |way: &Read| {
        way.is_sound() && codec.with_bad_checksum(&way.pasted.bytes, Context { from: way.from, asked }).is_some()
    };
    let best = ways.into_iter().filter(|way| way.pasted.is_plain || is_proven(way)).min_by_key(Read::trouble);
    best.ok_or_else(|| Failure::usage(hex::parse(text).err().unwrap_or("there is no hex to read".into())))
}

pub fn decode(args: &DecodeArgs) -> Outcome {
    let (_, dialect, sides) = args.frame.open(&args.protocol, None)?;
    let codec = dialect.codec.as_ref();
    let text = if args.hex == ["-"] { standard_input()? } else { args.hex.join(" ") };
    let askers: Vec<Side> = sides.iter().map(|side| side.other()).collect();
    let asked = args.frame.asked.as_deref().map(|asked| read(codec, asked, &askers, None)).transpose()?;
    let asked = asked.map(|asked| asked.pasted.bytes);
    let way = read(codec, &text, &sides, asked.as_deref())?;
    let (bytes, from) = (&way.pasted.bytes, way.from);
    // A line that floats adds a byte as a driver switches on.
    let is_sound_after =
        |side: &Side| codec.decode_sound(&bytes[1..], Context { from: *side, asked: asked.as_deref() }).is_some();
    let hint = match bytes[0] {
        first @ (0x00 | 0xFF) if !way.is_sound() && sides.iter().any(is_sound_after) => {
            message!("the rest is a sound frame without the first byte, {first}", first = format!("{first:02X}"))
        }
        _ => Message::default(),
    };
    let (name, role) = (dialect.protocol.name, dialect.protocol.role(from));
    let translator = Translator::of_suite(language(), &[name], &Translations::default());
    let failure = |why: Message| {
        Failure::new(ExitStatus::Failed, Message::Text(translator.text(&why.followed_by("; ", hint.clone()))))
    };
    let decoded = way.decoded.map_err(|error| failure(message!("not a {name} frame: {error}", name, error)))?;
    if way.pasted.lacks_end {
        tell("note: the text has no CR LF at its end, so one was supplied");
    }
    if args.json {
        let mut report =
            json!({"protocol": name, "from": role, "fields": decoded.fields, "problems": decoded.problems});
        asked.iter().for_each(|asked| report["asked"] = hex::compact(asked).into());
        say(format!("{report:#}"));
    } else {
        say(translator.text(&message!("{name} frame from the {role}", name, role = Message::term(role.to_owned()))));
        for (name, value) in &decoded.fields {
            let checksum = checksum_as_sent(name, value, bytes).map(Value::from);
            print_fields(checksum.as_ref().unwrap_or(value), name);
        }
        for problem in &decoded.problems {
            let line = message!("problem ({code}): {what}", code = problem.code, what = problem.message);
            say(inert(&translator.text(&line)));
        }
    }
    decoded.damage().map_or(Ok(ExitStatus::Passed), |problem| Err(failure(problem.message.clone())))
}

pub fn encode(args: &EncodeArgs) -> Outcome {
    let input: Value = serde_json::from_str(&standard_input()?)
        .map_err(|error| Failure::usage(message!("the input is not JSON: {error}", error = Message::text(error))))?;
    let whole = Some(&input).filter(|input| input.get("fields").is_some_and(Value::is_object));
    let stated = |key: &str| whole.and_then(|whole| whole.get(key)?.as_str());
    let (codecs, dialect, sides) = args.frame.open(&args.protocol, stated("from"))?;
    let asked = args.frame.asked.as_deref().or(stated("asked")).map(hex::parse).transpose().map_err(Failure::usage)?;
    let fields = whole.map_or(&input, |whole| &whole["fields"]);
    let write = |from: Side| codecs.encode(&*dialect.codec, fields.clone(), Context { from, asked: asked.as_deref() });
    let written = sides.into_iter().map(write).reduce(|first, second| first.or_else(|error| second.or(Err(error))));
    written.transpose()?.iter().for_each(|bytes| say(hex::compact(bytes)));
    Ok(ExitStatus::Passed)
}
