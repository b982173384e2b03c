//! Rules that hold one command against its row in the table.

use super::Severity::{Error, Warning};
use super::rules::Rule;
use super::{Checker, Severity};
use crate::controller::field::Stake;
use crate::controller::table::{Hazard, Needs};
use crate::controller::{Command, Typed, command, ek79686, low_busy, ssd16xx, uc8159};
use crate::emulator::Route;
use crate::explain::bytes;
use crate::panel::Family;

impl Checker<'_> {
    /// `params` holds the first of the command's `count` data bytes.
    pub(super) fn command(&mut self, line: u32, code: u8, params: &[u8], count: usize) {
        let starved = self.starved.take();
        let is_flash_access = self.panel().family() == Family::Uc8159 && code == uc8159::FlashAccess::CODE;
        if is_flash_access {
            self.flash_is_asked_for = params.first().is_some_and(|byte| byte & 1 == 1);
        }
        match (self.emulator.route_of(code), command(self.panel().controller, code)) {
            (Route::Flash, _) => self.sent_to_flash(line, code),
            _ if self.flash_is_asked_for && !is_flash_access => self.sent_to_flash(line, code),
            (_, None) => self.unknown_command(line, code, count, starved),
            (route, Some(command)) => {
                // A hazard counts even if the emulator drops the command: its timing is only a model.
                self.hazard(line, command, params);
                if !self.idle_sleep(line, command, params) && !self.is_foreign {
                    self.parameter_count(line, command, count);
                    self.ranges(line, command, params);
                    self.rectangle(line, command, params);
                }
                if matches!(route, Route::To(_)) {
                    self.preconditions(line, command);
                }
            }
        }
    }

    fn sent_to_flash(&mut self, line: u32, code: u8) {
        const CLOSE: &str = "If it is meant for the controller, send 65 00 first.";
        match uc8159::flash_opcode(code) {
            Some((_, false)) => {}
            Some((name, true)) => {
                let message = format_args!(
                    "After 65 01, {code:02X} goes to the flash, where it usually means \"{}\". That could destroy the \
                     panel's only waveform. {CLOSE}",
                    name.trim_start_matches("Flash: ")
                );
                self.report.add(Warning, Rule::FlashWrite, line, message);
            }
            None => {
                let message = format_args!("After 65 01, {code:02X} goes to the flash. {CLOSE}");
                self.report.add(Warning, Rule::FlashAccess, line, message);
            }
        }
    }

    fn hazard(&mut self, line: u32, command: &Command, params: &[u8]) {
        let Command { code, name, .. } = command;
        // The commands that only prepare a burn do so with one value, which is not zero.
        let is_armed =
            command.fields.first().is_none_or(|field| field.code(params).is_some_and(|code| code != 0));
        match command.hazard {
            Some(Hazard::BurnsOtp) => {
                let elsewhere = if *code == low_busy::FRAME_RATE {
                    " On other families it sets the frame rate."
                } else {
                    ""
                };
                let message = format_args!(
                    "{code:02X} {}, which cannot be undone.{elsewhere} Remove it.",
                    command.purpose
                );
                self.report.add(Error, Rule::OtpWrite, line, message);
            }
            Some(Hazard::RisksOtp) if is_armed => {
                let message = format_args!(
                    "{name} ({code:02X}) {}. No refresh needs it: remove it.",
                    command.explain(params)
                );
                self.report.add(Warning, Rule::OtpWrite, line, message);
            }
            _ => {}
        }
    }

    fn idle_sleep(&mut self, line: u32, command: &Command, params: &[u8]) -> bool {
        let (code, works) = match self.panel().family() {
            Family::Ssd16xx => (ssd16xx::DeepSleep::CODE, params.first().is_some_and(|mode| mode & 3 != 0)),
            _ => (low_busy::DEEP_SLEEP, params.first() == Some(&(uc8159::CheckCode::Valid as u8))),
        };
        let is_idle = command.code == code && !works && params.len() <= 1;
        if is_idle {
            let right = super::sequence::in_words(&self.panel().sequences.sleep);
            let message = format_args!(
                "This deep sleep does nothing, so the controller keeps drawing current. Send {right}."
            );
            self.report.add(Warning, Rule::IdleSleep, line, message);
        }
        is_idle
    }

    fn parameter_count(&mut self, line: u32, command: &Command, count: usize) {
        if command.accepts(count) {
            return;
        }
        let nearest = command.params.iter().min_by_key(|wanted| wanted.abs_diff(count));
        let fix = if nearest.is_some_and(|&wanted| count < wanted) {
            self.starved = Some(command.code);
            "What is missing keeps its old value, or the command does not run: send the rest"
        } else {
            "The rest is ignored: remove it, or check that the sequence is for this controller"
        };
        let (Command { code, name, .. }, wanted) = (command, command.params_in_words());
        let message = format_args!("{name} ({code:02X}) has {}, but takes {wanted}. {fix}.", bytes(count));
        self.report.add(Warning, Rule::ParameterCount, line, message);
    }

    fn ranges(&mut self, line: u32, command: &Command, params: &[u8]) {
        for field in &command.fields {
            let Some(code) = field.code(params).filter(|&code| !field.is_valid(code)) else { continue };
            let (severity, rule) = match field.stake {
                Stake::Voltage => (Error, Rule::VoltageRange),
                Stake::DoubtfulVoltage => (Warning, Rule::VoltageRange),
                Stake::Address => (Warning, Rule::Window),
                Stake::Setting => (Warning, Rule::ValueRange),
            };
            let message = std::fmt::from_fn(|f| {
                let (name, label, chip) = (command.name, field.label, command.chip.name());
                write!(
                    f,
                    "{name}: {label} has the code {code:02X}, which the {chip} does not take. Use {}.",
                    field.range()
                )
            });
            self.report.add(severity, rule, line, message);
        }
        if self.is_ssd() && command.code == ssd16xx::SourceVoltage::CODE && params.len() >= 2 {
            let ssd16xx::SourceVoltage { vsh1, vsh2, .. } = Typed::decode(command.chip, params);
            if vsh2 > vsh1 {
                let message = format_args!(
                    "VSH2 ({vsh2} V) is above VSH1 ({vsh1} V), which the datasheet forbids. Lower VSH2."
                );
                self.report.add(Severity::Error, Rule::VoltageRange, line, message);
            }
        }
    }

    fn rectangle(&mut self, line: u32, command: &Command, params: &[u8]) {
        let (chip, panel) = (command.chip, self.panel());
        let fault = match (chip.family(), command.code) {
            _ if params.len() < command.fewest_params() => return,
            (Family::Uc8159, uc8159::Window::CODE) => {
                let window = uc8159::Window::decode(chip, params);
                (window.x_end < window.x_start || window.y_end < window.y_start)
                    .then_some("ends before it starts")
            }
            (Family::Ek79686, ek79686::RefreshWindow::CODE) => {
                let area = ek79686::RefreshWindow::decode(chip, params).area();
                (area.right() > panel.width || area.bottom() > panel.height)
                    .then_some("reaches off the glass")
            }
            _ => None,
        };
        if let Some(fault) = fault {
            let message = format_args!(
                "This window {fault}: {}. Check the high byte of each coordinate.",
                command.explain(params)
            );
            self.report.add(Warning, Rule::Window, line, message);
        }
    }

    fn preconditions(&mut self, line: u32, command: &Command) {
        let Command { code, name, .. } = command;
        if !self.emulator.has(command.needs) && command.hazard.is_none() {
            let (what, how) = match (command.needs, self.is_ssd()) {
                (Needs::Clock, _) => ("clock", "22 80 and 20"),
                (_, true) => ("booster", "22 C0 and 20"),
                (_, false) => ("power", "04 or 05"),
            };
            let message = format_args!(
                "{name} ({code:02X}) works only with the {what} on. Send {how} first, and wait."
            );
            self.report.add(Warning, Rule::NoPower, line, message);
        }
        if self.panel().family() == Family::Uc8159
            && [uc8159::FlashWake::CODE, uc8159::FlashSleep::CODE].contains(code)
        {
            let message = format_args!(
                "{code:02X} is meant for the flash, but goes to the controller. Put it between 65 01 and 65 00."
            );
            self.report.add(Warning, Rule::FlashAccess, line, message);
        }
        if self.is_ssd() && *code == ssd16xx::SoftwareReset::CODE {
            self.software_reset = Some(line);
        }
    }
}
