//! Which controller a stream was written for, judged by its commands alone.

use std::collections::BTreeSet;

use super::command;
use crate::panel::Chip;
use crate::stream::Stream;

/// How well a stream suits one chip.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Guess {
    /// The chip.
    pub chip: Chip,
    /// The kinds of command that it lacks or takes with another length. A misplaced picture counts as three.
    pub misfits: usize,
    /// The kinds of command that it takes as they are.
    pub fits: usize,
}

/// Every chip, the likeliest first.
pub fn guess(stream: &Stream) -> Vec<Guess> {
    /// Longer than any LUT, so it can only be pixels.
    const PIXELS: usize = 300;
    let kinds: BTreeSet<(u8, usize)> =
        stream.ops().filter_map(|op| Some((op.code()?, op.data().len().min(PIXELS)))).collect();
    let judge = |&chip: &Chip| {
        let fits = |&&(code, count): &&(u8, usize)| {
            // One byte to a RAM command is far likelier to be another family's setting.
            command(chip, code)
                .is_some_and(|known| known.accepts(count) && !(known.takes_pixels && count == 1))
        };
        let misfits =
            kinds.iter().filter(|kind| !fits(kind)).map(|&(_, count)| if count == PIXELS { 3 } else { 1 });
        Guess { chip, misfits: misfits.sum(), fits: kinds.iter().filter(fits).count() }
    };
    let mut guesses: Vec<Guess> = Chip::ALL.iter().map(judge).collect();
    guesses.sort_by_key(|guess| guess.misfits);
    guesses
}
