//! The built-in font and the user's, and the glyphs drawn from them so far.

use std::collections::BTreeMap;

use ab_glyph::{Font, FontVec, GlyphId};

use super::glyph::Glyph;
use super::grid_fit::Norms;
use super::strikes::Strikes;
use crate::scene::SceneError;

const REGULAR: usize = 0;
const BOLD: usize = 1;
/// Below this size the bold face has no room for thicker stems, so the regular one is struck twice.
const SMALLEST_BOLD: u32 = 9;
/// The cache is emptied when it holds this many runs, a few megabytes.
const MOST_CACHED_RUNS: usize = 200_000;

struct Face {
    font: FontVec,
    norms: Norms,
    strikes: Option<Strikes>,
}

/// Whether a table reaches past the file's end. The parser would pass over it, and draw blanks.
fn is_cut_short(file: &[u8]) -> bool {
    let Some((header, directory)) = file.split_first_chunk::<12>().filter(|_| !file.starts_with(b"ttcf"))
    else {
        return false;
    };
    let count = usize::from(u16::from_be_bytes([header[4], header[5]]));
    let mut tables = directory.as_chunks().0.as_chunks().0.iter().take(count);
    tables.any(|&[_tag, _checksum, start, length]| {
        u64::from(u32::from_be_bytes(start)) + u64::from(u32::from_be_bytes(length)) > file.len() as u64
    })
}

impl Face {
    fn new(file: Vec<u8>, strikes: Option<Strikes>) -> Result<Self, SceneError> {
        let unreadable = match file.first_chunk() {
            Some(b"wOFF" | b"wOF2") => "is a compressed web font (WOFF); use its TTF or OTF file",
            Some(b"\0\x01\0\0" | b"OTTO" | b"true" | b"ttcf") => "file is damaged or cut short",
            _ => "file is not a TTF or OTF",
        };
        let font =
            Some(file).filter(|file| !is_cut_short(file)).and_then(|file| FontVec::try_from_vec(file).ok());
        let font = font.ok_or(SceneError::Font(unreadable))?;
        if !(0..font.glyph_count()).any(|glyph| font.outline(GlyphId(glyph as u16)).is_some()) {
            return Err(SceneError::Font("has no outlines to draw; it may hold only bitmaps"));
        }
        Ok(Self { norms: Norms::of(&font), strikes, font })
    }

    fn builtin(outlines: &[u8], strikes: &'static [u8]) -> Self {
        Self::new(outlines.into(), Some(Strikes::new(strikes)))
            .expect("every test of text reads the built-in font")
    }

    fn pixels(&self, units: f32, size: u32) -> f32 {
        (units / self.norms.em).clamp(-5.0, 5.0) * size as f32
    }
}

/// A face, a weight and a size.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// The user's face, if one is asked for.
    pub face: Option<usize>,
    pub bold: bool,
    pub size: u32,
}

/// A character as the face that has it draws it.
#[derive(Clone, Copy)]
pub(super) struct Letter {
    face: usize,
    glyph: GlyphId,
    size: u32,
    /// The pixels by which it is widened to pass for bold.
    pub smear: i32,
    pub advance: i32,
}

impl Letter {
    pub fn is_missing(self) -> bool {
        self.glyph.0 == 0
    }
}

pub(in crate::scene) struct Fonts {
    faces: Vec<Face>,
    by_id: BTreeMap<String, usize>,
    cache: BTreeMap<(usize, u16, u32), Glyph>,
    cached_runs: usize,
}

impl Default for Fonts {
    fn default() -> Self {
        let faces = vec![
            Face::builtin(
                include_bytes!("../../../fonts/regular.ttf"),
                include_bytes!("../../../fonts/regular.strikes"),
            ),
            Face::builtin(
                include_bytes!("../../../fonts/bold.ttf"),
                include_bytes!("../../../fonts/bold.strikes"),
            ),
        ];
        Self { faces, by_id: BTreeMap::new(), cache: BTreeMap::new(), cached_runs: 0 }
    }
}

impl Fonts {
    pub fn add(&mut self, id: &str, file: Vec<u8>) -> Result<(), SceneError> {
        let face = Face::new(file, None)?;
        if let Some(index) = self.find(id) {
            self.faces[index] = face;
            self.cache.clear();
        } else {
            self.by_id.insert(id.into(), self.faces.len());
            self.faces.push(face);
        }
        Ok(())
    }

    pub(super) fn find(&self, id: &str) -> Option<usize> {
        self.by_id.get(id).copied()
    }

    /// The pixels from a line's top to its baseline, and to the next line's top.
    pub(super) fn line(&self, style: Style) -> (i32, i32) {
        let face = &self.faces[style.face.unwrap_or(REGULAR)];
        let ascent = face.pixels(face.font.ascent_unscaled(), style.size).ceil() as i32;
        let descent = face.pixels(-face.font.descent_unscaled(), style.size).round() as i32;
        (ascent, (ascent + descent).max(style.size as i32))
    }

    /// The built-in font stands in for whatever the user's lacks.
    pub(super) fn letter(&self, c: char, style: Style) -> Letter {
        let Style { bold, size, .. } = style;
        let builtin = if bold && size >= SMALLEST_BOLD { BOLD } else { REGULAR };
        let index = style.face.filter(|&face| self.faces[face].font.glyph_id(c).0 != 0).unwrap_or(builtin);
        let face = &self.faces[index];
        let glyph = face.font.glyph_id(c);
        let smear = if bold && index != BOLD { (size as i32 / 22).max(1) } else { 0 };
        let hinted = face.strikes.as_ref().and_then(|strikes| strikes.advance(glyph.0, size));
        let advance =
            hinted.unwrap_or_else(|| face.pixels(face.font.h_advance_unscaled(glyph), size).round() as i32);
        Letter { face: index, glyph, size, smear, advance: advance + smear }
    }

    /// The whole pixels by which a pair is kerned, rounded so that small letters never touch.
    pub(super) fn kerning(&self, left: Letter, right: Letter) -> i32 {
        let face = &self.faces[left.face];
        let units =
            if left.face == right.face { face.font.kern_unscaled(left.glyph, right.glyph) } else { 0.0 };
        face.pixels(units, left.size) as i32
    }

    pub(super) fn glyph(&mut self, letter: Letter) -> &Glyph {
        if self.cached_runs > MOST_CACHED_RUNS {
            self.cache.clear();
            self.cached_runs = 0;
        }
        let Letter { face, glyph, size, .. } = letter;
        self.cache.entry((face, glyph.0, size)).or_insert_with(|| {
            let face = &self.faces[face];
            let from_outline = || Some(Glyph::from_outline(&face.font.outline(glyph)?, &face.norms, size));
            let hinted = face.strikes.as_ref().and_then(|strikes| strikes.glyph(glyph.0, size));
            let drawn = hinted.or_else(from_outline).unwrap_or_default();
            self.cached_runs += drawn.runs.len() + 1;
            drawn
        })
    }
}
