//! A profile's one-channel curves: the `curv` and `para` types.

use super::{bytes_at, count, numbers, take_samples};

/// A function from 0..=1 to the same.
pub(super) enum Curve {
    /// At least two values at even steps.
    Sampled(Vec<f32>),
    /// The specification's g, a, b, c, d, e and f: (ax + b)^g + e from d on, and cx + f below it.
    Power([f32; 7]),
}

impl Curve {
    /// The curve, and the number of bytes that it takes.
    pub fn read(bytes: &[u8]) -> Option<(Self, usize)> {
        let gamma = |g| Self::Power([g, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
        match (&bytes_at(bytes, 0)?, count(bytes, 8)?) {
            (b"curv", 0) => Some((gamma(1.0), 12)),
            (b"curv", 1) => Some((gamma(f32::from(u16::from_be_bytes(bytes_at(bytes, 12)?)) / 256.0), 14)),
            (b"curv", length) => Some((Self::sampled(&mut &bytes[12..], length, 2)?, 12 + 2 * length)),
            (b"para", kind) => match kind >> 16 {
                0 => numbers(bytes, 12).map(|[g]| (gamma(g), 16)),
                1 => numbers(bytes, 12).map(|[g, a, b]| (Self::Power([g, a, b, 0.0, -b / a, 0.0, 0.0]), 24)),
                2 => numbers(bytes, 12).map(|[g, a, b, c]| (Self::Power([g, a, b, 0.0, -b / a, c, c]), 28)),
                3 => numbers(bytes, 12).map(|[g, a, b, c, d]| (Self::Power([g, a, b, c, d, 0.0, 0.0]), 32)),
                4 => numbers(bytes, 12).map(|all| (Self::Power(all), 40)),
                _ => None,
            },
            _ => None,
        }
    }

    /// Takes a bare table off the front of `bytes`.
    pub fn sampled(bytes: &mut &[u8], length: usize, width: usize) -> Option<Self> {
        take_samples(bytes, length, width).filter(|values| values.len() >= 2).map(Self::Sampled)
    }

    pub fn at(&self, x: f32) -> f32 {
        match *self {
            Self::Sampled(ref values) => {
                let (index, share) = between(x, values.len());
                values[index] + share * (values[index + 1] - values[index])
            }
            Self::Power([g, a, b, _, d, e, _]) if x >= d => libm::powf((a * x + b).max(0.0), g) + e,
            Self::Power([.., c, _, _, f]) => c * x + f,
        }
        .clamp(0.0, 1.0)
    }
}

/// Among `nodes` even steps from 0 to 1, the one below `x`, and the share of the way on to the next.
pub(super) fn between(x: f32, nodes: usize) -> (usize, f32) {
    let position = x.clamp(0.0, 1.0) * (nodes - 1) as f32;
    let index = (position as usize).min(nodes - 2);
    (index, position - index as f32)
}
