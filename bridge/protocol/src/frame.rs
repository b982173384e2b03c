//! Frames on the line, alike in both directions: `00`, COBS of (header, body, CRC-32), `00`.

use cobs::{CobsEncoder, DecodeResult, DecoderState};
use crc::{CRC_32_ISO_HDLC, Crc};

static CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);
pub(crate) const HEADER_LEN: usize = 4;
const CRC_LEN: usize = 4;

/// The room that [`Decoder::push`] needs for a frame with such a body.
pub const fn max_frame_len(body_len: usize) -> usize {
    HEADER_LEN + body_len + CRC_LEN
}

/// The most bytes that a frame with such a body takes on the line.
pub const fn max_wire_len(body_len: usize) -> usize {
    let frame_len = max_frame_len(body_len);
    frame_len + frame_len / 254 + 3
}

/// Which request a frame is, or is about.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Address {
    /// The session, from 1 to 255, or 0 for none.
    pub session: u8,
    /// The request's number in its session, from 0. It wraps.
    pub seq: u16,
}

/// A frame whose CRC was right.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Frame<'a> {
    /// What it is: a request below `0x80`, a reply from there.
    pub kind: u8,
    /// Its session and number.
    pub address: Address,
    /// What lies between the header and the CRC.
    pub body: &'a [u8],
}

/// The buffer is shorter than [`max_wire_len`] asks.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("the buffer is too small for the frame")]
pub struct BufferTooSmall;

/// The bytes between two zeros were no frame: noise, boot text, a fault, or more than the buffer holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("a damaged frame")]
pub struct Damaged;

/// Writes the frame whose body is `parts` joined, and returns the part of `wire` that it fills.
pub(crate) fn encode<'w>(
    kind: u8,
    address: Address,
    parts: &[&[u8]],
    wire: &'w mut [u8],
) -> Result<&'w [u8], BufferTooSmall> {
    if wire.len() < max_wire_len(parts.iter().map(|part| part.len()).sum()) {
        return Err(BufferTooSmall);
    }
    let [seq_low, seq_high] = address.seq.to_le_bytes();
    let header = [kind, address.session, seq_low, seq_high];
    let mut digest = CRC.digest();
    let mut encoder = CobsEncoder::new(&mut wire[1..]);
    for part in [&header[..]].iter().chain(parts) {
        digest.update(part);
        encoder.push(part).map_err(|_| BufferTooSmall)?;
    }
    encoder.push(&digest.finalize().to_le_bytes()).map_err(|_| BufferTooSmall)?;
    let end = 1 + encoder.finalize();
    (wire[0], wire[end]) = (0, 0);
    Ok(&wire[..=end])
}

/// Finds frames in the bytes from the line, however they are cut up.
#[derive(Debug, Default)]
pub struct Decoder {
    cobs: DecoderState,
    len: usize,
}

impl Decoder {
    /// Takes one byte, and gives a result if it ends a frame. `buffer` must be the same throughout a frame.
    #[inline]
    pub fn push<'a>(&mut self, byte: u8, buffer: &'a mut [u8]) -> Option<Result<Frame<'a>, Damaged>> {
        match self.cobs.feed(byte) {
            Ok(DecodeResult::NoData | DecodeResult::DataStart) => None,
            Ok(DecodeResult::DataContinue(byte)) => {
                if let Some(place) = buffer.get_mut(self.len) {
                    *place = byte;
                }
                self.len = self.len.saturating_add(1);
                None
            }
            end => {
                let len = core::mem::take(&mut self.len);
                Some(end.ok().and(buffer.get(..len)).and_then(verify).ok_or(Damaged))
            }
        }
    }
}

fn verify(bytes: &[u8]) -> Option<Frame<'_>> {
    let (covered, &crc) = bytes.split_last_chunk()?;
    let (&[kind, session, seq_low, seq_high], body) = covered.split_first_chunk()?;
    let address = Address { session, seq: u16::from_le_bytes([seq_low, seq_high]) };
    (CRC.checksum(covered) == u32::from_le_bytes(crc)).then_some(Frame { kind, address, body })
}
