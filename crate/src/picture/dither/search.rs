//! Direct binary search (Analoui and Allebach): a pixel is changed, or swapped with a neighbour,
//! whenever that brings the blurred dots nearer to the blurred picture.

use std::fmt;

use super::inks::Inks;
use super::mix::Mixer;
use super::{ONE, Rows};
use crate::frame::Ink;
use crate::picture::colour::{at_most, dot};
use crate::picture::simd;

/// The eye's blur at reading distance, in pixels.
const SIGMA: f32 = 1.25;
/// How far one dot's blur overlaps another's. The planes have a margin as wide.
const REACH: usize = 5;
const SPAN: usize = 2 * REACH + 1;
/// A row of overlaps, padded to whole vectors.
const PADDED_SPAN: usize = SPAN.next_multiple_of(4);

const PASSES: usize = 18;
/// With red, a pass takes twice as long, and more of them no longer show in the score.
const PASSES_WITH_RED: usize = 12;
/// The most by which a move of the first pass may make things worse, where one wrong dot costs a
/// half. It shakes out the worms of error diffusion, which no single move would improve, and
/// shrinks to nothing for the last two passes.
const LEEWAY: f32 = 0.05;
const PIXELS_PER_STEP: usize = 1 << 16;

/// The shares of white and red at which the inks' differences are weighed: a warm middle tone.
const TYPICAL_MIX: [f32; 2] = [0.2, 0.3];

/// A colour in a plane where distance is difference as seen, with black at 0 and the next ink of the ladder at (1, 0).
type Point = [f32; 2];

/// A pixel takes the ink `new`, and `other`, unless it is that pixel, takes its old one.
struct Move {
    /// What it adds to the error.
    cost: f32,
    new: Ink,
    other: usize,
}

#[derive(Clone)]
pub(super) struct Search {
    width: usize,
    height: usize,
    stride: usize,
    palette: &'static [Ink],
    /// Each ink's place, by its discriminant.
    points: [Point; Ink::ALL.len()],
    overlap: [[f32; PADDED_SPAN]; SPAN],
    dots: Vec<Ink>,
    /// For each axis, every dot's point.
    places: [Vec<f32>; 2],
    /// A bit for each ink that a pixel may take; none in the margin.
    allowed: Vec<u8>,
    /// For each axis, the error of every pixel around, weighted by its overlap with this one.
    errors: [Vec<f32>; 2],
    passes: usize,
    rows_done: usize,
}

impl Search {
    /// Starts from the dots in `rows`.
    pub fn new(mixer: &Mixer, inks: &Inks, rows: Rows) -> Self {
        let mut mixes = mixer.blank_row();
        let (width, height) = (mixer.width(), rows.len());
        let stride = width + PADDED_SPAN;
        let cells = stride * (height + 2 * REACH);
        let bell: [f32; SPAN] =
            std::array::from_fn(|i| libm::expf(-((i.abs_diff(REACH).pow(2)) as f32) / (4.0 * SIGMA * SIGMA)));
        let point_of = plane_of(inks);
        let rung_of = |ink| mixer.ladder().iter().position(|&rung| rung == ink);
        let points =
            Ink::ALL.map(|ink| rung_of(ink).map_or(point_of(0, ONE), |rung| point_of(rung as i32 * ONE, 0)));

        let (mut dots, mut allowed) = (vec![Ink::White; cells], vec![0; cells]);
        let mut errors = [vec![0.0; cells], vec![0.0; cells]];
        for (y, row) in rows.iter().enumerate() {
            mixer.mix_row(y, &mut mixes);
            let pixels = row.iter().zip(mixes.light.iter().zip(&mixes.red));
            for (cell, (&ink, (&light, &red))) in ((y + REACH) * stride + REACH..).zip(pixels) {
                (dots[cell], allowed[cell]) = (ink, mixer.inks_in(light, red));
                [errors[0][cell], errors[1][cell]] = minus(points[ink as usize], point_of(light, red));
            }
        }
        let errors = errors.map(|plane| convolved(&convolved(&plane, &bell, 1), &bell, stride));
        let overlap =
            bell.map(|down| std::array::from_fn(|i| bell.get(i).map_or(0.0, |across| down * across)));
        let palette = mixer.palette.inks();
        let has_red = allowed.iter().any(|inks| inks >> Ink::Red as u8 & 1 == 1);
        Self {
            width,
            height,
            stride,
            palette,
            points,
            overlap,
            places: [0, 1].map(|axis| dots.iter().map(|&ink| points[ink as usize][axis]).collect()),
            dots,
            allowed,
            errors,
            passes: if has_red { PASSES_WITH_RED } else { PASSES },
            rows_done: 0,
        }
    }

    pub fn progress(&self) -> f32 {
        self.rows_done as f32 / (self.passes * self.height) as f32
    }

    /// Searches the next few rows, and copies what may have changed to `rows`.
    pub fn step(&mut self, mut rows: Rows) {
        let (pass, first) = (self.rows_done / self.height, self.rows_done % self.height);
        let end = self.height.min(first + PIXELS_PER_STEP.div_ceil(self.width));
        let leeway = LEEWAY * (self.passes - 2).saturating_sub(pass) as f32 / (self.passes - 2) as f32;
        let (mut lucks, mut costs) = (vec![0.0; self.width], vec![0.0; self.width]);
        for y in first..end {
            let (start, seed) = (self.start_of(y), (pass * self.height + y) * self.width);
            simd::widest(
                #[inline(always)]
                || {
                    for (x, luck) in lucks.iter_mut().enumerate() {
                        *luck = leeway * random((seed + x) as u32);
                    }
                    self.survey(start, &lucks, &mut costs);
                },
            );
            self.improve_row(start, &lucks, &costs);
        }
        for (y, row) in rows.iter_mut().enumerate().take(end + 1).skip(first) {
            row.copy_from_slice(&self.dots[self.start_of(y)..][..self.width]);
        }
        self.rows_done += end - first;
    }

    fn start_of(&self, y: usize) -> usize {
        (y + REACH) * self.stride + REACH
    }

    /// The neighbours that a pixel tries to swap with, each with a move's weight on its own change.
    /// Swaps with the other four are theirs to try.
    #[inline(always)]
    fn neighbours(&self) -> [(usize, f32); 4] {
        let (beside, diagonal) =
            (1.0 - self.overlap[REACH][REACH + 1], 1.0 - self.overlap[REACH + 1][REACH + 1]);
        [(1, beside), (self.stride - 1, diagonal), (self.stride, beside), (self.stride + 1, diagonal)]
    }

    /// The least that any move would cost each pixel of a row, as things stand and whether it is allowed
    /// or not. This is SIMD, and spares most pixels a visit.
    #[inline(always)]
    fn survey(&self, start: usize, lucks: &[f32], costs: &mut [f32]) {
        let width = costs.len();
        let lucks = &lucks[..width];
        let planes = |at: usize| {
            [&self.places[0], &self.places[1], &self.errors[0], &self.errors[1]]
                .map(|plane| &plane[at..][..width])
        };
        let [xs, ys, pulls_x, pulls_y] = planes(start);
        costs.fill(0.0);
        for &ink in self.palette {
            let point = self.points[ink as usize];
            for i in 0..width {
                let cost = cost_of(minus(point, [xs[i], ys[i]]), [pulls_x[i], pulls_y[i]], 0.5 - lucks[i]);
                costs[i] = at_most(cost, costs[i]);
            }
        }
        for (offset, own_weight) in self.neighbours() {
            let [other_xs, other_ys, other_pulls_x, other_pulls_y] = planes(start + offset);
            for i in 0..width {
                let change = [other_xs[i] - xs[i], other_ys[i] - ys[i]];
                let pull = [pulls_x[i] - other_pulls_x[i], pulls_y[i] - other_pulls_y[i]];
                costs[i] = at_most(cost_of(change, pull, own_weight - lucks[i]), costs[i]);
            }
        }
    }

    #[inline(never)]
    fn improve_row(&mut self, start: usize, lucks: &[f32], costs: &[f32]) {
        for (cell, (&luck, &cost)) in (start..).zip(lucks.iter().zip(costs)) {
            if cost < 0.0 {
                self.improve(cell, luck);
            }
        }
    }

    /// Makes the best move for this pixel, if it is good enough.
    fn improve(&mut self, cell: usize, luck: f32) {
        let error_at = |cell: usize| [self.errors[0][cell], self.errors[1][cell]];
        let (old, error) = (self.dots[cell], error_at(cell));
        let mut best = Move { cost: 0.0, new: old, other: cell };
        for &new in self.palette {
            self.consider(&mut best, cell, (new, cell), error, 0.5 - luck);
        }
        for (offset, own_weight) in self.neighbours() {
            let other = cell + offset;
            self.consider(
                &mut best,
                cell,
                (self.dots[other], other),
                minus(error, error_at(other)),
                own_weight - luck,
            );
        }
        let Move { new, other, .. } = best;
        if new != old {
            self.set(cell, new);
        }
        if other != cell {
            self.set(other, old);
        }
    }

    #[inline(always)]
    fn consider(
        &self,
        best: &mut Move,
        cell: usize,
        (new, other): (Ink, usize),
        pull: Point,
        own_weight: f32,
    ) {
        let old = self.dots[cell];
        let allows = |cell: usize, ink: Ink| self.allowed[cell] >> ink as u8 & 1 == 1;
        let change = minus(self.points[new as usize], self.points[old as usize]);
        let cost = cost_of(change, pull, own_weight);
        if cost < best.cost && allows(cell, new) && (other == cell || allows(other, old)) {
            *best = Move { cost, new, other };
        }
    }

    fn set(&mut self, cell: usize, ink: Ink) {
        let change = minus(self.points[ink as usize], self.points[self.dots[cell] as usize]);
        self.dots[cell] = ink;
        [self.places[0][cell], self.places[1][cell]] = self.points[ink as usize];
        let corner = cell - REACH * self.stride - REACH;
        for (plane, change) in self.errors.iter_mut().zip(change).filter(|&(_, change)| change != 0.0) {
            for (y, overlaps) in self.overlap.iter().enumerate() {
                // By way of a copy, which cannot overlap the weights and so is SIMD.
                let row = plane[corner + y * self.stride..].first_chunk_mut().expect("the margin is as wide");
                let mut sums: [f32; PADDED_SPAN] = *row;
                sums.iter_mut().zip(overlaps).for_each(|(error, overlap)| *error += change * overlap);
                *row = sums;
            }
        }
    }
}

impl fmt::Debug for Search {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Search {}x{} at {:.0}%", self.width, self.height, self.progress() * 100.0)
    }
}

/// What a move adds to the error.
#[inline(always)]
fn cost_of(change: Point, pull: Point, own_weight: f32) -> f32 {
    change[0] * (own_weight * change[0] + pull[0]) + change[1] * (own_weight * change[1] + pull[1])
}

/// A number from 0 to 1 that looks unrelated to the next seed's.
#[inline(always)]
fn random(seed: u32) -> f32 {
    let mixed = seed.wrapping_mul(0x9E37_79B1);
    ((mixed ^ mixed >> 15).wrapping_mul(0x85EB_CA77) >> 16) as i32 as f32 / 65536.0
}

#[inline(always)]
fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

/// The map from mixtures to points.
fn plane_of(inks: &Inks) -> impl Fn(i32, i32) -> Point {
    let seen = inks.seen(TYPICAL_MIX);
    let (white, red) = (seen.change(inks.to_white), seen.change(inks.to_red));
    let along = dot(white, red) / dot(white, white);
    let across = (dot(red, red) / dot(white, white) - along * along).max(0.0).sqrt();
    move |light, red| [light as f32 + red as f32 * along, red as f32 * across].map(|sum| sum / ONE as f32)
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
