//! The part of an EK79686 stream that depends on the picture and the user's choices.

use super::commands::{
    BorderInk, DataInterval, PanelSetting, Refresh, RefreshWindow, WriteBlackWhite, WriteBlackWhiteWindow,
    WriteRed, WriteRedWindow,
};
use crate::controller::script::{Job, Script};
use crate::controller::{CommandError, Typed};
use crate::frame::{Frame, Ink, Palette, Rect};
use crate::panel::Panel;

pub(super) fn pack(panel: &Panel, frame: &Frame, area: Rect) -> Vec<Vec<u8>> {
    let red = (panel.inks == Palette::Bwr).then(|| frame.pack(area, |ink| ink == Ink::Red));
    [frame.pack(area, |ink| ink == Ink::White)].into_iter().chain(red).collect()
}

pub(super) fn complete(job: &Job, script: &mut Script) -> Result<(), CommandError> {
    if let Some(border) = job.border {
        script.setup.change(|command: &mut DataInterval| {
            command.border = match border.ink() {
                Some(Ink::Black) => BorderInk::Black,
                Some(Ink::Red) => BorderInk::Red,
                Some(_) => BorderInk::White,
                None => BorderInk::Floating,
            };
        })?;
    }
    let is_bw = job.panel.inks == Palette::Bw;
    script.setup.change(|command: &mut PanelSetting| {
        command.register_waveform |= job.lut.is_some();
        command.black_and_white = is_bw;
    })?;
    job.lut.iter().flatten().for_each(|op| script.setup.put(op.clone()));

    let mut planes = pack(job.panel, job.frame, job.area);
    if is_bw {
        // The first plane is then the previous picture, taken as white where it is not known.
        let blank = job.panel.blank_frame();
        planes.splice(..0, pack(job.panel, job.previous.unwrap_or(&blank), job.area));
    }
    if job.previous.is_none() {
        script.pixels.add_with(WriteBlackWhite {}, &planes[0])?;
        return script.pixels.add_with(WriteRed {}, &planes[1]);
    }
    let [x, y, width, height] =
        [job.area.x, job.area.y, job.area.width, job.area.height].map(|value| value as u16);
    script.pixels.add_with(WriteBlackWhiteWindow { x, y, width, height }, &planes[0])?;
    script.pixels.add_with(WriteRedWindow { x, y, width, height }, &planes[1])?;
    for op in script.refresh.ops.iter_mut().filter(|op| op.code() == Some(Refresh::CODE)) {
        *op = RefreshWindow { only_changes: false, x, y, width, height }.op(job.panel.controller)?;
    }
    Ok(())
}
