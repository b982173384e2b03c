//! What a UC8159 does with its commands.

use super::commands::*;
use super::{lut, roles};
use crate::controller::ram::Write;
use crate::controller::refresh::{Plan, Scan};
use crate::controller::state::{Activity, Event, State, WaveformDoubt};
use crate::controller::{Typed, low_busy};
use crate::frame::Rect;
use crate::panel::Mode;
use crate::waveform::shapes::Shape;
use crate::waveform::{BorderDrive, Layout, Rails, Role, Waveform};

const FROM_FLASH: u8 = 0x03;
/// BUSY while the image processor runs. The datasheet gives no figure.
const PROCESS_MS: f64 = 10.0;
/// The strong rails are fixed on this chip.
const SOURCE_VOLTS: f32 = 15.0;

pub(super) fn execute(state: &mut State, code: u8) {
    let busy_ms = match code {
        ImageProcess::CODE if state.registers.get::<ImageProcess>().enable => PROCESS_MS,
        MeasureVcom::CODE => {
            let measure: MeasureVcom = state.registers.get();
            if measure.enable { f64::from(measure.seconds) * 1000.0 } else { 0.0 }
        }
        WindowOn::CODE | WindowOff::CODE => return state.windowed = code == WindowOn::CODE,
        _ => return low_busy::execute(state, code, refresh),
    };
    state.occupy(busy_ms, Activity::Other);
}

pub(super) fn size(state: &State) -> (u32, u32) {
    if state.registers.count(Resolution::CODE) == 0 {
        let preset = state.registers.get::<PanelSetting>().resolution;
        return [(640, 480), (600, 450), (640, 448), (600, 448)][usize::from(preset)];
    }
    let Resolution { width, height } = state.registers.get();
    (width.into(), height.into())
}

fn window(state: &State) -> Option<Rect> {
    let Window { x_start, x_end, y_start, y_end, .. } = state.registers.get();
    let corners = Rect::spanning((x_start.into(), y_start.into()), (x_end.into(), y_end.into()));
    state.windowed.then(|| corners.byte_aligned())
}

pub(super) fn begin_write(state: &mut State) -> Write {
    let (width, height) = size(state);
    Write::over(state, 0, window(state).unwrap_or(Rect { x: 0, y: 0, width, height }))
}

fn temperature(state: &State) -> f32 {
    state.ambient_c + state.registers.get::<SelectSensor>().offset
}

fn waveform(state: &mut State, roles: &[Role]) -> Waveform {
    if state.registers.get::<WaveformSource>().source != FROM_FLASH {
        match lut::read(&state.registers) {
            Some(own) => return own,
            None => state.events.push(Event::Waveform(WaveformDoubt::SourceUnset)),
        }
    }
    // The flash holds frame counts, so a slower frame rate makes a longer refresh.
    let hz = low_busy::profile_frame_rate(&state.panel);
    let frames = state.stand_in_frames(Mode::Full, temperature(state), hz);
    Shape::full(frames, roles, hz).stand_in(roles, Layout::Uc8159, state.registers.get::<FrameRate>().hz)
}

fn refresh(state: &mut State) {
    let power: PowerSetting = state.registers.get();
    if !low_busy::has_power(state, power.internal_source && power.internal_gate) {
        return;
    }
    let roles = roles(&state.panel);
    let waveform = waveform(state, &roles);
    let polarity: DataInterval = state.registers.get();
    let table = |value: u8| if polarity.zero_is_black { value } else { value ^ 3 };
    let weak = |volts: f32| if power.internal_low_source { volts } else { 0.0 };
    let border = table(polarity.border as u8);
    state.refresh(Plan {
        area: window(state),
        pick: std::array::from_fn(|pixel| table(pixel as u8)),
        waveform,
        roles,
        rails: Rails {
            weak_low: weak(power.vsl_lv),
            ..Rails::new(SOURCE_VOLTS, -SOURCE_VOLTS, weak(power.vsh_lv))
        },
        border: if border == BorderInk::Floating as u8 {
            BorderDrive::Undriven
        } else {
            BorderDrive::Table(border)
        },
        is_quick: false,
        is_negative: !polarity.zero_is_black,
    });
}

pub(super) fn scan(state: &State) -> Scan {
    low_busy::scan(state, size(state), (0, 0))
}

/// The revision of a real module's flash is not known, so it reads as zeros.
pub(super) fn answer(state: &State, code: u8) -> Vec<u8> {
    match code {
        ReadTemperature::CODE => (((temperature(state) * 2.0).round() as i16) << 7).to_be_bytes().to_vec(),
        ReadVcom::CODE => state.registers.bytes(Vcom::CODE).to_vec(),
        _ => low_busy::answer(state, code),
    }
}
