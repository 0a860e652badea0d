//! One parameter (参量) of a data or alarm packet: table 5-7.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::table::{FIRST_VENDOR_CODE, Format, definition};
use crate::hex::Hex;
use crate::message::{Message, message};
use crate::protocol::scalars::low_first;
use crate::protocol::{CodecError, Problem, Reader};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Parameter {
    pub code: u16,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name_zh: Option<String>,
    /// How many bytes give the length; 0 means none, and four bytes of data. By default the fewest.
    pub length_flag: Option<u8>,
    pub data: Option<Hex>,
    /// What `data` means. If the two differ, this is what is sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
}

/// The worked example reads a vendor's four bytes as an unsigned number.
fn format_of(code: u16) -> Format {
    definition(code).map_or(Format::U32, |definition| definition.format)
}

/// Reads a parameter's code, its length flag and the length of its data.
pub(super) fn read_head(reader: &mut Reader<'_>) -> Result<(u16, u8, usize), CodecError> {
    let word = u16::from_le_bytes(reader.array("parameter_type")?);
    let flag = (word & 3) as u8;
    let length = low_first(reader.take("parameter_length", flag.into())?) as usize;
    Ok((word >> 2, flag, if flag == 0 { 4 } else { length }))
}

impl Parameter {
    pub fn new(code: u16, value: impl Into<Value>) -> Self {
        Self { code, value: Some(value.into()), ..Self::default() }
    }

    /// A parameter of this type with one sample that the table allows. Unless it is a state, `tick` varies it.
    pub fn sample(code: u16, tick: u8) -> Self {
        let mut data = vec![0; format_of(code).size().0];
        data[0] = definition(code).and_then(|definition| definition.most).map_or(tick, |most| most as u8);
        Self { code, data: Some(Hex(data)), ..Self::default() }
    }

    pub(super) fn read(reader: &mut Reader<'_>, problems: &mut Vec<Problem>) -> Result<Self, CodecError> {
        let (code, flag, length) = read_head(reader)?;
        let data = reader.take("parameters", length)?;
        let value = format_of(code).read(data);
        let mut parameter = Self { code, length_flag: Some(flag), data: Some(data.into()), value, ..Self::default() };
        let mut note = |problem, message: Message| problems.push(Problem::deviation(problem, message));
        let Some(definition) = definition(code) else {
            if code < FIRST_VENDOR_CODE {
                note(
                    "parameter_type",
                    message!("parameter {code} is reserved: a vendor's own types begin at 15000", code),
                );
            }
            return Ok(parameter);
        };
        let name = Message::term(definition.name.as_str());
        if let Some(wanted) = definition.format.refuses(length) {
            note(
                "parameter_length",
                message!("parameter {code} ({name}) has {length} byte(s), not {wanted}", code, name, length, wanted),
            );
        }
        let state = parameter.value.as_ref().and_then(Value::as_u64);
        if let (Some(state), Some(least), Some(most)) = (state, definition.least, definition.most)
            && !(least..=most).contains(&state)
        {
            note(
                "parameter_value",
                message!("parameter {code} ({name}) is {state}, not {least} to {most}", code, name, state, least, most),
            );
        }
        parameter.name = Some(definition.name.clone());
        parameter.name_zh = Some(definition.name_zh.clone());
        parameter.unit.clone_from(&definition.unit);
        Ok(parameter)
    }

    pub(super) fn to_bytes(&self) -> Result<Vec<u8>, CodecError> {
        let wrong = |why: &'static str| {
            CodecError(message!("parameter {code}: {why}", code = self.code, why = Message::phrase(why)))
        };
        let format = format_of(self.code);
        let data = match (&self.data, &self.value) {
            (Some(data), value) if value.is_none() || *value == format.read(&data.0) => data.0.clone(),
            (_, Some(value)) => {
                format.write(value).ok_or_else(|| wrong("`value` does not fit its type; give `data`"))?
            }
            _ => return Err(wrong("give `value` or `data`")),
        };
        let fits = |flag: &u8| if *flag == 0 { data.len() == 4 } else { *flag < 4 && data.len() >> (8 * flag) == 0 };
        let flag = self.length_flag.map_or_else(|| (0..4).find(fits), |flag| Some(flag).filter(fits));
        let flag = flag.ok_or_else(|| wrong("`length_flag` cannot give the length of its data"))?;
        let word = self.code.checked_mul(4).ok_or_else(|| wrong("a code is at most 16383"))? | u16::from(flag);
        Ok([&word.to_le_bytes(), &data.len().to_le_bytes()[..flag.into()], &data].concat())
    }
}
