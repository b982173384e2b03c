//! sRGB, linear light and CIELAB, worked out alike on every platform.

/// Three components of a colour.
pub(super) type Vector = [f32; 3];

/// The light of each 8-bit sRGB code, from 0 to 1.
pub(super) static LINEAR: [f32; 256] = include!(concat!(env!("OUT_DIR"), "/srgb_to_linear.rs"));

/// The sRGB code of each of many even steps of light.
static CODES: &[u8; 1 << 13] = include_bytes!(concat!(env!("OUT_DIR"), "/linear_to_srgb.bin"));

/// From linear sRGB to XYZ, each as a share of white's. The middle row gives luminance.
pub(super) const RGB_TO_XYZ: [Vector; 3] =
    [[0.433_877, 0.376_223, 0.189_900], [0.2126, 0.7152, 0.0722], [0.017_723, 0.109_458, 0.872_819]];
pub(super) const XYZ_TO_RGB: [Vector; 3] = [
    [3.080_214, -1.537_208, -0.543_006],
    [-0.920_969, 1.875_756, 0.045_213],
    [0.052_952, -0.204_021, 1.151_069],
];

/// Where CIELAB's cube root gives way to a straight line.
const KNEE: f32 = 6.0 / 29.0;
const TOE_SLOPE: f32 = 1.0 / (3.0 * KNEE * KNEE);
const TOE_OFFSET: f32 = 4.0 / 29.0;

/// `f32::max` is a call in wasm, for the sake of NaN. Here NaN gives `least`.
#[inline(always)]
pub(super) fn at_least(value: f32, least: f32) -> f32 {
    if value > least { value } else { least }
}

/// As [`at_least`], for `f32::min`.
#[inline(always)]
pub(super) fn at_most(value: f32, most: f32) -> f32 {
    if value < most { value } else { most }
}

pub(super) fn dot(a: Vector, b: Vector) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(super) fn each(component: impl FnMut(usize) -> f32) -> Vector {
    std::array::from_fn(component)
}

pub(super) fn transform(matrix: &[Vector; 3], vector: Vector) -> Vector {
    each(|row| dot(matrix[row], vector))
}

/// The nearest sRGB code to an amount of light.
pub(super) fn to_code(light: f32) -> u8 {
    code_of_step(to_step(light))
}

/// The first half of [`to_code`], which unlike the second can be SIMD.
#[inline(always)]
pub(super) fn to_step(light: f32) -> u32 {
    // Adding 2^23 leaves the rounded value in the low bits, at a fraction of a cast's cost in wasm.
    (light.clamp(0.0, 1.0) * (CODES.len() - 1) as f32 + 8_388_608.0).to_bits()
}

#[inline(always)]
pub(super) fn code_of_step(step: u32) -> u8 {
    CODES[step as usize % CODES.len()]
}

pub(super) fn lab_to_xyz([lightness, a, b]: Vector) -> Vector {
    let y = (lightness + 16.0) / 116.0;
    [y + a / 500.0, y, y - b / 200.0].map(|f| if f > KNEE { f * f * f } else { (f - TOE_OFFSET) / TOE_SLOPE })
}

/// A colour in CIELAB, with how that changes around it.
pub(super) struct Seen {
    pub lab: Vector,
    slopes: Vector,
}

impl Seen {
    #[inline(always)]
    pub fn new(xyz: Vector) -> Self {
        let clamped = xyz.map(|value| at_least(value, KNEE * KNEE * KNEE));
        let inverse_roots = clamped.map(inverse_cube_root);
        let slopes = inverse_roots.map(|root| root * root * (1.0 / 3.0));
        let compressed = each(|i| slopes[i] * (2.0 * clamped[i] + xyz[i]));
        let [lightness, a, b] = opponents(compressed);
        Self { lab: [lightness - 16.0, a, b], slopes }
    }

    /// The change in CIELAB for a small change in XYZ.
    pub fn change(&self, xyz: Vector) -> Vector {
        opponents(each(|i| self.slopes[i] * xyz[i]))
    }
}

fn opponents([x, y, z]: Vector) -> Vector {
    [116.0 * y, 500.0 * (x - y), 200.0 * (y - z)]
}

/// Newton's method from a third of the exponent: good to five digits, with no division.
fn inverse_cube_root(value: f32) -> f32 {
    let guess = f32::from_bits(0x54A2_1D2A - value.to_bits() / 3);
    (0..2).fold(guess, |root, _| root * (4.0 - value * root * root * root) * (1.0 / 3.0))
}

/// How far a colour is from grey, in sRGB codes.
pub(super) fn chroma([r, g, b]: [u8; 3]) -> u8 {
    r.max(g).max(b) - r.min(g).min(b)
}

/// The most chroma that compression and rounding leave in a grey.
pub(super) const NEUTRAL_CHROMA: u8 = 4;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_survives_linear_light() {
        assert!((0..=255).all(|code| to_code(LINEAR[usize::from(code)]) == code));
    }

    #[test]
    fn colours_have_their_published_lab() {
        let cases = [
            ([255, 0, 0], [53.24, 80.09, 67.20]),
            ([0, 0, 255], [32.30, 79.19, -107.86]),
            ([119, 119, 119], [50.03, 0.0, 0.0]),
            ([10, 10, 10], [2.74, 0.0, 0.0]),
        ];
        for (rgb, expected) in cases {
            let light = rgb.map(|code: usize| LINEAR[code]);
            let lab = Seen::new(transform(&RGB_TO_XYZ, light)).lab;
            let back = transform(&XYZ_TO_RGB, lab_to_xyz(lab));
            for i in 0..3 {
                assert!((lab[i] - expected[i]).abs() < 0.05, "{rgb:?} is {lab:?}");
                assert!((back[i] - light[i]).abs() < 0.001, "{rgb:?} comes back as {back:?}");
            }
        }
    }
}
