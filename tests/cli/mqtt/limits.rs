//! Peers that would exhaust a careless server: each gets a quick, clear end.

use std::io::{Read, Write};
use std::net::{TcpStream, UdpSocket};
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use crate::support::{Lab, free_port};

/// Far above what any of these takes, and far below the minute for which the suite would otherwise wait.
const QUICK: Duration = Duration::from_secs(30);

struct Server {
    child: Child,
    port: u16,
    started: Instant,
    _lab: Lab,
}

impl Server {
    fn start(suite: &str, scheme: &str, keys: &str) -> Self {
        let (lab, port) = (Lab::new(), free_port());
        lab.run(&["test-ca", "."]);
        lab.write(
            "rig.yaml",
            format!("format: 1\nlinks: {{main: {{url: '{scheme}-listen://127.0.0.1:{port}', {keys}}}}}"),
        );
        let wait = if scheme == "udp" { "report_interval=8s" } else { "report_interval=60s" };
        let child =
            lab.command(&["run", suite, "--rig", "rig.yaml", "--set", wait]).stdout(Stdio::piped()).spawn().unwrap();
        Self { child, port, started: Instant::now(), _lab: lab }
    }

    /// Connects once the suite has closed whatever was there at its start, and so keeps the connection.
    fn connect(&self) -> TcpStream {
        loop {
            assert!(self.started.elapsed() < QUICK, "the server kept no connection");
            if let Ok(mut stream) = TcpStream::connect(("127.0.0.1", self.port)) {
                stream.set_read_timeout(Some(Duration::from_millis(500))).unwrap();
                if stream.read(&mut [0]).is_err_and(|error| error.kind() != std::io::ErrorKind::ConnectionReset) {
                    return stream;
                }
            }
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    #[track_caller]
    fn ends_saying(mut self, cause: &str) {
        let (mut said, mut most_kb) = (String::new(), 0);
        let mut stdout = self.child.stdout.take().unwrap();
        std::thread::scope(|scope| {
            scope.spawn(|| stdout.read_to_string(&mut said));
            while self.child.try_wait().unwrap().is_none() && self.started.elapsed() < QUICK {
                most_kb = most_kb.max(peak_kb(self.child.id()).unwrap_or(0));
                std::thread::sleep(Duration::from_millis(10));
            }
            let _ = self.child.kill();
        });
        let code = self.child.wait().unwrap().code();
        assert!(matches!(code, Some(1 | 3)) && said.contains(cause), "{code:?}\n{said}");
        assert!(most_kb < 128 << 10, "it took {most_kb} kB");
    }
}

/// The most memory that a process has had, where the system tells.
fn peak_kb(process: u32) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().strip_suffix(" kB")?.parse().ok()
}

#[test]
fn a_packet_of_256_mb_is_refused_at_its_header() {
    let server = Server::start("mqtt/client", "tcp", "");
    let mut stream = server.connect();
    stream.write_all(&[0x10, 0xFF, 0xFF, 0xFF, 0x7F]).unwrap();
    let taken = (0..256).take_while(|_| stream.write_all(&vec![0; 1 << 20]).is_ok()).count();
    assert!(taken < 64, "it read {taken} MB");
    server.ends_saying("announces 268435455 bytes");
}

#[test]
fn a_tls_handshake_that_stalls_is_ended() {
    let server = Server::start("mqtt/client", "tcp", "tls: {certificate: server.pem, key: server.key}");
    let mut stream = server.connect();
    stream.write_all(&[0x16, 0x03, 0x01, 0x02, 0x00, 0x01]).unwrap();
    server.ends_saying("handshake was not finished");
}

#[test]
fn a_dtls_handshake_that_stalls_is_ended() {
    let server = Server::start("slt812/coap", "udp", "dtls: {key: key}");
    // The first byte of a ClientHello of 256.
    let fragment = b"\x16\xFE\xFD\0\0\0\0\0\0\0\0\0\x0D\x01\0\x01\0\0\0\0\0\0\0\0\x01\xFE";
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    for _ in 0..20 {
        socket.send_to(fragment, ("127.0.0.1", server.port)).unwrap();
        std::thread::sleep(Duration::from_millis(100));
    }
    server.ends_saying("handshake was not finished");
}

#[test]
fn a_thousand_connections_end_the_run() {
    let server = Server::start("mqtt/client", "tcp", "");
    let first = server.connect();
    let connect = |_| TcpStream::connect_timeout(&first.peer_addr().ok()?, Duration::from_secs(2)).ok();
    let _others: Vec<_> = (1..1000).map_while(connect).collect();
    server.ends_saying("limit of 64 connections");
}
