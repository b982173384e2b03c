//! Serpentine error diffusion of the shares of ink, in whole numbers.
//!
//! Only the error passed along a row is worked out pixel by pixel, and without branches, since dots
//! cannot be predicted. What goes to the rows below is spread afterwards, in loops that vectorise.

use super::Rows;
use super::inks::{GREYS, Inks, Mix, ONE};
use super::mix::Mixer;
use crate::frame::{Ink, Palette};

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
    let shift = kernel.own_shift;
    match mixer.inks.palette {
        Palette::Bw => diffuse(mixer, kernel, rows, |mix, error| black_or_white(mix, error, shift)),
        Palette::Bwr => diffuse(mixer, kernel, rows, |mix, error| black_white_or_red(mix, error, shift)),
        Palette::Grey4 => diffuse(mixer, kernel, rows, |mix, error| grey(mixer.inks, mix, error, shift)),
    }
}

/// `choose` takes a mixture and the error that has reached it, and gives an ink and the error to pass on.
#[inline(never)]
fn diffuse<const N: usize>(
    mixer: &Mixer,
    kernel: &Kernel,
    rows: Rows,
    choose: impl Fn(Mix, [i32; N]) -> (Ink, [i32; N]),
) {
    const HALF: i32 = 1 << (WEIGHT_BITS - 1);
    let mut mixes = mixer.blank_row();
    let width = mixes.len();
    // Weighted errors bound for this row and the next, starting at a half so that they round.
    let mut inherited = [vec![[HALF; N]; width], vec![[HALF; N]; width]];
    // This row's own errors, between two zeros on each side.
    let mut errors = vec![[0; N]; width + 4];
    let [to_next, to_after_next] = kernel.ahead;
    for (y, row) in rows.into_iter().enumerate() {
        mixer.mix_row(y, &mut mixes);
        let (mut last, mut before_last) = ([0; N], [0; N]);
        let (row, mixes, from_above) = (&mut row[..width], &mixes[..width], &inherited[0][..width]);
        let own = &mut errors[2..][..width];
        let mut visit = |x: usize| {
            let arriving = std::array::from_fn(|i| {
                (from_above[x][i] + before_last[i] * to_after_next + last[i] * to_next) >> WEIGHT_BITS
            });
            before_last = last;
            (row[x], last) = choose(mixes[x], arriving);
            own[x] = last;
        };
        let is_backwards = y % 2 == 1;
        (0..width).for_each(|step| visit(if is_backwards { width - 1 - step } else { step }));

        inherited[0].fill([HALF; N]);
        inherited.swap(0, 1);
        for (target, weights) in inherited.iter_mut().zip(kernel.below) {
            for (tap, weight) in weights.into_iter().enumerate().filter(|&(_, weight)| weight != 0) {
                let source = errors[if is_backwards { tap } else { 4 - tap }..].as_flattened();
                target
                    .as_flattened_mut()
                    .iter_mut()
                    .zip(source)
                    .for_each(|(sum, error)| *sum += error * weight);
            }
        }
    }
}

/// All ones if `value` is above zero, else none.
fn if_positive(value: i32) -> i32 {
    -value >> 31
}

/// Chooses between no ink and all of it, as a mask. A pure pixel swallows its error.
fn on_or_off(share: i32, whole: i32, error: i32, shift: u32) -> (i32, i32) {
    let error = error & (if_positive(share) & if_positive(whole - share));
    let on = (((whole / 2 - share) >> shift) - error) >> 31;
    (on, error + share - (whole & on))
}

fn black_or_white(mix: Mix, [error]: [i32; 1], shift: u32) -> (Ink, [i32; 1]) {
    let (white, error) = on_or_off(mix.white, ONE, error, shift);
    (if white == 0 { Ink::Black } else { Ink::White }, [error])
}

fn grey(inks: &Inks, mix: Mix, [error]: [i32; 1], shift: u32) -> (Ink, [i32; 1]) {
    let below = inks.grey_below(mix.white);
    let (dark, light) = (inks.greys[below], inks.greys[below + 1]);
    let (lighter, error) = on_or_off(mix.white - dark, light - dark, error, shift);
    (GREYS[below + (lighter & 1) as usize], [error])
}

/// White is settled first, as it stands out the most. Red and black, which are both dark, share the rest.
fn black_white_or_red(mix: Mix, [white_error, red_error]: [i32; 2], shift: u32) -> (Ink, [i32; 2]) {
    let (has_white, has_red, has_black) =
        (if_positive(mix.white), if_positive(mix.red), if_positive(mix.black()));
    // No error stays with an ink that the mixture lacks, where it could only pile up.
    let red_error = red_error & (has_red & (has_white | has_black));
    let white_error = (white_error & (has_black & has_white)) - (red_error & !has_black);

    let white = (((ONE / 2 - mix.white) >> shift) - white_error) >> 31;
    let black_error = -white_error - red_error;
    let red_over_black = (((mix.black() - mix.red) >> shift) + black_error - red_error) >> 31;
    let red = (red_over_black | !has_black) & has_red & !white;
    let ink = [Ink::Black, Ink::White, Ink::Red, Ink::White][(white & 1 | red & 2) as usize];
    (ink, [white_error + mix.white - (ONE & white), red_error + mix.red - (ONE & red)])
}
