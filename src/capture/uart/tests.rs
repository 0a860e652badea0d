//! The receiver against waveforms whose true edges are known, and against sigrok's recordings.

use std::path::PathBuf;

use rstest::rstest;

use super::*;
use crate::capture::logic::Edge;
use crate::capture::{Capture, VcdWriter};
use crate::hex;
use crate::time::{Character, Interval, Nanos};
use crate::transcript::{Burst, Flaw, Symbol};

const START: Nanos = Nanos(1_234_567);

fn character(baud: u32, format: &str) -> Character {
    Character { baud, format: format.parse().unwrap() }
}

/// What a receiver makes of edges, as an analyser with this sample period stamps them.
fn received(edges: &[(Nanos, bool)], character: Character, period: Nanos) -> (Vec<Signal>, u64) {
    let mut receiver = Receiver::new(Settings { character, inverted: false });
    let mut signals = Vec::new();
    for (offset, high) in std::iter::once(&(-START, true)).chain(edges) {
        let latest = period * ((START + *offset + period - Nanos(1)).0 / period.0);
        let edge = Edge { at: Interval::new(latest - period, latest), high: *high };
        receiver.edge(edge, &mut |signal| signals.push(signal));
    }
    receiver.advance(Nanos::seconds(100), &mut |signal| signals.push(signal));
    (signals, receiver.glitches)
}

fn chars(signals: &[Signal]) -> Vec<Char> {
    signals.iter().filter_map(|signal| if let Signal::Char(char) = signal { Some(*char) } else { None }).collect()
}

fn values(signals: &[Signal]) -> Vec<u8> {
    chars(signals).iter().map(|char| char.value).collect()
}

#[rstest]
fn every_byte_of_a_sender_off_its_rate_lies_within_its_intervals(
    #[values("8N1", "8E1", "8O2", "7E1", "5N1")] format: &str,
    #[values(9_260, 9_590, 9_600, 9_940)] true_baud: u32,
) {
    let (nominal, sender) = (character(9_600, format), character(true_baud, format));
    let bytes: Vec<u8> = (0..=nominal.format.mask()).collect();
    let (signals, _) = received(&waveform(&Burst::of(&bytes), sender), nominal, Nanos(500));
    assert_eq!(values(&signals), bytes);
    let chars = chars(&signals);
    let pace = Pace::of(&chars, nominal);
    assert!(pace.character_time().unwrap().contains(sender.time()));
    for (index, octet) in (0..).zip(chars.iter().map(|char| pace.octet(char))) {
        assert_eq!(octet.flaw, None);
        assert!(octet.start.contains(START + sender.time() * index));
        assert!(octet.end.contains(START + sender.time() * (index + 1)));
        assert!(octet.end.width() <= Nanos(1_500), "{}", octet.end);
    }
}

#[test]
fn flaws_and_breaks_are_told_apart() {
    let line = character(1_200, "7E1");
    let flawed = [(b'a', Some(Flaw::Parity)), (b'b', Some(Flaw::Framing)), (0, Some(Flaw::Framing)), (0, None)];
    let mut burst = Burst(vec![Symbol::Break(Nanos::millis(12)), Symbol::Pause(Nanos::millis(9))]);
    burst.0.extend(flawed.map(|(value, flaw)| Symbol::Char(value, flaw)));
    let (signals, _) = received(&waveform(&burst, line), line, Nanos::micros(10));
    let Signal::Break { start, end } = signals[0] else { panic!("{signals:?}") };
    assert_eq!(end - start, Interval::new(Nanos::micros(11_990), Nanos::micros(12_010)));
    assert_eq!(chars(&signals).iter().map(|char| (char.value, char.flaw)).collect::<Vec<_>>(), flawed);
}

#[test]
fn glitches_change_neither_a_byte_nor_its_start() {
    let line = character(9_600, "8N1");
    let mut edges = waveform(&Burst::of(&[0x0F]), line);
    // One just before the start bit, one where a bit is read, and a longer one on the idle line.
    for (at, length, level) in [(-30, 2, false), (155, 3, false), (2_000, 30, false)] {
        edges.extend([(Nanos::micros(at), level), (Nanos::micros(at + length), !level)]);
    }
    edges.sort();
    let (signals, glitches) = received(&edges, line, Nanos::micros(1));
    assert_eq!((values(&signals), glitches), (vec![0x0F], 3));
    assert!(chars(&signals)[0].start.contains(START));
}

fn heads_of(path: &std::path::Path) -> Vec<Head> {
    let Capture::Logic(recording) = Capture::open(path, None).unwrap() else { panic!("not a logic capture") };
    heads(recording.as_ref(), recording.channels(), Given::default()).unwrap()
}

#[rstest]
#[case(9_600, 9_600, "8E1")]
#[case(9_900, 9_600, "8N1")]
#[case(1_200, 1_200, "7E1")]
#[case(112_000, 115_200, "8O1")]
#[case(250_000, 250_000, "8N1")]
fn the_settings_of_a_written_dump_are_worked_out(#[case] sent: u32, #[case] meant: u32, #[case] format: &str) {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut writer = VcdWriter::new(file.as_file(), &["quiet", "data"], 0).unwrap();
    let text = b"0+3.14-2.718 is what the sensor said\r\n";
    writer.burst(1, Nanos::millis(50), &Burst::of(text), character(sent, format)).unwrap();
    writer.finish(Nanos::seconds(1)).unwrap();
    let heads = heads_of(file.path());
    assert_eq!(heads[0].describe(), "`quiet` stays high");
    let settings = heads[1].candidates(Given::default())[0];
    assert!(settings.character.baud.abs_diff(meant) <= meant / 500, "{settings}");
    assert_eq!((settings.character.format, settings.inverted), (format.parse().unwrap(), false));
    assert_eq!(values(&heads[1].signals(settings)), text);
}

#[test]
#[ignore = "needs WIRECHECK_SHARED"]
fn recordings_read_as_their_table_says() {
    let folder = PathBuf::from(std::env::var("WIRECHECK_SHARED").unwrap()).join("frames");
    let table = std::fs::read_to_string(folder.join("captures.tsv")).unwrap();
    assert!(table.lines().count() > 10);
    for row in table.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
        let heads = heads_of(&folder.join("captures").join(row[0]));
        let head = heads.iter().find(|head| head.channel.name == row[1]).unwrap();
        let settings = Settings { character: character(row[2].parse().unwrap(), row[3]), inverted: row[4] == "yes" };
        assert!(hex::compact(&values(&head.signals(settings))).starts_with(row[7]), "{row:?}");
        // One character cannot show its frame, nor can eight show their polarity when half are damaged.
        if row[5] != "1" {
            let found = head.candidates(Given::default())[0];
            assert_eq!(found.character, settings.character, "{row:?}");
            assert!(found.inverted == settings.inverted || row[6] != "0", "{row:?}");
        }
    }
}
