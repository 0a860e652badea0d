//! Reading and writing a data field by its layout.

use encoding_rs::GBK;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::Identifier;
use super::layout::{self, JOBS, Layout, Type};
use crate::hex::{self, Hex};
use crate::message::{Message, message};
use crate::protocol::scalars::{from_latin1, high_first};
use crate::protocol::{CodecError, Fields, Problem, Reader};
use crate::yaml::{self, FileError};

/// Reads all that is left. A value that its table does not allow is added to `problems`.
pub fn read(layout: Layout, reader: &mut Reader<'_>, problems: &mut Vec<Problem>) -> Result<Fields, CodecError> {
    let mut body = Fields::new();
    for &(name, of) in layout {
        let (value, allowed) = match of {
            Type::Job if reader.remaining().is_empty() => continue,
            Type::Job => (read_job(reader, problems)?.into(), true),
            _ => read_value(name, of, reader)?,
        };
        if !allowed {
            let found = match &value {
                Value::Number(number) => Message::Number(number.clone()),
                other => Message::text(other),
            };
            let message = message!("`{name}` is {found}, which its table does not allow", name, found);
            problems.push(Problem::deviation("range", message));
        }
        body.insert(name.to_owned(), value);
    }
    reader.finish().map(|()| body)
}

fn read_value(name: &'static str, of: Type, reader: &mut Reader<'_>) -> Result<(Value, bool), CodecError> {
    Ok(match of {
        Type::Number(width, least, most) | Type::Measured(width, least, most) => {
            let raw = high_first(reader.take(name, width)?) as i64;
            let sign = 1 << (8 * width - 1);
            if matches!(of, Type::Measured(..)) && raw == 2 * sign - 1 {
                return Ok((Value::Null, true));
            }
            let negative = least < 0 && raw >= sign;
            let number = if negative { raw - 2 * sign } else { raw };
            // The standard does not say how a negative number is written, so sign and magnitude is allowed too.
            (number.into(), (least..=most).contains(&number) || (negative && sign - raw >= least))
        }
        Type::Code(codes) => reader.u8(name).map(|code| (code.into(), codes.contains(&code)))?,
        Type::Time => {
            let [year, month, day, hour, minute, second] = reader.array(name)?.map(u16::from);
            let text = format!("{}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}", 2000 + year);
            let real = text.parse::<jiff::civil::DateTime>().is_ok();
            (text.into(), real)
        }
        Type::Identifier => reader.array(name).map(Identifier).map(|id| (String::from(id).into(), id.is_decimal()))?,
        Type::Text(width) => {
            let text = GBK.decode_without_bom_handling_and_without_replacement(reader.take(name, width)?);
            (
                text.ok_or_else(|| CodecError(message!("`{name}` is not GBK text", name)))?
                    .trim_end_matches('\0')
                    .into(),
                true,
            )
        }
        Type::Rest | Type::Job => (hex::latin1(reader.rest(name)).into(), true),
        Type::CountedBytes => {
            let count = reader.u16(name)?;
            (hex::compact(reader.take(name, count.into())?).into(), true)
        }
        Type::CountedWords => {
            let words = (0..reader.u16(name)?).map(|_| reader.u16(name)).collect::<Result<Vec<_>, _>>()?;
            (words.clone().into(), !words.contains(&0))
        }
    })
}

fn read_job(reader: &mut Reader<'_>, problems: &mut Vec<Problem>) -> Result<Fields, CodecError> {
    let code = reader.u8("job")?;
    let mut job = Fields::from_iter([("type".to_owned(), code.into())]);
    match JOBS.iter().find(|(listed, ..)| *listed == code) {
        Some((_, name, _)) => drop(job.insert("name".to_owned(), (*name).into())),
        None => problems.push(Problem::deviation(
            "job",
            message!("table 13 has no job type {code}H", code = format!("{code:02X}")),
        )),
    }
    match layout::of_job(code) {
        Some(layout) => job.extend(read(layout, reader, problems)?),
        None => drop(job.insert("data".to_owned(), hex::compact(reader.rest("job")).into())),
    }
    Ok(job)
}

pub fn write(layout: Layout, body: &Fields) -> Result<Vec<u8>, CodecError> {
    let names = || layout.iter().map(|(name, _)| *name);
    if let Some(unknown) = body.keys().find(|key| !names().any(|name| name == *key)) {
        return Err(FileError::unknown("field", unknown, names()).into());
    }
    let mut data = Vec::new();
    for (name, of) in layout {
        let written = match (body.get(*name).unwrap_or(&Value::Null), of) {
            (Value::Null, Type::Measured(width, ..)) => Ok(vec![0xFF; *width]),
            (Value::Null, Type::Job | Type::Rest) => Ok(Vec::new()),
            (Value::Null, _) => Err(CodecError::new("it is missing")),
            (value, _) => write_value(*of, value),
        };
        data.extend(written.map_err(|why| CodecError::of_field(name, why))?);
    }
    Ok(data)
}

fn typed<T: DeserializeOwned>(value: &Value) -> Result<T, CodecError> {
    Ok(yaml::from_json(value)?)
}

fn counted(count: usize, bytes: &[u8]) -> Result<Vec<u8>, CodecError> {
    let count = u16::try_from(count).map_err(|_| CodecError::new("there are more than 65535"))?;
    Ok([&count.to_be_bytes(), bytes].concat())
}

fn write_value(of: Type, value: &Value) -> Result<Vec<u8>, CodecError> {
    match of {
        Type::Number(width, least, _) | Type::Measured(width, least, _) => {
            let (number, span) = (typed::<i64>(value)?, 1 << (8 * width));
            let fits = if least < 0 { -span / 2..span / 2 } else { 0..span }.contains(&number);
            fits.then(|| number.to_be_bytes()[8 - width..].to_vec())
                .ok_or_else(|| CodecError(message!("{number} does not fit {width} byte(s)", number, width)))
        }
        Type::Code(_) => Ok(vec![typed(value)?]),
        Type::Time => {
            let text: String = typed(value)?;
            let parts = text.split(['-', ' ', 'T', ':']).enumerate().map(|(at, part)| {
                u8::try_from(part.parse::<u16>().ok()?.checked_sub(if at == 0 { 2000 } else { 0 })?).ok()
            });
            parts
                .collect::<Option<Vec<u8>>>()
                .filter(|parts| parts.len() == 6)
                .ok_or(CodecError::new("write it like 2025-01-07 08:30:00"))
        }
        Type::Identifier => Ok(typed::<Identifier>(value)?.0.to_vec()),
        Type::Text(width) => match GBK.encode(&typed::<String>(value)?) {
            (bytes, _, false) if bytes.len() <= width => Ok([&bytes[..], &vec![0; width - bytes.len()]].concat()),
            _ => Err(CodecError(message!("it is not GBK text of at most {width} bytes", width))),
        },
        Type::Rest => from_latin1(&typed::<String>(value)?),
        Type::CountedBytes => typed::<Hex>(value).and_then(|Hex(bytes)| counted(bytes.len(), &bytes)),
        Type::CountedWords => {
            let words: Vec<u16> = typed(value)?;
            counted(words.len(), &words.iter().flat_map(|word| word.to_be_bytes()).collect::<Vec<_>>())
        }
        Type::Job => {
            let mut job = value.as_object().cloned().unwrap_or_default();
            let code: u8 = typed(&job.shift_remove("type").ok_or(CodecError::new("it is a map with `type`"))?)?;
            job.shift_remove("name");
            let layout = layout::of_job(code);
            let body = match job.get("data") {
                Some(data) => typed::<Hex>(data)?.0,
                None => write(layout.unwrap_or_default(), &job)?,
            };
            Ok([vec![code], body].concat())
        }
    }
}
