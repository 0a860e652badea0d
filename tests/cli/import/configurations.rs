//! The YAML of Home Assistant and ESPHome.

use serde_json::json;

use super::{assert_says, import, values};

const HOME_ASSISTANT: &str = "\
# Cellar
automation: !include automations.yaml
modbus:
  - name: pumps
    host: !secret pump_host
    sensors:
      - &level
        name: Level
        slave: 4
        address: 0x10 # text, 2 registers
        input_type: input
        data_type: float32
        swap: word
        unit_of_measurement: m
        max_value: 9
      - {<<: *level, name: Flow, address: 20, swap: word_byte, scale: 0.5}
      - {name: Phase, device_address: 4, address: 7, virtual_count: 1}
      - {name: Hours, slave: 4, address: 30, data_type: custom, structure: '>L', count: 2}
      - {name: Serial, slave: 4, address: 40, data_type: string, count: 6}
      - {name: Hidden, slave: 4, address: !secret where}
      - {name: Other, address: 99}
    binary_sensors:
      - {name: Door, slave: 4, address: 2, input_type: discrete_input, slave_count: 2}
    switches:
      - {name: Pump, slave: 4, address: 5, write_type: coils, verify: }
      - {name: Reset, slave: 4, address: 6}
    climates:
      - {name: Room, slave: 4, address: 50, target_temp_register: 51, scale: 0.1, hvac_mode_register: {address: 52}}
";

#[test]
fn home_assistants_entities_give_what_they_poll() {
    assert_says(&import(HOME_ASSISTANT, &[]), &["the slaves 4, 1"]);
    let ran = import(HOME_ASSISTANT, &["--slave", "4"]);
    let polled =
        ["input 16 f32 cdab m", "input 20 f32 dcba 0.5 m", "7 i16", "8 i16", "30 u32", "50 i16 0.1", "51 i16 0.1"];
    assert_eq!(values(&ran), polled);
    let starts: Vec<_> = ran.json["holding_registers"].as_array().unwrap().iter().map(|it| &it["start"]).collect();
    assert_eq!(starts, [7, 30, 40, 50, 51, 52]);
    assert_eq!(ran.json["holding_registers"][2]["count"], 6);
    assert_eq!(ran.json["discrete_inputs"], json!([{"start": 2, "count": 3}]));
    assert_eq!(ran.json["coils"], json!([{"start": 5, "count": 1}]));
    let remarks =
        ["`automations.yaml`, which is not read", "`max_value`", "`!secret where` is not", "left out: line 26"];
    assert_says(&ran, &remarks);
}

#[test]
fn an_included_file_is_imported_by_itself() {
    assert_says(
        &import("modbus: !include hubs.yaml\n", &[]),
        &["import the file that it includes, such as `hubs.yaml`"],
    );
    let hubs = "- name: a\n  sensors: [{name: x, address: 3}]\n- name: b\n  sensors: [{name: y, address: 4}]\n";
    assert_says(&import(hubs, &[]), &["the slaves a/1, b/1"]);
    assert_eq!(values(&import(hubs, &["--slave", "b/1"])), ["4 i16"]);
    assert_eq!(values(&import("- name: x\n  address: 3\n  data_type: uint32\n", &[])), ["3 u32"]);
    assert_says(&import("- name: x\n  address: 3\n", &[]), &["give --table"]);
}

#[test]
fn yaml_among_other_text_is_not_taken_for_a_table() {
    let ran = import(format!("```yaml\n{HOME_ASSISTANT}```\n"), &["--table", "input"]);
    assert_eq!(ran.code, 2);
    assert_says(&ran, &["not valid YAML"]);
}

#[test]
fn esphomes_entities_give_what_they_poll() {
    let file = "\
substitutions: {unit: '0x09', base: '100', room: attic}
wifi:
  password: !secret wifi
modbus_controller:
  - id: meter
    address: ${unit}
sensor:
  - platform: uptime
  - platform: modbus_controller
    name: ${room} energy
    register_type: read
    address: $base
    value_type: U_DWORD_R
    unit_of_measurement: kWh
    filters: [multiply: 0.1, median: {window_size: 3}]
  - {platform: modbus_controller, id: second, register_type: read, address: 100, offset: 4, value_type: S_WORD}
  - platform: modbus_controller
    name: Warmth
    register_type: holding
    address: 1
    unit_of_measurement: K
    lambda: !lambda return x + 273;
  - {platform: modbus_controller, name: Mode, register_type: holding, address: 2, bitmask: 0xF0}
  - {platform: modbus_controller, name: Odd, custom_command: [9, 0x41]}
number:
  - {platform: modbus_controller, name: Target, address: 10, multiply: 100, max_value: 30}
text_sensor:
  - {platform: modbus_controller, name: Serial, register_type: holding, address: 20, response_size: 10}
output:
  - {platform: modbus_controller, id: reset, address: 30}
";
    let ran = import(file, &[]);
    assert_eq!(values(&ran), ["input 100 u32 cdab 0.1 kWh", "input 102 i16", "1 u16", "10 u16 0.01"]);
    assert_eq!((&ran.json["address"], &ran.json["values"][0]["name"]), (&json!(9), &json!("attic-energy")));
    let ranges = json!([{"start": 1, "count": 2}, {"start": 10, "count": 1}, {"start": 20, "count": 5}]);
    assert_eq!(ran.json["holding_registers"], ranges);
    assert_says(
        &ran,
        &["without a scale and a unit: line 17", "line 24 is left out", "line 30 is left out", "`max_value`"],
    );
}
