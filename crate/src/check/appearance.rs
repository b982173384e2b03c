//! Rules about a picture that comes out mirrored, shuffled or in the wrong inks.

use super::Checker;
use super::Severity::{Note, Warning};
use super::rules::Rule;
use crate::controller::refresh::Refresh;
use crate::controller::{Typed, low_busy, ssd16xx, uc8159};
use crate::frame::{Ink, Palette};

impl Checker<'_> {
    pub(super) fn orientation(&mut self, line: u32, refresh: &Refresh) {
        let (severity, how) = match refresh.mirrored {
            [false, false] => return,
            [true, false] => (Warning, "mirrored left to right"),
            [false, true] => (Warning, "mirrored top to bottom"),
            [true, true] => (Note, "turned by 180°"),
        };
        let state = &self.emulator.state;
        let (code, fix) = if !self.is_ssd() {
            (low_busy::PANEL_SETTING, "set UD and SHL, bits 3 and 2 of 00")
        } else if state.registers.get::<ssd16xx::DriverOutput>().reversed {
            (ssd16xx::DriverOutput::CODE, "clear TB, bit 0 of the third byte of 01, and use entry mode 03")
        } else if state.panel.wiring.reversed_gates {
            (
                ssd16xx::EntryMode::CODE,
                "use entry mode 01 with a Y window from the last row to 0, as this glass's gates are reversed",
            )
        } else {
            (
                ssd16xx::EntryMode::CODE,
                "use entry mode 03, with the window and counter starting at the top left",
            )
        };
        let message = format_args!(
            "A picture sent from its top left corner comes out {how}. Unless it is stored that way, {fix}."
        );
        let line = self.line_of(code, line);
        self.report.add(severity, Rule::Mirrored, line, message);
    }

    pub(super) fn polarity(&mut self, line: u32, refresh: &Refresh) {
        if refresh.is_negative {
            let (code, fix) = match self.is_ssd() {
                true => (ssd16xx::RamOptions::CODE, "clear bit 3 of the first byte of 21"),
                false => (uc8159::DataInterval::CODE, "set bit 4 of 50"),
            };
            let message = format_args!(
                "Black and white are swapped on the way from RAM to the glass. Unless the picture is stored as a negative, {fix}."
            );
            let line = self.line_of(code, line);
            self.report.add(Warning, Rule::Inverted, line, message);
        }
        if self.is_ssd()
            && self.emulator.state.registers.get::<ssd16xx::RamOptions>().plane_24 == ssd16xx::RamOption::Zero
        {
            let message =
                "Plane 24 is read as 0, so its picture is not shown. Clear bit 2 of the first byte of 21.";
            let line = self.line_of(ssd16xx::RamOptions::CODE, line);
            self.report.add(Warning, Rule::Inverted, line, message);
        }
    }

    pub(super) fn red(&mut self, line: u32, refresh: &Refresh) {
        let (state, drive) = (&self.emulator.state, &refresh.drive);
        if state.panel.inks != Palette::Bwr || refresh.unwritten != [None; 2] || refresh.is_differential() {
            return;
        }
        let is_red =
            |table: &u8| drive.roles.get(usize::from(*table)).is_some_and(|role| role.to == Ink::Red);
        let has_white = || {
            let scan = state.scan();
            let mut rows = scan.rows.iter().flatten().map(|&y| state.ram.row(y));
            rows.any(|row| scan.columns.iter().flatten().any(|&x| row[x as usize] & 1 == 1))
        };
        let (rule, message) = match &state.ram.planes[..] {
            [first, second] if first.is_copy_of(second) => (
                Rule::Inverted,
                "The red plane is a copy of the picture, as drivers for black and white glass send it, so white comes out \
                 red. Send 1 only for the red pixels.",
            ),
            [_, _] if drive.tables.iter().all(is_red) && has_white() => (
                Rule::Inverted,
                "The red plane covers the whole picture. Unless that is meant, send 0 where there is no red.",
            ),
            [_] if drive.rails.weak_high == 0.0 && drive.tables.iter().any(is_red) => (
                Rule::NoPower,
                "Red needs the low-voltage supply, which 01 leaves external. Set bit 1 of its first byte.",
            ),
            _ => return,
        };
        self.report.add(Warning, rule, line, message);
    }

    pub(super) fn scan_order(&mut self, line: u32) {
        if !self.is_ssd() {
            return;
        }
        let output: ssd16xx::DriverOutput = self.emulator.state.registers.get();
        let interlaced = self.panel().wiring.interlaced_gates;
        if output.swap_pairs || output.interlaced != interlaced {
            let message = format_args!(
                "The gates are scanned in an order that this glass is not wired for, which shuffles the rows. Use GD=0 and \
                 SM={} in the third byte of 01.",
                u8::from(interlaced)
            );
            let line = self.line_of(ssd16xx::DriverOutput::CODE, line);
            self.report.add(Warning, Rule::ScanOrder, line, message);
        }
    }
}
