//! The files that a command reads, which none of its outputs may name.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::inputs::DeviceArgs;
use crate::disk;
use crate::job::LabJob;
use crate::message::{Message, message};
use crate::rig::{Endpoint, Invocation, Rig, Target, Tls};
use crate::suite::Suite;

/// What a file is read as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Suite,
    Device,
    Rig,
    Port,
    Program,
    Certificate,
    Capture,
    Results,
    Table,
    Baseline,
    Job,
    /// Results that a job lists.
    Evidence,
    Template,
}

impl Source {
    pub fn named(self, path: &Path) -> Message {
        match self {
            Self::Suite => message!("the suite file {path}", path),
            Self::Device => message!("the device file {path}", path),
            Self::Rig => message!("the rig file {path}", path),
            Self::Port => message!("the rig's port {path}", path),
            Self::Program => message!("the rig's program {path}", path),
            Self::Certificate => message!("the rig's certificate or key {path}", path),
            Self::Capture => message!("the capture {path}", path),
            Self::Job => message!("the job's file {path}", path),
            Self::Template => message!("the template {path}", path),
            Self::Results | Self::Evidence => message!("the results {path}", path),
            Self::Baseline => message!("the baseline {path}", path),
            Self::Table => message!("the table {path}", path),
        }
    }
}

#[derive(Default)]
pub struct Sources(Vec<(Source, PathBuf)>);

impl Sources {
    /// All that it takes to put suites on benches.
    pub fn of_benches<'a>(
        suites: impl IntoIterator<Item = &'a Arc<Suite>>,
        device: &DeviceArgs,
        rigs: impl IntoIterator<Item = &'a Rig>,
    ) -> Self {
        let mut sources = Self::default();
        sources.add(Source::Suite, suites.into_iter().flat_map(|suite| suite.paths()));
        sources.add(Source::Device, &device.device);
        for rig in rigs {
            sources.add_rig(rig);
        }
        sources
    }

    pub fn of_job(job: &LabJob) -> Self {
        let mut sources = Self::default();
        sources.add(Source::Job, [job.path.clone()].into_iter().chain(job.lab_path()));
        sources.add(Source::Evidence, job.results_paths());
        sources.add(Source::Suite, job.suite_arguments());
        sources.add(Source::Device, job.device_path());
        sources.add(Source::Rig, job.rig_argument());
        sources.add(Source::Template, job.template_path());
        sources
    }

    /// Takes in others, but for one that is to be written.
    pub fn extend_without(&mut self, others: Self, written: Option<&Path>) {
        let is_read = |(_, path): &(Source, PathBuf)| !written.is_some_and(|written| disk::is_same_file(path, written));
        self.0.extend(others.0.into_iter().filter(is_read));
    }

    pub fn add(&mut self, source: Source, paths: impl IntoIterator<Item = impl AsRef<Path>>) {
        self.0.extend(paths.into_iter().map(|path| (source, path.as_ref().to_owned())));
    }

    pub fn iter(&self) -> impl Iterator<Item = (Source, &Path)> {
        self.0.iter().map(|(source, path)| (*source, path.as_path()))
    }

    fn add_rig(&mut self, rig: &Rig) {
        self.add(Source::Rig, rig.source.as_ref().map(|source| &source.name));
        // Also the links that no suite uses.
        let links = rig.file.links.keys().filter_map(|name| Endpoint::of_any_suite(name).ok());
        for endpoint in rig.wire(&links.collect::<Vec<_>>()).unwrap_or_default() {
            self.add_link(&endpoint);
        }
        self.add_device(Invocation::of_rig(rig));
        for (program, arguments) in rig.file.actions.values().filter_map(|action| action.command.split_first()) {
            self.add_program(rig.program(program), arguments.iter().map(PathBuf::from));
        }
    }

    fn add_link(&mut self, endpoint: &Endpoint) {
        if let Target::Serial(port) | Target::NewTerminal(port) = &endpoint.target {
            self.add(Source::Port, [port]);
        }
        if let Some(tls) = &endpoint.keys.tls {
            let values = [&tls.certificate, &tls.key, &tls.ca].into_iter().flatten();
            let names = values.filter(|value| !Tls::is_inline(value));
            self.add(Source::Certificate, names.map(|name| endpoint.folder.join(name)));
        }
        self.add_device(Invocation::of(endpoint));
    }

    fn add_device(&mut self, program: Option<Invocation>) {
        if let Some(Invocation { path, arguments, folder, .. }) = program {
            self.add_program(path, arguments.iter().map(|argument| folder.join(argument)));
        }
    }

    /// With each argument that is a file, such as a script or an emulator's firmware.
    fn add_program(&mut self, program: PathBuf, arguments: impl Iterator<Item = PathBuf>) {
        self.add(Source::Program, arguments.chain([program]).filter(|path| path.is_file()));
    }
}
