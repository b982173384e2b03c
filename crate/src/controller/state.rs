//! All that an emulated controller holds, and the steps that every family takes alike.

use std::sync::Arc;

use super::ram::{Cursor, Ram, Write};
use super::refresh::Refresh;
use super::registers::Registers;
use crate::panel::{Basis, Mode, Panel};
use crate::waveform::ink_speed;

/// What keeps the controller busy.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Activity {
    Refresh,
    /// A refresh that only the datasheet's word says is running.
    PresumedRefresh,
    PowerOff,
    Other,
}

/// Why a refresh left the glass alone.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Obstacle {
    BoosterOff,
    ExternalSupplies,
    NoWaveform,
}

/// Something that happened inside the controller, which it does not tell its host.
#[derive(Debug, Clone)]
pub(crate) enum Event {
    Wrote(Write),
    Refreshed(Box<Refresh>),
    NotDriven(Obstacle),
    Waveform(WaveformDoubt),
}

/// Why a refresh may not get the waveform that its host expects.
#[derive(Debug, Clone, Copy)]
pub(crate) enum WaveformDoubt {
    /// An uploaded LUT was replaced from OTP before any refresh used it.
    LutDiscarded { uploaded_on: u32 },
    /// Nothing chose between the flash's waveform and the registers'.
    SourceUnset,
    /// It was picked by the temperature of a sensor that modules lack.
    ExternalSensor,
    /// Mode 2 was asked of three-colour glass.
    Mode2WithRed,
    /// It was picked for a temperature at which the panel has none.
    NoneFor { celsius: f32 },
}

#[derive(Debug, Clone)]
pub(crate) struct State {
    pub panel: Arc<Panel>,
    pub registers: Registers,
    pub ram: Ram,
    pub cursor: Cursor,
    pub events: Vec<Event>,
    /// The line of the command in progress.
    pub line: u32,
    pub ambient_c: f32,
    pub now_ms: f64,
    /// When the present or last activity began and ends.
    pub busy_ms: std::ops::Range<f64>,
    pub activity: Activity,
    /// The operations so far that went over all of RAM or the glass, which bounds the time that a stream can take.
    pub passes: usize,
    pub asleep: bool,
    /// Whether RAM will be noise when the controller wakes.
    pub ram_is_fading: bool,
    /// Whether RAM has been lost since power-up.
    pub ram_was_lost: bool,
    pub clock_on: bool,
    pub booster_on: bool,
    /// Whether the sensors have power without the booster.
    pub measuring: bool,
    /// Whether each plane has had a whole frame since the last refresh.
    pub planes_received: [bool; 2],
    /// The line of the refresh that last swapped the planes.
    pub swapped_on: Option<u32>,
    /// Whether a UC8159's window is in force.
    pub windowed: bool,
    /// The stand-in that an SSD16xx has loaded from its OTP, and for which temperature.
    pub loaded: Option<(Mode, f32)>,
    /// The line of an uploaded LUT that no refresh has used yet.
    pub unused_lut: Option<u32>,
}

impl State {
    pub(crate) fn new(panel: Arc<Panel>, ambient_c: f32) -> Self {
        let mut state = Self {
            registers: Registers::new(panel.controller),
            ram: Ram::new(&panel),
            panel,
            cursor: Cursor::default(),
            events: Vec::new(),
            line: 0,
            ambient_c,
            now_ms: 0.0,
            busy_ms: 0.0..0.0,
            activity: Activity::Other,
            passes: 0,
            asleep: false,
            ram_is_fading: false,
            ram_was_lost: false,
            clock_on: false,
            booster_on: false,
            measuring: false,
            planes_received: [false; 2],
            swapped_on: None,
            windowed: false,
            loaded: None,
            unused_lut: None,
        };
        state.restart();
        state
    }

    /// What every kind of reset does. RAM is kept.
    pub(crate) fn restart(&mut self) {
        self.registers = Registers::new(self.panel.controller);
        (self.clock_on, self.booster_on, self.measuring) = (false, false, false);
        (self.planes_received, self.windowed) = ([false; 2], false);
        (self.loaded, self.unused_lut) = (None, None);
        self.cursor = Cursor::default();
        super::family(self.panel.family()).after_reset(self);
    }

    /// A pulse on RST.
    pub(crate) fn hardware_reset(&mut self) {
        if std::mem::take(&mut self.ram_is_fading) {
            self.ram = Ram::new(&self.panel);
            self.ram_was_lost = true;
            self.passes += 1;
        }
        self.asleep = false;
        self.busy_ms.end = self.busy_ms.end.min(self.now_ms);
        self.restart();
    }

    pub(super) fn sleep(&mut self, keeps_ram: bool) {
        (self.asleep, self.ram_is_fading) = (true, !keeps_ram);
        (self.clock_on, self.booster_on) = (false, false);
    }

    pub(super) fn frame_received(&self) -> bool {
        self.planes_received.iter().take(self.ram.planes.len()).all(|&is_received| is_received)
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.now_ms < self.busy_ms.end
    }

    /// Whether the controller is busy even if the real one takes half as long as the profile says, or a
    /// tenth as long as an inferred one does.
    pub(crate) fn is_surely_busy(&self) -> bool {
        let share = if self.panel.basis == Basis::Inferred { 0.1 } else { 0.5 };
        let (start, end) = (self.busy_ms.start, self.busy_ms.end);
        self.activity != Activity::PresumedRefresh && self.now_ms < start + (end - start) * share
    }

    /// Stays busy for `ms` more, and returns when they begin.
    pub(crate) fn occupy(&mut self, ms: f64, activity: Activity) -> f64 {
        if !self.is_busy() {
            (self.busy_ms, self.activity) = (self.now_ms..self.now_ms, activity);
        } else if activity == Activity::Refresh {
            self.activity = activity;
        }
        self.busy_ms.end += ms;
        self.busy_ms.end - ms
    }

    pub(super) fn start_booster(&mut self) {
        if !std::mem::replace(&mut self.booster_on, true) {
            self.occupy(self.panel.power_on_ms.into(), Activity::Other);
        }
    }

    pub(super) fn stop_booster(&mut self) {
        if std::mem::take(&mut self.booster_on) {
            self.occupy(self.panel.power_off_ms.into(), Activity::PowerOff);
        }
    }

    /// The frames of a mode's stand-in. As factory waveforms do, it lengthens in the cold.
    pub(super) fn stand_in_frames(&self, mode: Mode, celsius: f32, hz: f32) -> u16 {
        let profile = self.panel.modes.get(&mode).or(self.panel.modes.get(&Mode::Full));
        let stretch = 1.0 / ink_speed(celsius.max(self.panel.temperature_c[0].into()).min(25.0));
        (profile.map_or(0.0, |profile| f64::from(profile.duration_ms)) / 1000.0 * f64::from(hz) * stretch)
            .round() as u16
    }
}
