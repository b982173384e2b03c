//! The UC8159: typed commands, one struct each.

mod commands;
mod encoder;
mod lut;
mod model;

pub use commands::*;

use super::ram::Write;
use super::refresh::Scan;
use super::registers::Registers;
use super::script::{Job, Script};
use super::state::State;
use super::{Command, CommandError, Controller, Typed};
use crate::frame::Ink::{Black, DarkGrey, LightGrey, Red, White};
use crate::frame::{Frame, Ink, Rect};
use crate::panel::{Chip, Mode, Panel};
use crate::stream::Op;
use crate::waveform::{Role, Waveform, WaveformError};

pub(super) struct Uc8159;

/// The ink of each pixel value, with the default polarity.
pub(crate) const INKS: [Ink; 8] = [Black, DarkGrey, LightGrey, White, Red, Red, Red, Red];

fn roles(panel: &Panel) -> Vec<Role> {
    INKS.into_iter().map(|ink| Role::to(if ink == Red { panel.inks.nearest(ink) } else { ink })).collect()
}

impl Controller for Uc8159 {
    fn rows(&self, chip: Chip) -> Vec<Command> {
        commands::rows(chip)
    }

    fn plane_codes(&self) -> &'static [u8] {
        &[WritePixels::CODE]
    }

    fn after_reset(&self, _: &mut State) {}

    fn execute(&self, state: &mut State, code: u8) {
        model::execute(state, code);
    }

    fn begin_write(&self, state: &mut State, _: u8) -> Option<Write> {
        Some(model::begin_write(state))
    }

    fn answer(&self, state: &mut State, code: u8, index: usize) -> u8 {
        model::answer(state, code).get(index).copied().unwrap_or(0)
    }

    fn scan(&self, state: &State) -> Scan {
        model::scan(state)
    }

    fn is_flash_connected(&self, state: &State) -> bool {
        state.registers.get::<FlashAccess>().connected
    }

    fn resolution(&self, state: &State) -> (u32, u32) {
        model::size(state)
    }

    fn roles(&self, panel: &Panel, _: Mode) -> Vec<Role> {
        roles(panel)
    }

    fn read_lut(&self, _: &Panel, registers: &Registers) -> Option<Waveform> {
        lut::read(registers)
    }

    fn write_lut(&self, chip: Chip, waveform: &Waveform) -> Result<Vec<Op>, WaveformError> {
        lut::write(chip, waveform)
    }

    fn pack(&self, _: &Panel, frame: &Frame, area: Rect, _: Mode) -> Vec<Vec<u8>> {
        vec![encoder::pack(frame, area)]
    }

    fn complete(&self, job: &Job, script: &mut Script) -> Result<(), CommandError> {
        encoder::complete(job, script)
    }
}
