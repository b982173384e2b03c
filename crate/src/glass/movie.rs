//! The last refresh as a run of frames, and as an animated GIF.

use super::{Glass, Look};

/// A GIF has at most this many frames, however long the refresh.
const MAX_GIF_FRAMES: f64 = 120.0;
const GIF_FRAME_MS: f64 = 40.0;
const GIF_HOLD_MS: f64 = 2000.0;

impl Glass {
    /// The moments of the last refresh at `fps` frames a second, from its start to its end.
    pub fn frame_times(&self, fps: f64) -> impl ExactSizeIterator<Item = f64> + use<> {
        let end_ms = self.end_ms;
        // Less a little, so that a rounding error does not add a frame.
        let intervals = (end_ms * fps / 1000.0 - 1e-6).ceil() as usize;
        (0..intervals.saturating_add(1)).map(move |frame| (frame as f64 * 1000.0 / fps).min(end_ms))
    }

    /// The last refresh as a looping GIF, in real time, with a pause on the result.
    pub fn to_gif(&self, look: Look) -> Vec<u8> {
        // GIF counts in hundredths of a second.
        let frame_ms = ((self.end_ms / MAX_GIF_FRAMES).max(GIF_FRAME_MS) / 10.0).ceil() * 10.0;
        let mut stills: Vec<(Vec<[u8; 3]>, f64)> = Vec::new();
        let times = self.frame_times(1000.0 / frame_ms);
        let last = times.len() - 1;
        for (index, time_ms) in times.enumerate() {
            let colours = self.colours_at(time_ms, look);
            let ms = if index < last { frame_ms } else { GIF_HOLD_MS };
            match stills.last_mut() {
                Some((shown, held_ms)) if *shown == colours => *held_ms += ms,
                _ => stills.push((colours, ms)),
            }
        }
        self.write_gif(&stills).expect("a panel's size fits a GIF, and writing to memory cannot fail")
    }

    fn write_gif(&self, stills: &[(Vec<[u8; 3]>, f64)]) -> Result<Vec<u8>, gif::EncodingError> {
        let (width, height) = (self.width as u16, self.height as u16);
        let mut encoder = gif::Encoder::new(Vec::new(), width, height, &[])?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        for (colours, ms) in stills {
            let (palette, index_of) = palette(colours);
            let pixels: Vec<u8> = self.pixels.iter().map(|&class| index_of[usize::from(class)]).collect();
            let frame =
                gif::Frame::from_palette_pixels(width, height, pixels, palette.into_flattened(), None);
            encoder.write_frame(&gif::Frame { delay: (ms / 10.0) as u16, ..frame })?;
        }
        encoder.into_inner()
    }
}

/// At most 256 colours, dropping low bits until they fit, and the index of each input colour.
fn palette(colours: &[[u8; 3]]) -> (Vec<[u8; 3]>, Vec<u8>) {
    let mut mask = 0xFF;
    loop {
        let rounded = |colour: &[u8; 3]| colour.map(|channel| channel & mask);
        let mut palette: Vec<[u8; 3]> = colours.iter().map(rounded).collect();
        palette.sort_unstable_by_key(|&[red, green, blue]| u32::from_be_bytes([0, red, green, blue]));
        palette.dedup();
        if palette.len() <= 256 {
            let index = |colour| palette.partition_point(|known| *known < rounded(colour)) as u8;
            let indices = colours.iter().map(index).collect();
            return (palette, indices);
        }
        mask <<= 1;
    }
}
