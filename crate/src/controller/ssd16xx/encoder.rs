//! The part of an SSD16xx stream that depends on the picture and the user's choices.

use super::commands::{
    Activate, Border, BorderSource, CounterX, CounterY, EntryMode, UpdateSteps, WindowX, WindowY,
    WriteBlackWhite, WriteLut, WriteRed, pixels_per_column,
};
use crate::controller::script::{Job, Script, Stage};
use crate::controller::{CommandError, Typed};
use crate::frame::{Frame, Ink, Palette, Rect};
use crate::panel::{Mode, Panel};
use crate::stream::Op;

pub(super) fn pack(panel: &Panel, frame: &Frame, area: Rect, mode: Mode) -> Vec<Vec<u8>> {
    let plane = |inks: &[Ink]| frame.pack(area, |ink| inks.contains(&ink));
    match panel.palette(mode) {
        Palette::Bw => vec![plane(&[Ink::White])],
        Palette::Bwr => vec![plane(&[Ink::White]), plane(&[Ink::Red])],
        Palette::Grey4 => vec![plane(&[Ink::LightGrey, Ink::Black]), plane(&[Ink::DarkGrey, Ink::Black])],
    }
}

pub(super) fn complete(job: &Job, script: &mut Script) -> Result<(), CommandError> {
    if let Some(border) = job.border {
        let roles = super::roles(job.panel, job.mode);
        script.setup.change(|command: &mut Border| {
            let table = roles.iter().position(|role| Some(role.to) == border.ink());
            command.source = if table.is_some() { BorderSource::Lut } else { BorderSource::Floating };
            command.lut = table.unwrap_or(0) as u8;
        })?;
    }
    if let Some(lut) = &job.lut {
        use_own_waveform(lut, script)?;
    }
    script.pixels.add(EntryMode {
        x_rises: true,
        y_rises: !job.panel.wiring.reversed_gates,
        y_first: false,
    })?;
    match (&pack(job.panel, job.frame, job.area, job.mode)[..], job.previous) {
        ([first, second], _) => {
            write(&mut script.pixels, job, WriteBlackWhite {}, first)?;
            write(&mut script.pixels, job, WriteRed {}, second)
        }
        // Writing both planes afterwards is right whether or not the controller swaps them.
        (new, Some(previous)) => {
            write(&mut script.pixels, job, WriteRed {}, &pack(job.panel, previous, job.area, job.mode)[0])?;
            write(&mut script.pixels, job, WriteBlackWhite {}, &new[0])?;
            write_both(&mut script.afterwards, job, &new[0])
        }
        // 26 does not show now, but a partial update needs it later.
        (new, None) => write_both(&mut script.pixels, job, &new[0]),
    }
}

fn use_own_waveform(lut: &[Op], script: &mut Script) -> Result<(), CommandError> {
    script.setup.ops.retain(|op| op.code() != Some(WriteLut::CODE));
    // Loading the factory waveform first sets this module's own voltages and VCOM.
    if !script.setup.ops.iter().any(|op| op.code() == Some(Activate::CODE)) {
        script.setup.add(UpdateSteps::decode(script.setup.chip, &[0xB1]))?;
        script.setup.add(Activate {})?;
        script.setup.ops.push(Op::Wait);
    }
    script.setup.ops.extend_from_slice(lut);
    script
        .refresh
        .change(|steps: &mut UpdateSteps| (steps.load_waveform, steps.read_temperature) = (false, false))
}

fn write_both(stage: &mut Stage, job: &Job, plane: &[u8]) -> Result<(), CommandError> {
    write(stage, job, WriteRed {}, plane)?;
    write(stage, job, WriteBlackWhite {}, plane)
}

fn write(stage: &mut Stage, job: &Job, command: impl Typed, plane: &[u8]) -> Result<(), CommandError> {
    let column = |x: u32| (x / pixels_per_column(stage.chip)) as u16;
    let row = |y: u32| if job.panel.wiring.reversed_gates { job.panel.height - 1 - y } else { y } as u16;
    let (x, y) = (column(job.area.x), row(job.area.y));
    let (x_end, y_end) = (column(job.area.right() - 1), row(job.area.bottom() - 1));
    stage.add(WindowX { start: x, end: x_end })?;
    stage.add(WindowY { start: y, end: y_end })?;
    stage.add(CounterX { x })?;
    stage.add(CounterY { y })?;
    stage.add_with(command, plane)
}
