//! What calamine does not tell of a sheet: its hidden rows, and in ODS its merged cells.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Cursor, Read, Seek};
use std::ops::Range;

use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

use super::workbook::damaged;
use crate::message::Message;

/// Rows and columns count from 0.
#[derive(Default)]
pub struct Layout {
    pub hidden: Vec<Range<usize>>,
    /// The rows of each merged cell, and its first column.
    pub merged: Vec<(Range<usize>, usize)>,
}

impl Layout {
    pub fn add_merged(&mut self, regions: &[Dimensions]) {
        let placed =
            |region: &Dimensions| (region.start.0 as usize..region.end.0 as usize + 1, region.start.1 as usize);
        self.merged.extend(regions.iter().map(placed));
    }
}

fn each_element(xml: impl BufRead, mut visit: impl FnMut(&str, &BytesStart<'_>)) -> Result<(), Message> {
    let mut reader = Reader::from_reader(xml);
    reader.config_mut().check_end_names = false;
    let mut buffer = Vec::new();
    loop {
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(element) | Event::Empty(element) => visit(element.local_name().as_ref(), &element),
            Event::Eof => return Ok(()),
            _ => {}
        }
        buffer.clear();
    }
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let found = element.attributes().flatten().find(|attribute| attribute.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn number(element: &BytesStart<'_>, name: &str) -> Option<usize> {
    attribute(element, name)?.parse::<u32>().ok().map(|number| number as usize)
}

fn each_element_of(
    archive: &mut ZipArchive<impl Read + Seek>,
    part: &str,
    visit: impl FnMut(&str, &BytesStart<'_>),
) -> Result<(), Message> {
    match archive.by_name(part) {
        Ok(xml) => each_element(BufReader::new(xml), visit),
        Err(_) => Ok(()),
    }
}

/// By the sheet's name.
pub fn of_xlsx(archive: &mut ZipArchive<impl Read + Seek>) -> Result<HashMap<String, Layout>, Message> {
    let mut parts = HashMap::new();
    each_element_of(archive, "xl/_rels/workbook.xml.rels", |_, element| {
        parts.extend(attribute(element, "Id").zip(attribute(element, "Target")));
    })?;
    let mut sheets = Vec::new();
    each_element_of(archive, "xl/workbook.xml", |name, element| {
        if name == "sheet" {
            sheets.extend(attribute(element, "name").zip(attribute(element, "id").and_then(|id| parts.remove(&id))));
        }
    })?;
    let mut layouts = HashMap::new();
    for (sheet, part) in sheets {
        let part = part.strip_prefix('/').map_or_else(|| format!("xl/{part}"), str::to_owned);
        let mut layout = Layout::default();
        let mut row = 0;
        each_element_of(archive, &part, |name, element| {
            if name == "row" {
                row = number(element, "r").unwrap_or(row + 1);
                if matches!(attribute(element, "hidden").as_deref(), Some("1" | "true")) {
                    layout.hidden.push(row.saturating_sub(1)..row);
                }
            }
        })?;
        layouts.insert(sheet, layout);
    }
    Ok(layouts)
}

/// By the sheet's name.
pub fn of_ods(content: &[u8]) -> Result<HashMap<String, Layout>, Message> {
    let mut layouts: Vec<(String, Layout)> = Vec::new();
    let mut rows = 0..0;
    let mut column = 0;
    each_element(content, |name, element| match (name, layouts.last_mut()) {
        ("table", _) => {
            layouts.push((attribute(element, "name").unwrap_or_default(), Layout::default()));
            rows = 0..0;
        }
        ("table-row", Some((_, layout))) => {
            rows = rows.end..rows.end + number(element, "number-rows-repeated").unwrap_or(1);
            column = 0;
            if attribute(element, "visibility").is_some_and(|visibility| visibility != "visible") {
                layout.hidden.push(rows.clone());
            }
        }
        ("table-cell" | "covered-table-cell", Some((_, layout))) => {
            if let Some(spanned) = number(element, "number-rows-spanned") {
                layout.merged.push((rows.start..rows.start + spanned, column));
            }
            column += number(element, "number-columns-repeated").unwrap_or(1);
        }
        _ => {}
    })?;
    Ok(layouts.into_iter().collect())
}

/// The records of a BIFF stream, each with its offset and its type (MS-XLS 2.1.4).
fn records(stream: &[u8]) -> impl Iterator<Item = (usize, u16, &[u8])> {
    let mut rest = stream;
    std::iter::from_fn(move || {
        let offset = stream.len() - rest.len();
        let ([a, b, c, d], after) = rest.split_first_chunk()?;
        let data;
        (data, rest) = after.split_at_checked(u16::from_le_bytes([*c, *d]).into())?;
        Some((offset, u16::from_le_bytes([*a, *b]), data))
    })
}

/// In the order of the sheets.
pub fn of_xls(bytes: &[u8]) -> Result<Vec<Layout>, Message> {
    /// BoundSheet8, which begins with the offset of the sheet's records.
    const SHEET: u16 = 0x0085;
    /// Row, and its flag fDyZero.
    const ROW: u16 = 0x0208;
    const HIDDEN: u8 = 0x20;
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    let name = if file.is_stream("Workbook") { "Workbook" } else { "Book" };
    let mut stream = Vec::new();
    file.open_stream(name).and_then(|mut part| part.read_to_end(&mut stream)).map_err(damaged)?;
    let (mut layouts, mut places, mut current) = (Vec::<Layout>::new(), HashMap::new(), None);
    for (offset, kind, data) in records(&stream) {
        current = places.get(&offset).copied().or(current);
        match (kind, data, current) {
            (SHEET, [a, b, c, d, ..], None) => {
                places.insert(u32::from_le_bytes([*a, *b, *c, *d]) as usize, layouts.len());
                layouts.push(Layout::default());
            }
            (ROW, [a, b, ..], Some(place)) if data.get(12).is_some_and(|flags| flags & HIDDEN != 0) => {
                let row = usize::from(u16::from_le_bytes([*a, *b]));
                layouts[place].hidden.push(row..row + 1);
            }
            _ => {}
        }
    }
    Ok(layouts)
}
