//! The SSD1681, SSD1680(A) and SSD1677: typed commands, one struct each.

mod commands;
mod encoder;
mod lut;
mod model;

pub use commands::*;
pub(super) use lut::HZ_PER_RATE_CODE;

use super::ram::Write;
use super::refresh::Scan;
use super::registers::Registers;
use super::script::{Job, Script};
use super::state::State;
use super::{Command, CommandError, Controller, Typed};
use crate::frame::Ink::{Black, Red, White};
use crate::frame::{Frame, Palette, Rect};
use crate::panel::{Chip, Mode, Panel};
use crate::stream::Op;
use crate::waveform::{Role, Waveform, WaveformError};

pub(super) struct Ssd16xx;

/// A pixel uses table 2 x (its bit in 26) + (its bit in 24).
fn roles(panel: &Panel, mode: Mode) -> [Role; 4] {
    match (panel.palette(mode), mode) {
        (Palette::Grey4, _) => Role::GREYS,
        (Palette::Bwr, _) => [Black, White, Red, Red].map(Role::to),
        (Palette::Bw, Mode::Partial) => CHANGES,
        (Palette::Bw, _) => [Black, White, Black, White].map(Role::to),
    }
}

/// The tables when 26 holds the previous picture.
const CHANGES: [Role; 4] = [
    Role::change(Black, Black),
    Role::change(Black, White),
    Role::change(White, Black),
    Role::change(White, White),
];

impl Controller for Ssd16xx {
    fn rows(&self, chip: Chip) -> Vec<Command> {
        commands::rows(chip)
    }

    fn plane_codes(&self) -> &'static [u8] {
        &[WriteBlackWhite::CODE, WriteRed::CODE]
    }

    fn after_reset(&self, state: &mut State) {
        model::after_reset(state);
    }

    fn execute(&self, state: &mut State, code: u8) {
        model::execute(state, code);
    }

    fn begin_write(&self, state: &mut State, code: u8) -> Option<Write> {
        Some(model::begin_write(state, code))
    }

    fn answer(&self, state: &mut State, code: u8, index: usize) -> u8 {
        model::answer(state, code, index)
    }

    fn scan(&self, state: &State) -> Scan {
        model::scan(state)
    }

    fn roles(&self, panel: &Panel, mode: Mode) -> Vec<Role> {
        roles(panel, mode).to_vec()
    }

    fn read_lut(&self, panel: &Panel, registers: &Registers) -> Option<Waveform> {
        lut::read(panel, registers)
    }

    fn write_lut(&self, _: Chip, waveform: &Waveform) -> Result<Vec<Op>, WaveformError> {
        Ok(vec![Op::command(WriteLut::CODE, lut::write(waveform)?)])
    }

    fn pack(&self, panel: &Panel, frame: &Frame, area: Rect, mode: Mode) -> Vec<Vec<u8>> {
        encoder::pack(panel, frame, area, mode)
    }

    fn complete(&self, job: &Job, script: &mut Script) -> Result<(), CommandError> {
        encoder::complete(job, script)
    }
}
