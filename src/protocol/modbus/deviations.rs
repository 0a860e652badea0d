//! What can be wrong with a frame that arrived whole.

use serde_json::Value;

use super::function::*;
use super::{BROADCAST, Dialect, LAST_ADDRESS, Modbus, TABLE_END};
use crate::message::{Message, message};
use crate::protocol::{Fields, Problem, Side, field};

pub fn find(codec: Modbus, from: Side, fields: &Fields, problems: &mut Vec<Problem>) {
    let number = |name: &str| field(fields, name).and_then(Value::as_u64);
    let byte = |name: &str| number(name).and_then(|value| u8::try_from(value).ok());
    let mut report = |code, message: Message| problems.push(Problem::deviation(code, message));
    let function = codec.dialect.meaning(byte("function").unwrap_or(0));

    match byte("address").filter(|_| codec.framing.is_serial()) {
        Some(BROADCAST) if from == Side::Server => report("address", "no slave has the broadcast address 0".into()),
        Some(BROADCAST) if only_reads(function) => report("address", "a broadcast must be a write".into()),
        Some(address) if address > LAST_ADDRESS && codec.dialect == Dialect::Standard => {
            report(
                "address",
                message!("the address {address} is reserved: slaves have 1 to {last}", address, last = LAST_ADDRESS),
            );
        }
        _ => {}
    }
    if from == Side::Server {
        if let Some(code) = byte("exception").filter(|code| !is_exception_code(*code)) {
            report("exception", message!("the exception code {code}H is not defined", code = format!("{code:02X}")));
        }
        return;
    }

    if !(1..EXCEPTION_FLAG).contains(&function) {
        report(
            "function",
            message!("{function}H is not the function code of a request", function = format!("{function:02X}")),
        );
    }
    let spans =
        [("start", "quantity", most(function)), ("write_start", "write_quantity", Some(MOST_WRITTEN_WITH_READ))];
    for (start_name, name, most) in spans {
        let (Some(start), Some(quantity), Some(most)) = (number(start_name), number(name), most) else { continue };
        if !(1..=most.into()).contains(&quantity) {
            report(name, message!("the quantity is {quantity}, outside 1 to {most}", quantity, most));
        } else if start + quantity > TABLE_END.into() {
            report(start_name, message!("{quantity} items from {start} reach past address 65535", quantity, start));
        }
    }
    if let (Some(count), Some(quantity)) = (number("byte_count"), number("write_quantity").or(number("quantity"))) {
        let size = if fields.contains_key("byte") { 1 } else { 2 };
        let right = if function == WRITE_COILS { quantity.div_ceil(8) } else { quantity * size };
        if count != right {
            report(
                "byte_count",
                message!(
                    "the byte count is {count}, and a quantity of {quantity} takes {right}",
                    count,
                    quantity,
                    right
                ),
            );
        }
    }
    if let Some(value) = number("value").filter(|_| function == WRITE_COIL)
        && ![COIL_OFF, COIL_ON].map(u64::from).contains(&value)
    {
        report(
            "value",
            message!("a coil is written with 0000H or FF00H, not {value}H", value = format!("{value:04X}")),
        );
    }
}
