//! The EK79686: typed commands, one struct each.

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
use crate::frame::Ink::{Black, Red, White};
use crate::frame::{Frame, Palette, Rect};
use crate::panel::{Chip, Mode, Panel};
use crate::stream::Op;
use crate::waveform::{Role, Waveform, WaveformError};

pub(super) struct Ek79686;

/// What LUTs 21 to 24 are for in three-colour mode, where 21 is not used.
const THREE_COLOUR_ROLES: [Role; 4] = [Role::to(White), Role::to(Red), Role::to(White), Role::to(Black)];
/// What they are for in black and white mode.
const CHANGES: [Role; 4] = [
    Role::change(White, White),
    Role::change(Black, White),
    Role::change(White, Black),
    Role::change(Black, Black),
];

impl Controller for Ek79686 {
    fn rows(&self, chip: Chip) -> Vec<Command> {
        commands::rows(chip).into_iter().chain(vendor_rows(chip)).collect()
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
        model::begin_write(state, code)
    }

    fn answer(&self, state: &mut State, code: u8, index: usize) -> u8 {
        model::answer(state, code).get(index).copied().unwrap_or(0)
    }

    fn scan(&self, state: &State) -> Scan {
        model::scan(state)
    }

    fn resolution(&self, state: &State) -> (u32, u32) {
        model::size(state)
    }

    fn roles(&self, panel: &Panel, _: Mode) -> Vec<Role> {
        if panel.inks == Palette::Bw { CHANGES } else { THREE_COLOUR_ROLES }.to_vec()
    }

    fn read_lut(&self, _: &Panel, registers: &Registers) -> Option<Waveform> {
        lut::read(registers)
    }

    fn write_lut(&self, chip: Chip, waveform: &Waveform) -> Result<Vec<Op>, WaveformError> {
        lut::write(chip, waveform)
    }

    fn pack(&self, panel: &Panel, frame: &Frame, area: Rect, _: Mode) -> Vec<Vec<u8>> {
        encoder::pack(panel, frame, area)
    }

    fn complete(&self, job: &Job, script: &mut Script) -> Result<(), CommandError> {
        encoder::complete(job, script)
    }

    fn window_needs_ram(&self) -> bool {
        false
    }
}
