//! Serpentine error diffusion of the shares of ink, in whole numbers.
//!
//! The error from the rows above is summed for a whole row at once, which the compiler turns into SIMD.
//! Along the row each pixel waits for the last, and its other work is done in that wait.

use std::hint::select_unpredictable;

use super::mix::{GREYS, Mixer, Mixes, luminance};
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

    /// Whether it reaches further than the next pixel and the three below.
    fn is_wide(&self) -> bool {
        self.ahead[1] != 0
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
    if kernel.is_wide() {
        lay_rows::<true>(mixer, kernel, rows)
    } else {
        lay_rows::<false>(mixer, kernel, rows)
    }
}

fn lay_rows<const IS_WIDE: bool>(mixer: &Mixer, kernel: &Kernel, rows: Rows) {
    let mut mixes = mixer.blank_row();
    let mut errors = Errors::new(mixer.width(), if mixer.palette == Palette::Bwr { 2 } else { 1 });
    for (y, row) in rows.into_iter().enumerate() {
        let sweep = Sweep::<IS_WIDE> { kernel, is_backwards: y % 2 == 1 };
        let errors = errors.next_row(kernel, sweep.is_backwards);
        if mixer.palette == Palette::Bw {
            sweep.two_inks(row, mixer.colours(y), errors);
            continue;
        }
        mixer.mix_row(y, &mut mixes);
        if mixer.palette == Palette::Grey4 {
            sweep.greys(row, &mixes, errors);
        } else {
            sweep.three_inks(row, &mixes, errors.as_chunks_mut().0);
        }
    }
}

/// One row's pass. Its `errors` come in as what reaches each pixel from above, and go out as what the
/// pixel passes on. Its methods are not inlined, since a browser optimises a function only between calls.
struct Sweep<'a, const IS_WIDE: bool> {
    kernel: &'a Kernel,
    is_backwards: bool,
}

impl<const IS_WIDE: bool> Sweep<'_, IS_WIDE> {
    #[inline(never)]
    fn two_inks(&self, row: &mut [Ink], colours: &[[u8; 3]], errors: &mut [i32]) {
        let mut whites = self.carry();
        self.visit(
            row.iter_mut().zip(colours).zip(errors),
            #[inline(always)]
            |((ink, rgb), error)| {
                *ink = either(whites.lay_neutral(luminance(rgb), error), Ink::White, Ink::Black);
            },
        );
    }

    #[inline(never)]
    fn greys(&self, row: &mut [Ink], mixes: &Mixes, errors: &mut [i32]) {
        let mut lighter = self.carry();
        self.visit(
            row.iter_mut().zip(&mixes.light).zip(errors),
            #[inline(always)]
            |((ink, &light), error)| {
                let dot = lighter.lay_neutral(share_above(light), error);
                *ink = GREYS[((light >> ONE.ilog2()) - dot) as usize];
            },
        );
    }

    /// Lightness is settled first, as it stands out the most. Of red and black, the one that is further
    /// behind then takes each pixel that is not white.
    #[inline(never)]
    fn three_inks(&self, row: &mut [Ink], mixes: &Mixes, errors: &mut [[i32; 2]]) {
        let (mut whites, mut reds) = (self.carry(), self.carry());
        self.visit(
            row.iter_mut().zip(&mixes.light).zip(&mixes.red).zip(errors),
            #[inline(always)]
            |(((ink, &white), &red), [white_error, red_error])| {
                let (white_dot, black) = (whites.lay_neutral(white, white_error), ONE - white - red);
                let red_dot = if red == 0 {
                    reds.pass_on(0, 0, red_error)
                } else if black == 0 {
                    reds.pass_on(red, !white_dot, red_error)
                } else {
                    let even = (((black - red) >> reds.own_shift) - (*white_error - white)) >> 1;
                    let dot = reds.exceeds(even, *red_error) & !white_dot;
                    reds.pass_on(red + *red_error + reds.along, dot, red_error)
                };
                *ink = either(red_dot, Ink::Red, either(white_dot, Ink::White, Ink::Black));
            },
        );
    }

    #[inline(always)]
    fn carry(&self) -> Carry<IS_WIDE> {
        // The only kernel that is not wide is the default, whose numbers are thus compiled in.
        let Kernel { ahead, own_shift, .. } = *if IS_WIDE { self.kernel } else { &FLOYD_STEINBERG };
        Carry { ahead, own_shift, along: 0, last_error: 0 }
    }

    #[inline(always)]
    fn visit<Pixel>(&self, pixels: impl DoubleEndedIterator<Item = Pixel>, mut lay: impl FnMut(Pixel)) {
        if self.is_backwards {
            for pixel in pixels.rev() {
                lay(pixel);
            }
        } else {
            for pixel in pixels {
                lay(pixel);
            }
        }
    }
}

/// The error of one ink on its way along a row. A pixel with no choice of ink swallows what reaches it.
///
/// A dot is a mask here: all ones, or 0. Comparisons would lengthen the path from pixel to pixel.
struct Carry<const IS_WIDE: bool> {
    ahead: [i32; 2],
    own_shift: u32,
    /// What the next pixel gets from those before it.
    along: i32,
    last_error: i32,
}

impl<const IS_WIDE: bool> Carry<IS_WIDE> {
    /// The next pixel's dot of the lighter of two neutral inks, of which it has this share.
    #[inline(always)]
    fn lay_neutral(&mut self, share: i32, error: &mut i32) -> i32 {
        if share_above(share) == 0 {
            self.pass_on(0, 0, error);
            return -(share >> ONE.ilog2());
        }
        let dot = self.exceeds((ONE / 2 - share) >> self.own_shift, *error);
        self.pass_on(share + *error + self.along, dot, error)
    }

    /// Whether the error that reaches the next pixel is over `limit`.
    #[inline(always)]
    fn exceeds(&self, limit: i32, from_above: i32) -> i32 {
        (limit - from_above - self.along) >> 31
    }

    /// Moves past a pixel that is due `sum` of ink, and returns `dot`.
    #[inline(always)]
    fn pass_on(&mut self, sum: i32, dot: i32, error: &mut i32) -> i32 {
        let from_last = if IS_WIDE { self.last_error * self.ahead[1] } else { 0 };
        // The dot's part is taken off last, so that the product need not wait for it.
        self.along = ((sum * self.ahead[0] + from_last) >> WEIGHT_BITS)
            - (dot & ((ONE >> WEIGHT_BITS) * self.ahead[0]));
        *error = sum - (dot & ONE);
        self.last_error = *error;
        dot
    }
}

/// The first ink for a dot, and the second for none.
#[inline(always)]
fn either(dot: i32, with: Ink, without: Ink) -> Ink {
    select_unpredictable(dot != 0, with, without)
}

/// The kernels' reach to each side.
const MARGIN: usize = 2;
/// Error that the pixels around cannot use is dropped past this, or it would pile up and spill over.
const MOST_ERROR: i32 = 2 * ONE;

/// The errors of the last three rows, from the newest, each between margins of zeros.
struct Errors {
    rows: [Vec<i32>; 3],
    /// The number of inks, whose errors stand together for each pixel.
    inks: usize,
}

impl Errors {
    fn new(width: usize, inks: usize) -> Self {
        Self { rows: std::array::from_fn(|_| vec![0; (width + 2 * MARGIN) * inks]), inks }
    }

    /// Starts a row with the error that reaches each of its pixels from above.
    #[inline(never)]
    fn next_row(&mut self, kernel: &Kernel, is_backwards: bool) -> &mut [i32] {
        self.rows.rotate_right(1);
        let ([row, last, older], margin) = (&mut self.rows, MARGIN * self.inks);
        let row = &mut row[margin..last.len() - margin];
        // The last row ran the other way, and the one before it this way.
        let mut weights = kernel.below;
        weights[usize::from(!is_backwards)].reverse();
        let (length, inks) = (row.len(), self.inks);
        simd::widest(
            #[inline(always)]
            || {
                let [near, far] = weights;
                let [last, older] =
                    [last, older].map(|row| [0, 1, 2, 3, 4].map(|tap| &row[tap * inks..][..length]));
                let limited = |sum: i32| (sum >> WEIGHT_BITS).clamp(-MOST_ERROR, MOST_ERROR);
                if kernel.is_wide() {
                    for (i, error) in row.iter_mut().enumerate() {
                        *error = limited(
                            (0..5).map(|tap| last[tap][i] * near[tap] + older[tap][i] * far[tap]).sum(),
                        );
                    }
                } else {
                    for (error, ((left, middle), right)) in
                        row.iter_mut().zip(last[1].iter().zip(last[2]).zip(last[3]))
                    {
                        *error = limited(left * near[1] + middle * near[2] + right * near[3]);
                    }
                }
            },
        );
        row
    }
}
