//! The checker: runs a stream on the emulator, and says what a controller never would.
//!
//! ```
//! use inkwire::check::{Severity, check};
//! use inkwire::panel::Panel;
//!
//! let stream = "reset\ncmd 22 F7\ncmd 20\nwait\ncmd 10 01".parse()?;
//! let findings = check(Panel::find("gdeh0154d67")?, &stream)?;
//! assert_eq!((findings[0].severity, findings[0].rule, findings[0].line), (Severity::Error, "unwritten-ram", 3));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod appearance;
mod commands;
mod family;
mod refresh;
mod report;
mod rules;
mod sequence;
mod waveform;
mod writes;

pub use report::{Finding, Severity};
pub use rules::RULES;

use self::report::Report;
use crate::controller::state::Event;
use crate::emulator::{Emulator, LimitError};
use crate::panel::Panel;
use crate::stream::{KEEPS_RAM_COMMENT, Op, Step, Stream};

/// Checks a stream sent to a panel that has just been given power.
pub fn check(panel: &Panel, stream: &Stream) -> Result<Vec<Finding>, LimitError> {
    check_on(&mut Emulator::new(panel), stream)
}

/// Runs a stream on a panel with a past, and checks it.
pub fn check_on(emulator: &mut Emulator, stream: &Stream) -> Result<Vec<Finding>, LimitError> {
    check_stepping(emulator, stream, &mut |emulator, step| emulator.step(step).map(drop))
}

/// The same, with `take` running each step, so that one run can serve another reader too.
pub(crate) fn check_stepping(
    emulator: &mut Emulator,
    stream: &Stream,
    take: &mut dyn FnMut(&mut Emulator, &Step) -> Result<(), LimitError>,
) -> Result<Vec<Finding>, LimitError> {
    emulator.begin_stream();
    let mut checker = Checker {
        is_fresh: emulator.now_ms() == 0.0,
        claims_kept_ram: stream.comments_before(0).any(|comment| comment == KEEPS_RAM_COMMENT),
        emulator,
        report: Report::default(),
        is_foreign: false,
        flash_is_asked_for: false,
        starved: None,
        busy_line: 0,
        booster_line: 0,
        software_reset: None,
        has_refreshed: false,
        first_write: None,
        short_writes: Default::default(),
    };
    checker.whole_stream(stream);
    let steps = stream.steps();
    for (index, step) in steps.iter().enumerate() {
        if let Op::Command { code, data } = &step.op {
            // A command's data may go on after a delay or a wait.
            let rest =
                steps[index + 1..].iter().take_while(|next| next.op.code().is_none() && next.op != Op::Reset);
            let count = data.len() + rest.clone().map(|next| next.op.data().len()).sum::<usize>();
            let params: Vec<u8> =
                data.iter().chain(rest.flat_map(|next| next.op.data())).copied().take(16).collect();
            checker.command(step.line, *code, &params, count);
        }
        checker.before_step(step);
        let (was_busy, was_powered) = (checker.emulator.state.is_busy(), checker.emulator.booster_on());
        take(checker.emulator, step)?;
        if !was_busy {
            checker.busy_line = step.line;
        }
        if !was_powered {
            checker.booster_line = step.line;
        }
        checker.events(step.line);
    }
    if let Some(last) = steps.last() {
        checker.emulator.end_command();
        checker.events(last.line);
        checker.at_end(last.line);
    }
    Ok(checker.report.finish())
}

/// The rules are its methods, a file for each group of them.
struct Checker<'a> {
    emulator: &'a mut Emulator,
    report: Report,
    /// Whether nothing has been sent since power-up.
    is_fresh: bool,
    claims_kept_ram: bool,
    /// Whether the whole stream was found to be for another controller.
    is_foreign: bool,
    /// Whether 65 01 was sent, even if the emulator dropped it: a real controller may not have.
    flash_is_asked_for: bool,
    /// The last command, if it had too few parameters.
    starved: Option<u8>,
    /// The line that made the controller busy, and the one that started the booster.
    busy_line: u32,
    booster_line: u32,
    /// The line of a software reset since the last refresh.
    software_reset: Option<u32>,
    /// Whether this stream has asked for a refresh.
    has_refreshed: bool,
    first_write: Option<u32>,
    short_writes: [Option<writes::Shortfall>; 2],
}

impl Checker<'_> {
    fn events(&mut self, line: u32) {
        for event in std::mem::take(&mut self.emulator.events) {
            match event {
                Event::Wrote(write) => self.write(&write),
                Event::Refreshed(refresh) => self.refresh(line, &refresh),
                Event::NotDriven(obstacle) => self.not_driven(line, obstacle),
                Event::Waveform(choice) => self.waveform_choice(line, choice),
            }
        }
    }

    fn panel(&self) -> &Panel {
        self.emulator.panel()
    }

    /// The line that last wrote a register, or else `fallback`.
    fn line_of(&self, code: u8, fallback: u32) -> u32 {
        self.emulator.state.registers.line(code).filter(|&line| line > 0).unwrap_or(fallback)
    }

    fn is_ssd(&self) -> bool {
        self.panel().family() == crate::panel::Family::Ssd16xx
    }
}
