//! Bytes to text, however a file was saved. No other module chooses a file's encoding.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, GB18030, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::message::Message;

/// Settles a short file, which many encodings would explain, in favour of GBK.
const REGION: &[u8] = b"cn";
/// The detector is slow, and has made up its mind long before so many bytes.
const SAMPLE: usize = 1 << 16;

/// The detector, being a browser's, knows UTF-16 only by its mark. Without one, an ASCII character shows a zero.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    match head {
        [1..=127, 0] | [1..=127, 0, _, 0, ..] => Some(UTF_16LE),
        [0, 1..=127] | [0, 1..=127, 0, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let end = bytes.len().min(Encoding::ascii_valid_up_to(bytes) + SAMPLE);
    detector.feed(&bytes[..end], end == bytes.len());
    detector.guess(Some(REGION), Utf8Detection::Allow)
}

/// A whole file. The error completes "FILE ...".
pub fn decode_text(bytes: &[u8]) -> Result<String, Message> {
    let (text, _, is_damaged) = unmarked_utf16(bytes).unwrap_or_else(|| guess(bytes)).decode(bytes);
    if is_damaged {
        return Err("is not text in UTF-8, UTF-16 or GBK: save it as UTF-8".into());
    }
    Ok(text.into_owned())
}

/// A stream without its mark, and with UTF-16 made UTF-8. Its lines are for [`decode_line`].
pub fn narrowed(mut source: impl BufRead) -> io::Result<impl Read> {
    let unmarked = unmarked_utf16(source.fill_buf()?);
    Ok(DecodeReaderBytesBuilder::new().encoding(unmarked).utf8_passthru(true).strip_bom(true).build(source))
}

/// A line of a log is UTF-8 or GBK. Logs are pasted together and quote raw bytes, so no guess would hold for a whole one.
pub fn decode_line(line: &[u8]) -> Cow<'_, str> {
    match std::str::from_utf8(line) {
        Ok(text) => text.into(),
        Err(_) => GB18030.decode_without_bom_handling(line).0,
    }
}

#[cfg(test)]
mod tests {
    use encoding_rs::{GBK, WINDOWS_1252};
    use rstest::rstest;

    use super::*;

    #[rstest]
    fn a_short_text_is_read_in_each_encoding(
        #[values("a", "a: 表", "name: 电表", "# 从站\nformat: 1", "unit: ℃", "a: 温度\nb: °C", "a,地址\n0,m³")]
        text: &str,
    ) {
        let wide =
            |mark: &str, order: fn(u16) -> [u8; 2]| [mark, text].concat().encode_utf16().flat_map(order).collect();
        let mut saved: Vec<Vec<u8>> =
            vec![text.into(), ["\u{feff}", text].concat().into(), GB18030.encode(text).0.into()];
        for mark in ["", "\u{feff}"] {
            saved.extend([wide(mark, u16::to_le_bytes), wide(mark, u16::to_be_bytes)]);
        }
        for bytes in saved {
            assert_eq!(decode_text(&bytes).unwrap(), text, "{bytes:x?}");
            let mut line = Vec::new();
            narrowed(bytes.as_slice()).unwrap().read_to_end(&mut line).unwrap();
            assert_eq!(decode_line(&line), text, "{bytes:x?}");
        }
    }

    #[test]
    fn each_chinese_character_alone_is_taken_for_gbk() {
        for character in ('一'..='龥').step_by(7) {
            let text = format!("name: {character}\n");
            let bytes = GBK.encode(&text).0;
            // A few are sound UTF-8 too.
            assert_eq!(decode_text(&bytes).unwrap(), std::str::from_utf8(&bytes).unwrap_or(&text));
        }
    }

    #[test]
    fn a_western_table_is_read_too() {
        let text = "Adresse;Größe;Einheit\n0;Außentemperatur;°C\n1;Volumen;m³\n";
        assert_eq!(decode_text(&WINDOWS_1252.encode(text).0).unwrap(), text);
    }

    #[test]
    fn damage_after_a_mark_is_refused() {
        assert!(decode_text(b"\xEF\xBB\xBFa: \xFF").is_err());
    }
}
