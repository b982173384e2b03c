//! A profile's look-up table from `N` device channels to a colour: the `mft1`, `mft2` and `mAB ` types.

use super::curve::{Curve, between};
use super::{D50, XYZ_TO_RGB, bytes_at, count, numbers, take_samples};
use crate::picture::colour::{Vector, dot, each, lab_to_xyz, to_code, transform};

pub(in crate::picture::decode) struct Table<const N: usize> {
    /// For each channel and code, the grid's node below it and the share of the way on to the next.
    places: Vec<[(usize, f32); 256]>,
    strides: [usize; N],
    /// Three values a node.
    grid: Vec<f32>,
    stages: Vec<Stage>,
    gives_lab: bool,
    /// The luminance of the device's black, which becomes sRGB's.
    black: f32,
}

/// What follows the grid.
enum Stage {
    Curves(Vec<Curve>),
    /// Three rows, then an offset.
    Matrix([f32; 12]),
    Scale(f32),
}

/// The parts of a tag of any of the three types.
struct Parts<const N: usize> {
    input: Vec<Curve>,
    nodes: [usize; N],
    grid: Vec<f32>,
    stages: Vec<Stage>,
}

impl<const N: usize> Table<N> {
    /// `darkest` is the device's darkest colour.
    pub fn read(tag: &[u8], gives_lab: bool, darkest: [u8; N]) -> Option<Self> {
        let Parts { input, nodes, grid, stages } = match (&bytes_at(tag, 0)?, bytes_at(tag, 8)?) {
            (_, channels) if channels != [N as u8, 3] => return None,
            (b"mft1", _) => Parts::<N>::fixed(tag, 1, gives_lab)?,
            (b"mft2", _) => Parts::fixed(tag, 2, gives_lab)?,
            (b"mAB ", _) => Parts::staged(tag)?,
            _ => return None,
        };
        let places = input.iter().zip(nodes);
        let places = places
            .map(|(curve, nodes)| std::array::from_fn(|code| between(curve.at(code as f32 / 255.0), nodes)))
            .collect();
        let strides = std::array::from_fn(|channel| 3 * nodes[channel + 1..].iter().product::<usize>());
        let table = Self { places, strides, grid, stages, gives_lab, black: 0.0 };
        // L* 50: whatever is lighter is no black.
        Some(Self { black: table.to_xyz(darkest)[1].clamp(0.0, 0.184), ..table })
    }

    pub fn to_srgb(&self, device: [u8; N]) -> [u8; 3] {
        let light = transform(&XYZ_TO_RGB, self.to_xyz(device));
        light.map(|light| to_code((light - self.black) / (1.0 - self.black)))
    }

    fn to_xyz(&self, device: [u8; N]) -> Vector {
        let colour = self.stages.iter().fold(self.interpolate(device), |colour, stage| match stage {
            Stage::Curves(curves) => each(|i| curves[i].at(colour[i])),
            Stage::Matrix(matrix) => each(|i| dot(matrix.as_chunks().0[i], colour) + matrix[9 + i]),
            Stage::Scale(factor) => colour.map(|value| value * factor),
        });
        if !self.gives_lab {
            return colour.map(|value| value * (65535.0 / 32768.0));
        }
        let xyz = lab_to_xyz([colour[0] * 100.0, colour[1] * 255.0 - 128.0, colour[2] * 255.0 - 128.0]);
        each(|i| xyz[i] * D50[i])
    }

    /// Walks from the node below to the node above along the edges of the simplex around the colour.
    fn interpolate(&self, device: [u8; N]) -> Vector {
        let mut node = 0;
        let mut edges: [(f32, usize); N] = std::array::from_fn(|channel| {
            let (index, share) = self.places[channel][usize::from(device[channel])];
            node += index * self.strides[channel];
            (share, self.strides[channel])
        });
        // A stable sort breaks ties alike in every build.
        edges.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut colour = each(|i| self.grid[node + i]);
        for (share, stride) in edges {
            colour = each(|i| colour[i] + share * (self.grid[node + stride + i] - self.grid[node + i]));
            node += stride;
        }
        colour
    }
}

impl<const N: usize> Parts<N> {
    /// Curves, a grid and curves, with samples of `width` bytes.
    fn fixed(tag: &[u8], width: usize, gives_lab: bool) -> Option<Self> {
        let nodes = [usize::from(*tag.get(10)?); N];
        let lengths = if width == 1 { 256 << 16 | 256 } else { count(tag, 48)? };
        let rest = &mut tag.get(44 + 4 * width..)?;
        let input = (0..N).map(|_| Curve::sampled(rest, lengths >> 16, width)).collect::<Option<_>>()?;
        let grid = take_grid(rest, nodes, width)?;
        let output = (0..3).map(|_| Curve::sampled(rest, lengths & 0xFFFF, width)).collect::<Option<_>>()?;
        let mut stages = vec![Stage::Curves(output)];
        if width == 2 && gives_lab {
            // This type keeps version 2's encoding, in which L* 100 is FF00.
            stages.push(Stage::Scale(65535.0 / 65280.0));
        }
        Some(Self { input, nodes, grid, stages })
    }

    /// "A" curves, a grid, perhaps "M" curves and a matrix, and "B" curves.
    fn staged(tag: &[u8]) -> Option<Self> {
        let part = |field| tag.get(count(tag, field).filter(|&offset| offset != 0)?..);
        let (b_curves, matrix, m_curves, grid, a_curves) =
            (part(12)?, part(16), part(20), part(24)?, part(28)?);
        let nodes = bytes_at::<N>(grid, 0)?.map(usize::from);
        let width = grid.get(16).filter(|width| matches!(width, 1 | 2))?;
        let grid = take_grid(&mut grid.get(20..)?, nodes, usize::from(*width))?;
        let mut stages = Vec::new();
        if let Some(m_curves) = m_curves {
            stages.push(Stage::Curves(curves(m_curves, 3)?));
        }
        if let Some(matrix) = matrix {
            stages.push(Stage::Matrix(numbers(matrix, 0)?));
        }
        stages.push(Stage::Curves(curves(b_curves, 3)?));
        Some(Self { input: curves(a_curves, N)?, nodes, grid, stages })
    }
}

fn take_grid<const N: usize>(bytes: &mut &[u8], nodes: [usize; N], width: usize) -> Option<Vec<f32>> {
    let samples =
        nodes.iter().try_fold(3_usize, |product, &nodes| product.checked_mul(nodes).filter(|_| nodes >= 2));
    take_samples(bytes, samples?, width)
}

fn curves(mut bytes: &[u8], count: usize) -> Option<Vec<Curve>> {
    let next = |_| {
        let (curve, length) = Curve::read(bytes)?;
        bytes = bytes.get(length.next_multiple_of(4)..).unwrap_or_default();
        Some(curve)
    };
    (0..count).map(next).collect()
}
