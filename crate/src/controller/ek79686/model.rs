//! What an EK79686 does with its commands.

use super::commands::*;
use super::{CHANGES, THREE_COLOUR_ROLES, lut};
use crate::controller::ram::Write;
use crate::controller::refresh::{Plan, Scan};
use crate::controller::state::{Event, Obstacle, State};
use crate::controller::{Typed, low_busy};
use crate::frame::{Ink, Rect};
use crate::panel::Mode;
use crate::waveform::shapes::Shape;
use crate::waveform::{BorderDrive, Layout, Rails, UNDRIVEN};

/// A module's OTP holds its resolution.
pub(super) fn after_reset(state: &mut State) {
    state
        .registers
        .preset(&Resolution { width: state.panel.width as u16, height: state.panel.height as u16 });
}

pub(super) fn execute(state: &mut State, code: u8) {
    match (code, state.registers.bytes(code)) {
        (PowerOnMeasure::CODE, _) => state.measuring = true,
        (RefreshWindow::CODE, _) => refresh(state, Some(state.registers.get())),
        (Auto::CODE, &[sequence])
            if [Sequence::Refresh as u8, Sequence::RefreshAndSleep as u8].contains(&sequence) =>
        {
            state.start_booster();
            refresh(state, None);
            state.stop_booster();
            if sequence == Sequence::RefreshAndSleep as u8 {
                state.sleep(false);
            }
        }
        _ => low_busy::execute(state, code, |state| refresh(state, None)),
    }
}

pub(super) fn size(state: &State) -> (u32, u32) {
    let Resolution { width, height } = state.registers.get();
    (width.into(), height.into())
}

pub(super) fn begin_write(state: &mut State, code: u8) -> Option<Write> {
    // In program mode the bytes are meant for the OTP.
    if state.registers.bytes(ProgramMode::CODE) == [CheckCode::Valid as u8] {
        return None;
    }
    let (width, height) = size(state);
    let area = match code {
        WriteBlackWhite::CODE | WriteRed::CODE => Rect { x: 0, y: 0, width, height },
        _ => RefreshWindow::decode(state.panel.controller, state.registers.bytes(code)).area(),
    };
    Some(Write::over(state, usize::from(matches!(code, WriteRed::CODE | WriteRedWindow::CODE)), area))
}

fn temperature(state: &State) -> f32 {
    if state.registers.get::<Cascade>().force_temperature {
        return state.registers.get::<ForceTemperature>().celsius;
    }
    state.ambient_c + state.registers.get::<SelectSensor>().offset
}

fn refresh(state: &mut State, window: Option<RefreshWindow>) {
    let power: PowerSetting = state.registers.get();
    if !low_busy::has_power(state, power.internal_source && power.internal_gate) {
        return;
    }
    let setting: PanelSetting = state.registers.get();
    let roles = if setting.black_and_white { CHANGES } else { THREE_COLOUR_ROLES };
    let waveform = match lut::read(&state.registers) {
        Some(own) if setting.register_waveform => own,
        None if setting.register_waveform => {
            return state.events.push(Event::NotDriven(Obstacle::NoWaveform));
        }
        _ => {
            let hz = low_busy::profile_frame_rate(&state.panel);
            let frames = state.stand_in_frames(Mode::Full, temperature(state), hz);
            Shape::full(frames, &roles, hz).stand_in(
                &roles,
                Layout::Ek79686,
                state.registers.get::<FrameRate>().hz,
            )
        }
    };
    let polarity: DataInterval = state.registers.get();
    let only_changes = window.is_some_and(|window| window.only_changes);
    let table_of =
        |ink: Ink| roles.iter().rposition(|role| role.to == ink).map_or(UNDRIVEN, |table| table as u8);
    let pick = |pixel: usize| {
        let is_white = |plane: usize| (pixel >> plane & 1 == 1) == polarity.one_is_white;
        match (setting.black_and_white, is_white(0)) {
            (true, old) if only_changes && old == is_white(1) => UNDRIVEN,
            (true, old) => u8::from(!old) + 2 * u8::from(!is_white(1)),
            _ if (pixel >> 1 & 1 == 1) != polarity.invert_red => table_of(Ink::Red),
            (false, true) => table_of(Ink::White),
            (false, false) => table_of(Ink::Black),
        }
    };
    let rails = Rails::new(power.vsh, power.vsl, power.vshr);
    state.refresh(Plan {
        area: window.map(RefreshWindow::area),
        pick: std::array::from_fn(pick),
        waveform,
        roles: roles.to_vec(),
        rails: if power.vcom_from_gate { Rails { vcom: [power.vgh, -power.vgh], ..rails } } else { rails },
        border: match polarity.border {
            _ if window.is_some() => BorderDrive::Undriven,
            BorderInk::Black => BorderDrive::Table(table_of(Ink::Black)),
            BorderInk::White => BorderDrive::Table(table_of(Ink::White)),
            BorderInk::Red => BorderDrive::Table(table_of(Ink::Red)),
            BorderInk::Floating => BorderDrive::Undriven,
        },
        is_quick: false,
        is_negative: !polarity.one_is_white,
    });
}

pub(super) fn scan(state: &State) -> Scan {
    let start: ScanStart = state.registers.get();
    low_busy::scan(state, size(state), (start.source.into(), start.gate.into()))
}

/// What the OTP of a real module holds is not known, so it reads as zeros.
pub(super) fn answer(state: &State, code: u8) -> Vec<u8> {
    match code {
        ReadTemperature::CODE if state.booster_on || state.measuring => {
            vec![temperature(state).round() as i8 as u8]
        }
        CheckBreak::CODE => vec![1],
        ReadVcom::CODE => state.registers.bytes(Vcom::CODE).to_vec(),
        _ => low_busy::answer(state, code),
    }
}
