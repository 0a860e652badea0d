//! The `ui` command.

use std::error::Error as _;
use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::thread;

use clap::Parser;
use clap::error::ContextKind;

use super::{Cli, Failure, Outcome, say, translated};
use crate::campaign::relay::{self, Stopping};
use crate::link::interrupt;
use crate::message::{Message, message};
use crate::results::ExitStatus;
use crate::ui::Server;
use crate::yaml;

#[derive(clap::Args)]
pub struct Args {
    /// Where device, rig and result files are kept; the page reaches nothing outside it
    #[arg(default_value = ".")]
    folder: PathBuf,
    /// The port on 127.0.0.1 [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// The command that this process is to perform for the `ui` that has started it
    #[arg(long, hide = true, num_args = 1.., allow_hyphen_values = true)]
    perform: Vec<OsString>,
}

/// The program that opens a URL in the user's browser.
fn opener() -> Command {
    if let Some(browser) = std::env::var_os("BROWSER").filter(|browser| !browser.is_empty()) {
        return Command::new(browser);
    }
    if cfg!(windows) {
        let mut command = Command::new("rundll32");
        command.arg("url.dll,FileProtocolHandler");
        return command;
    }
    Command::new(if cfg!(target_os = "macos") { "open" } else { "xdg-open" })
}

/// A machine without a browser is no error: the URL has been printed.
fn open_browser(url: &str) {
    let mut command = opener();
    command.arg(url).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    // The Ctrl-C that ends us is not to close the user's browser.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    thread::spawn(move || command.status());
}

/// What the library has against a command line. Where one of our parsers has refused a value, that says why.
fn refusal(error: &clap::Error) -> Failure {
    let why = error.source().and_then(|source| source.downcast_ref::<Message>());
    let value = error.get(ContextKind::InvalidValue).map(Message::text);
    let flag = error.get(ContextKind::InvalidArg).map(Message::text);
    Failure::usage(match (value, flag, why) {
        (Some(value), Some(flag), Some(why)) => {
            message!("invalid value '{value}' for '{flag}': {why}", value, flag, why)
        }
        _ => Message::text(error.to_string().trim_start_matches("error: ")),
    })
}

fn perform(words: &[OsString]) -> Outcome {
    relay::carry_remarks();
    yaml::confine_to_working_folder().map_err(|error| Failure::usage(Message::text(error)))?;
    let parsed = Cli::try_parse_from([OsString::from("wirecheck")].iter().chain(words));
    let command = parsed.map_err(|error| refusal(&error))?.command;
    let has_a_bench = matches!(command, super::Command::Run(_) | super::Command::Probe(_));
    relay::attach(if has_a_bench { Stopping::InOrder } else { Stopping::AtOnce });
    command.perform()
}

pub fn run(args: &Args) -> Outcome {
    if !args.perform.is_empty() {
        return perform(&args.perform);
    }
    // Before the folder is entered, since the path may be relative.
    let program = std::env::current_exe().and_then(std::path::absolute);
    let program =
        program.map_err(|error| Failure::usage(message!("cannot find this program's own file: {error}", error)))?;
    std::env::set_current_dir(&args.folder).and_then(|()| yaml::confine_to_working_folder()).map_err(|error| {
        Failure::usage(message!("cannot use the folder {folder}: {error}", folder = args.folder.display(), error))
    })?;
    interrupt::watch()?;
    let language = super::language();
    let server = Server::start(args.port.unwrap_or(0), program, language).map_err(Failure::usage)?;
    say(server.url());
    say(translated("Open this address in a browser. Keep this window open; Ctrl-C ends it."));
    if io::stdout().is_terminal() {
        open_browser(server.url());
    }
    server.serve_until_interrupted();
    Ok(ExitStatus::Passed)
}
