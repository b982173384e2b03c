//! The part of a UC8159 stream that depends on the picture and the user's choices.

use super::INKS;
use super::commands::{
    BorderInk, DataInterval, FlashAccess, FlashSleep, FlashWake, SelectSensor, WaveformSource, Window,
    WindowOff, WindowOn, WritePixels,
};
use crate::controller::field::Value;
use crate::controller::script::{Job, Script};
use crate::controller::{CommandError, Typed};
use crate::frame::{Frame, Ink, Rect};

fn value_of(ink: Ink) -> u8 {
    INKS.iter().position(|&known| known == ink).unwrap_or(0) as u8
}

pub(super) fn pack(frame: &Frame, area: Rect) -> Vec<u8> {
    let values = Ink::ALL.map(value_of);
    let rows = frame.rows().skip(area.y as usize).take(area.height as usize);
    let pairs = rows.flat_map(|row| row[area.x as usize..row.len().min(area.right() as usize)].chunks(2));
    pairs.map(|pair| values[pair[0] as usize] << 4 | values[pair[pair.len() - 1] as usize]).collect()
}

pub(super) fn complete(job: &Job, script: &mut Script) -> Result<(), CommandError> {
    if let Some(border) = job.border {
        let ink =
            border.ink().map_or(BorderInk::Floating, |ink| BorderInk::from_number(value_of(ink).into()));
        script.setup.change(|command: &mut DataInterval| command.border = ink)?;
    }
    if let Some(lut) = &job.lut {
        const FOR_FLASH: [u8; 5] =
            [FlashAccess::CODE, FlashWake::CODE, FlashSleep::CODE, SelectSensor::CODE, WaveformSource::CODE];
        for stage in [&mut script.setup, &mut script.power_off] {
            stage.ops.retain(|op| op.code().is_none_or(|code| !FOR_FLASH.contains(&code)));
        }
        lut.iter().for_each(|op| script.setup.put(op.clone()));
    }
    let (area, pixels) = (job.area, &mut script.pixels);
    if area == job.panel.area() {
        return pixels.add_with(WritePixels {}, &pack(job.frame, area));
    }
    let [x_start, x_end, y_start, y_end] =
        [area.x, area.right() - 1, area.y, area.bottom() - 1].map(|at| at as u16);
    pixels.add(WindowOn {})?;
    pixels.add(Window { x_start, x_end, y_start, y_end, scan: 0 })?;
    pixels.add_with(WritePixels {}, &pack(job.frame, area))?;
    pixels.add(WindowOff {})
}
