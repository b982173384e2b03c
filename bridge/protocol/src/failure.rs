//! Why a bridge ended a session.

use crate::Role;

/// Why a bridge ended a session. On the line it is a code and one number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The bridge has restarted, or another session has been opened.
    #[error("the bridge does not know this session: it may have restarted")]
    NoSession,
    /// The bridge lacks this kind of request, or an option of it.
    #[error("the bridge cannot do request {kind:#04x}")]
    Unsupported {
        /// The request's kind.
        kind: u8,
    },
    /// The body has the wrong length, or a value out of range.
    #[error("request {kind:#04x} is malformed")]
    Malformed {
        /// The request's kind.
        kind: u8,
    },
    /// The request needs pins, and none have been set.
    #[error("the bridge's pins have not been set")]
    NotConfigured,
    /// This role's pin is missing, is taken, or cannot do the job on this board.
    #[error("the pin for {0:?} is missing, used twice or not usable on this board")]
    BadPin(Role),
    /// BUSY did not reach the level.
    #[error("BUSY did not change in {waited_ms} ms")]
    BusyTimeout {
        /// The time-out that ran out.
        waited_ms: u32,
    },
    /// The guard took the host for gone, and resets the panel.
    #[error("the bridge heard nothing for {silence_ms} ms and reset the panel")]
    HostSilent {
        /// The silence that the guard allowed.
        silence_ms: u32,
    },
    /// A failure that was added to the protocol later.
    #[error("the bridge reports failure {code} ({detail})")]
    Other {
        /// Its code.
        code: u8,
        /// Its number.
        detail: u32,
    },
}

impl Failure {
    pub(crate) fn to_numbers(self) -> (u8, u32) {
        match self {
            Self::NoSession => (1, 0),
            Self::Unsupported { kind } => (2, kind.into()),
            Self::Malformed { kind } => (3, kind.into()),
            Self::NotConfigured => (4, 0),
            Self::BadPin(role) => (5, role as u32),
            Self::BusyTimeout { waited_ms } => (6, waited_ms),
            Self::HostSilent { silence_ms } => (7, silence_ms),
            Self::Other { code, detail } => (code, detail),
        }
    }

    pub(crate) fn from_numbers(code: u8, detail: u32) -> Self {
        match (code, u8::try_from(detail), Role::from_number(detail)) {
            (1, ..) => Self::NoSession,
            (2, Ok(kind), _) => Self::Unsupported { kind },
            (3, Ok(kind), _) => Self::Malformed { kind },
            (4, ..) => Self::NotConfigured,
            (5, _, Some(role)) => Self::BadPin(role),
            (6, ..) => Self::BusyTimeout { waited_ms: detail },
            (7, ..) => Self::HostSilent { silence_ms: detail },
            _ => Self::Other { code, detail },
        }
    }
}
