//! What runs between jobs: an FT6336U touch controller polled over I2C, and a front light dimmed by PWM.

use std::collections::VecDeque;
use std::time::Duration;

use inkwire_bridge::{Capabilities, Request, Role};
use serde::Deserialize;

use super::greeting::Bridge;
use super::order::{Answer, Order};
use super::settings::Setup;
use super::{Event, Failure, LinkSettings, Refusal, TouchPhase};
use crate::panel::{Panel, Touch};

/// The register that counts the fingers. The first finger's four registers follow it.
pub(super) const TD_STATUS: u8 = 0x02;
pub(super) const POINT_LEN: usize = 5;
/// Bits 7:6 of the first of those.
const EVENT_LIFTED: u8 = 1;
pub(super) const EVENT_HELD: u8 = 2;
const POLL: Duration = Duration::from_millis(20);
/// A second of polls, which covers the controller's start after its reset.
const MAX_NO_ACKS: u32 = 50;
const RESET_MS: u32 = 10;

/// What is wanted of a module's touch controller and front light.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Extras {
    /// Report fingers as [`Event::Touch`].
    pub touch: bool,
    /// The light's duty, from 0 to 100.
    pub light_percent: u8,
}

/// A touch controller on a glass of this size.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Digitiser {
    touch: Touch,
    size: (u32, u32),
}

impl Digitiser {
    pub fn of(panel: &Panel) -> Option<Self> {
        Some(Self { touch: panel.touch?, size: (panel.width, panel.height) })
    }

    pub fn address(&self) -> u8 {
        self.touch.address
    }

    /// The pixel under the first finger, from the registers at [`TD_STATUS`].
    fn finger(&self, registers: &[u8]) -> Option<(u32, u32)> {
        let &[count, x_high, x_low, y_high, y_low] = registers else { return None };
        let is_down = matches!(count & 0x0F, 1 | 2) && x_high >> 6 != EVENT_LIFTED;
        let axis = |high: u8, low| u32::from(u16::from_be_bytes([high & 0x0F, low]));
        is_down.then(|| self.mirror(self.swap((axis(x_high, x_low), axis(y_high, y_low)))))
    }

    /// What the controller reports for a finger on this pixel.
    pub fn coordinates(&self, pixel: (u32, u32)) -> (u32, u32) {
        self.swap(self.mirror(pixel))
    }

    fn swap(&self, (x, y): (u32, u32)) -> (u32, u32) {
        if self.touch.swap_axes { (y, x) } else { (x, y) }
    }

    fn mirror(&self, (x, y): (u32, u32)) -> (u32, u32) {
        let along = |at: u32, len: u32, is_mirrored| {
            let at = at.min(len - 1);
            if is_mirrored { len - 1 - at } else { at }
        };
        (along(x, self.size.0, self.touch.mirror_x), along(y, self.size.1, self.touch.mirror_y))
    }
}

#[derive(Debug, Default)]
pub(super) struct ExtrasDriver {
    setup: Option<Setup>,
    digitiser: Option<Digitiser>,
    duty: u16,
    /// Whether the light has ever been on. Until then its pin is left alone, and need not exist.
    uses_light: bool,
    /// What this session has been given.
    is_configured: bool,
    sent_duty: Option<u16>,
    is_touch_reset: bool,
    queued: VecDeque<Request<'static>>,
    next_poll: Duration,
    no_acks: u32,
    finger: Option<(u32, u32)>,
}

impl ExtrasDriver {
    pub fn set(
        &mut self,
        panel: &Panel,
        settings: &LinkSettings,
        extras: Extras,
        events: &mut VecDeque<Event>,
    ) -> Result<(), Refusal> {
        let setup = Some(Setup::new(panel, settings)?);
        let digitiser = Digitiser::of(panel).filter(|_| extras.touch);
        if (&setup, digitiser) != (&self.setup, self.digitiser) {
            self.interrupt(events);
            (self.setup, self.digitiser, self.is_touch_reset) = (setup, digitiser, false);
        }
        let percent = if panel.front_light { extras.light_percent.min(100) } else { 0 };
        self.duty = (u32::from(percent) * u32::from(u16::MAX) / 100) as u16;
        self.uses_light |= self.duty > 0;
        Ok(())
    }

    /// Forgets what the bridge has been told, since the session is over.
    pub fn interrupt(&mut self, events: &mut VecDeque<Event>) {
        self.move_finger(None, events);
        self.queued.clear();
        (self.is_configured, self.sent_duty, self.no_acks) = (false, None, 0);
    }

    pub fn stop(&mut self, events: &mut VecDeque<Event>) {
        self.move_finger(None, events);
        *self = Self::default();
    }

    pub fn next_order(&mut self, bridge: &Bridge, now: Duration) -> Result<Option<Order>, Failure> {
        if self.queued.is_empty() {
            self.plan(bridge, now)?;
        }
        Ok(self.queued.pop_front().map(Order::Fixed))
    }

    pub fn due(&self) -> Option<Duration> {
        self.digitiser.map(|_| self.next_poll)
    }

    fn plan(&mut self, bridge: &Bridge, now: Duration) -> Result<(), Failure> {
        let Some(setup) = self.setup.as_ref().filter(|_| self.uses_light || self.digitiser.is_some()) else {
            return Ok(());
        };
        if !std::mem::replace(&mut self.is_configured, true) {
            self.queued.push_back(setup.configure(bridge)?);
        }
        if self.uses_light && self.sent_duty.replace(self.duty) != Some(self.duty) {
            bridge.require(Capabilities::PWM, "PWM for a front light")?;
            self.queued.push_back(Request::Pwm(self.duty));
            self.uses_light = self.duty > 0;
        }
        let Some(digitiser) = self.digitiser.filter(|_| now >= self.next_poll) else { return Ok(()) };
        bridge.require(Capabilities::I2C, "I2C for a touch controller")?;
        let role = Role::I2cReset;
        if !std::mem::replace(&mut self.is_touch_reset, true) && setup.pins(bridge).get(role).is_some() {
            let switch = |high| Request::Switch { role, high };
            self.queued.extend([switch(false), Request::Delay(RESET_MS), switch(true)]);
        }
        self.queued.push_back(Request::I2c {
            address: digitiser.address(),
            write: &[TD_STATUS],
            read: POINT_LEN as u8,
        });
        self.next_poll = now + POLL;
        Ok(())
    }

    pub fn on_answer(&mut self, answer: &Answer, events: &mut VecDeque<Event>) -> Result<(), Failure> {
        match (answer, self.digitiser) {
            (Answer::Bytes(registers), Some(digitiser)) => {
                self.no_acks = 0;
                self.move_finger(digitiser.finger(registers), events);
            }
            (Answer::NoAck, Some(digitiser)) if self.no_acks == MAX_NO_ACKS => {
                return Err(Failure::NoTouch(digitiser.address()));
            }
            (Answer::NoAck, _) => self.no_acks += 1,
            _ => {}
        }
        Ok(())
    }

    fn move_finger(&mut self, to: Option<(u32, u32)>, events: &mut VecDeque<Event>) {
        let (phase, (x, y)) = match (std::mem::replace(&mut self.finger, to), to) {
            (None, Some(to)) => (TouchPhase::Down, to),
            (Some(from), Some(to)) if from != to => (TouchPhase::Move, to),
            (Some(from), None) => (TouchPhase::Up, from),
            _ => return,
        };
        events.push_back(Event::Touch(phase, x, y));
    }
}
