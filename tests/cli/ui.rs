//! The server of `wirecheck ui`, asked as its page asks it. `tests/interop/test_ui.py` has the page itself.

mod files;
mod guards;
mod journals;
mod outside;
mod runs;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::support::Lab;

/// A server on the folder `bench` of a lab, so that a test can also put files outside it.
struct Ui {
    lab: Lab,
    child: Child,
    /// `127.0.0.1:PORT`
    host: String,
    token: String,
}

#[derive(Debug)]
struct Answer {
    status: u16,
    head: String,
    body: String,
}

impl Answer {
    fn json(&self) -> Value {
        assert_eq!(self.status, 200, "{}", self.body);
        serde_json::from_str(&self.body).unwrap()
    }

    /// The message and the field of a refusal.
    fn refusal(&self) -> Value {
        assert_eq!(self.status, 400, "{}", self.body);
        serde_json::from_str(&self.body).unwrap()
    }

    #[track_caller]
    fn assert_refused(&self, words: &str) {
        assert!(self.status >= 400 && self.body.contains(words), "{} {}", self.status, self.body);
    }
}

impl Ui {
    fn start() -> Self {
        let lab = Lab::new();
        std::fs::create_dir(lab.path("bench")).unwrap();
        let mut command = lab.command(&["ui", "bench"]);
        let mut child = command.env("BENCH_SECRET", "hunter22").stdout(Stdio::piped()).spawn().unwrap();
        let mut url = String::new();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut url).unwrap();
        let (host, token) = url.trim_end().strip_prefix("http://").unwrap().split_once('/').unwrap();
        Self { lab, child, host: host.to_owned(), token: token.trim_end_matches('/').to_owned() }
    }

    fn write(&self, name: &str, content: &str) {
        self.lab.write(&format!("bench/{name}"), content);
    }

    fn read(&self, name: &str) -> String {
        self.lab.read(&format!("bench/{name}"))
    }

    /// Sends these lines and this body as they are.
    fn send(&self, lines: &[String], body: &[u8]) -> Answer {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
        let head = format!("{}\r\nConnection: close\r\n\r\n", lines.join("\r\n"));
        stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        Answer { status: head[9..12].parse().unwrap(), head: head.to_owned(), body: body.to_owned() }
    }

    /// The first lines of a request from our own page.
    fn head(&self, method: &str, path: &str) -> Vec<String> {
        let Self { host, token, .. } = self;
        vec![format!("{method} /{token}/{path} HTTP/1.1"), format!("Host: {host}"), format!("Origin: http://{host}")]
    }

    fn get(&self, path: &str) -> Answer {
        self.send(&self.head("GET", path), b"")
    }

    fn post_bytes(&self, path: &str, body: &[u8]) -> Answer {
        self.send(&[self.head("POST", path), vec![format!("Content-Length: {}", body.len())]].concat(), body)
    }

    fn post(&self, path: &str, body: Value) -> Answer {
        self.post_bytes(path, body.to_string().as_bytes())
    }

    /// The task, once this holds of it.
    fn task_when(&self, holds: impl Fn(&Value) -> bool) -> Value {
        let deadline = Instant::now() + Duration::from_secs(120);
        loop {
            let task = self.get("api/task").json();
            if holds(&task) {
                return task;
            }
            assert!(Instant::now() < deadline && task["end"].is_null(), "{task}");
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    fn ended(&self) -> Value {
        self.task_when(|task| task["end"].is_object())
    }

    /// Starts a command, and waits for its end.
    fn perform(&self, verb: &str, order: Value) -> Value {
        self.post(&format!("api/{verb}"), order).json();
        self.ended()
    }
}

impl Drop for Ui {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn simulator() -> Value {
    json!({"kind": "simulator"})
}

fn link(scheme: &str, place: &str) -> Value {
    json!({"kind": "links", "prompts": false, "links": [{"name": "main", "scheme": scheme, "place": place}]})
}

fn rig_file(name: &str) -> Value {
    json!({"kind": "file", "file": name})
}
