//! TLS and DTLS between two wirechecks, and secrets in reports.

use rstest::rstest;

use super::faulted;
use crate::support::{Lab, Ran, free_port};

const SERVER: &str = "certificate: a/server.pem, key: a/server.key";

/// A folder with two authorities, `a` and `b`.
fn lab_with_certificates() -> Lab {
    let lab = Lab::new();
    assert_eq!(["a", "b"].map(|folder| lab.run(&["test-ca", folder]).code), [0, 0]);
    lab
}

/// Runs one case against the suite's simulator in another process. `keys` are those of our link and of its link.
fn run_pair(lab: &Lab, [suite, case]: [&str; 2], scheme: &str, keys: [String; 2]) -> Ran {
    let port = free_port();
    lab.write(
        "ours.yaml",
        format!("format: 1\nlinks: {{main: {{url: '{scheme}-listen://127.0.0.1:{port}', {}}}}}", keys[0]),
    );
    lab.write("its.yaml", format!("format: 1\nlinks: {{main: {{url: '{scheme}://127.0.0.1:{port}', {}}}}}", keys[1]));
    let _simulator = lab.simulate(&[suite, "--rig", "its.yaml"]);
    lab.report(&["run", suite, "--rig", "ours.yaml", "--only", case, "--set", "report_interval=8s"])
}

#[rstest]
#[case::server_only("", "ca: a/ca.pem", None)]
#[case::mutual(", ca: a/ca.pem", "ca: a/ca.pem, certificate: a/client.pem, key: a/client.key", None)]
#[case::no_client_certificate(", ca: a/ca.pem", "ca: a/ca.pem", Some("demands a client certificate"))]
#[case::foreign_client(
    ", ca: a/ca.pem",
    "ca: a/ca.pem, certificate: b/client.pem, key: b/client.key",
    Some("invalid peer certificate")
)]
#[case::foreign_server("", "ca: b/ca.pem", Some("TLS failed"))]
#[case::another_name("", "ca: a/ca.pem, server_name: another.test", Some("refuses our certificate"))]
fn tls_checks_both_ends(#[case] ours: &str, #[case] its: &str, #[case] refusal: Option<&str>) {
    let keys = [format!("tls: {{{SERVER}{ours}}}"), format!("tls: {{{its}}}")];
    let ran = run_pair(&lab_with_certificates(), ["gateway/northbound", "tls"], "tcp", keys);
    assert_eq!(ran.verdict("tls"), if refusal.is_some() { "error" } else { "pass" }, "{}", ran.stdout);
    assert!(ran.stdout.contains(refusal.unwrap_or_default()), "{}", ran.stdout);
}

#[test]
fn a_station_reports_over_dtls() {
    let keys = ["dtls: {key_hex: 6B6579}", "dtls: {identity: station, key: key, ciphers: TLS_PSK_WITH_AES_128_CCM_8}"];
    let ran = run_pair(&Lab::new(), ["slt812/coap", "dtls"], "udp", keys.map(String::from));
    assert_eq!((ran.verdict("dtls"), faulted(&ran)), ("pass", vec![]), "{}", ran.stdout);
}

#[rstest]
#[case("certificate: a/server.pem, key: b/server.key", "cannot be used together")]
#[case("certificate: a/server.key, key: a/server.key", "holds none in PEM form")]
#[case("certificate: absent.pem, key: a/server.key", "cannot read absent.pem")]
#[case("ca: a/ca.pem", "test-ca")]
fn unusable_certificates_are_named(#[case] keys: &str, #[case] cause: &str) {
    let lab = lab_with_certificates();
    lab.write("rig.yaml", format!("format: 1\nlinks: {{main: {{url: 'tcp-listen://127.0.0.1:0', tls: {{{keys}}}}}}}"));
    let ran = lab.run(&["run", "mqtt/client", "--rig", "rig.yaml"]);
    let said = ran.stdout + &ran.stderr;
    assert!(matches!(ran.code, 2 | 3) && said.contains(cause) && !said.contains("PRIVATE"), "{said}");
}

#[test]
fn test_ca_overwrites_nothing_and_keeps_keys_private() {
    let lab = lab_with_certificates();
    let before = lab.read("a/ca.pem");
    assert_eq!((lab.run(&["test-ca", "a"]).code, lab.read("a/ca.pem")), (2, before));
    assert_eq!(lab.run(&["test-ca", "c", "--host", "bench:8883"]).code, 2);
    #[cfg(unix)]
    assert_eq!(std::os::unix::fs::MetadataExt::mode(&lab.path("a/server.key").metadata().unwrap()) & 0o777, 0o600);
}

/// `pattern` is of what must not show, as text. The gateway's password is 64 hex digits that change with the hour.
#[rstest]
#[case("mqtt/client", "declared-login", "password", "wrong-flags", "tr0ub4dor-and-3")]
#[case("mqtt/client", "declared-login", "password", "wrong-password", "tr0ub4dor-and-3|guess")]
#[case("slt812/mqtt", "credentials", "mqtt_password", "old-protocol", "tr0ub4dor-and-3")]
#[case("gateway/northbound", "password", "secret", "wrong-secret", "tr0ub4dor-and-3|\0@[0-9a-f]{16}")]
#[case("gateway/northbound", "user-name", "secret", "wrong-username", "tr0ub4dor-and-3|\0@[0-9a-f]{16}")]
fn no_report_shows_a_secret(
    #[case] suite: &str,
    #[case] case: &str,
    #[case] key: &str,
    #[case] fault: &str,
    #[case] pattern: &str,
) {
    let lab = Lab::new();
    lab.write("device.yaml", format!("{{format: 1, {key}: {{env: BENCH_SECRET}}}}"));
    let files = ["r.json", "r.xml", "r.html", "r.pcapng"];
    let mut command =
        lab.command(&["run", suite, "--device", "device.yaml", "--only", case, "--fault", fault, "--verbose"]);
    command
        .args(["--json", "--junit", "--html", "--pcap"].into_iter().zip(files).flat_map(|(flag, file)| [flag, file]));
    let output = command.env("BENCH_SECRET", "tr0ub4dor-and-3").output().unwrap();

    let (secret, dump) =
        (regex::bytes::Regex::new(pattern).unwrap(), regex::bytes::Regex::new("([0-9A-Fa-f]{2} ?){5,}").unwrap());
    let unhexed = |found: regex::bytes::Match<'_>| {
        let digits = String::from_utf8_lossy(found.as_bytes()).replace(' ', "");
        Vec::from_iter((0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()))
    };
    let mut shows_the_login = false;
    for report in
        files.map(|file| std::fs::read(lab.path(file)).unwrap()).into_iter().chain([output.stdout, output.stderr])
    {
        for bytes in dump.find_iter(&report).map(unhexed).chain([report.clone()]) {
            assert!(!secret.is_match(&bytes), "{}", String::from_utf8_lossy(&bytes));
            shows_the_login |= bytes.windows(5).any(|window| window == b"*****");
        }
    }
    assert!(shows_the_login, "no report has the CONNECT, so nothing was tested");
}
