//! The Modbus suites against the simulator in another process, and against tokio-modbus.

use std::future::{Ready, ready};
use std::sync::{Arc, Mutex};

use rstest::rstest;
use tokio_modbus::server::{Service, rtu, tcp};
use tokio_modbus::{ExceptionCode, Request, Response, SlaveRequest};
use tokio_serial::{SerialPort, SerialStream};

use crate::support::{Lab, Ran, project};

const WRONG: [&str; 4] = ["fail", "warn", "error", "inconclusive"];
const DEVICE: &str = "format: 1
address: 17
alone: true
response_timeout: 300ms
functions: [3, 6, 16]
holding_registers: [{start: 0, count: 200, writable: true}]";

/// Two hundred holding registers. tokio-modbus leaves quantities and addresses to its user, and does the rest.
struct Registers {
    values: Mutex<Vec<u16>>,
    serial: bool,
}

impl Registers {
    fn new(serial: bool) -> Arc<Self> {
        Arc::new(Self { values: Mutex::new(vec![0; 200]), serial })
    }

    fn serve(&self, request: Request<'_>) -> Result<Response, ExceptionCode> {
        let mut values = self.values.lock().unwrap();
        let span = |start: u16, quantity: usize, most: usize| match usize::from(start) {
            _ if !(1..=most).contains(&quantity) => Err(ExceptionCode::IllegalDataValue),
            start if start + quantity > 200 => Err(ExceptionCode::IllegalDataAddress),
            start => Ok(start..start + quantity),
        };
        Ok(match request {
            Request::ReadHoldingRegisters(start, quantity) => {
                Response::ReadHoldingRegisters(values[span(start, quantity.into(), 125)?].to_vec())
            }
            Request::WriteSingleRegister(start, value) => {
                values[span(start, 1, 1)?].fill(value);
                Response::WriteSingleRegister(start, value)
            }
            Request::WriteMultipleRegisters(start, new) => {
                values[span(start, new.len(), 123)?].copy_from_slice(&new);
                Response::WriteMultipleRegisters(start, new.len() as u16)
            }
            _ => return Err(ExceptionCode::IllegalFunction),
        })
    }
}

impl Service for Registers {
    type Request = SlaveRequest<'static>;
    type Response = Option<Response>;
    type Exception = ExceptionCode;
    type Future = Ready<Result<Option<Response>, ExceptionCode>>;

    fn call(&self, SlaveRequest { slave, request }: Self::Request) -> Self::Future {
        ready(match slave {
            0 if self.serial => self.serve(request).map(|_| None).or(Ok(None)),
            other if self.serial && other != 17 => Ok(None),
            _ => self.serve(request).map(Some),
        })
    }
}

/// Runs a suite's functional cases while this thread serves.
async fn judge(suite: &'static str, url: String, more: &'static [&'static str]) -> Ran {
    let run = move || {
        let lab = Lab::new();
        lab.write("device.yaml", DEVICE);
        let arguments =
            ["run", suite, "--rig", &url, "--device", "device.yaml", "--allow-writes", "--kind", "function"];
        lab.report(&[&arguments, more].concat())
    };
    tokio::task::spawn_blocking(run).await.unwrap()
}

/// docs/interoperability.md explains each pinned case.
#[tokio::test]
async fn tokio_modbus_over_tcp_fails_only_where_it_strays() {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let (url, registers) = (format!("tcp://{}", listener.local_addr().unwrap()), Registers::new(false));
    let (server, accept) = (tcp::Server::new(listener), |stream, _| ready(Ok(Some((registers.clone(), stream)))));
    let ran = tokio::select! {
        ran = judge("modbus-tcp/slave", url, &[]) => ran,
        ended = server.serve(&accept, drop) => panic!("the server ended: {ended:?}"),
    };
    let pinned = [
        "write-registers-too-many",
        "write-registers-byte-count",
        "wrong-length-reads-refused",
        "wrong-length-writes-refused",
    ];
    assert_eq!(ran.with(&WRONG), pinned, "{}", ran.stdout);
    assert!(ran.with(&["pass"]).len() > 30);
}

/// Its RTU server ends at the first request that it cannot read, so it gets only sound ones.
#[cfg(unix)]
#[tokio::test]
async fn tokio_modbus_over_rtu_passes_the_reads_and_writes() {
    let (near, mut far) = SerialStream::pair().unwrap();
    let path = far.name().unwrap();
    // The far end must stay open, or the near one reads an error; but `far` holds a lock, so a plain file does that.
    let _open = std::fs::File::open(&path).unwrap();
    far.set_exclusive(false).unwrap();
    drop(far);
    let url = format!("serial://{path}");
    let only = &[
        "--only",
        "read-*",
        "--only",
        "write-*",
        "--only",
        "broadcast-*",
        "--skip",
        "*-byte-count",
        "--skip",
        "write-*-too-many",
        "--skip",
        "broadcast-re*-unanswered",
    ];
    let ran = tokio::select! {
        ran = judge("modbus-rtu/slave", url, only) => ran,
        ended = rtu::Server::new(near).serve_forever(Registers::new(true)) => panic!("the server ended: {ended:?}"),
    };
    assert_eq!(ran.with(&WRONG), [""; 0], "{}", ran.stdout);
    assert!(ran.with(&["pass"]).len() > 15);
}

/// The simulator on a new pseudo-terminal or a free port, and the URL that reaches it.
fn simulated(lab: &Lab, suite: &str, more: &[&str]) -> (crate::support::Simulator, String) {
    let terminal = lab.path("tty").display().to_string();
    let is_tcp = suite.contains("tcp");
    let own = if is_tcp { "tcp-listen://127.0.0.1:0".to_owned() } else { format!("pty://{terminal}") };
    let simulator = lab.simulate(&[&[suite, "--rig", &own], more].concat());
    let url = if is_tcp { format!("tcp://{}", simulator.address("main")) } else { format!("serial://{terminal}") };
    (simulator, url)
}

#[cfg(unix)]
#[rstest]
#[case("modbus-rtu/slave", "modbus-slave", 60)]
#[case("modbus-ascii/slave", "modbus-slave", 60)]
#[case("modbus-tcp/slave", "modbus-slave", 60)]
#[case("qingzhi/meter", "qingzhi-meter", 30)]
fn a_slave_in_another_process_passes(#[case] suite: &str, #[case] device: &str, #[case] least: usize) {
    let (lab, device) = (Lab::new(), project(&format!("fixtures/devices/{device}.yaml")));
    let (_simulator, url) = simulated(&lab, suite, &["--device", &device]);
    // Each of these waits out the response timeout some ten times, and would show nothing new of the link.
    let long =
        ["*-reads-ignored", "reserved-*", "truncated-writes-*", "bad-checksum-writes-*", "broadcast-re*-unanswered"];
    let mut arguments = vec!["run", suite, "--rig", &url, "--device", &device, "--allow-writes", "--kind", "function"];
    arguments.extend(long.iter().flat_map(|glob| ["--skip", glob]));
    let ran = lab.report(&arguments);
    assert_eq!(ran.with(&WRONG), [""; 0], "{}", ran.stdout);
    assert!(ran.with(&["pass"]).len() > least, "{}", ran.stdout);
}

#[test]
fn without_a_map_a_real_slave_is_not_written_to_or_held_to_the_simulators() {
    let lab = Lab::new();
    lab.write("small.yaml", "format: 1\ninput_registers: [{start: 9, count: 1}]");
    let (_simulator, url) = simulated(&lab, "modbus-tcp/slave", &["--device", "small.yaml"]);
    let ran = lab.report(&[
        "run",
        "modbus-tcp/slave",
        "--rig",
        &url,
        "--allow-writes",
        "--skip",
        "length-*",
        "--kind",
        "function",
    ]);
    assert_eq!(ran.code, 0, "{}", ran.stdout);
    assert_eq!([ran.verdict("write-register-first-and-last"), ran.verdict("transaction-echoed")], ["skip", "pass"]);
}

#[rstest]
#[case("refused", 1, "fail")]
#[case("unknown", 0, "skip")]
fn a_partial_map_fails_a_slave_only_if_it_claims_to_be_whole(
    #[case] unlisted: &str,
    #[case] code: i32,
    #[case] verdict: &str,
) {
    let lab = Lab::new();
    let (_simulator, url) = simulated(&lab, "modbus-tcp/slave", &[]);
    let part = "holding_registers: [{start: 10, count: 4, writable: true}]";
    lab.write("part.yaml", format!("format: 1\nunlisted: {unlisted}\n{part}"));
    let chosen = ["--only", "read-*", "--only", "write-*", "--allow-writes"];
    let ran = lab.report(&[&["run", "modbus-tcp/slave", "--rig", &url, "--device", "part.yaml"][..], &chosen].concat());
    assert_eq!((ran.code, ran.verdict("read-holding-registers-outside")), (code, verdict), "{}", ran.stdout);
}

/// A slave may check in either order, and may time t1.5 either way. Only its device file can hold it to one reading.
#[rstest]
#[case("address-checked-first", "t15_measures=either", "read-coils-check-order", "warn", 0)]
#[case("intolerant-of-gaps", "t15_measures=either", "accepts-character-gaps", "warn", 0)]
#[case("intolerant-of-gaps", "t15_measures=silence", "accepts-character-gaps", "fail", 1)]
fn a_lawful_choice_is_no_failure(
    #[case] fault: &str,
    #[case] reading: &str,
    #[case] id: &str,
    #[case] verdict: &str,
    #[case] code: i32,
) {
    let ran = Lab::new().report(&["run", "modbus-rtu/slave", "--fault", fault, "--set", reading]);
    assert_eq!((ran.verdict(id), ran.code), (verdict, code), "{}", ran.stdout);
}

/// The simulator has every function, and the virtual line takes as long as a real one, in its own time.
#[rstest]
fn a_whole_run_at_9600_baud_takes_under_five_minutes(#[values("modbus-rtu/slave", "modbus-ascii/slave")] suite: &str) {
    let ran = Lab::new().report(&["run", suite]);
    let frames = ran.cases().iter().flat_map(|case| case["traffic"].as_array().unwrap());
    let seconds = frames.map(|frame| frame["end_us"][1].as_f64().unwrap() / 1e6).fold(0.0, f64::max);
    assert!(ran.code == 0 && (60.0..300.0).contains(&seconds), "{seconds} s");
}

#[rstest]
#[case("address: 248", "1 to 247")]
#[case("holding_registers: [{start: 65535, count: 2}]", "within 0 to 65535")]
#[case("coils: [{start: 0, count: 9}, {start: 8, count: 1}]", "overlap")]
#[case("input_registers: [{start: 0, count: 1, writable: true}]", "cannot be `writable`")]
#[case("values: [{name: x, start: 0, type: f32}]", "outside the ranges")]
#[case("functions: [131]", "1 to 127")]
fn a_device_file_that_makes_no_sense_is_refused(#[case] line: &str, #[case] cause: &str) {
    let lab = Lab::new();
    lab.write("device.yaml", format!("format: 1\n{line}"));
    let ran = lab.run(&["run", "modbus-rtu/slave", "--device", "device.yaml"]);
    assert!(ran.code == 2 && ran.stderr.contains(cause), "{ran:?}");
}
