//! The flags that say how verdicts count and which reports are written.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::files::{Claim, Output, unwritable};
use super::sources::{Source, Sources};
use super::{Failure, Outcome, language, say};
use crate::baseline::{Baseline, Comparison};
use crate::campaign::journal;
use crate::disk;
use crate::language::Translator;
use crate::message::Message;
use crate::report::text::{junit, terminal};
use crate::report::{html, pcapng};
use crate::results::{ExitStatus, Options, Results};

#[derive(clap::Args)]
#[command(next_help_heading = "Reports")]
pub struct ReportArgs {
    /// Write JUnit XML
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Write the whole results, which `report` and `diff` read
    #[arg(long, value_name = "FILE")]
    pub json: Option<PathBuf>,
    /// Write a report to read and print
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
    /// Write the traffic as pcapng, for Wireshark
    #[arg(long, value_name = "FILE")]
    pub pcap: Option<PathBuf>,
    /// One of the lab's own fields, such as operator, serial_number or firmware
    #[arg(long, value_name = "KEY=VALUE", value_parser = field)]
    pub lab: Vec<(String, String)>,
    /// Do not let an inconclusive case set the exit code
    #[arg(long)]
    pub allow_inconclusive: bool,
    /// Known failures, which then do not set the exit code; `baseline` writes the file
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Count a broken "should" as a failure, and so a known failure that no longer happens
    #[arg(long)]
    pub strict: bool,
    /// Show the whole exchange and all measurements of every case
    #[arg(long, short)]
    pub verbose: bool,
    #[arg(skip)]
    known: OnceLock<Baseline>,
}

fn field(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(key, value)| (key.to_owned(), value.to_owned())).ok_or("write KEY=VALUE")
}

impl ReportArgs {
    pub fn options(&self) -> Options {
        Options { allow_inconclusive: self.allow_inconclusive, strict: self.strict, ..Options::default() }
    }

    pub fn lab(&self) -> BTreeMap<String, String> {
        self.lab.iter().cloned().collect()
    }

    pub fn outputs(&self) -> impl Iterator<Item = Output<'_>> {
        // The JSON holds all that the results did from which it is made.
        let json = Output::of_flag("--json", &self.json).map(|output| output.replacing(Source::Results));
        let others = [("--junit", &self.junit), ("--html", &self.html), ("--pcap", &self.pcap)];
        json.into_iter().chain(others.into_iter().filter_map(|(flag, path)| Output::of_flag(flag, path)))
    }

    /// Takes the reports and `more` outputs, and reads the baseline, so that a mistake shows before the work.
    pub fn claim<'a>(
        &'a self,
        more: impl IntoIterator<Item = Output<'a>>,
        mut sources: Sources,
    ) -> Result<Claim, Failure> {
        if let Some(path) = &self.baseline {
            let _ = self.known.set(Baseline::read(path)?);
            sources.add(Source::Baseline, [path]);
        }
        Claim::take(self.outputs().chain(more), &sources)
    }

    fn comparison<'a>(&'a self, results: &'a Results) -> Option<Comparison<'a>> {
        self.known.get().map(|baseline| Comparison::new(baseline, results))
    }

    fn junit(&self, results: &Results) -> io::Result<Vec<u8>> {
        match self.comparison(results) {
            Some(comparison) => junit::render(&comparison.counted()),
            None => junit::render(results),
        }
    }

    /// Where a run with these reports keeps its journal. Nothing can be kept beside a stream, such as /dev/stdout.
    pub fn journal(&self) -> Option<PathBuf> {
        self.outputs().map(|output| output.path()).find(|path| !disk::is_stream(path)).map(journal::beside)
    }

    /// Writes each of the reports that are `wanted` and can be written. The error is the first that could not.
    fn save(&self, claim: &Claim, results: &Results, wanted: fn(&Path) -> bool) -> Result<(), Message> {
        type Render<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;
        let renderers: [(&Option<PathBuf>, Render<'_>); 4] = [
            (&self.json, &|out| out.write_all(&results.to_json()?)),
            (&self.junit, &|out| out.write_all(&self.junit(results)?)),
            (&self.html, &|out| out.write_all(html::render(results, language()).as_bytes())),
            (&self.pcap, &|out| out.write_all(&pcapng::render(results)?)),
        ];
        let mut saved = Ok(());
        for (path, render) in renderers {
            if let Some(path) = path.as_deref().filter(|path| wanted(path)) {
                saved = saved.and(claim.write_with(path, render).map_err(|error| unwritable(path, error)));
            }
        }
        saved
    }

    /// Writes the reports of a run that has more to come. A stream gets only the last.
    pub fn write_so_far(&self, claim: &Claim, results: &Results) -> Result<(), Failure> {
        self.save(claim, results, |path| !disk::is_stream(path)).map_err(Failure::usage)
    }

    /// Writes every report that it can, and gives the exit status.
    pub fn write(&self, claim: &Claim, results: &Results) -> Outcome {
        let trouble = self.save(claim, results, |_| true).err();
        let mut status = results.exit_status();
        if let Some(comparison) = self.comparison(results) {
            comparison.lines(&Translator::new(language())).into_iter().for_each(say);
            status = comparison.exit_status();
        }
        match (status, trouble) {
            (ExitStatus::Failed, Some(why)) => Err(Failure::new(ExitStatus::Failed, why)),
            (_, Some(why)) => Err(Failure::new(ExitStatus::RigBroke, why)),
            (ExitStatus::Unusable, None) => Err(Failure::usage("every case was skipped, so nothing was tested")),
            (status, None) => Ok(status),
        }
    }

    /// Prints results that are complete, and writes their reports.
    pub fn publish(&self, claim: &Claim, results: &Results) -> Outcome {
        say(terminal::render(results, self.verbose, language()));
        self.write(claim, results)
    }
}
