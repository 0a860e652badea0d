//! The body of a control command and of its answers (7.5.3).

use serde::{Deserialize, Serialize};

use super::dialect::Dialect;
use super::stamp::Stamp;
use super::tables::Layout;
use crate::hex::from_digits;
use crate::hex::{self, Hex};
use crate::message::{Message, message};
use crate::protocol::scalars::{high_first, widened};
use crate::protocol::{CodecError, Problem};

const SELECT: u8 = 0x80;
const TIME_TAG: usize = 6;

/// A cause of transmission (传送原因), 7.5.3.2.2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Cause(pub u8);

impl Cause {
    pub const CONTROL: Self = Self(6);
    pub const CONFIRMED: Self = Self(7);
    pub const CANCEL: Self = Self(8);
    pub const CANCELLED: Self = Self(9);
    pub const FINISHED: Self = Self(10);
    pub const UNKNOWN_FUNCTION: Self = Self(44);
    pub const UNKNOWN_CAUSE: Self = Self(45);
    pub const UNKNOWN_STATION: Self = Self(46);
    pub const UNKNOWN_POINT: Self = Self(47);
}

/// Table 25.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Command {
    /// SQ: only the first object carries its address.
    pub sequence: bool,
    pub test: bool,
    pub negative: bool,
    pub cause: Cause,
    /// The second byte of the cause.
    pub extension: u8,
    pub common_address: Hex,
    pub objects: Vec<Object>,
}

/// An information object (信息体): a point, and a state or a setpoint for it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Object {
    pub address: u32,
    /// S/E. A setpoint has it only where a qualifier byte follows the value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub select: Option<bool>,
    /// SCS or DCS, or the setpoint.
    pub value: f64,
    /// The setpoint is an I16 and not a short float.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub integer: bool,
    /// The spare bits of the byte that holds S/E, in place.
    pub spare: u8,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<Stamp>,
}

fn state_mask(layout: Layout) -> u8 {
    match layout {
        Layout::Single => 1,
        Layout::Double => 3,
        _ => 0,
    }
}

impl Object {
    /// Reads what follows the address. Its length tells which of the optional parts are there.
    fn read(address: u32, bytes: &[u8], layout: Layout, dialect: Dialect) -> Option<Self> {
        let (element, time) = bytes.split_at(if bytes.len() > TIME_TAG { bytes.len() - TIME_TAG } else { bytes.len() });
        let (value, flags) = element.split_at(element.len() & !1);
        let (flags, mask) = (flags.first(), state_mask(layout));
        let value = match (layout, dialect.ordered(value).as_slice()) {
            (Layout::Single | Layout::Double, []) => f64::from(flags? & mask),
            (Layout::Setpoint, &[high, low]) => f64::from(i16::from_be_bytes([high, low])),
            (Layout::Setpoint, &[a, b, c, d]) => widened(f32::from_be_bytes([a, b, c, d])),
            _ => return None,
        };
        f64::is_finite(value).then(|| Self {
            address,
            select: flags.map(|flags| flags & SELECT != 0),
            value,
            integer: element.len() / 2 == 1,
            spare: flags.map_or(0, |flags| flags & !SELECT & !mask),
            time: (!time.is_empty()).then(|| Stamp(Hex(dialect.ordered(time)))),
        })
    }

    fn write(&self, layout: Layout, dialect: Dialect) -> Result<Vec<u8>, CodecError> {
        let flags = (if self.select == Some(true) { SELECT } else { 0 }) | self.spare;
        let within = |least: i16, most: i16| {
            let fits = self.value.fract() == 0.0 && (f64::from(least)..=f64::from(most)).contains(&self.value);
            let reason = || {
                CodecError(message!(
                    "point {address}: `value` is a whole number from {least} to {most}",
                    address = self.address,
                    least,
                    most
                ))
            };
            fits.then_some(self.value as i16).ok_or_else(reason)
        };
        let mut bytes = match layout {
            Layout::Setpoint if self.integer => dialect.ordered(&within(i16::MIN, i16::MAX)?.to_be_bytes()),
            Layout::Setpoint => dialect.ordered(&(self.value as f32).to_be_bytes()),
            // A command without S/E would be an execute, which nobody should send by leaving a key out.
            _ if self.select.is_none() => {
                return Err(CodecError(message!("point {address}: say `select`", address = self.address)));
            }
            _ => vec![flags | within(0, state_mask(layout).into())? as u8],
        };
        bytes.extend(self.select.filter(|_| layout == Layout::Setpoint).map(|_| flags));
        bytes.extend(self.time.iter().flat_map(|time| dialect.ordered(time.bytes())));
        Ok(bytes)
    }

    fn problem(&self, layout: Layout) -> Option<Problem> {
        let reason = match self.value as u8 {
            _ if self.spare != 0 => "its spare bits are not 0",
            0 | 3 if layout == Layout::Double => "a double command is 1 or 2",
            _ => return self.time.as_ref()?.problem("the time tag"),
        };
        Some(Problem::deviation(
            "control",
            message!("point {address}: {reason}", address = self.address, reason = Message::phrase(reason)),
        ))
    }
}

impl Command {
    pub(super) fn read(wire: &[u8], layout: Layout, dialect: Dialect) -> Option<Self> {
        let bytes = if dialect.is_ascii() { from_digits(wire)? } else { wire.to_vec() };
        let (&[count, cause, extension], rest) = bytes.split_first_chunk()?;
        let (common_address, mut rest) = rest.split_at_checked(5)?;
        let (sequence, count) = (count > 0x7F, usize::from(count & 0x7F));
        let addresses = if sequence { count.min(1) } else { count };
        let size = rest.len().checked_sub(3 * addresses)?.checked_div(count).unwrap_or(0);
        let (mut objects, mut address) = (Vec::new(), 0);
        for index in 0..count {
            address =
                if index < addresses { high_first(&dialect.ordered(rest.split_off(..3)?)) as u32 } else { address + 1 };
            objects.push(Object::read(address, rest.split_off(..size)?, layout, dialect)?);
        }
        let (test, negative, cause) = (cause & 0x80 != 0, cause & 0x40 != 0, Cause(cause & 0x3F));
        let common_address = Hex(dialect.ordered(common_address));
        rest.is_empty().then_some(Self { sequence, test, negative, cause, extension, common_address, objects })
    }

    pub(super) fn write(&self, layout: Layout, dialect: Dialect) -> Result<Vec<u8>, CodecError> {
        let (count @ ..128, ..64, 5) = (self.objects.len(), self.cause.0, self.common_address.0.len()) else {
            return Err(CodecError::new("a command has up to 127 objects, a cause below 64 and a 5-byte address"));
        };
        let cause = u8::from(self.test) << 7 | u8::from(self.negative) << 6 | self.cause.0;
        let mut bytes = vec![u8::from(self.sequence) << 7 | count as u8, cause, self.extension];
        bytes.extend(dialect.ordered(&self.common_address.0));
        for (index, object) in self.objects.iter().enumerate() {
            match object.address.to_be_bytes() {
                _ if self.sequence && index > 0 => {}
                [0, address @ ..] => bytes.extend(dialect.ordered(&address)),
                _ => {
                    return Err(CodecError(message!(
                        "point {address} does not fit in three bytes",
                        address = object.address
                    )));
                }
            }
            bytes.extend(object.write(layout, dialect)?);
        }
        Ok(if dialect.is_ascii() { hex::compact(&bytes).into_bytes() } else { bytes })
    }

    pub(super) fn problems(&self, layout: Layout) -> impl Iterator<Item = Problem> {
        self.objects.iter().filter_map(move |object| object.problem(layout))
    }
}
