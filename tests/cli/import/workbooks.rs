//! What a spreadsheet shows, and its cells alone do not say.

use super::{assert_says, import, ods, values, zipped};

/// A cell of digits after `@` is a date, and a row after `~` is hidden.
fn sheet(rows: &[&str], merged: &[&str]) -> String {
    let row = |(index, row): (usize, &&str)| {
        let number = index + 1;
        let cell = |(column, text): (char, &str)| match text.strip_prefix('@') {
            _ if text.is_empty() => String::new(),
            Some(days) => format!(r#"<c r="{column}{number}" s="1"><v>{days}</v></c>"#),
            None => format!(r#"<c r="{column}{number}" t="inlineStr"><is><t>{text}</t></is></c>"#),
        };
        let cells: String = ('A'..).zip(row.trim_start_matches('~').split(',')).map(cell).collect();
        format!(r#"<row r="{number}" hidden="{}">{cells}</row>"#, u8::from(row.starts_with('~')))
    };
    let rows: String = rows.iter().enumerate().map(row).collect();
    let merged: String = merged.iter().map(|region| format!(r#"<mergeCell ref="{region}"/>"#)).collect();
    format!("<worksheet><sheetData>{rows}</sheetData><mergeCells>{merged}</mergeCells></worksheet>")
}

/// Its second sheet is hidden.
fn xlsx(first: &str) -> Vec<u8> {
    const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let related = |id: &str, kind: &str, target: &str| {
        format!(r#"<Relationship Id="{id}" Type="{RELATION}/{kind}" Target="{target}"/>"#)
    };
    let all = |relations: &[String]| format!("<Relationships>{}</Relationships>", relations.concat());
    let sheets = r#"<sheet name="Map" sheetId="1" r:id="a"/><sheet name="Old" sheetId="2" state="hidden" r:id="b"/>"#;
    let parts = [related("a", "worksheet", "worksheets/one.xml"), related("b", "worksheet", "/xl/worksheets/two.xml")];
    zipped(&[
        ("_rels/.rels", &all(&[related("a", "officeDocument", "xl/workbook.xml")])),
        ("xl/workbook.xml", &format!(r#"<workbook xmlns:r="{RELATION}"><sheets>{sheets}</sheets></workbook>"#)),
        ("xl/_rels/workbook.xml.rels", &all(&parts)),
        ("xl/styles.xml", r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="16"/></cellXfs></styleSheet>"#),
        ("xl/worksheets/one.xml", first),
        ("xl/worksheets/two.xml", &sheet(&["Address,Function,Type", "0x70,3,u16", "~0x71,3,u16"], &[])),
    ])
}

#[test]
fn a_merged_cell_counts_in_each_of_its_rows() {
    let rows = ["Address,Function,Type,Scale", "0,4,u16,0.5", "1", "8,3,float", "9", "10,,i16", ",,,2"];
    let ran = import(xlsx(&sheet(&rows, &["B2:B3", "C2:C3", "D2:D3", "B4:B7", "C4:C5", "A6:A7"])), &[]);
    assert_eq!(values(&ran), ["input 0 u16 0.5", "input 1 u16 0.5", "8 f32", "10 i16"]);
    assert_says(&ran, &["a further word of the value above: sheet `Map`, row 5", "merged address"]);
}

#[test]
fn dates_and_what_is_hidden_are_left_out_and_named() {
    let book = xlsx(&sheet(&["Address,Function,Type", "0,3,u16", "@46085,3,u32", "~5,3,u16"], &[]));
    let ran = import(&book, &[]);
    assert_eq!(values(&ran), ["0 u16"]);
    assert_says(
        &ran,
        &["`2026-03-04` is a date", "left out: sheet `Map`, row 4", "`Old` is passed over: it is hidden"],
    );
    assert_eq!(values(&import(&book, &["--sheet", "old"])), ["112 u16"]);
}

#[test]
fn an_ods_file_has_merged_cells_and_hidden_rows_too() {
    let cell = |text: &str, rows: u8| {
        let keys = format!(r#"office:value-type="string" table:number-rows-spanned="{rows}""#);
        format!("<table:table-cell {keys}><text:p>{text}</text:p></table:table-cell>")
    };
    let row = |visibility: &str, cells: [String; 2]| {
        format!(r#"<table:table-row table:visibility="{visibility}">{}</table:table-row>"#, cells.concat())
    };
    let covered = || "<table:covered-table-cell/>".to_owned();
    let rows = [
        row("visible", [cell("Type", 1), cell("Address", 1)]),
        row("visible", [cell("int16", 3), cell("30001", 1)]),
        row("collapse", [covered(), cell("30002", 1)]),
        row("visible", [covered(), cell("30003", 1)]),
    ];
    assert_eq!(values(&import(ods(&rows.concat()), &[])), ["input 0 i16", "input 2 i16"]);
}

/// xlwt 1.3.0 wrote the file. Its other sheet has the same table, with another row hidden.
#[test]
fn an_xls_file_has_hidden_rows_too() {
    let ran = import(include_bytes!("../../../fixtures/tables/hidden-rows.xls"), &["--sheet", "Map"]);
    assert_eq!(values(&ran), ["0 u16", "2 i16"]);
    assert_says(&ran, &["left out: sheet `Map`, row 3"]);
}
