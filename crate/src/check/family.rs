//! Rules for streams and commands that were written for another controller.

use super::rules::Rule;
use super::{Checker, Severity};
use crate::controller::{Guess, command, guess};
use crate::panel::{Chip, Family};
use crate::stream::{Step, Stream};

impl Checker<'_> {
    pub(super) fn whole_stream(&mut self, stream: &Stream) {
        let chip = self.panel().controller;
        let guesses = guess(stream);
        let own = guesses.iter().find(|guess| guess.chip == chip).map_or(0, |guess| guess.misfits);
        let Guess { chip: best, misfits, fits } = guesses[0];
        let is_misfit = |step: &&Step| {
            step.op.code().is_some_and(|code| {
                !command(chip, code).is_some_and(|known| known.accepts(step.op.data().len()))
            })
        };
        let Some(line) =
            stream.steps().iter().find(is_misfit).or(stream.steps().first()).map(|step| step.line)
        else {
            return;
        };
        let has = |code: u8, count: usize| {
            stream.ops().any(|op| op.code() == Some(code) && op.data().len() == count)
        };

        if chip.family() != Family::Ssd16xx && has(0x15, 1) && has(0x50, 2) {
            let message = format_args!(
                "This looks like a stream for the UC8179, on which 15 has one byte and 50 two. This panel has the {}, \
                 which reads them otherwise. Use a sequence for this panel.",
                chip.name()
            );
            self.report.add(Severity::Warning, Rule::WrongController, line, message);
        } else if own >= misfits + 2 && misfits * 2 <= own && fits > misfits {
            let is_other_family = best.family() != chip.family();
            self.is_foreign = is_other_family;
            let equals = guesses.iter().filter(|guess| guess.misfits == misfits);
            let mut names: Vec<&str> = equals
                .map(|guess| if is_other_family { guess.chip.family().name() } else { guess.chip.name() })
                .collect();
            names.dedup();
            let message = format_args!(
                "This stream is meant for the {}, but this panel has the {}. Choose the panel that it was written for, \
                 or use a sequence for this one.",
                names.join(" or "),
                chip.name()
            );
            self.report.add(
                Severity::error_if(is_other_family && own >= misfits + 3),
                Rule::WrongController,
                line,
                message,
            );
        }
    }

    pub(super) fn unknown_command(&mut self, line: u32, code: u8, count: usize, starved: Option<u8>) {
        let own = self.panel().controller;
        let elsewhere = Chip::ALL.iter().filter_map(|&chip| command(chip, code));
        let mut elsewhere: Vec<_> =
            elsewhere.filter(|other| other.accepts(count) && !other.is_undocumented).collect();
        elsewhere.retain(|other| other.chip.family() != own.family());
        let mut families: Vec<&str> = elsewhere.iter().map(|other| other.chip.family().name()).collect();
        families.dedup();
        let (rule, hint) = match (starved, elsewhere.first()) {
            _ if self.is_foreign => return,
            (Some(before), _) => (
                Rule::UnknownCommand,
                format!("It may be the parameter of {before:02X}: send it with D/C high"),
            ),
            (None, Some(other)) => (
                Rule::WrongController,
                format!(
                    "On the {} it is \"{}\": use this controller's own command",
                    families.join(" and "),
                    other.name
                ),
            ),
            (None, None) => (Rule::UnknownCommand, "Remove it, or check the panel".to_owned()),
        };
        self.report.add(
            Severity::Warning,
            rule,
            line,
            format_args!("The {} has no command {code:02X}. {hint}.", own.name()),
        );
    }
}
