//! Direct binary search (Analoui and Allebach): a pixel is changed, or swapped with a neighbour,
//! whenever that brings the blurred dots nearer to the blurred picture.

use std::fmt;

use super::Rows;
use super::inks::{Inks, Mix, ONE};
use super::mix::Mixer;
use crate::frame::Ink;
use crate::picture::colour::dot;

/// The eye's blur at reading distance, in pixels.
const SIGMA: f32 = 1.25;
/// How far one dot's blur overlaps another's. The planes have a margin as wide.
const REACH: usize = 5;
const SPAN: usize = 2 * REACH + 1;
/// A row of overlaps, padded to whole vectors.
const PADDED_SPAN: usize = SPAN.next_multiple_of(4);

/// For each pass, the most by which a move may make things worse, where one wrong dot costs 1. The
/// early leeway shakes out the worms of error diffusion, which no single move would improve.
const LEEWAY: [f32; 12] = [0.10, 0.09, 0.08, 0.07, 0.06, 0.05, 0.04, 0.03, 0.02, 0.01, 0.0, 0.0];
const PIXELS_PER_STEP: usize = 1 << 16;

/// The shares of white and red at which the inks' differences are weighed: a warm middle tone.
const TYPICAL_MIX: [f32; 2] = [0.2, 0.3];

/// A colour in a plane where distance is difference as seen, with black at 0 and white at (1, 0).
type Point = [f32; 2];

#[derive(Clone)]
pub(super) struct Search {
    width: usize,
    height: usize,
    stride: usize,
    /// Each ink's place, by its discriminant.
    points: [Point; Ink::ALL.len()],
    overlap: [[f32; PADDED_SPAN]; SPAN],
    dots: Vec<Ink>,
    /// A bit for each ink that a pixel may take; none in the margin.
    allowed: Vec<u8>,
    /// For each axis, the error of every pixel around, weighted by its overlap with this one.
    errors: [Vec<f32>; 2],
    rows_done: usize,
    random: u32,
}

impl Search {
    /// Starts from the dots in `rows`.
    pub fn new(mixer: &Mixer, rows: Rows) -> Self {
        let mut mixes = mixer.blank_row();
        let (width, height) = (mixes.len(), rows.len());
        let stride = width + PADDED_SPAN;
        let cells = stride * (height + 2 * REACH);
        let bell: [f32; SPAN] =
            std::array::from_fn(|i| libm::expf(-((i.abs_diff(REACH).pow(2)) as f32) / (4.0 * SIGMA * SIGMA)));
        let point_of = plane_of(mixer.inks);
        let points = Ink::ALL.map(|ink| point_of(mixer.inks.mix_of(ink)));

        let (mut dots, mut allowed) = (vec![Ink::White; cells], vec![0; cells]);
        let mut errors = [vec![0.0; cells], vec![0.0; cells]];
        for (y, row) in rows.iter().enumerate() {
            mixer.mix_row(y, &mut mixes);
            for (cell, (&ink, &mix)) in ((y + REACH) * stride + REACH..).zip(row.iter().zip(&mixes)) {
                dots[cell] = ink;
                allowed[cell] =
                    Ink::ALL.iter().map(|&ink| u8::from(mixer.inks.has(mix, ink)) << ink as u8).sum();
                [errors[0][cell], errors[1][cell]] = minus(points[ink as usize], point_of(mix));
            }
        }
        let errors = errors.map(|plane| convolved(&convolved(&plane, &bell, 1), &bell, stride));
        let overlap =
            bell.map(|down| std::array::from_fn(|i| bell.get(i).map_or(0.0, |across| down * across)));
        Self { width, height, stride, points, overlap, dots, allowed, errors, rows_done: 0, random: 1 }
    }

    pub fn progress(&self) -> f32 {
        self.rows_done as f32 / (LEEWAY.len() * self.height) as f32
    }

    /// Searches the next few rows, and copies what may have changed to `rows`.
    pub fn step(&mut self, mut rows: Rows) {
        let (pass, first) = (self.rows_done / self.height, self.rows_done % self.height);
        let end = self.height.min(first + PIXELS_PER_STEP.div_ceil(self.width));
        for y in first..end {
            let start = self.start_of(y);
            (start..start + self.width).for_each(|cell| self.improve(cell, LEEWAY[pass]));
        }
        for (y, row) in rows.iter_mut().enumerate().take(end + 1).skip(first.saturating_sub(1)) {
            row.copy_from_slice(&self.dots[self.start_of(y)..][..self.width]);
        }
        self.rows_done += end - first;
    }

    fn start_of(&self, y: usize) -> usize {
        (y + REACH) * self.stride + REACH
    }

    /// Makes the best move that involves this pixel, if it is good enough.
    fn improve(&mut self, cell: usize, leeway: f32) {
        let old = self.dots[cell];
        let mut choices = self.allowed[cell] & !(1 << old as u8);
        self.random = self.random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        let luck = leeway * (self.random >> 16) as f32 / 65536.0;
        // The least gain so far, the ink to take, and the pixel that takes the old one.
        let mut best = (0.0, old, cell);
        while choices != 0 {
            let new = Ink::ALL[choices.trailing_zeros() as usize];
            choices &= choices - 1;
            let change = minus(self.points[new as usize], self.points[old as usize]);
            let size = change[0] * change[0] + change[1] * change[1];
            let pull =
                |cell: usize| 2.0 * (change[0] * self.errors[0][cell] + change[1] * self.errors[1][cell]);
            let alone = size + pull(cell) - luck * size;
            let mut cheapest = (alone, cell);
            for (row, column) in [(0, 0), (0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1), (2, 2)] {
                let other = cell - self.stride - 1 + row * self.stride + column;
                let shared = 2.0 * self.overlap[REACH - 1 + row][REACH - 1 + column];
                let cost = alone + size * (1.0 - shared) - pull(other);
                let can_swap = (self.dots[other] == new) & (self.allowed[other] >> old as u8 & 1 == 1);
                // An impossible swap is priced out, as a branch here could not be predicted.
                let cost = cost + [f32::MAX, 0.0][usize::from(can_swap)];
                if cost < cheapest.0 {
                    cheapest = (cost, other);
                }
            }
            if cheapest.0 < best.0 {
                best = (cheapest.0, new, cheapest.1);
            }
        }
        let (_, new, other) = best;
        if new != old {
            self.set(cell, new);
        }
        if other != cell {
            self.set(other, old);
        }
    }

    fn set(&mut self, cell: usize, ink: Ink) {
        let change = minus(self.points[ink as usize], self.points[self.dots[cell] as usize]);
        self.dots[cell] = ink;
        let corner = cell - REACH * self.stride - REACH;
        for (plane, change) in self.errors.iter_mut().zip(change).filter(|&(_, change)| change != 0.0) {
            for (y, overlaps) in self.overlap.iter().enumerate() {
                let row = &mut plane[corner + y * self.stride..][..PADDED_SPAN];
                row.iter_mut().zip(overlaps).for_each(|(error, overlap)| *error += change * overlap);
            }
        }
    }
}

impl fmt::Debug for Search {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Search {}x{} at {:.0}%", self.width, self.height, self.progress() * 100.0)
    }
}

fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

/// The map from mixtures to points.
fn plane_of(inks: &Inks) -> impl Fn(Mix) -> Point {
    let seen = inks.seen(TYPICAL_MIX);
    let (white, red) = (seen.change(inks.to_white), seen.change(inks.to_red));
    let along = dot(white, red) / dot(white, white);
    let across = (dot(red, red) / dot(white, white) - along * along).max(0.0).sqrt();
    move |mix| {
        [mix.white as f32 + mix.red as f32 * along, mix.red as f32 * across].map(|sum| sum / ONE as f32)
    }
}

/// Convolves along the axis whose neighbours are `step` apart. Rows do not mix, thanks to the margin.
fn convolved(plane: &[f32], weights: &[f32; SPAN], step: usize) -> Vec<f32> {
    let mut sums = vec![0.0; plane.len()];
    for (tap, weight) in weights.iter().enumerate() {
        let inner = sums[REACH * step..].iter_mut();
        inner.zip(&plane[tap * step..]).for_each(|(sum, value)| *sum += value * weight);
    }
    sums
}
