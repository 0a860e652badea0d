//! `import` on tables as vendors write them.

mod cells;
mod configurations;
mod workbooks;

use std::io::{Cursor, Write};

use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Lab, Ran};

fn import(table: impl AsRef<[u8]>, flags: &[&str]) -> Ran {
    let lab = Lab::new();
    lab.write("map", table);
    let mut ran = lab.run(&[&["import", "map"], flags].concat());
    ran.stderr = ran.stderr.split_whitespace().filter(|word| *word != "│").collect::<Vec<_>>().join(" ");
    if ran.code == 0 {
        ran.json = serde_yaml::from_str(&ran.stdout).unwrap();
        lab.write("device.yaml", &ran.stdout);
        let checked = lab.run(&["check", "device.yaml", "--suite", "modbus-rtu/slave"]);
        assert_eq!(checked.code, 0, "{}{}", ran.stdout, checked.stderr);
    }
    ran
}

/// Each value as its keys' values, in the order of the file and without its name.
fn values(ran: &Ran) -> Vec<String> {
    let said = |value: &Value| {
        let keys = value.as_object().unwrap().values().skip(1);
        keys.map(|key| key.to_string().replace('"', "")).collect::<Vec<_>>().join(" ")
    };
    ran.json["values"].as_array().unwrap_or_else(|| panic!("{ran:?}")).iter().map(said).collect()
}

fn assert_says(ran: &Ran, remarks: &[&str]) {
    for remark in remarks {
        assert!(ran.stderr.contains(remark), "no {remark} in {}", ran.stderr);
    }
}

const METER: &str = "\
电表 Modbus 寄存器表,,,,,,
序号,寄存器地址,PLC地址,参数名称,数据类型,读写,系数,单位
1,0000H,40001,电压,FLOAT,R,1,V
2,0002H,40003,温度,INT16,只读,0.1,℃
,,,,,,,
3,0100H,40257,设备地址,UINT16,R/W,1,
";

fn assert_is_the_meter(ran: &Ran) {
    let ranges = json!([{"start": 0, "count": 2, "step": 2}, {"start": 2, "count": 1}, {"start": 256, "count": 1}]);
    let values = json!([
        {"name": "电压", "start": 0, "type": "f32", "unit": "V"},
        {"name": "温度", "start": 2, "type": "i16", "scale": 0.1, "unit": "℃"},
        {"name": "设备地址", "start": 256, "type": "u16"},
    ]);
    assert_eq!((&ran.json["holding_registers"], &ran.json["values"]), (&ranges, &values), "{}", ran.stderr);
    assert_eq!(ran.json["unlisted"], "unknown");
}

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(*name, zip::write::SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn ods(rows: &str) -> Vec<u8> {
    let table = format!(r#"<table:table table:name="Map">{rows}</table:table>"#);
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet>{table}</office:spreadsheet></office:body></office:document-content>"
    );
    let manifest = "<manifest:manifest></manifest:manifest>";
    zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", manifest),
        ("content.xml", &content),
    ])
}

#[test]
fn a_table_gives_the_same_device_however_it_was_saved() {
    let wide = format!("\u{feff}{}", METER.replace(',', "\t")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let gbk = encoding_rs::GBK.encode(&METER.replace('\n', "\r\n")).0.into_owned();
    let german = METER.replace(',', ";").replace("0.1", "0,1").replace('\n', "\r").into_bytes();
    let cell =
        |text| format!(r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#);
    let row = |line: &'static str| {
        format!("<table:table-row>{}</table:table-row>", line.split(',').map(cell).collect::<String>())
    };
    for table in [METER.into(), wide, gbk, german, ods(&METER.lines().map(row).collect::<String>())] {
        assert_is_the_meter(&import(table, &[]));
    }
}

#[rstest]
#[case("Address", "0x10", &["--table", "input"], "input_registers", 16, 1)]
#[case("Address", "x001F", &["--table", "input"], "input_registers", 31, 1)]
#[case("Address", "10H~13H", &["--table", "holding"], "holding_registers", 16, 4)]
#[case("Address (hex)", "10", &["--table", "coils"], "coils", 16, 1)]
#[case("Address", "40001-40010", &[], "holding_registers", 0, 10)]
#[case("Address", "40001/02", &[], "holding_registers", 0, 2)]
#[case("Address", "\"40,001\"", &[], "holding_registers", 0, 1)]
#[case("Address", "310001", &[], "input_registers", 10_000, 1)]
#[case("PLC address", "10005", &[], "discrete_inputs", 4, 1)]
#[case("Register", "40101", &["--base", "40001"], "holding_registers", 100, 1)]
#[case("Register", "40101", &["--base", "0", "--table", "holding"], "holding_registers", 40_101, 1)]
#[case("Register", "7.b8", &["--base", "1", "--table", "holding"], "holding_registers", 6, 1)]
#[case("Holding register", "0", &[], "holding_registers", 0, 1)]
#[case("Where", "0", &["--column", "address=where", "--table", "input"], "input_registers", 0, 1)]
fn addresses_are_taken_as_they_travel(
    #[case] header: &str,
    #[case] cell: &str,
    #[case] flags: &[&str],
    #[case] table: &str,
    #[case] start: u32,
    #[case] count: u32,
) {
    let ran = import(format!("Name,{header}\nx,{cell}\n"), flags);
    let range = &ran.json[table][0];
    assert_eq!((&range["start"], &range["count"]), (&start.into(), &count.into()), "{}", ran.stderr);
}

#[rstest]
#[case("Name,Address\nx,0\n", "--table")]
#[case("Name,Holding register\nx,1\ny,2\n", "--base 0 or --base 1")]
#[case("Name,Address\nx,40101\n", "--base 40001 or --base 0")]
#[case("Name,Address\nx,40000\ny,40001\n", "--base")]
#[case("Name,Address\nx,0000\ny,0010\n", "--radix")]
#[case("Name,Address,PLC address\nx,0x0001,40001\n", "--column address=HEADER")]
#[case("a,b\n1,2\n", "--column address=HEADER")]
#[case("%PDF-1.7", "PDF")]
#[case("PK\u{3}\u{4}", "damaged")]
fn what_is_in_doubt_is_asked_for(#[case] table: &str, #[case] cause: &str) {
    let ran = import(table, &[]);
    assert!(ran.code == 2 && ran.stderr.contains(cause), "{}", ran.stderr);
}

#[test]
fn rows_give_what_they_can_and_the_rest_is_named() {
    let table = "Input registers\nAddress;Name;Type;Bytes;Gain;Range;Unit;Access\n\
                 0;Volts;U16;2;10;0~300;V;R\n1;Model;ASCII;12;;;;R\n7;Alarms;bitfield;2;;;;R\n\n\
                 tbd;Later;U16;2;;;;R\n8;Odd;quux;2;;;;R\n\
                 Holding registers\n0;Limit;float CDAB;4;;-5 to 5;;R/W\n2;Reset;U16;2;;;;W\n";
    let ran = import(table, &[]);
    let values = json!([
        {"name": "volts", "table": "input", "start": 0, "type": "u16", "scale": 0.1, "min": 0, "max": 300, "unit": "V"},
        {"name": "limit", "start": 0, "type": "f32", "order": "cdab", "min": -5, "max": 5},
    ]);
    assert_eq!((&ran.json["input_registers"], &ran.json["values"]), (&json!([{"start": 0, "count": 9}]), &values));
    assert_eq!(ran.json["holding_registers"], json!([{"start": 0, "count": 2, "step": 2}]));
    for remark in ["row 7 is left out: `tbd`", "row 8 gives only its addresses: `quux`", "row 11 is left out"] {
        assert!(ran.stderr.contains(remark), "{}", ran.stderr);
    }
}

#[test]
fn an_accent_gives_one_name_however_it_is_spelt() {
    for name in ["Temp\u{e9}rature", "Tempe\u{301}rature"] {
        let ran = import(format!("Address,Name,Type\n40001,{name},u16\n"), &[]);
        assert_eq!(ran.json["values"][0]["name"], "temp\u{e9}rature");
    }
}

#[test]
fn names_stay_text_and_the_file_runs_unedited() {
    let lab = Lab::new();
    let table = "Address,Name,Type,Unit\n40001,\"{{ 7 * 7 }}\n\u{1b}[2J\",u16,{{ 6 * 7 }}\n40002,{env: HOME},u16,\"}, {a\"\n40003,null,u16,\n40004,null,u16,\n";
    lab.write("map.csv", table);
    assert_eq!(lab.run(&["import", "map.csv", "--out", "device.yaml"]).code, 0);
    let ran = lab.report(&["run", "modbus-tcp/slave", "--device", "device.yaml", "--only", "value-*"]);
    assert_eq!(ran.with(&["pass"]), ["value-7-7-2j", "value-env-home", "value-null", "value-null-3"]);
    assert!(ran.case("value-7-7-2j")["notes"][0].as_str().unwrap().ends_with("{{ 6 * 7 }}"));
    assert_eq!(lab.run(&["import", "map.csv", "--out", "map.csv"]).code, 2);
}

#[test]
fn a_table_past_a_limit_is_refused() {
    let repeated = r#"<table:table-row table:number-rows-repeated="1000000"><table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="90"/></table:table-row>"#;
    let mut bomb = zipped(&[("xl/sharedStrings.xml", "small")]);
    // The directory's entry states the size 24 bytes in.
    let entry = bomb.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    bomb[entry + 24..entry + 28].copy_from_slice(&(1_u32 << 30).to_le_bytes());
    let cases = [
        (vec![b' '; 17 << 20], "16 MiB"),
        (bomb, "64 MiB"),
        (ods(repeated), "2000000 cells"),
        ("1\n".repeat(20_001).into(), "20000 rows"),
    ];
    for (table, limit) in cases {
        let ran = import(table, &[]);
        assert!(ran.code == 2 && ran.stderr.contains(limit), "{}", ran.stderr);
    }
}

fn sample(name: &str, flags: &[&str]) -> Value {
    let path = format!("{}/field/maps/{name}", std::env::var("WIRECHECK_SHARED").unwrap());
    import(std::fs::read(path).unwrap(), flags).json
}

#[rstest]
#[ignore = "reads WIRECHECK_SHARED"]
fn a_manuals_table_gives_its_values(#[values("level-meter.xlsx", "level-meter-gbk.csv")] name: &str) {
    let device = sample(name, &[]);
    let said = |value: &Value| format!("{} {} {}", value["start"], value["type"].as_str().unwrap(), value["scale"]);
    let values: Vec<String> = device["values"].as_array().unwrap().iter().map(said).collect();
    assert_eq!(values, ["0 f32 null", "2 i16 0.1", "3 u32 0.001", "256 u16 null"]);
}

#[rstest]
#[case("hdhk-16ch.csv", &[], 0..8, (8, 0.01))]
#[case("srne-v3.9.csv", &[], 10..20, (0x0101, 0.1))]
#[case("victron-gx-v3.3.csv", &["--base", "0"], 800..827, (840, 0.1))]
#[ignore = "reads WIRECHECK_SHARED"]
fn public_tables_begin_where_they_should(
    #[case] name: &str,
    #[case] flags: &[&str],
    #[case] first: std::ops::Range<u64>,
    #[case] scaled: (u64, f64),
) {
    let device = sample(name, &[flags, &["--table", "holding"]].concat());
    let addresses = |range: &Value| {
        range["start"].as_u64().unwrap()..range["start"].as_u64().unwrap() + range["count"].as_u64().unwrap()
    };
    let all: Vec<u64> = device["holding_registers"].as_array().unwrap().iter().flat_map(addresses).collect();
    assert!(first.clone().all(|address| all.contains(&address)) && !all.contains(&first.start.wrapping_sub(1)));
    let value = device["values"].as_array().unwrap().iter().find(|value| value["start"] == scaled.0).unwrap();
    assert_eq!(value["scale"], scaled.1);
}
