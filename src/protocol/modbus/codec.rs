//! Whole frames to fields and back.

use std::sync::{Arc, LazyLock};

use serde_json::Value;

use super::framing::{Adu, Framing, Opened};
use super::function::{DEVICE_IDENTIFICATION, EXCEPTION_FLAG};
use super::given::Given;
use super::layout::{self, Dialect, Layout};
use super::{ascii, calculate, deviations, read, rtu, tcp, words, write};
use crate::message::{Message, message};
use crate::protocol::{
    Codec, CodecError, Context, Decoded, FieldNames, FieldSpan, Fields, Problem, Reader, Scan, Side,
};
use crate::yaml;

#[derive(Clone, Copy, Debug)]
pub struct Modbus {
    pub framing: Framing,
    pub dialect: Dialect,
}

impl Modbus {
    pub(super) fn for_device(framing: Framing, device: &Fields) -> Result<Arc<dyn Codec>, CodecError> {
        let dialect = device.get("dialect").map(yaml::from_json).transpose()?.unwrap_or_default();
        Ok(Arc::new(Self { framing, dialect }))
    }

    /// The fields that every frame of this framing has.
    fn envelope(self) -> &'static [&'static str] {
        match self.framing {
            Framing::Rtu => &["address", "function", "crc"],
            Framing::Ascii => &["address", "function", "lrc"],
            Framing::Tcp => &["transaction", "protocol", "length", "address", "function"],
        }
    }

    /// Adds the fields of the data that follow the function code, and begin at the offset `base`.
    fn read_data(self, layout: Layout, data: &[u8], base: usize, decoded: &mut Decoded) -> Result<(), CodecError> {
        let mut reader = Reader::at(data, base);
        read::filling(layout, &mut reader, base + data.len(), self.dialect, &mut decoded.fields)?;
        decoded.spans.append(&mut reader.spans);
        Ok(())
    }
}

impl Codec for Modbus {
    fn scan(&self, bytes: &[u8], context: Context<'_>) -> Scan {
        match self.framing {
            Framing::Rtu => rtu::scan(bytes, context.from, self.dialect),
            Framing::Ascii => ascii::scan(bytes),
            Framing::Tcp => tcp::scan(bytes),
        }
    }

    fn decode(&self, bytes: &[u8], Context { from, .. }: Context<'_>) -> Result<Decoded, CodecError> {
        let Opened { adu, check, problems } = self.framing.open(bytes)?;
        let (&code, data) = adu.pdu.split_first().ok_or_else(|| CodecError::new("the frame has no function code"))?;
        let function = if from == Side::Server { code & !EXCEPTION_FLAG } else { code };
        let mut decoded = Decoded { fields: Fields::with_capacity(8), spans: Vec::with_capacity(8), problems };
        let mut offset = 0;
        let mut put = |decoded: &mut Decoded, name: &'static str, value: u16, size: usize| {
            decoded.fields.insert(name.into(), value.into());
            decoded.spans.push(FieldSpan { name, bytes: offset..offset + size });
            offset += size;
            offset
        };
        if self.framing == Framing::Tcp {
            for (name, value) in [("transaction", adu.transaction), ("protocol", adu.protocol), ("length", check)] {
                put(&mut decoded, name, value, 2);
            }
        }
        put(&mut decoded, "address", adu.address.into(), 1);
        let base = put(&mut decoded, "function", function.into(), 1);

        let layout = layout::of_pdu(&adu.pdu, from, self.dialect).unwrap_or(layout::OPAQUE);
        if let Err(misfit) = self.read_data(layout, data, base, &mut decoded) {
            decoded.fields.retain(|name, _| self.envelope().contains(&name.as_str()));
            decoded.fields.insert("function".into(), code.into());
            decoded.problems.push(Problem::damage(
                "length",
                message!("function {code}H: {misfit}", code = format!("{code:02X}"), misfit),
            ));
            self.read_data(layout::OPAQUE, data, base, &mut decoded)?;
        }
        deviations::find(*self, from, &decoded.fields, &mut decoded.problems);

        if self.framing.is_serial() {
            let (name, end) = (self.framing.check_name(), base + data.len());
            decoded.fields.insert(name.into(), check.into());
            decoded.spans.push(FieldSpan { name, bytes: end..end + if self.is_text() { 1 } else { 2 } });
        }
        if self.is_text() {
            // Each byte is two digits, after the colon.
            decoded.spans.iter_mut().for_each(|span| span.bytes = 1 + 2 * span.bytes.start..1 + 2 * span.bytes.end);
        }
        Ok(decoded)
    }

    fn encode(&self, fields: &Fields, context: Context<'_>) -> Result<Vec<u8>, CodecError> {
        let given = Given(fields);
        let function: u8 = given.number("function")?;
        let mut pdu = Vec::with_capacity(16);
        pdu.push(function);
        let layout = if given.get("exception").is_some() {
            pdu[0] |= EXCEPTION_FLAG;
            layout::EXCEPTION
        } else if given.get("body").is_some() {
            layout::OPAQUE
        } else {
            let head = [function, given.optional("mei_type")?.unwrap_or(DEVICE_IDENTIFICATION)];
            layout::of_pdu(&head, context.from, self.dialect).unwrap_or(layout::OPAQUE)
        };
        given.refuse_unknown(layout, self.envelope())?;
        write::items(layout, given, &mut pdu)?;
        let adu = Adu {
            transaction: given.optional("transaction")?.unwrap_or(0),
            protocol: given.optional("protocol")?.unwrap_or(0),
            address: given.number("address")?,
            pdu,
        };
        let check = match self.framing {
            Framing::Ascii => given.forced::<u8>("lrc")?.map(u16::from),
            framing => given.forced(framing.check_name())?,
        };
        Ok(self.framing.wrap_with(&adu, check))
    }

    fn with_bad_checksum(&self, frame: &[u8], _: Context<'_>) -> Option<Vec<u8>> {
        let opened = self.framing.open(frame).ok().filter(|_| self.framing.is_serial())?;
        Some(self.framing.wrap_with(&opened.adu, Some(opened.check ^ 1)))
    }

    fn problem_codes(&self) -> &[&str] {
        &[
            "checksum",
            "length",
            "end",
            "lower_case",
            "protocol",
            "address",
            "function",
            "exception",
            "start",
            "quantity",
            "write_start",
            "write_quantity",
            "byte_count",
            "value",
        ]
    }

    fn field_names(&self) -> &FieldNames {
        // Those of all three framings, since one script may serve them all.
        static NAMES: LazyLock<FieldNames> = LazyLock::new(|| {
            layout::field_names(FieldNames::of([
                "transaction",
                "protocol",
                "length",
                "address",
                "function",
                "crc",
                "lrc",
            ]))
        });
        &NAMES
    }

    fn byte_fields(&self) -> &[&str] {
        &["body", "data", "events"]
    }

    fn term(&self, field: &str, value: &Value) -> Option<Message> {
        words::term(field, value, self.dialect)
    }

    fn summary(&self, fields: &Fields, from: Side) -> Option<Message> {
        words::summary(fields, from, self.dialect)
    }

    fn is_text(&self) -> bool {
        self.framing == Framing::Ascii
    }

    fn calculate(&self, name: &str, arguments: &[Value]) -> Option<Result<Value, CodecError>> {
        calculate::by_name(*self, name, arguments)
    }
}
