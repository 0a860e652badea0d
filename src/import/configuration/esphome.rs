//! The entities of ESPHome's `modbus_controller` platform.

use indexmap::IndexMap;

use super::keys::{Document, Keys, items, walk};
use super::{Entity, place};
use crate::import::kind::Kind;
use crate::import::remarks::Remarks;

/// The filters that leave a value in its unit.
const STEADYING: [&str; 16] = [
    "clamp",
    "debounce",
    "delta",
    "exponential_moving_average",
    "filter_out",
    "heartbeat",
    "max",
    "median",
    "min",
    "or",
    "quantile",
    "round",
    "sliding_window_moving_average",
    "throttle",
    "throttle_average",
    "timeout",
];

/// A slave that is polled.
struct Controller {
    bus: String,
    address: String,
}

pub fn entities<'a>(document: &'a Document<'a>, remarks: &mut Remarks) -> Vec<Entity> {
    let mut controllers = IndexMap::new();
    let mut nodes = Vec::new();
    walk("", document.root, &mut |key, node| {
        if key == "modbus_controller" {
            let keys = document.keys(node);
            let bus = keys.text_or("modbus_id", "");
            controllers.insert(keys.text("id"), Controller { bus, address: keys.text_or("address", "1") });
        } else if !key.starts_with('.') && key != "<<" && !node.entries().is_empty() {
            let keys = document.keys(node);
            if keys.text("platform").as_deref() == Some("modbus_controller") {
                nodes.push((key, node));
            }
            keys.dismiss();
        }
    });
    let mut all = Vec::new();
    for (domain, node) in nodes {
        let keys = document.keys(node);
        keys.node("platform");
        let why = if domain == "output" {
            "it can only be written, and cases read"
        } else if keys.has("custom_command") {
            "it is read by a command of its own"
        } else {
            all.push(entity(document, domain, &keys, &controllers, remarks));
            continue;
        };
        keys.dismiss();
        remarks.leave_out(&place(keys.line()), why);
    }
    all
}

fn entity<'a>(
    document: &'a Document<'a>,
    domain: &str,
    keys: &Keys<'a>,
    controllers: &IndexMap<Option<String>, Controller>,
    remarks: &mut Remarks,
) -> Entity {
    let mut entity = Entity::new(keys);
    let id = keys.text("modbus_controller_id");
    let controller = if id.is_none() { controllers.values().next() } else { controllers.get(&id) };
    match controller {
        Some(controller) => (entity.connection, entity.slave) = (controller.bus.clone(), controller.address.clone()),
        None => entity.slave = id.unwrap_or_default(),
    }
    entity.table = keys.text_or("register_type", "holding").replace("read", "input");
    entity.address = keys.text_or("address", "");
    entity.is_setting = ["number", "select", "switch"].contains(&domain);
    // An offset counts bytes of the answer, or its bits.
    let offset = keys.number("offset").or_else(|| keys.number("byte_offset")).unwrap_or(0);
    let holds_bits = ["coil", "discrete_input"].contains(&entity.table.as_str());
    entity.skipped = if holds_bits { offset } else { offset / 2 };
    let is_masked = keys.node("bitmask").is_some() && keys.number("bitmask") != Some(u32::MAX);
    entity.kind = match domain {
        "text_sensor" => {
            let by_size = keys.number("response_size").map(|bytes| bytes.div_ceil(2));
            entity.count = keys.number("register_count").filter(|count| *count > 0).or(by_size);
            entity.skipped = 0;
            "text".into()
        }
        "binary_sensor" | "switch" => "bits".into(),
        _ if is_masked || !offset.is_multiple_of(2) => {
            entity.count = Kind::read(&keys.text_or("value_type", "U_WORD")).width();
            "bits".into()
        }
        _ => keys.text_or("value_type", "U_WORD"),
    };
    let unit = keys.text_or("unit_of_measurement", "");
    match scale(document, keys) {
        Some(scale) => (entity.scale, entity.unit) = (scale.to_string(), unit),
        None if entity.kind == "bits" || entity.kind == "text" => {}
        None => remarks.about(&place(entity.line), "worked out by a lambda or a filter, so without a scale and a unit"),
    }
    entity
}

/// `None` if the value is more than a multiple of what is read.
fn scale<'a>(document: &'a Document<'a>, keys: &Keys<'a>) -> Option<f64> {
    if keys.has("lambda") {
        return None;
    }
    // A number's `multiply` is for writing.
    let mut scale = keys.text_or("multiply", "1").parse::<f64>().ok()?.recip();
    for filter in keys.node("filters").map_or(&[][..], items) {
        let filter = document.keys(filter);
        if !STEADYING.iter().any(|name| filter.has(name)) {
            scale *= filter.text("multiply")?.parse::<f64>().ok()?;
        }
    }
    Some(scale)
}
