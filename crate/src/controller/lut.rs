//! Waveforms to and from the commands that upload them.

use super::registers::Registers;
use super::{command, family, low_busy};
use crate::frame::Palette;
use crate::panel::{Family, Mode, Panel};
use crate::stream::{Op, Stream};
use crate::waveform::shapes::Shape;
use crate::waveform::{Layout, Waveform, WaveformError};

/// The last waveform that a stream uploads, if it uploads one.
pub fn read_waveform(panel: &Panel, stream: &Stream) -> Option<Waveform> {
    let mut registers = Registers::new(panel.controller);
    for op in stream.ops() {
        if let Some(command) = op.code().and_then(|code| command(panel.controller, code)) {
            for (index, &byte) in op.data().iter().take(command.most_params()).enumerate() {
                registers.latch(command, index, byte, 0);
            }
        }
    }
    family(panel.family()).read_lut(panel, &registers)
}

/// The commands that upload a waveform, its frame rate included.
pub fn write_waveform(panel: &Panel, waveform: &Waveform) -> Result<Vec<Op>, WaveformError> {
    let Some(layout) = waveform.layout else {
        return Err(WaveformError(
            "it is a stand-in for a factory waveform, made for the emulator only".into(),
        ));
    };
    require_layout(panel, layout)?;
    layout.limits().admit(waveform)?;
    family(panel.family()).write_lut(panel.controller, waveform)
}

/// A plain, balanced waveform to start editing from. It is no factory waveform, and untried on glass.
pub fn starter_waveform(panel: &Panel, mode: Mode, layout: Layout) -> Result<Waveform, WaveformError> {
    require_layout(panel, layout)?;
    let roles = family(panel.family()).roles(panel, mode);
    let is_partial = mode == Mode::Partial && panel.inks == Palette::Bw;
    Ok(Shape::starter(&roles, is_partial).in_layout(&roles, layout))
}

/// The frame rates that a panel's controller offers, from the slowest.
pub fn frame_rates(panel: &Panel) -> Vec<f32> {
    let mut rates: Vec<f32> = match command(panel.controller, low_busy::FRAME_RATE) {
        Some(command) if panel.family() != Family::Ssd16xx => {
            let field = &command.fields[0];
            (0..64)
                .filter(|&code| field.is_valid(code.into()))
                .map(|code| field.value(&[code]) as f32)
                .collect()
        }
        _ => (1..8).map(|code| f32::from(code as u8) * super::ssd16xx::HZ_PER_RATE_CODE).collect(),
    };
    rates.sort_by(f32::total_cmp);
    rates.dedup();
    rates
}

impl From<super::CommandError> for WaveformError {
    fn from(error: super::CommandError) -> Self {
        Self(error.to_string())
    }
}

fn require_layout(panel: &Panel, layout: Layout) -> Result<(), WaveformError> {
    if Layout::for_panel(panel).contains(&layout) {
        return Ok(());
    }
    Err(WaveformError(format!("its layout, {layout:?}, is not one that {} takes", panel.id)))
}
