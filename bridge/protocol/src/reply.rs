//! What a bridge says to its host.

use crate::fields::Fields;
use crate::identity::MAGIC;
use crate::{Address, BufferTooSmall, Failure, Frame, Identity, VERSION, frame};

pub(crate) mod kind {
    pub const IDENTITY: u8 = 0x81;
    pub const STATUS: u8 = 0x82;
    pub const GAP: u8 = 0x83;
    pub const DAMAGED: u8 = 0x84;
    pub const FAILED: u8 = 0x85;
    pub const DONE: u8 = 0x90;
    pub const WAITED: u8 = 0x91;
    pub const LEVEL: u8 = 0x92;
    pub const BYTES: u8 = 0x93;
    pub const NO_ACK: u8 = 0x94;
}

/// What drives BUSY.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BusyLevel {
    /// It is held low.
    Low,
    /// It is held high.
    High,
    /// It follows the bridge's pull, so nothing drives it.
    Floating,
}

/// A reply. From [`Done`](Self::Done) on, it answers request `seq`, and tells that all before it are done too.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reply<'a> {
    /// Answers a hello.
    Identity(Identity<'a>),
    /// Answers an open, a ping, or a repeat of a request that has not finished. All before `seq` have arrived.
    Status {
        /// The first request that has not finished.
        running: u16,
    },
    /// A request came out of turn and was dropped. Send again from `seq`.
    Gap {
        /// The number of the one that was dropped.
        seen: u16,
    },
    /// Something came that was no frame. `seq` is the request that is expected next.
    Damaged,
    /// The session ended at request `seq`, and none after it runs. Every later frame of the session gets this.
    Failed(Failure),
    /// The request is done.
    Done,
    /// BUSY reached the level.
    Waited {
        /// How long it took, the first pause included.
        micros: u32,
    },
    /// The result of a sense.
    Level(BusyLevel),
    /// The result of a read, or of an I2C request.
    Bytes(&'a [u8]),
    /// No I2C device acknowledged. The session goes on.
    NoAck,
}

/// A sound frame that is not a reply of this version.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReplyError {
    /// The identity of a bridge with this other version.
    #[error("the bridge speaks version {0} of the protocol, not version {VERSION}")]
    OtherVersion(u8),
    /// A later addition, or below `0x80` the echo of a request. Hosts ignore it.
    #[error("a frame of unknown kind {0:#04x}")]
    UnknownKind(u8),
    /// Too short, or with a value out of range.
    #[error("a malformed reply")]
    Malformed,
}

impl<'a> Reply<'a> {
    /// Writes it as it goes on the line, and returns the part of `wire` that it fills.
    pub fn encode<'w>(&self, address: Address, wire: &'w mut [u8]) -> Result<&'w [u8], BufferTooSmall> {
        self.with_parts(|kind, parts| frame::encode(kind, address, parts, wire))
    }

    /// Hands over its kind, and the parts of its body.
    pub(crate) fn with_parts<T>(&self, write: impl FnOnce(u8, &[&[u8]]) -> T) -> T {
        match *self {
            Self::Identity(identity) => {
                let (limits, pins, name) = (identity.limits, identity.pins.as_bytes(), identity.short_name());
                let parts: &[&[u8]] = &[
                    &MAGIC,
                    &[VERSION],
                    &identity.capabilities.0.to_le_bytes(),
                    &limits.max_body.to_le_bytes(),
                    &[limits.window],
                    &limits.history.to_le_bytes(),
                    &[pins.len() as u8],
                    pins,
                    &[name.len() as u8],
                    name,
                ];
                write(kind::IDENTITY, parts)
            }
            Self::Status { running } => write(kind::STATUS, &[&running.to_le_bytes()]),
            Self::Gap { seen } => write(kind::GAP, &[&seen.to_le_bytes()]),
            Self::Damaged => write(kind::DAMAGED, &[]),
            Self::Failed(failure) => {
                let (code, detail) = failure.to_numbers();
                write(kind::FAILED, &[&[code], &detail.to_le_bytes()])
            }
            Self::Done => write(kind::DONE, &[]),
            Self::Waited { micros } => write(kind::WAITED, &[&micros.to_le_bytes()]),
            Self::Level(level) => write(kind::LEVEL, &[&[level as u8]]),
            Self::Bytes(bytes) => write(kind::BYTES, &[bytes]),
            Self::NoAck => write(kind::NO_ACK, &[]),
        }
    }

    /// Reads a frame from a bridge. Bytes after the known fields are later additions, and are ignored.
    pub fn decode(frame: &Frame<'a>) -> Result<Self, ReplyError> {
        let mut fields = Fields(frame.body);
        let reply = match frame.kind {
            kind::IDENTITY => Some(Self::Identity(Identity::decode(&mut fields)?)),
            kind::STATUS => fields.u16().map(|running| Self::Status { running }),
            kind::GAP => fields.u16().map(|seen| Self::Gap { seen }),
            kind::DAMAGED => Some(Self::Damaged),
            kind::FAILED => fields
                .u8()
                .zip(fields.u32())
                .map(|(code, detail)| Self::Failed(Failure::from_numbers(code, detail))),
            kind::DONE => Some(Self::Done),
            kind::WAITED => fields.u32().map(|micros| Self::Waited { micros }),
            kind::LEVEL => {
                let levels = [BusyLevel::Low, BusyLevel::High, BusyLevel::Floating];
                fields.u8().and_then(|level| levels.get(usize::from(level)).copied()).map(Self::Level)
            }
            kind::BYTES => Some(Self::Bytes(fields.rest())),
            kind::NO_ACK => Some(Self::NoAck),
            other => return Err(ReplyError::UnknownKind(other)),
        };
        reply.ok_or(ReplyError::Malformed)
    }
}
