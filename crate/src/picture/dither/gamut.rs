//! The mixture of black, white and red that looks nearest to each colour.

use super::ONE;
use super::inks::Inks;
use crate::picture::colour::{
    LINEAR, NEUTRAL_CHROMA, RGB_TO_XYZ, Seen, Vector, XYZ_TO_RGB, at_least, at_most, dot, each, transform,
};
use crate::picture::simd;

/// The sRGB codes between one node of the grid and the next.
const SPACING: usize = 17;
const NODES: usize = 255 / SPACING + 1;
const STRIDES: [u16; 3] = [(NODES * NODES) as u16, NODES as u16, 1];
const ROOM: usize = NODES * NODES * NODES;

/// The way from one node to the next is measured in 2 to this power of steps.
const STEP_BITS: u32 = 7;
/// The number of pixels that go through each stage of the interpolation together.
const BATCH: usize = 64;

/// The chroma above [`NEUTRAL_CHROMA`] over which red fades in, so that it leaves no contour.
const FADE: u16 = 8;
/// A share this small beside red is an error of interpolation, and would be a stray dot.
const TRACE: i32 = ONE / 128;

/// Nearest mixtures on a grid of sRGB colours, which depends on the inks and the amount of red.
pub(super) struct Gamut {
    /// Red's share in the high half, and in the low half [`ONE`] plus what white's exceeds the
    /// colour's luminance by. The excess bends far less between nodes than the share would.
    nodes: Box<[u32; ROOM]>,
}

impl Gamut {
    /// `amount` multiplies the ratio of red to the other inks.
    pub fn new(inks: &Inks, amount: f32) -> Self {
        let black = transform(&XYZ_TO_RGB, inks.black);
        let red_luminance = inks.to_red[1] / inks.to_white[1];
        let mut nodes: Box<[u32; ROOM]> = vec![0; ROOM].try_into().expect("the length is ROOM");
        // Each plane of nodes starts from the one before. Within a plane nothing waits for anything.
        let mut plane = [[0.05, 0.0]; NODES * NODES];
        for (r, nodes) in nodes.chunks_mut(plane.len()).enumerate() {
            let light_at =
                |index: usize| [r, index / NODES, index % NODES].map(|node| LINEAR[node * SPACING]);
            let wanted: [Vector; NODES * NODES] = std::array::from_fn(|index| {
                let light = light_at(index);
                Seen::new(transform(&RGB_TO_XYZ, each(|i| black[i] + light[i] * (1.0 - black[i])))).lab
            });
            for _ in 0..if r == 0 { 5 } else { 2 } {
                plane.iter_mut().zip(&wanted).for_each(|(shares, &lab)| *shares = nearer(inks, lab, *shares));
            }
            for (index, (node, [white, red])) in nodes.iter_mut().zip(plane).enumerate() {
                let scaled = red * amount / (1.0 + red * (amount - 1.0));
                let white = at_least(at_most(white + (red - scaled) * red_luminance, 1.0 - scaled), 0.0);
                *node = pack(white - dot(RGB_TO_XYZ[1], light_at(index)), scaled);
            }
        }
        // Pure red stands for the red ink, whatever that looks like.
        nodes[(NODES - 1) * NODES * NODES] = pack(-RGB_TO_XYZ[1][0], 1.0);
        Self { nodes }
    }

    /// Turns each colour's luminance, in `whites`, into its share of white, and gives its share of red.
    #[inline(never)]
    pub fn mix(&self, colours: &[[u8; 3]], whites: &mut [i32], reds: &mut [i32]) {
        let (mut cells, mut nodes) = (Cells::default(), [[0; BATCH]; 4]);
        let shares = whites.chunks_mut(BATCH).zip(reds.chunks_mut(BATCH));
        for (colours, (whites, reds)) in colours.chunks(BATCH).zip(shares) {
            simd::widest(
                #[inline(always)]
                || cells.locate(colours),
            );
            self.look_up(&cells, &mut nodes);
            simd::widest(
                #[inline(always)]
                || cells.interpolate(&nodes, whites, reds),
            );
        }
    }

    #[inline(never)]
    fn look_up(&self, cells: &Cells, nodes: &mut [[u32; BATCH]; 4]) {
        for i in 0..BATCH {
            for (nodes, corners) in nodes.iter_mut().zip(&cells.corners) {
                nodes[i] = self.nodes[usize::from(corners[i]) % ROOM];
            }
        }
    }
}

/// For each colour of a batch, the tetrahedron of nodes around it. It is laid out by field, so
/// that all but the look-up of the nodes is SIMD.
struct Cells {
    codes: [[u16; BATCH]; 3],
    corners: [[u16; BATCH]; 4],
    weights: [[u16; BATCH]; 4],
    /// Out of [`FADE`].
    fades: [u16; BATCH],
}

impl Default for Cells {
    fn default() -> Self {
        let zeros = [0; BATCH];
        Self { codes: [zeros; 3], corners: [zeros; 4], weights: [zeros; 4], fades: zeros }
    }
}

impl Cells {
    #[inline(always)]
    fn locate(&mut self, colours: &[[u8; 3]]) {
        const STRIDE_BITS: u32 = 16 - STEP_BITS;
        for (i, &[r, g, b]) in colours.iter().enumerate().take(BATCH) {
            [self.codes[0][i], self.codes[1][i], self.codes[2][i]] = [r.into(), g.into(), b.into()];
        }
        for i in 0..BATCH {
            let [r, g, b] = [self.codes[0][i], self.codes[1][i], self.codes[2][i]];
            let chroma = r.max(g).max(b) - r.min(g).min(b);
            self.fades[i] = chroma.saturating_sub(NEUTRAL_CHROMA.into()).min(FADE);

            // 241 / 32 is 128 / 17 closely enough to hit every node exactly.
            let [r, g, b] = [(r * 241) >> 5, (g * 241) >> 5, (b * 241) >> 5];
            let first = (r >> STEP_BITS) * STRIDES[0] + (g >> STEP_BITS) * STRIDES[1] + (b >> STEP_BITS);
            let last = first + STRIDES[0] + STRIDES[1] + STRIDES[2];
            // Each axis's stride goes below its offset, so that sorting the one sorts the other.
            let [r, g, b] =
                [r << STRIDE_BITS | STRIDES[0], g << STRIDE_BITS | STRIDES[1], b << STRIDE_BITS | STRIDES[2]];
            let (most, least) = (r.max(g).max(b), r.min(g).min(b));
            let middle = r ^ g ^ b ^ most ^ least;
            let (stride, offset) = (|key: u16| key % (1 << STRIDE_BITS), |key: u16| key >> STRIDE_BITS);
            let corners = [first, first + stride(most), last - stride(least), last];
            let offsets = [1 << STEP_BITS, offset(most), offset(middle), offset(least), 0];
            for corner in 0..4 {
                self.corners[corner][i] = corners[corner];
                self.weights[corner][i] = offsets[corner] - offsets[corner + 1];
            }
        }
    }

    #[inline(always)]
    fn interpolate(&self, nodes: &[[u32; BATCH]; 4], whites: &mut [i32], reds: &mut [i32]) {
        for (i, (white, red)) in (0..BATCH).zip(whites.iter_mut().zip(reds)) {
            let (mut excess, mut nearest_red) = (-(ONE << STEP_BITS), 0);
            for (nodes, weights) in nodes.iter().zip(&self.weights) {
                excess += ((nodes[i] & 0xFFFF) * u32::from(weights[i])) as i32;
                nearest_red += ((nodes[i] >> 16) * u32::from(weights[i])) as i32;
            }
            let faded = |sum: i32| (sum * i32::from(self.fades[i])) >> (STEP_BITS + FADE.ilog2());
            (*white, *red) = without_traces(*white + faded(excess), faded(nearest_red));
        }
    }
}

#[inline(always)]
fn without_traces(white: i32, red: i32) -> (i32, i32) {
    let red = if red > ONE - TRACE { ONE } else { red };
    let trace = red.min(TRACE);
    let white = if white + red >= ONE - trace { ONE - red } else { white };
    (if white <= trace { 0 } else { white }, red)
}

fn pack(excess_white: f32, red: f32) -> u32 {
    let fixed = |share: f32| u32::from((share * ONE as f32 + 0.5) as u16);
    fixed(at_most(red, 1.0)) << 16 | fixed(excess_white + 1.0)
}

/// One Gauss-Newton step towards the shares of white and red that look most like `lab`.
#[inline(always)]
fn nearer(inks: &Inks, lab: Vector, shares @ [white, red]: [f32; 2]) -> [f32; 2] {
    let seen = inks.seen(shares);
    let (to_white, to_red) = (seen.change(inks.to_white), seen.change(inks.to_red));
    // With CIELAB taken as flat here, the mixtures are a triangle with black at the origin.
    let goal = each(|i| lab[i] - seen.lab[i] + white * to_white[i] + red * to_red[i]);
    let (ww, wr, rr) = (dot(to_white, to_white), dot(to_white, to_red), dot(to_red, to_red));
    let (gw, gr) = (dot(goal, to_white), dot(goal, to_red));
    let area = ww * rr - wr * wr;
    let [white, red] = [(gw * rr - gr * wr) / area, (gr * ww - gw * wr) / area];
    if white >= 0.0 && red >= 0.0 && white + red <= 1.0 {
        return [white, red];
    }
    // Inks that look alike divide by zero.
    let unit = |share: f32| at_most(at_least(share, 0.0), 1.0);
    let pink = unit((gw - gr - wr + rr) / (ww - 2.0 * wr + rr));
    let distance = |[w, r]: [f32; 2]| w * (ww * w + 2.0 * (wr * r - gw)) + r * (rr * r - 2.0 * gr);
    let closer = |a, b| if distance(b) < distance(a) { b } else { a };
    closer(closer([unit(gw / ww), 0.0], [0.0, unit(gr / rr)]), [pink, 1.0 - pink])
}
