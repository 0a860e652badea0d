//! Two DTLS layers wired to each other in memory.

use proptest::prelude::*;
use rstest::rstest;
use serde_json::json;

use super::*;
use crate::message::Message;
use crate::protocol::laws;

type Pair = [Box<dyn Layer>; 2];

/// Carries everything across until both are silent, and gives what the client and the server then received.
fn settle(pair: &mut Pair) -> Result<[Vec<u8>; 2], Message> {
    let mut received = [Vec::new(), Vec::new()];
    while let Some((from, bytes)) = (0..2).find_map(|from| Some((from, pair[from].outgoing()?))) {
        received[1 - from].extend(pair[1 - from].receive(&bytes)?.concat());
    }
    Ok(received)
}

/// The client speaks before the handshake, the server answers, and the client closes.
fn converse(pair: &mut Pair) -> Result<(), Message> {
    pair[0].send(b"question")?;
    assert_eq!(settle(pair)?[1], b"question");
    pair[1].send(b"answer")?;
    assert_eq!(settle(pair)?[0], b"answer");
    pair[0].close();
    let farewell = pair[0].outgoing().unwrap();
    pair[1].receive(&farewell)?;
    assert!(pair[1].is_closed());
    Ok(())
}

fn dtls_layer(identity: &str, key: &str, ciphers: &[&str], dials: bool) -> Box<dyn Layer> {
    let keys = crate::yaml::from_json(&json!({"identity": identity, "key": key, "ciphers": ciphers})).unwrap();
    dtls::Settings::new(&keys, dials).unwrap().layer().unwrap()
}

fn dtls_pair() -> Pair {
    [true, false].map(|dials| dtls_layer("station", "key", &[], dials))
}

#[test]
fn a_peer_in_the_clear_is_named_as_such() {
    assert!(dtls_pair()[1].receive(b"\x40\x01\x00\x01").unwrap_err().contains("speak DTLS"));
}

#[rstest]
fn dtls_takes_each_cipher_by_default(
    #[values("TLS_PSK_WITH_AES_128_CCM_8", "TLS_PSK_WITH_AES_128_CCM", "TLS_PSK_WITH_AES_128_GCM_SHA256")] cipher: &str,
) {
    let mut pair = [dtls_layer("station", "key", &[cipher], true), dtls_layer("station", "key", &[], false)];
    assert_eq!(converse(&mut pair), Ok(()));
}

#[rstest]
#[case("station", "another key")]
#[case("another station", "key")]
fn dtls_refuses_other_credentials(#[case] identity: &str, #[case] key: &str) {
    let mut pair = [dtls_layer(identity, key, &[], true), dtls_layer("station", "key", &[], false)];
    pair[0].send(b"question").unwrap();
    assert!(settle(&mut pair).unwrap_or_default()[1].is_empty() && !pair[1].is_established());
}

#[test]
fn dtls_outlasts_a_bad_record_and_a_restart_of_the_client() {
    let mut pair = dtls_pair();
    settle(&mut pair).unwrap();
    assert_eq!(pair[1].receive(b"\x17\xFE\xFDnoise"), Ok(Vec::new()));
    [pair[0], _] = dtls_pair();
    assert_eq!(converse(&mut pair), Ok(()));
}

proptest! {
    #![proptest_config(laws::seeded(600))]

    #[test]
    fn a_spoilt_dtls_handshake_never_panics(turn in 0..6, at: prop::sample::Index, byte: u8, is_cut: bool) {
        let mut pair = dtls_pair();
        for count in 0..12 {
            let Some((from, mut bytes)) = (0..2).find_map(|from| Some((from, pair[from].outgoing()?))) else { break };
            let at = at.index(bytes.len());
            match (count == turn, is_cut) {
                (true, true) => bytes.truncate(at),
                (true, false) => bytes[at] = byte,
                _ => {}
            }
            if pair[1 - from].receive(&bytes).is_err() {
                break;
            }
        }
    }
}
