//! What an SSD16xx does with its commands.

use super::commands::*;
use super::{CHANGES, lut, roles};
use crate::controller::Typed;
use crate::controller::ram::{Axis, Origin, Write};
use crate::controller::refresh::{Plan, Scan};
use crate::controller::state::{Activity, Event, Obstacle, State, WaveformDoubt};
use crate::frame::Palette;
use crate::panel::{Chip, Mode};
use crate::waveform::shapes::Shape;
use crate::waveform::{BorderDrive, Layout, Level, Rails, Waveform};

/// BUSY while the temperature is read, or a waveform loaded. The datasheets give no figure.
const LOAD_MS: f64 = 5.0;
const STAND_IN_HZ: f32 = 50.0;
/// From here up, a temperature is taken as faked to reach another waveform.
const FAKED_FROM_C: f32 = 80.0;

pub(super) fn after_reset(state: &mut State) {
    let (wiring, registers) = (state.panel.wiring, &mut state.registers);
    if wiring.interlaced_gates {
        registers.preset(&DriverOutput { interlaced: true, ..registers.get() });
    }
    if wiring.starts_at_source_8 {
        registers.preset(&RamOptions { from_source_8: true, ..registers.get() });
    }
    if wiring.ping_pong {
        registers.preset(&DisplayOptions { ping_pong: true, ..registers.get() });
    }
    aim(state);
}

/// Takes the window and directions from the registers. The counter stays where it is.
fn aim(state: &mut State) {
    let (chip, registers) = (state.panel.controller, &state.registers);
    let (entry, x, y) =
        (registers.get::<EntryMode>(), registers.get::<WindowX>(), registers.get::<WindowY>());
    let cursor = &mut state.cursor;
    let x_mask = if chip == Chip::Ssd1677 { 127 } else { 63 };
    let (start, end) = (byte_column(chip, x.start), byte_column(chip, x.end));
    cursor.x = Axis { start, end, rises: entry.x_rises, mask: x_mask, ..cursor.x };
    let mask = (1 << row_bits(chip)) - 1;
    cursor.y = Axis { start: y.start.into(), end: y.end.into(), rises: entry.y_rises, mask, ..cursor.y };
    cursor.y_first = entry.y_first;
}

fn byte_column(chip: Chip, address: u16) -> u32 {
    u32::from(address) * pixels_per_column(chip) / 8
}

pub(super) fn execute(state: &mut State, code: u8) {
    let chip = state.panel.controller;
    match code {
        SoftwareReset::CODE => state.restart(),
        EntryMode::CODE | WindowX::CODE | WindowY::CODE => aim(state),
        CounterX::CODE => state.cursor.x.at = byte_column(chip, state.registers.get::<CounterX>().x),
        CounterY::CODE => state.cursor.y.at = state.registers.get::<CounterY>().y.into(),
        DeepSleep::CODE => match state.registers.bytes(code)[0] & 3 {
            0 => {}
            mode => state.sleep(mode == Sleep::KeepRam as u8 && chip.can_sleep_with_ram()),
        },
        WriteLut::CODE => (state.loaded, state.unused_lut) = (None, Some(state.line)),
        LoadWaveform::CODE if state.clock_on => load_waveform(state, false),
        Activate::CODE => activate(state),
        SenseVcom::CODE if state.booster_on => {
            state.occupy(f64::from(state.registers.get::<VcomSenseTime>().seconds) * 1000.0, Activity::Other);
        }
        FillRed::CODE | FillBlackWhite::CODE => fill(state, code),
        _ => {}
    }
}

pub(super) fn begin_write(state: &mut State, code: u8) -> Write {
    // Good Display's demos set no window, and send frame after frame although the chip has more rows than the glass.
    let cursor = &mut state.cursor;
    if state.registers.count(WindowY::CODE) == 0
        && (cursor.x.at, cursor.y.at) == (cursor.x.start, state.panel.height)
    {
        cursor.y.at = cursor.y.start;
    }
    Write::new(state, usize::from(code == WriteRed::CODE), true)
}

/// Writes a chequerboard over a whole plane.
fn fill(state: &mut State, code: u8) {
    let pattern = FillRed::decode(state.panel.controller, state.registers.bytes(code));
    let (stride, rows) = (state.ram.stride, state.ram.rows);
    let plane = &mut state.ram.planes[usize::from(code == FillRed::CODE)];
    for (index, (y, x)) in (0..rows).flat_map(|y| (0..stride).map(move |x| (y, 8 * x))).enumerate() {
        let is_odd = (x / u32::from(pattern.width) + y / u32::from(pattern.height)) % 2 == 1;
        plane.store(
            index,
            if is_odd == pattern.first { 0x00 } else { 0xFF },
            Origin { line: state.line, offset: 0 },
        );
    }
    state.passes += 1;
}

fn activate(state: &mut State) {
    let steps: UpdateSteps = state.registers.get();
    state.clock_on |= steps.clock_on;
    if steps.analog_on {
        state.start_booster();
    }
    if steps.read_temperature {
        if state.registers.get::<SelectSensor>().sensor == Sensor::External {
            state.events.push(Event::Waveform(WaveformDoubt::ExternalSensor));
        }
        state.registers.preset(&WriteTemperature { celsius: state.ambient_c.round() });
    }
    if steps.load_waveform {
        load_waveform(state, steps.mode_2);
    }
    if steps.read_temperature || steps.load_waveform {
        state.occupy(LOAD_MS, Activity::Other);
    }
    if steps.display {
        display(state, steps.mode_2);
    }
    if steps.analog_off {
        state.stop_booster();
    }
    state.clock_on &= !steps.clock_off;
}

/// Picks one of the OTP's waveforms by the temperature register. Each comes with its voltages.
fn load_waveform(state: &mut State, mode_2: bool) {
    let celsius = state.registers.get::<WriteTemperature>().celsius;
    let faked = state.panel.modes.iter().filter_map(|(&mode, profile)| {
        let distance = (f32::from(profile.forced_temperature_c?) - celsius).abs();
        (celsius >= FAKED_FROM_C || distance < 1.0).then_some((distance as u32, mode))
    });
    let faked = faked.min().map(|(_, mode)| mode);
    let [coldest, hottest] = state.panel.temperature_c.map(f32::from);
    let was_written = state.registers.count(WriteTemperature::CODE) > 0;
    let is_unset = !was_written && celsius > 126.0;
    if is_unset || (was_written && faked.is_none() && !(coldest..=hottest).contains(&celsius)) {
        state.events.push(Event::Waveform(WaveformDoubt::NoneFor { celsius }));
    }
    if mode_2 && state.panel.inks == Palette::Bwr && state.registers.count(UpdateSteps::CODE) > 0 {
        state.events.push(Event::Waveform(WaveformDoubt::Mode2WithRed));
    }
    let mode = match faked.filter(|_| was_written) {
        _ if mode_2 && state.panel.inks == Palette::Bw => Mode::Partial,
        Some(mode) => mode,
        None => Mode::Full,
    };
    if let Some(uploaded_on) = state.unused_lut.take() {
        state.events.push(Event::Waveform(WaveformDoubt::LutDiscarded { uploaded_on }));
    }
    for code in [WriteLut::CODE, GateVoltage::CODE, SourceVoltage::CODE, Vcom::CODE, EndOption::CODE] {
        state.registers.clear(code);
    }
    state.loaded = Some((mode, celsius));
}

fn stand_in(state: &State, mode: Mode, celsius: f32) -> Waveform {
    let roles = roles(&state.panel, mode);
    let frames = state.stand_in_frames(mode, celsius, STAND_IN_HZ);
    let shape = match (state.panel.inks, mode) {
        (Palette::Bw, Mode::Fast) => Shape::fast(frames),
        (Palette::Bw, Mode::Partial) => Shape::partial(frames),
        _ => Shape::full(frames, &roles, STAND_IN_HZ),
    };
    shape.stand_in(&roles, Layout::Ssd153, STAND_IN_HZ)
}

fn display(state: &mut State, mode_2: bool) {
    if !state.booster_on {
        return state.events.push(Event::NotDriven(Obstacle::BoosterOff));
    }
    let (waveform, roles) = match (state.loaded, lut::read(&state.panel, &state.registers)) {
        (Some((mode, celsius)), _) => (stand_in(state, mode, celsius), roles(&state.panel, mode)),
        (None, Some(own)) if mode_2 => (own, CHANGES),
        (None, Some(own)) => (own, roles(&state.panel, Mode::Full)),
        (None, None) => return state.events.push(Event::NotDriven(Obstacle::NoWaveform)),
    };
    state.unused_lut = None;
    let last_table = waveform.pixel_tables().len() as u8 - 1;
    let options: RamOptions = state.registers.get();
    let read = |bit: u8, option: RamOption| match option {
        RamOption::AsWritten => bit,
        RamOption::Zero => 0,
        RamOption::Inverted => bit ^ 1,
    };
    let table = |pixel: u8| 2 * read(pixel >> 1 & 1, options.plane_26) + read(pixel & 1, options.plane_24);
    let border: Border = state.registers.get();
    let volts: SourceVoltage = state.registers.get();
    let is_differential = roles == CHANGES;
    let is_fast = state.panel.inks == Palette::Bw && state.loaded.is_some_and(|(mode, _)| mode == Mode::Fast);
    state.refresh(Plan {
        area: None,
        pick: std::array::from_fn(|pixel| table(pixel as u8).min(last_table)),
        roles: roles[..=usize::from(last_table)].to_vec(),
        waveform,
        rails: Rails::new(volts.vsh1, volts.vsl, volts.vsh2),
        border: match border.source {
            BorderSource::Lut => BorderDrive::Table(border.lut.min(last_table)),
            BorderSource::Fixed => BorderDrive::Fixed(
                [Level::Ground, Level::High, Level::Low, Level::WeakHigh][border.level as usize],
            ),
            BorderSource::Vcom | BorderSource::Floating => BorderDrive::Undriven,
        },
        is_quick: is_differential || is_fast,
        is_negative: options.plane_24 == RamOption::Inverted,
    });
    if mode_2 && state.registers.get::<DisplayOptions>().ping_pong {
        state.ram.planes.swap(0, 1);
        state.swapped_on = Some(state.line);
    }
}

pub(super) fn scan(state: &State) -> Scan {
    let (panel, registers) = (&state.panel, &state.registers);
    let (chip, wiring) = (panel.controller, panel.wiring);
    let output: DriverOutput = registers.get();
    let chip_gates = chip.max_size().1;
    let gates = u32::from(output.gates).min(chip_gates);
    let first_gate = u32::from(registers.get::<GateStart>().gate);

    let mut rows = vec![None; panel.height as usize];
    for ram_row in 0..gates {
        let half = gates.div_ceil(2);
        let mut gate = match (output.interlaced, wiring.interlaced_gates) {
            (true, false) => ram_row % half * 2 + ram_row / half,
            (false, true) => ram_row / 2 + ram_row % 2 * half,
            _ => ram_row,
        };
        gate = ((gate ^ u32::from(output.swap_pairs)) + first_gate) % chip_gates;
        if output.reversed {
            gate = chip_gates - 1 - gate;
        }
        if gate < panel.height {
            rows[if wiring.reversed_gates { panel.height - 1 - gate } else { gate } as usize] = Some(ram_row);
        }
    }

    let has_offset =
        matches!(chip, Chip::Ssd1680 | Chip::Ssd1680a) && registers.get::<RamOptions>().from_source_8;
    let (margin, first_source) = (8 * u32::from(has_offset), 8 * u32::from(wiring.starts_at_source_8));
    let sources = margin..chip.max_size().0 - margin;
    let columns = (first_source..first_source + panel.width)
        .map(|source| sources.contains(&source).then(|| source - margin));
    Scan { columns: columns.collect(), rows }
}

/// What the OTP of a real module holds is not known, so it reads as zeros.
pub(super) fn answer(state: &mut State, code: u8, index: usize) -> u8 {
    let registers = &state.registers;
    let byte_of = |code: u8, index: usize| registers.bytes(code).get(index).copied().unwrap_or(0);
    match (code, index) {
        (ReadTemperature::CODE, _) => byte_of(WriteTemperature::CODE, index),
        (ReadInitialCode::CODE, _) => byte_of(WriteInitialCode::CODE, index),
        (ReadRevision::CODE, 0) => 0x0D,
        (ReadStatus::CODE, 0) => 0x01 | u8::from(state.is_busy()) << 2,
        (ReadDisplayOptions::CODE, 1) => byte_of(Vcom::CODE, 0),
        (ReadDisplayOptions::CODE, _) => byte_of(DisplayOptions::CODE, index.saturating_sub(1)),
        (ReadUserId::CODE, _) => byte_of(WriteUserId::CODE, index),
        (ReadRam::CODE, 1..) => {
            let plane = &state.ram.planes[usize::from(registers.get::<ReadRamOption>().plane_26)];
            let byte =
                state.ram.index(state.cursor.x.at, state.cursor.y.at).map_or(0, |index| plane.bytes[index]);
            state.cursor.step();
            if state.cursor.x.rises { byte } else { byte.reverse_bits() }
        }
        _ => 0,
    }
}
