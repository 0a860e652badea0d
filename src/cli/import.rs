//! The `import` command.

use std::path::PathBuf;

use super::files::{Claim, Output};
use super::sources::{Source, Sources};
use super::{Outcome, say, tell};
use crate::import::{self, Base, Choice, Hints, Radix, Table};
use crate::message::Message;
use crate::results::ExitStatus;

#[derive(clap::Args)]
pub struct Args {
    /// A CSV, XLSX, XLS or ODS file with a row for each register, or the YAML of Home Assistant or ESPHome
    map: PathBuf,
    /// The table of the rows that name none
    #[arg(long, ignore_case = true)]
    table: Option<Table>,
    /// The number that the file gives to the address that travels as 0 [default: worked out, where it is certain]
    #[arg(long)]
    base: Option<Base>,
    /// How addresses without 0x or H are written [default: worked out, where it is certain]
    #[arg(long)]
    radix: Option<Radix>,
    /// Take a role from this column: address, end, count, table, name, type, order, scale, divisor, decimals, offset,
    /// unit, range, min, max, access or slave
    #[arg(long, value_name = "ROLE=HEADER|LETTER")]
    column: Vec<Choice>,
    /// Read only this sheet [default: each that has a header of addresses]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Read only the rows of this slave [default: the only one]
    #[arg(long, value_name = "ADDRESS")]
    slave: Option<String>,
    /// Write the device file here [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub fn run(args: &Args) -> Outcome {
    let mut sources = Sources::default();
    sources.add(Source::Table, [&args.map]);
    let claim = Claim::take(Output::of_flag("--out", &args.out), &sources)?;
    let hints = Hints {
        table: args.table,
        base: args.base,
        radix: args.radix,
        sheet: args.sheet.clone(),
        slave: args.slave.clone(),
        columns: args.column.clone(),
    };
    let imported = import::import(&args.map, &hints)?;
    tell(Message::join(&imported.remarks, "\n"));
    match &args.out {
        Some(path) => claim.write(path, imported.device_file.as_bytes())?,
        None => say(imported.device_file.trim_end()),
    }
    Ok(ExitStatus::Passed)
}
