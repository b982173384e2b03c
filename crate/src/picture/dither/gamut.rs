//! The mixture of black, white and red that looks nearest to each colour.

use super::inks::{Inks, Mix, ONE};
use crate::picture::colour::{
    LINEAR, NEUTRAL_CHROMA, RGB_TO_XYZ, Seen, Vector, XYZ_TO_RGB, chroma, dot, each, transform,
};

/// The sRGB codes between one node of the grid and the next.
const SPACING: usize = 17;
const NODES: usize = 255 / SPACING + 1;
const STRIDES: [usize; 3] = [NODES * NODES, NODES, 1];
/// Room for every index that the masks in `Gamut::mix` let through.
const ROOM: usize = NODES * NODES * NODES;
const _: () = assert!(ROOM.is_power_of_two());

/// The chroma above [`NEUTRAL_CHROMA`] over which red fades in, so that it leaves no contour.
const FADE: i32 = 8;
/// A share this small beside red is an error of interpolation, and would be a stray dot.
const TRACE: i32 = ONE / 128;

/// Nearest mixtures on a grid of sRGB colours, which depends on the inks and the amount of red.
pub(super) struct Gamut {
    /// Red's share in the high half, and in the low half [`ONE`] plus what white's exceeds the
    /// colour's luminance by, so that one multiplication weighs both. The excess bends far less
    /// between nodes than the share would.
    nodes: Box<[u64; ROOM]>,
}

impl Gamut {
    /// `amount` multiplies the ratio of red to the other inks.
    pub fn new(inks: &Inks, amount: f32) -> Self {
        let black = transform(&XYZ_TO_RGB, inks.black);
        let red_luminance = inks.to_red[1] / inks.to_white[1];
        let mut nodes: Box<[u64; ROOM]> = vec![0; ROOM].try_into().expect("the length is ROOM");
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
                plane.iter_mut().zip(wanted).for_each(|(shares, lab)| *shares = nearer(inks, lab, *shares));
            }
            for (index, (node, [white, red])) in nodes.iter_mut().zip(plane).enumerate() {
                let scaled = red * amount / (1.0 + red * (amount - 1.0));
                let white = (white + (red - scaled) * red_luminance).min(1.0 - scaled).max(0.0);
                *node = pack(white - dot(RGB_TO_XYZ[1], light_at(index)), scaled);
            }
        }
        // Pure red stands for the red ink, whatever that looks like.
        nodes[(NODES - 1) * STRIDES[0]] = pack(-RGB_TO_XYZ[1][0], 1.0);
        Self { nodes }
    }

    /// Interpolates in the tetrahedron around the colour, given its luminance out of [`ONE`].
    #[inline]
    pub fn mix(&self, rgb: [u8; 3], luminance: i32) -> Mix {
        // An offset above its axis's stride, so that sorting the one sorts the other.
        let [r, g, b] = [0, 1, 2].map(|axis| PLACES[usize::from(rgb[axis])].1 | STRIDES[axis] as u32);
        let (most, least) = (r.max(g).max(b), r.min(g).min(b));
        let middle = r + g + b - most - least;
        let first: usize = (0..3).map(|axis| PLACES[usize::from(rgb[axis])].0 as usize * STRIDES[axis]).sum();
        let last = first + STRIDES.iter().sum::<usize>();
        let corners = [first, first + (most & 0xFFFF) as usize, last - (least & 0xFFFF) as usize, last];
        let [most, middle, least] = [most, middle, least].map(|key| u64::from(key >> 16));
        let weights = [256 - most, most - middle, middle - least, least];
        let sum: u64 = (0..4).map(|i| self.nodes[corners[i] % ROOM] * weights[i]).sum();

        let fade = i32::from(chroma(rgb).saturating_sub(NEUTRAL_CHROMA)).min(FADE);
        let red = ((sum >> 40) as i32 * fade) / FADE;
        let white = luminance + (((sum as u32 >> 8) as i32 - ONE) * fade) / FADE;
        let red = if red > ONE - TRACE { ONE } else { red };
        let trace = red.min(TRACE);
        let white = if white + red >= ONE - trace { ONE - red } else { white };
        Mix { white: if white <= trace { 0 } else { white }, red }
    }
}

/// For each sRGB code, the node below it, and in the high half the way on to the next out of 256.
static PLACES: [(u32, u32); 256] = {
    let mut places = [(NODES as u32 - 2, 256 << 16); 256];
    let mut code = 0;
    while code < 255 {
        places[code] = ((code / SPACING) as u32, ((code % SPACING * 256 / SPACING) as u32) << 16);
        code += 1;
    }
    places
};

fn pack(excess_white: f32, red: f32) -> u64 {
    let fixed = |share: f32| u64::from((share * ONE as f32 + 0.5) as u16);
    fixed(red.min(1.0)) << 32 | fixed(excess_white + 1.0)
}

/// One Gauss-Newton step towards the shares of white and red that look most like `lab`.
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
    let unit = |share: f32| if share > 0.0 { share.min(1.0) } else { 0.0 };
    let pink = unit((gw - gr - wr + rr) / (ww - 2.0 * wr + rr));
    let distance = |[w, r]: [f32; 2]| w * (ww * w + 2.0 * (wr * r - gw)) + r * (rr * r - 2.0 * gr);
    let closer = |a, b| if distance(b) < distance(a) { b } else { a };
    closer(closer([unit(gw / ww), 0.0], [0.0, unit(gr / rr)]), [pink, 1.0 - pink])
}
