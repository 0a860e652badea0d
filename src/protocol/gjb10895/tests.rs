//! Annex C, the tables and formulas of annex A, and what holds for any frame.

use proptest::prelude::*;
use rstest::rstest;

use super::*;
use crate::protocol::laws::bytes;
use crate::protocol::{Side, laws};

const EXAMPLE_DATA: &str = "04 00 11 F8 00 00 00 0C 01 02 70 E4 A8 00 00 71 60";
const EXAMPLE_FRAME: &str = "8A 02 00 02 1F 40 00 00 00 06 00 20 27 07 12 50 00 00 1C 2C 04 49 18 FB";

fn read(frame: &[u8]) -> Result<Decoded, CodecError> {
    Gjb10895::default().decode(frame, Side::Client.into())
}

#[test]
fn annex_c_is_coded_rightly_around_a_misprinted_fcs() {
    assert_eq!(enclose(&bytes(EXAMPLE_DATA), &[0x49, 0x26]), bytes(EXAMPLE_FRAME));
    let decoded = read(&bytes(EXAMPLE_FRAME)).unwrap();
    assert_eq!(decoded.fields["data"], hex::compact(&bytes(EXAMPLE_DATA)));
    let [problem] = &decoded.problems[..] else { panic!("{:?}", decoded.problems) };
    assert_eq!((problem.code, decoded.damage()), ("checksum", Some(problem)));
    assert_eq!(problem.message, "the FCS is 49 26, and should be 7E 1D");
}

#[rstest]
#[case(FcsForm::Complemented, ByteOrder::LowFirst, [0x7E, 0x1D])]
#[case(FcsForm::Complemented, ByteOrder::HighFirst, [0x1D, 0x7E])]
#[case(FcsForm::Uncomplemented, ByteOrder::LowFirst, [0x81, 0xE2])]
#[case(FcsForm::Uncomplemented, ByteOrder::HighFirst, [0xE2, 0x81])]
fn annex_b_gives_e281_for_the_example(#[case] fcs: FcsForm, #[case] fcs_order: ByteOrder, #[case] sent: [u8; 2]) {
    assert_eq!(Gjb10895 { fcs, fcs_order }.fcs_of(&bytes(EXAMPLE_DATA)), sent);
}

#[test]
fn a_frame_of_another_reading_names_that_reading() {
    let frame = Gjb10895 { fcs: FcsForm::Uncomplemented, ..Gjb10895::default() }.frame(b"abc");
    let decoded = crate::protocol::decode_with_hint(&Gjb10895::default(), &frame, Side::Client.into());
    assert!(decoded.unwrap().problems[0].message.contains("fcs: uncomplemented, fcs_order: low-first"));
}

#[rstest]
#[case("8A 00 00 01 FB", "padding")]
#[case("8A 80 00 00 FB", "high_bit")]
#[case("8A 01 00 00 FB", "checksum")]
fn each_check_of_annex_a_has_its_problem(#[case] frame: &str, #[case] code: &str) {
    assert_eq!(read(&bytes("8A 00 00 00 FB")).unwrap().problems, []);
    assert_eq!(laws::codes(&Gjb10895::default(), &bytes(frame), Side::Client.into()), [code]);
}

#[rstest]
fn lengths_that_no_frame_has_are_refused(#[values(0, 1, 2, 9, 17)] length: usize) {
    assert!(read(&[vec![HEAD], vec![0; length], vec![TAIL]].concat()).is_err());
}

#[test]
fn the_longest_frame_is_found_and_a_longer_one_is_not_waited_for() {
    let scan = |length| Gjb10895::default().scan(&Gjb10895::default().frame(&vec![0; length]), Side::Client.into());
    assert_eq!([scan(LONGEST_DATA), scan(LONGEST_DATA + 1)], [Scan::Frame(LONGEST_FRAME), Scan::Stray(LONGEST_FRAME)]);
}

proptest! {
    #![proptest_config(laws::seeded(300))]

    #[test]
    fn a_group_is_coded_as_in_table_a1(group: [u8; 7]) {
        let byte = |n: usize| u16::from(n.checked_sub(1).and_then(|at| group.get(at)).copied().unwrap_or(0));
        let table: Vec<u8> = (1..=8).map(|n| ((byte(n - 1) << (8 - n) | byte(n) >> n) & 0x7F) as u8).collect();
        prop_assert_eq!(coding::expand(&group), table);
    }

    #[test]
    fn frames_round_trip_at_the_length_of_formula_a1(data: Vec<u8>) {
        let frame = Gjb10895::default().frame(&data);
        let plain = data.len() + 2;
        prop_assert_eq!(frame.len() - 2, plain / 7 * 8 + if plain % 7 == 0 { 0 } else { plain % 7 + 1 });
        prop_assert_eq!(&read(&frame).unwrap().fields["data"], &hex::compact(&data));
        laws::assert_sound(&Gjb10895::default(), &frame, Side::Client.into());
    }

    #[test]
    fn data_and_fcs_leave_the_good_frame_constant(data: Vec<u8>) {
        let whole = [&data[..], &Gjb10895::default().fcs_of(&data)].concat();
        prop_assert_eq!(fcs::fcs(&whole, FcsForm::Uncomplemented, ByteOrder::HighFirst), [0xF0, 0xB8]);
    }

    #[test]
    fn the_frame_after_any_noise_is_found(
        noise in prop::collection::vec(prop_oneof![any::<u8>(), Just(HEAD), Just(TAIL)], 0..40),
        data: Vec<u8>,
    ) {
        let (codec, frame) = (Gjb10895::default(), Gjb10895::default().frame(&data));
        let stream = [noise, frame.clone()].concat();
        prop_assert_eq!(laws::split(&codec, &stream, stream.len(), Side::Client.into()).pop(), Some(frame));
    }
}
