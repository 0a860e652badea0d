//! The entities of Home Assistant's `modbus` integration.

use super::keys::{Document, Keys, items, walk};
use super::{Entity, place};
use crate::import::kind::Kind;
use crate::import::remarks::Remarks;
use crate::import::sheet::MOST_ROWS;
use crate::yaml::Node;

const PLATFORMS: [&str; 7] = ["sensors", "binary_sensors", "switches", "lights", "fans", "covers", "climates"];
/// The further holding registers that a climate or a light polls.
const SETTINGS: [&str; 7] = [
    "hvac_mode_register",
    "hvac_onoff_register",
    "fan_mode_register",
    "swing_mode_register",
    "hvac_action_register",
    "brightness_address",
    "color_temp_address",
];
/// One request reads all of a sensor's `virtual_count`.
const MOST_REGISTERS: u32 = 125;

pub fn entities<'a>(document: &'a Document<'a>, remarks: &mut Remarks) -> Vec<Entity> {
    let mut hubs = Vec::new();
    walk("", document.root, &mut |_, node| {
        let is_polled = |entity: &Node| entity.get("address").or(entity.get("<<")).is_some();
        if PLATFORMS.iter().filter_map(|platform| node.get(platform)).flat_map(items).any(is_polled) {
            hubs.push(node);
        }
    });
    let mut reader = Reader { document, remarks, connection: String::new(), all: Vec::new() };
    for hub in &hubs {
        let hub = document.keys(hub);
        reader.connection = hub.text_or("name", "modbus_hub");
        for platform in PLATFORMS {
            for entity in hub.node(platform).map_or(&[][..], items) {
                reader.read(Some(platform), entity);
            }
        }
    }
    // A file that a hub includes is a bare list of entities.
    if hubs.is_empty() {
        for entity in items(document.root).iter().filter(|entity| entity.get("name").is_some()) {
            reader.read(None, entity);
        }
    }
    reader.all
}

struct Reader<'a, 'r> {
    document: &'a Document<'a>,
    remarks: &'r mut Remarks,
    connection: String,
    all: Vec<Entity>,
}

/// `coils` and `holdings` are the same tables, written with functions 15 and 16.
fn table(keys: &Keys<'_>, key: &str, default: &str) -> String {
    keys.text_or(key, default).trim_end_matches('s').to_owned()
}

/// Of an entity in a file of its own.
fn platform_of(keys: &Keys<'_>) -> &'static str {
    let has = |names: &[&str]| names.iter().any(|name| keys.has(name));
    if has(&["target_temp_register"]) {
        "climates"
    } else if has(&["write_type", "verify", "command_on"]) {
        "switches"
    } else if has(&["state_open", "status_register"]) {
        "covers"
    } else if has(&["data_type", "scale", "precision", "unit_of_measurement", "count"]) {
        "sensors"
    } else {
        ""
    }
}

impl<'a> Reader<'a, '_> {
    fn read(&mut self, platform: Option<&str>, node: &'a Node) {
        let keys = self.document.keys(node);
        if self.all.len() > MOST_ROWS || (!keys.has("address") && keys.text("name").is_none()) {
            return;
        }
        let entity = Entity {
            connection: self.connection.clone(),
            slave: keys.text("device_address").or_else(|| keys.text("slave")).unwrap_or_else(|| "1".into()),
            address: keys.text_or("address", ""),
            kind: "bits".into(),
            ..Entity::new(&keys)
        };
        let further = keys.number("virtual_count").or_else(|| keys.number("slave_count")).unwrap_or(0);
        match platform.unwrap_or_else(|| platform_of(&keys)) {
            "sensors" => self.sensor(&keys, &entity, further),
            "climates" => self.climate(&keys, &entity),
            "covers" => self.cover(&keys, entity.clone()),
            "switches" | "lights" | "fans" => self.switch(&keys, entity.clone()),
            other => {
                let table = table(&keys, "input_type", if other.is_empty() { "" } else { "coil" });
                self.all.push(Entity { table, count: Some(further.saturating_add(1)), ..entity.clone() });
            }
        }
        self.settings(&keys, &entity);
    }

    fn number(keys: &Keys<'_>, entity: &Entity) -> Entity {
        let kind = keys.text_or("data_type", "int16");
        let kind = if kind == "custom" { keys.text_or("structure", "custom") } else { kind };
        let is_reversed = keys.text("reverse_order").is_some_and(|flag| flag.eq_ignore_ascii_case("true"));
        Entity {
            table: table(keys, "input_type", "holding"),
            count: keys.number("count").filter(|count| *count > 1),
            kind,
            order: keys.text_or("swap", if is_reversed { "word" } else { "" }),
            scale: keys.text_or("scale", ""),
            offset: keys.text_or("offset", ""),
            unit: keys.text("unit_of_measurement").or_else(|| keys.text("temperature_unit")).unwrap_or_default(),
            ..entity.clone()
        }
    }

    fn sensor(&mut self, keys: &Keys<'_>, entity: &Entity, further: u32) {
        let first = Self::number(keys, entity);
        let width = first.count.or(Kind::read(&first.kind).width()).unwrap_or(1);
        for index in 0..=further.min(MOST_REGISTERS / width) {
            let name = if index == 0 { first.name.clone() } else { [first.name.clone(), index.to_string()].join(" ") };
            self.all.push(Entity { name, skipped: index * width, ..first.clone() });
        }
    }

    fn climate(&mut self, keys: &Keys<'a>, entity: &Entity) {
        let current = Self::number(keys, entity);
        self.all.push(current.clone());
        let mut targets = self.addresses(keys.node("target_temp_register"));
        targets.sort();
        targets.dedup();
        for address in targets {
            let name = [&current.name, "target"].join(" ");
            self.all.push(Entity { name, address, table: "holding".into(), is_setting: true, ..current.clone() });
        }
        for address in self.addresses(keys.node("hvac_onoff_coil")) {
            self.all.push(Entity { address, table: "coil".into(), is_setting: true, ..entity.clone() });
        }
    }

    fn cover(&mut self, keys: &Keys<'_>, entity: Entity) {
        if let Some(address) = keys.text("status_register") {
            self.remarks.about(&place(entity.line), "only written at `address`, so that address is left out");
            self.all.push(Entity { address, table: table(keys, "status_register_type", "holding"), ..entity });
        } else {
            self.all.push(Entity { table: table(keys, "input_type", "holding"), is_setting: true, ..entity });
        }
    }

    /// It is read only if it has `verify`.
    fn switch(&mut self, keys: &Keys<'a>, entity: Entity) {
        let written = table(keys, "write_type", "holding");
        let mut is_read_back = false;
        if let Some(verify) = keys.node("verify") {
            let verify = self.document.keys(verify);
            let address = verify.text_or("address", &entity.address);
            let table = table(&verify, "input_type", &written);
            is_read_back = address == entity.address && table == written;
            self.all.push(Entity { address, table, is_setting: is_read_back, ..entity.clone() });
        }
        if !is_read_back {
            self.remarks.about(&place(entity.line), "only written at `address`, so that address is left out");
        }
    }

    /// Each is an address, or a map with one.
    fn settings(&mut self, keys: &Keys<'a>, entity: &Entity) {
        for node in SETTINGS.iter().filter_map(|key| keys.node(key)) {
            let inner = self.document.keys(node);
            let table = table(&inner, "input_type", "holding");
            for address in self.addresses(inner.node("address").or(Some(node))) {
                self.all.push(Entity { address, table: table.clone(), ..entity.clone() });
            }
        }
    }

    fn addresses(&self, node: Option<&Node>) -> Vec<String> {
        node.map_or(&[][..], items).iter().filter_map(|address| self.document.text(address)).collect()
    }
}
