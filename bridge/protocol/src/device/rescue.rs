//! What the guard does once the host is gone: wait for BUSY, then reset the panel, which stops its booster.

use super::Board;
use super::port::Port;
use super::run::micros;
use crate::{Guard, Role};

/// The pause before BUSY is believed, and again after the reset.
const SETTLE_MS: u32 = 10;

#[derive(Debug, Clone, Copy)]
pub(super) enum Rescue {
    Waiting { guard: Guard, start: u64 },
    Pulsing { rise: u64 },
    Recovering { until: u64 },
}

impl Rescue {
    /// What is left to do, and when at the latest.
    pub fn step(self, port: &mut Port<impl Board>) -> Option<(Self, u64)> {
        let now = port.board.now_us();
        match self {
            Self::Waiting { guard, start } => {
                let (first_look, deadline) = (start + micros(SETTLE_MS), start + micros(guard.timeout_ms));
                if now < first_look {
                    Some((self, first_look))
                } else if now < deadline && !port.busy_is(guard.idle_high) {
                    Some((self, deadline))
                } else {
                    port.board.set(Role::Reset, false);
                    let rise = port.board.now_us() + micros(guard.reset_low_ms);
                    Some((Self::Pulsing { rise }, rise))
                }
            }
            Self::Pulsing { rise: at } | Self::Recovering { until: at } if now < at => Some((self, at)),
            Self::Pulsing { .. } => {
                port.board.set(Role::Reset, true);
                let until = now + micros(SETTLE_MS);
                Some((Self::Recovering { until }, until))
            }
            Self::Recovering { .. } => None,
        }
    }
}
