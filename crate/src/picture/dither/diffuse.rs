//! Serpentine error diffusion of the shares of ink, in whole numbers.
//!
//! Only the error that passes along a row has to be worked out pixel by pixel. Everything else is
//! kept out of that loop, in plain ones over whole rows that the compiler turns into SIMD.

use std::hint::select_unpredictable;

use super::mix::Mixer;
use super::{ONE, Rows, share_above};
use crate::frame::{Ink, Palette};
use crate::picture::simd;

/// Weights are out of 2 to this power.
const WEIGHT_BITS: u32 = 12;

/// Where a pixel's error goes on a row that runs from left to right.
pub(super) struct Kernel {
    /// To the next two pixels.
    ahead: [i32; 2],
    /// To five pixels in each of the next two rows.
    below: [[i32; 5]; 2],
    /// A pixel's own share counts for 2 to the minus this power when its ink is chosen. In full, as
    /// in the textbook, it sharpens edges and holds back the first dots of highlights and shadows.
    own_shift: u32,
}

impl Kernel {
    const fn new(ahead: [i32; 2], mut below: [[i32; 5]; 2], divisor: i32) -> Self {
        const fn scaled(weight: i32, divisor: i32) -> i32 {
            ((weight << WEIGHT_BITS) + divisor / 2) / divisor
        }
        let mut tap = 0;
        while tap < 10 {
            below[tap / 5][tap % 5] = scaled(below[tap / 5][tap % 5], divisor);
            tap += 1;
        }
        Self { ahead: [scaled(ahead[0], divisor), scaled(ahead[1], divisor)], below, own_shift: 1 }
    }
}

pub(super) const FLOYD_STEINBERG: Kernel = Kernel::new([7, 0], [[0, 3, 5, 1, 0], [0; 5]], 16);
pub(super) const STUCKI: Kernel = Kernel::new([8, 4], [[2, 4, 8, 4, 2], [1, 2, 4, 2, 1]], 42);
pub(super) const JARVIS: Kernel = Kernel::new([7, 5], [[3, 5, 7, 5, 3], [1, 3, 5, 3, 1]], 48);
pub(super) const SIERRA: Kernel = Kernel::new([5, 3], [[2, 4, 5, 4, 2], [0, 2, 3, 2, 0]], 32);
pub(super) const BURKES: Kernel = Kernel::new([8, 4], [[2, 4, 8, 4, 2], [0; 5]], 32);
/// In linear light the quarter that it drops would swallow all the shadows, but for a smaller own share.
pub(super) const ATKINSON: Kernel =
    Kernel { own_shift: 3, ..Kernel::new([1, 1], [[0, 1, 1, 1, 0], [0, 0, 1, 0, 0]], 8) };

pub(super) fn run(mixer: &Mixer, kernel: &Kernel, rows: Rows) {
    simd::widest(
        #[inline(always)]
        || lay_rows(mixer, kernel, rows),
    );
}

#[inline(always)]
fn lay_rows(mixer: &Mixer, kernel: &Kernel, rows: Rows) {
    let (width, shift) = (mixer.width(), kernel.own_shift);
    let mut mixes = mixer.blank_row();
    let (mut lighter, mut red) = (Channel::new(kernel, width), Channel::new(kernel, width));
    for (y, row) in rows.into_iter().enumerate() {
        mixer.mix_row(y, &mut mixes);
        let (lights, reds, is_backwards) = (&mixes.light, &mixes.red, y % 2 == 1);

        // Lightness is settled first, as it stands out the most.
        let demands = lights.iter().map(|&light| {
            let share = share_above(light);
            Demand { share, is_mixed: share != 0, threshold: share + ((ONE / 2 - share) >> shift) }
        });
        lighter.lay_row(is_backwards, demands);
        let rungs = lights.iter().zip(&lighter.dots).map(|(light, dot)| (light >> ONE.ilog2()) + dot);
        if mixer.palette == Palette::Grey4 {
            row.iter_mut().zip(rungs).for_each(|(ink, rung)| *ink = mixer.ladder()[rung as usize]);
            continue;
        }
        row.iter_mut()
            .zip(rungs)
            .for_each(|(ink, rung)| *ink = if rung == 0 { Ink::Black } else { Ink::White });
        if mixer.palette == Palette::Bw {
            continue;
        }

        // Of red and black, the one that is further behind takes each pixel that is not white.
        let whites = lights.iter().zip(&lighter.dots).zip(&lighter.errors[MARGIN..]);
        let demands = reds.iter().zip(whites).map(|(&share, ((&white, &is_white), white_error))| {
            let black = ONE - white - share;
            let even = share + ((((black - share) >> shift) - (white_error - white)) >> 1);
            let threshold = if black == 0 { 0 } else { even };
            let threshold = if (share == 0) | (is_white != 0) { i32::MAX } else { threshold };
            Demand { share, is_mixed: (share != 0) & (black != 0), threshold }
        });
        red.lay_row(is_backwards, demands);
        row.iter_mut()
            .zip(&red.dots)
            .for_each(|(ink, &is_red)| *ink = if is_red == 0 { *ink } else { Ink::Red });
    }
}

/// What a pixel asks of one ink.
struct Demand {
    share: i32,
    /// If not, the pixel has no choice, and swallows the error that reaches it.
    is_mixed: bool,
    /// It gets a dot if its share and that error add up to more.
    threshold: i32,
}

/// The kernels' reach to each side.
const MARGIN: usize = 2;
/// Error that the pixels around cannot use is dropped past this, or it would pile up and spill over.
const MOST_ERROR: i32 = 2 * ONE;

/// The diffusion of one ink.
struct Channel<'a> {
    kernel: &'a Kernel,
    /// Each pixel's share, with the error that has reached it so far.
    sums: Vec<i32>,
    /// All ones where a pixel takes error.
    masks: Vec<i32>,
    thresholds: Vec<i32>,
    /// The error that each pixel of the last row passed on, between margins of zeros.
    errors: Vec<i32>,
    /// The same for the row before that.
    older_errors: Vec<i32>,
    /// 1 for each pixel of the last row that got a dot, else 0.
    dots: Vec<i32>,
}

impl<'a> Channel<'a> {
    fn new(kernel: &'a Kernel, width: usize) -> Self {
        let [sums, masks, thresholds, dots] = std::array::from_fn(|_| vec![0; width]);
        let [errors, older_errors] = std::array::from_fn(|_| vec![0; width + 2 * MARGIN]);
        Self { kernel, sums, masks, thresholds, errors, older_errors, dots }
    }

    #[inline(always)]
    fn lay_row(&mut self, is_backwards: bool, demands: impl Iterator<Item = Demand>) {
        let is_wide = self.kernel.ahead[1] != 0;
        self.take_from_above(is_backwards, is_wide);
        let inputs = self.sums.iter_mut().zip(&mut self.masks).zip(&mut self.thresholds);
        for (((sum, mask), threshold), demand) in inputs.zip(demands) {
            (*mask, *threshold) = (-i32::from(demand.is_mixed), demand.threshold);
            *sum = demand.share + ((*sum >> WEIGHT_BITS).clamp(-MOST_ERROR, MOST_ERROR) & *mask);
        }
        match (is_backwards, is_wide) {
            (false, false) => self.pass_along::<false, false>(),
            (false, true) => self.pass_along::<false, true>(),
            (true, false) => self.pass_along::<true, false>(),
            (true, true) => self.pass_along::<true, true>(),
        }
        std::mem::swap(&mut self.errors, &mut self.older_errors);
        let outputs = self.dots.iter_mut().zip(&mut self.errors[MARGIN..]);
        for ((dot, error), (sum, threshold)) in outputs.zip(self.sums.iter().zip(&self.thresholds)) {
            *dot = i32::from(sum > threshold);
            *error = sum - *dot * ONE;
        }
    }

    /// Sets `sums` to the weighted errors of the rows above.
    #[inline(always)]
    fn take_from_above(&mut self, is_backwards: bool, is_wide: bool) {
        // The last row ran the other way, and the one before it this way.
        let [mut last, mut older] = self.kernel.below;
        if is_backwards {
            last.reverse()
        } else {
            older.reverse()
        }
        if is_wide {
            let rows = self.errors.windows(5).zip(self.older_errors.windows(5));
            for (sum, (errors, older_errors)) in self.sums.iter_mut().zip(rows) {
                *sum = (0..5).map(|tap| errors[tap] * last[tap] + older_errors[tap] * older[tap]).sum();
            }
        } else {
            let taps = self.errors[1..].iter().zip(&self.errors[2..]).zip(&self.errors[3..]);
            for (sum, ((left, middle), right)) in self.sums.iter_mut().zip(taps) {
                *sum = left * last[1] + middle * last[2] + right * last[3];
            }
        }
    }

    #[inline(never)]
    fn pass_along<const IS_BACKWARDS: bool, const IS_WIDE: bool>(&mut self) {
        let [to_next, to_after_next] = self.kernel.ahead;
        let (mut last, mut before_last) = (0, 0);
        let visit = |((sum, mask), threshold): ((&mut i32, &i32), &i32)| {
            // Masking the weights rather than the result keeps a step off the path from pixel to pixel.
            let from_before_last = if IS_WIDE { before_last * (to_after_next & mask) } else { 0 };
            *sum += (last * (to_next & mask) + from_before_last) >> WEIGHT_BITS;
            (before_last, last) = (last, select_unpredictable(*sum > *threshold, *sum - ONE, *sum));
        };
        let pixels = self.sums.iter_mut().zip(&self.masks).zip(&self.thresholds);
        if IS_BACKWARDS { pixels.rev().for_each(visit) } else { pixels.for_each(visit) }
    }
}
