//! Rules about what a refresh puts on the glass.

use super::Severity::{Error, Note, Warning};
use super::rules::Rule;
use super::{Checker, Severity};
use crate::controller::refresh::Refresh;
use crate::controller::state::Obstacle;
use crate::controller::{Typed, low_busy, ssd16xx};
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
        self.scan_order(line);
        self.orientation(line, refresh);
        self.polarity(line, refresh);
        self.red(line, refresh);
        if refresh.unwritten != [None; 2] {
            self.unwritten(line, refresh);
        } else if self.emulator.refresh_count() > 1 {
            self.stale(line);
        }
        if refresh.reverts {
            let message = "The planes swapped after the last partial refresh, and 24 still holds the picture before it, so \
                           this refresh may undo that update. After each partial refresh, write its window to 24 again.";
            self.report.add(Warning, Rule::StalePlane, line, message);
        }
        if let Some(reset_line) = self
            .software_reset
            .take()
            .filter(|_| refresh.is_differential() && self.emulator.refresh_count() > 1)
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

    fn unwritten(&mut self, line: u32, refresh: &Refresh) {
        let state = &self.emulator.state;
        let planes = self.emulator.controller().plane_codes().iter().zip(refresh.unwritten);
        let places: Vec<String> =
            planes.filter_map(|(code, area)| Some(format!("plane {code:02X} within {}", area?))).collect();
        let places = places.join(" and ");
        // Before the first refresh, RAM may hold what a stream that is not in view has left.
        let may_continue = self.emulator.refresh_count() == 1 && !state.ram_was_lost;
        let is_partial = refresh.is_differential() || self.claims_kept_ram;
        let is_offset = state.panel.wiring.starts_at_source_8
            && state.registers.count(ssd16xx::RamOptions::CODE) < 2
            && refresh.unwritten.iter().flatten().all(|area| area.right() <= 8);
        let (severity, message) = if may_continue && is_partial {
            let severity = if refresh.planes_uneven { Warning } else { Note };
            (
                severity,
                format!(
                    "This update relies on an earlier one for {places}. Send it only to a panel that has kept its power since a full refresh."
                ),
            )
        } else if is_offset {
            (
                Warning,
                format!(
                    "This refresh may show noise from {places}: whether RAM column 0 is on this glass depends on bit 7 of the second byte of 21. Send 21 00 80, and start the window at X 00."
                ),
            )
        } else if state.ram_was_lost && !self.is_ssd() {
            (
                Warning,
                format!(
                    "This refresh may show noise from {places}, as RAM probably does not survive deep sleep. Write all of it again after waking."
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
