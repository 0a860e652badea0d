//! A message that travels as several packets (7.1.4, 7.3.4.2.8, 7.3.4.3.4 b).

use super::body::Body;
use super::dialect::{Dialect, Format};
use super::frame::{Direction, End, Frame, Header, Parsed};
use crate::message::message;
use crate::protocol::{CodecError, Problem};

impl Dialect {
    /// A station's message as packets of up to `size` bytes of its body, each with the frame's header.
    pub fn split(self, frame: &Frame, size: usize) -> Result<Vec<Frame>, CodecError> {
        let text = frame.body.write(frame.header.function, Direction::Up, self)?;
        let pieces = text.chunks(size.max(1));
        let most = if self.frame == Format::Format2 { u8::MAX.into() } else { super::format1::MOST };
        let count = u16::try_from(pieces.len()).ok().filter(|count| *count <= most);
        let count = count.ok_or_else(|| CodecError(message!("a message has at most {most} packets", most)))?;
        let packet = |(piece, number): (&[u8], u16)| Frame {
            header: Header {
                packets: Some(count),
                packet: Some(number),
                divs: u8::try_from(count - number + 1).ok(),
                end: Some(if number == count { End::Etx } else { End::Etb }),
                ..frame.header.clone()
            },
            body: Body::unread(piece),
        };
        Ok(pieces.zip(1..).map(packet).collect())
    }

    /// The message that a station's packets make, in any order and with any repeats, and what is wrong with it.
    /// Frames without a number are taken as they come.
    pub fn join(self, packets: &[Parsed]) -> Result<(Body, Vec<Problem>), CodecError> {
        let first = &packets.first().ok_or_else(|| CodecError::new("there are no packets to join"))?.frame.header;
        let most_left = packets.iter().filter_map(|packet| packet.frame.header.divs).max();
        let count = first.packets.map(usize::from).or(most_left.map(usize::from)).unwrap_or(packets.len());
        let mut pieces = vec![None; count];
        for (index, packet) in packets.iter().enumerate().filter(|(_, packet)| !packet.is_damaged()) {
            let header = &packet.frame.header;
            let place = match (header.packet, header.divs) {
                (Some(number), _) => usize::from(number).checked_sub(1),
                (_, Some(left)) => count.checked_sub(left.into()),
                _ => Some(index),
            };
            if let Some(piece) = place.and_then(|place| pieces.get_mut(place)) {
                *piece = Some(packet.text.as_slice());
            }
        }
        if let Some(index) = pieces.iter().position(Option::is_none) {
            return Err(CodecError(message!("packet {number} of {count} is missing", number = index + 1, count)));
        }
        let text: Vec<u8> = pieces.into_iter().flatten().flatten().copied().collect();
        Ok(Body::read(&text, first.function, Direction::Up, self))
    }
}
