//! Running the binary, and reading what it leaves.

use std::io::{BufRead, BufReader};
use std::net::{TcpListener, UdpSocket};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// An empty working folder, in which commands run.
pub struct Lab(TempDir);

/// A command that has ended.
#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
    /// The JSON report, of [`Lab::report`].
    pub json: Value,
}

/// `wirecheck simulate` in another process, for as long as this is kept.
pub struct Simulator {
    pub child: Child,
    /// Its first line, which ends with `LINK=ADDRESS` for each link.
    banner: String,
}

impl Lab {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wirecheck"));
        command.args(arguments).current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let code = output.status.code().expect("ended by a signal");
        Ran { code, stdout: text(&output.stdout), stderr: text(&output.stderr), json: Value::Null }
    }

    /// Runs a command with `--json results.json`, and reads that.
    pub fn report(&self, arguments: &[&str]) -> Ran {
        let _ = std::fs::remove_file(self.path("results.json"));
        let ran = self.run(&[arguments, &["--json", "results.json"]].concat());
        let json = std::fs::read(self.path("results.json")).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
        Ran { json: json.unwrap_or_else(|| panic!("no report:\n{}{}", ran.stdout, ran.stderr)), ..ran }
    }

    /// Starts `simulate` with these arguments, and returns when its links are open.
    pub fn simulate(&self, arguments: &[&str]) -> Simulator {
        let mut child = self.command(&[&["simulate"], arguments].concat()).stdout(Stdio::piped()).spawn().unwrap();
        let mut banner = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut banner).unwrap();
        assert!(banner.starts_with("simulating"), "the simulator did not start");
        Simulator { child, banner }
    }
}

impl Simulator {
    /// `HOST:PORT` of a link, also of one that listens on port 0.
    pub fn address(&self, link: &str) -> &str {
        self.banner.split_whitespace().find_map(|word| word.strip_prefix(link)?.strip_prefix('=')).unwrap()
    }
}

impl Drop for Simulator {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Ran {
    pub fn cases(&self) -> &[Value] {
        self.json["cases"].as_array().unwrap()
    }

    pub fn case(&self, id: &str) -> &Value {
        self.cases().iter().find(|case| case["id"] == id).unwrap_or_else(|| panic!("no case {id}:\n{}", self.stdout))
    }

    pub fn verdict(&self, id: &str) -> &str {
        self.case(id)["verdict"].as_str().unwrap()
    }

    pub fn reason(&self, id: &str) -> &str {
        self.case(id)["reason"].as_str().unwrap()
    }

    /// The ids of the cases with one of these verdicts.
    pub fn with(&self, verdicts: &[&str]) -> Vec<&str> {
        let found = self.cases().iter().filter(|case| verdicts.contains(&case["verdict"].as_str().unwrap()));
        found.map(|case| case["id"].as_str().unwrap()).collect()
    }
}

/// A file of this repository.
pub fn project(path: &str) -> String {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path).to_string_lossy().into_owned()
}

/// A loopback port for TCP or UDP, which is free and which no other test is given while this process lives.
///
/// It lies below the ports that the system hands out, so no `:0` and no client takes it in the meantime. It is the last of
/// a block of three, and a socket on the first keeps the block ours. `tests/interop/conftest.py` does the same.
pub fn free_port() -> u16 {
    loop {
        let first = 20_000 + 3 * fastrand::u16(..4_000);
        let port = first + 2;
        let Ok(claim) = UdpSocket::bind(("127.0.0.1", first)) else { continue };
        if TcpListener::bind(("127.0.0.1", port)).is_ok() && UdpSocket::bind(("127.0.0.1", port)).is_ok() {
            std::mem::forget(claim);
            return port;
        }
    }
}
