//! What can be wrong with a frame that arrived whole.

use serde_json::Value;

use super::function::*;
use super::{BROADCAST, Dialect, LAST_ADDRESS, Modbus, TABLE_END};
use crate::protocol::{Fields, Problem, Side};

pub fn find(codec: Modbus, from: Side, fields: &Fields, problems: &mut Vec<Problem>) {
    let number = |name: &str| fields.get(name).and_then(Value::as_u64);
    let byte = |name: &str| number(name).and_then(|value| u8::try_from(value).ok());
    let mut report = |code, message: String| problems.push(Problem::deviation(code, message));
    let function = codec.dialect.meaning(byte("function").unwrap_or(0));

    match byte("address").filter(|_| codec.framing.is_serial()) {
        Some(BROADCAST) if from == Side::Server => report("address", "no slave has the broadcast address 0".into()),
        Some(BROADCAST) if only_reads(function) => report("address", "a broadcast must be a write".into()),
        Some(address) if address > LAST_ADDRESS && codec.dialect == Dialect::Standard => {
            report("address", format!("the address {address} is reserved: slaves have 1 to {LAST_ADDRESS}"));
        }
        _ => {}
    }
    if from == Side::Server {
        if let Some(code) = byte("exception").filter(|code| !is_exception_code(*code)) {
            report("exception", format!("the exception code {code:02X}H is not defined"));
        }
        return;
    }

    if !(1..EXCEPTION_FLAG).contains(&function) {
        report("function", format!("{function:02X}H is not the function code of a request"));
    }
    let spans =
        [("start", "quantity", most(function)), ("write_start", "write_quantity", Some(MOST_WRITTEN_WITH_READ))];
    for (start_name, name, most) in spans {
        let (Some(start), Some(quantity), Some(most)) = (number(start_name), number(name), most) else { continue };
        if !(1..=most.into()).contains(&quantity) {
            report(name, format!("the quantity is {quantity}, outside 1 to {most}"));
        } else if start + quantity > TABLE_END.into() {
            report(start_name, format!("{quantity} items from {start} reach past address 65535"));
        }
    }
    if let (Some(count), Some(quantity)) = (number("byte_count"), number("write_quantity").or(number("quantity"))) {
        let size = if fields.contains_key("byte") { 1 } else { 2 };
        let right = if function == WRITE_COILS { quantity.div_ceil(8) } else { quantity * size };
        if count != right {
            report("byte_count", format!("the byte count is {count}, and a quantity of {quantity} takes {right}"));
        }
    }
    if let Some(value) = number("value").filter(|_| function == WRITE_COIL)
        && ![COIL_OFF, COIL_ON].map(u64::from).contains(&value)
    {
        report("value", format!("a coil is written with 0000H or FF00H, not {value:04X}H"));
    }
}
