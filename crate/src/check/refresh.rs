//! Rules about what a refresh puts on the glass.

use super::Severity::{Error, Note, Warning};
use super::rules::Rule;
use super::{Checker, Severity};
use crate::controller::state::{Obstacle, Refresh};
use crate::controller::{Typed, low_busy, ssd16xx, uc8159};
use crate::frame::Palette;
use crate::panel::Family;

impl Checker<'_> {
    pub(super) fn not_driven(&mut self, line: u32, obstacle: Obstacle) {
        self.has_refreshed = true;
        let (rule, cause) = match (obstacle, self.is_ssd()) {
            (Obstacle::BoosterOff, true) => {
                (Rule::NoPower, "the booster is off. Set bits 7 and 6 of 22, as in F7")
            }
            (Obstacle::BoosterOff, false) => {
                (Rule::NoPower, "the booster is off. Send 04 and wait first, with bit 1 of 00 set")
            }
            (Obstacle::ExternalSupplies, _) => (
                Rule::NoPower,
                "01 selects external supplies, which modules do not have. Send 01 as in the panel's own sequence",
            ),
            (Obstacle::NoWaveform, true) => (
                Rule::NoWaveform,
                "no waveform has been loaded since the reset. Set bit 4 of 22, as in F7, or upload one with 32",
            ),
            (Obstacle::NoWaveform, false) => (
                Rule::NoWaveform,
                "bit 5 of 00 selects the LUT registers, which are empty. Clear it, or send 20 to 24",
            ),
        };
        self.report.add(Error, rule, line, format_args!("This refresh leaves the glass as it is: {cause}."));
    }

    pub(super) fn refresh(&mut self, line: u32, refresh: &Refresh) {
        self.has_refreshed = true;
        self.flush_short_writes();
        self.size(line, refresh);
        self.orientation(line, refresh);
        self.polarity(line, refresh);
        if refresh.unwritten != [None; 2] {
            self.unwritten(line, refresh);
        } else if self.emulator.refresh_count() > 1 {
            self.stale(line);
        }
        if let Some(reset_line) = self
            .software_reset
            .take()
            .filter(|_| is_differential(refresh) && self.emulator.refresh_count() > 1)
        {
            let message = "A software reset comes between the base picture and a partial refresh. It keeps RAM, but one \
                           report blames it for smears. If you see any, leave it out.";
            self.report.add(Note, Rule::ResetBeforePartial, reset_line, message);
        }
        if self.emulator.quick_refreshes() > 5 {
            let message = "More than five fast or partial refreshes have run, and their ghosts add up. Run a full one after every five.";
            self.report.add(Note, Rule::ManyPartials, line, message);
        }
        let ([coldest, hottest], celsius) = (self.panel().temperature_c, self.emulator.state.ambient_c);
        if !(f32::from(coldest)..=f32::from(hottest)).contains(&celsius) {
            let message = format_args!(
                "The panel is at {celsius} °C, where it has no waveform and may be harmed. Refresh it only from {coldest} to {hottest} °C."
            );
            self.report.add(Warning, Rule::Temperature, line, message);
        }
        self.own_waveform(line, refresh);
    }

    fn size(&mut self, line: u32, refresh: &Refresh) {
        let (state, [columns, rows]) = (&self.emulator.state, refresh.unscanned);
        let (width, height) = (state.panel.width, state.panel.height);
        let (severity, code, cause) = if self.is_ssd() {
            let output: ssd16xx::DriverOutput = state.registers.get();
            let shift = state.scan().columns[0];
            if rows > 0 {
                let cause = format!(
                    "The gate scan misses {rows} of the glass's {height} rows. Set {height} gates with TB=0 in 01"
                );
                (Severity::error_if(u32::from(output.gates) < height), ssd16xx::DriverOutput::CODE, cause)
            } else if shift != Some(0) {
                let right = if state.panel.wiring.starts_at_source_8 { "80" } else { "00" };
                let cause = format!(
                    "The source offset moves the picture by 8 columns. Send {right} as the second byte of 21"
                );
                (Warning, ssd16xx::RamOptions::CODE, cause)
            } else {
                return;
            }
        } else {
            let (set_width, set_height) = self.emulator.controller().resolution(state);
            let is_sent = state.registers.count(low_busy::RESOLUTION) > 0;
            let fix = format!("Send 61 with {width}x{height}");
            if (set_width, set_height) != (width, height) {
                let cause = format!(
                    "The resolution is {set_width}x{set_height}, but the glass has {width}x{height}. {fix}"
                );
                (Severity::error_if(set_width != width || set_height < height), low_busy::RESOLUTION, cause)
            } else if columns + rows > 0 {
                (
                    Error,
                    low_busy::RESOLUTION + 1,
                    format!("The scan misses {columns} columns and {rows} rows. Start it at 0 in 62"),
                )
            } else if !is_sent && state.panel.family() == Family::Ek79686 {
                (
                    Warning,
                    low_busy::RESOLUTION,
                    format!("No resolution is sent, so this works only if the module's OTP holds it. {fix}"),
                )
            } else {
                return;
            }
        };
        let line = self.line_of(code, line);
        self.report.add(severity, Rule::Size, line, format_args!("{cause}."));
    }

    fn orientation(&mut self, line: u32, refresh: &Refresh) {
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

    fn polarity(&mut self, line: u32, refresh: &Refresh) {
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
        if let [first, second] = &self.emulator.state.ram.planes[..]
            && self.panel().inks == Palette::Bwr
            && refresh.unwritten == [None; 2]
            && !is_differential(refresh)
            && first.is_copy_of(second)
        {
            let message = "The red plane is a copy of the picture, as drivers for black and white glass send it, so white \
                           comes out red. Send 1 only for the red pixels.";
            self.report.add(Warning, Rule::Inverted, line, message);
        }
    }

    fn unwritten(&mut self, line: u32, refresh: &Refresh) {
        let state = &self.emulator.state;
        let planes = self.emulator.controller().plane_codes().iter().zip(refresh.unwritten);
        let places: Vec<String> =
            planes.filter_map(|(code, area)| Some(format!("plane {code:02X} within {}", area?))).collect();
        let places = places.join(" and ");
        // Before the first refresh, RAM may hold what a stream that is not in view has left.
        let may_continue = self.emulator.refresh_count() == 1 && !state.ram_was_lost;
        let is_partial = is_differential(refresh) || self.claims_kept_ram;
        let (severity, message) = if may_continue && is_partial {
            let severity = if refresh.planes_uneven { Warning } else { Note };
            (
                severity,
                format!(
                    "This update relies on an earlier one for {places}. Send it only to a panel that has kept its power since a full refresh."
                ),
            )
        } else if state.ram_was_lost {
            (
                Error,
                format!(
                    "This refresh shows noise from {places}, as RAM was lost in deep sleep. Write all of it again after waking."
                ),
            )
        } else {
            (
                Error,
                format!(
                    "This refresh shows noise from {places}, which was never written. Write all of it first."
                ),
            )
        };
        self.report.add(severity, Rule::UnwrittenRam, line, message);
    }

    fn stale(&mut self, line: u32) {
        let stale = self.emulator.glass().stale();
        if stale.pixels > 0 {
            let message = format_args!(
                "The old plane differs from the glass in {} pixels, and {} of them keep the wrong colour. Before a partial \
                 refresh, write the picture that is on the glass to plane {:02X}.",
                stale.pixels,
                stale.spoiled,
                self.emulator.controller().plane_codes()[usize::from(self.is_ssd())]
            );
            self.report.add(Severity::error_if(stale.spoiled > 0), Rule::StalePlane, line, message);
        }
    }
}

fn is_differential(refresh: &Refresh) -> bool {
    refresh.drive.roles.iter().any(|role| role.from.is_some())
}
