//! The two ends of the sensor link (6.2, 7.2): the Modbus or SDI-12 device that the key `bus` chooses.

use std::collections::HashSet;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::protocol::{Fields, to_fields};
use crate::sim::{self, FaultInfo, Model, Running, Setting};
use crate::yaml::{self, FileError, Node};

/// The key by which a Modbus slave says that its tables are the simulator's own.
const EXAMPLE: &str = "example";
/// Like that one, it is worked out from a device file, and no key of one.
const SHARES_ITS_LINE: &str = "shares_its_line";
const OUTSIDE_FIELD: &str = "register-outside-field";
const OLD_VERSION: &str = "old-version";

#[derive(Clone, Copy, Default, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Bus {
    #[default]
    ModbusRtu,
    ModbusAscii,
    ModbusTcp,
    Sdi12,
}

/// The rows of table 5.
#[derive(Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Field {
    Hydrology,
    DamSafety,
    SoilConservation,
    WaterSupply,
    Other,
}

/// The profile's own keys. All others are those of the device on that bus.
#[derive(Default, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[schemars(rename = "Slt812SensorLink")]
struct Keys {
    /// The protocol of the sensor link.
    bus: Bus,
    /// The field of monitoring whose registers a Modbus sensor uses. By default, that of its lowest register.
    field: Option<Field>,
}

pub struct Profile {
    name: &'static str,
    /// The kind of device on each bus, in the order of [`Bus`].
    models: [&'static str; 4],
    /// What only this standard makes a fault. Each is the other simulator with another device file.
    own_faults: &'static [(&'static str, &'static str)],
}

pub const SENSOR: Profile = Profile {
    name: "slt812-sensor",
    models: ["modbus-rtu-slave", "modbus-ascii-slave", "modbus-tcp-slave", "sdi12-sensor"],
    own_faults: &[
        (OUTSIDE_FIELD, "Has registers in other fields' ranges too."),
        (OLD_VERSION, "Speaks SDI-12 version 1.3."),
    ],
};

pub const TERMINAL: Profile = Profile {
    name: "slt812-terminal",
    models: ["modbus-rtu-master", "modbus-ascii-master", "modbus-tcp-master", "sdi12-recorder"],
    own_faults: &[],
};

/// The Modbus simulator's example slave has values at 1000H, which table 5 gives to another field. This moves them.
fn fit_example(device: &mut Fields) {
    let lists = device.iter_mut().filter(|(key, _)| ["holding_registers", "values"].contains(&key.as_str()));
    for start in lists.filter_map(|(_, list)| list.as_array_mut()).flatten().filter_map(|item| item.get_mut("start")) {
        if let Some(address @ 0x1000..0x2000) = start.as_u64() {
            *start = (address - 0x800).into();
        }
    }
}

impl Profile {
    /// The profile's keys, the kind of device, and the keys that are left for it.
    fn split(&self, file: &Node) -> Result<(Keys, &'static dyn Model, Node), FileError> {
        let (keys, mut rest): (Keys, _) = (yaml::from_node(file)?, file.clone());
        for key in to_fields(&keys).keys() {
            rest.remove(key);
        }
        let model = sim::find(self.models[keys.bus as usize])?;
        Ok((keys, model, rest))
    }
}

impl Model for Profile {
    fn name(&self) -> &'static str {
        self.name
    }

    fn faults(&self) -> Vec<FaultInfo> {
        let own = self.own_faults.iter().map(|(name, summary)| FaultInfo { name, summary: (*summary).to_owned() });
        let mut seen = HashSet::new();
        let theirs = self.models.into_iter().flat_map(sim::find).flat_map(Model::faults);
        own.chain(theirs).filter(|fault| seen.insert(fault.name)).collect()
    }

    fn device(&self, file: &Node) -> Result<Fields, FileError> {
        let (keys, model, rest) = self.split(file)?;
        let mut device = model.device(&rest)?;
        if device.get(EXAMPLE) == Some(&true.into()) {
            fit_example(&mut device);
        }
        Ok(to_fields(&keys).into_iter().chain(device).collect())
    }

    fn schema(&self, generator: &mut SchemaGenerator) -> Schema {
        Keys::json_schema(generator)
    }

    fn start(&self, file: &Node, fault: Option<&str>, setting: Setting) -> Result<Box<dyn Running>, FileError> {
        let names = || self.faults().into_iter().map(|fault| fault.name);
        if let Some(name) = fault.filter(|name| names().all(|known| known != *name)) {
            return Err(FileError::unknown("fault", name, names()));
        }
        let mut device = self.device(file)?;
        device.remove(SHARES_ITS_LINE);
        let fitted = (device.remove(EXAMPLE) == Some(true.into())).then(|| Node::from(&device));
        let (keys, model, mut rest) = self.split(fitted.as_ref().unwrap_or(file))?;
        let everywhere = json!([{"start": 0, "count": 0x6000}]);
        let change = match (fault, keys.bus) {
            (Some(OLD_VERSION), Bus::Sdi12) => json!({"simulation": {"version": 13}}),
            (Some(OUTSIDE_FIELD), Bus::ModbusRtu | Bus::ModbusAscii | Bus::ModbusTcp) => {
                json!({"holding_registers": everywhere, "input_registers": everywhere})
            }
            _ => json!({}),
        };
        for (key, value) in Node::from(&change).entries() {
            rest.set(key.clone(), value.clone());
        }
        // A fault of another bus leaves this one's device sound.
        model.start(&rest, fault.filter(|name| model.faults().iter().any(|fault| fault.name == *name)), setting)
    }
}
