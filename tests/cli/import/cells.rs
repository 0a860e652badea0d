//! Cells as real tables spell them, and the remarks on those that are not used.

use rstest::rstest;
use serde_json::json;

use super::{assert_says, import, values};

const HOLDING: &[&str] = &["--table", "holding"];

/// The meanings are those of ioBroker's Modbus adapter, Python's `struct`, ESPHome and Modbus Poll.
#[rstest]
#[case("floatsw", "f32 cdab")]
#[case("int32sb", "i32 badc")]
#[case("uint32le", "u32 dcba")]
#[case("uint16le", "u16 badc")]
#[case("doublebe", "f64")]
#[case("double", "f64")]
#[case("single", "f32")]
#[case(">H", "u16")]
#[case(">l", "i32")]
#[case("!Q", "u64")]
#[case("<f", "f32 dcba")]
#[case("S_DWORD_R", "i32 cdab")]
#[case("UINT32 (R)", "u32")]
#[case("FP32", "f32")]
#[case("int32 word swap", "i32 cdab")]
#[case("Float little-endian byte swap", "f32 cdab")]
#[case("Float big-endian byte swap", "f32 badc")]
#[case("Signed 32 (low word first)", "i32 cdab")]
#[case("U32 (3412)", "u32 cdab")]
#[case("4字节浮点数 低字在前", "f32 cdab")]
fn a_type_may_hold_its_order(#[case] name: &str, #[case] value: &str) {
    assert_eq!(values(&import(format!("Address,Name,Type\n0,a,{name}\n"), HOLDING)), [format!("0 {value}")]);
}

#[rstest]
#[case("Word order", "little", " cdab")]
#[case("Byte order", "Little Endian", " dcba")]
#[case("Byte order,Word order", "big,little", " cdab")]
#[case("Byte order,Word order", "little,big", " badc")]
#[case("Word swap", "yes", " cdab")]
#[case("Word swap", "no", "")]
#[case("Byte swap", "TRUE", " badc")]
#[case("字节序", "CD AB", " cdab")]
#[case("Order", "1", "")]
fn an_order_may_have_its_columns(#[case] headers: &str, #[case] cells: &str, #[case] order: &str) {
    let ran = import(format!("Address,Name,Type,{headers}\n0,a,u32,{cells}\n"), HOLDING);
    assert_eq!(values(&ran), [format!("0 u32{order}")]);
}

#[rstest]
fn an_order_in_doubt_gives_no_value(#[values("float inverse,", "float,1032", "float,as usual")] cells: &str) {
    let ran = import(format!("Address,Name,Type,Byte order\n0,a,{cells}\n"), HOLDING);
    assert_eq!((&ran.json["values"], &ran.json["holding_registers"][0]["count"]), (&json!(null), &json!(2)));
    assert_says(&ran, &["row 2 gives only its addresses", "does not tell the order"]);
}

#[rstest]
fn types_are_found_under_a_header_of_something_else(#[values("Modbus Register", "Register type")] header: &str) {
    let ran = import(format!("Point Name,{header},Point Address\na,>d,0\nb,uint16,4\n"), &["--table", "input"]);
    assert_eq!(values(&ran), ["input 0 f64", "input 4 u16"]);
}

#[rstest]
#[case(["1,200,000", "45,000"], ["1200000", "45000"])]
#[case(["1.200.000", "45.000"], ["1200000", "45000"])]
#[case(["1 200 000", "45'000"], ["1200000", "45000"])]
#[case(["1.200,5", "45,000"], ["1200.5", "45"])]
#[case(["0.5", "45,000"], ["0.5", "45000"])]
fn other_cells_show_what_a_comma_means(#[case] cells: [&str; 2], #[case] limits: [&str; 2]) {
    let ran = import(format!("Address\tName\tType\tMax\n0\ta\tf32\t{}\n2\tb\tf32\t{}\n", cells[0], cells[1]), HOLDING);
    assert_eq!(values(&ran), [format!("0 f32 {}", limits[0]), format!("2 f32 {}", limits[1])]);
}

#[test]
fn each_column_and_cell_that_is_not_used_is_named() {
    let table = "Boiler B2\nAddress;Name;Function;Type;Length;Max;Range;Access;Notes;\n\
                 0;a;soon;u16;some;12,000;0=off 1=on;secret;see page 4;x\n1;b;3;bitfield;;;;R;;\n";
    let ran = import(table, HOLDING);
    assert_eq!(values(&ran), ["0 u16"]);
    let cells = ["soon", "some", "12,000", "0=off 1=on", "secret"].map(|cell| format!("row 3 (`{cell}`)"));
    assert_says(&ran, &cells.each_ref().map(String::as_str));
    assert_says(&ran, &["not used: row 1", "columns are not used: `Notes`, J", "only the addresses are used: row 4"]);
}

#[test]
fn an_offset_is_the_values_or_the_address() {
    let ran = import("Address,Name,Type,Offset,Range\n40001,a,u16,-40,-40~80\n40002,b,u16,0,0~9\n", &[]);
    assert_eq!(values(&ran), ["0 u16", "1 u16 0 9"]);
    assert_says(&ran, &["a device file has no offset", "row 2 (`-40`)"]);
    let ran = import("Address,Name,Type,Offset\n40101,a,u16,100\n40102,b,u16,101\n", &[]);
    assert_eq!(values(&ran), ["100 u16", "101 u16"]);
}

#[test]
fn decimals_are_a_scale() {
    let ran = import("地址,名称,类型,小数位\n0,a,int16,2\n1,b,float,2\n", HOLDING);
    assert_eq!(values(&ran), ["0 i16 0.01", "1 f32"]);
}

#[test]
fn addresses_that_run_through_the_tens_are_decimal() {
    let rows: String = (0..40).map(|address| format!("{address:04},a\n")).collect();
    let ran = import(format!("Address,Name\n{rows}"), HOLDING);
    assert_eq!(ran.json["holding_registers"], json!([{"start": 0, "count": 40}]));
}

#[test]
fn a_date_in_a_csv_is_not_hex() {
    let ran = import("Address,Name\n0,a\n1-Feb,b\n10,c\n", HOLDING);
    assert_eq!(ran.json["holding_registers"], json!([{"start": 0, "count": 1}, {"start": 10, "count": 1}]));
    assert_says(&ran, &["`1-Feb` is a date"]);
}

#[test]
fn one_slave_of_several_is_chosen() {
    let table = "Slave ID,Address,Name,Type\n0x05,0,a,u16\n,1,b,u16\n12,0,c,f32\n";
    let asked = import(table, HOLDING);
    assert_eq!(asked.code, 2);
    assert_says(&asked, &["the slaves 5, 12: choose one with --slave"]);
    let chosen = import(table, &["--table", "holding", "--slave", "5"]);
    assert_eq!(values(&chosen), ["0 u16", "1 u16"]);
    assert_eq!(chosen.json["address"], 5);
    assert_says(&import(table, &["--table", "holding", "--slave", "6"]), &["it has no slave 6"]);
}
