//! What the EK79686 and the UC8159 have in common: the fields, power steps and scan of one lineage.

use super::field::{Field, Span, big, bit, bits, byte, span};
use super::refresh::Scan;
use super::state::{Activity, Event, Obstacle, State};
use super::table::choices;
use crate::panel::Chip;
use crate::stream::Op;

pub(crate) const PANEL_SETTING: u8 = 0x00;
pub(super) const POWER_OFF: u8 = 0x02;
pub(super) const POWER_ON: u8 = 0x04;
pub(crate) const DEEP_SLEEP: u8 = 0x07;
pub(super) const DATA_STOP: u8 = 0x11;
pub(super) const REFRESH: u8 = 0x12;
pub(crate) const FRAME_RATE: u8 = 0x30;
pub(super) const LOW_POWER: u8 = 0x51;
pub(crate) const RESOLUTION: u8 = 0x61;
pub(super) const STATUS: u8 = 0x71;

choices! {
    /// The byte without which a command is ignored.
    CheckCode { Valid = 0xA5 "check code A5" }
}

/// The frame rates are close to 200 M / (7 N) Hz. `exceptions` holds the (code, Hz) that a datasheet's table has otherwise.
pub(super) fn frame_rate(exceptions: &[(u32, f64)]) -> Field {
    // Where codes share a rate, encoding takes the highest M, as the vendors' sequences do.
    let codes =
        (1..8).rev().flat_map(|m| (1..8).map(move |n| (m << 3 | n, f64::from(200 * m) / f64::from(7 * n))));
    let spans: Vec<Span> = codes
        .map(|(code, hz)| {
            let listed = exceptions.iter().find(|(exception, _)| *exception == code);
            span(code, code, listed.map_or(hz.round(), |(_, hz)| *hz), 0.0)
        })
        .collect();
    bits(0, 5, 0).quantity("Hz", &spans)
}

pub(super) fn scan_down() -> Field {
    bit(0, 3).flag("rows from the bottom", "rows from the top")
}

pub(super) fn shift_right() -> Field {
    bit(0, 2).flag("pixels from the right", "pixels from the left")
}

pub(super) fn booster_switch() -> Field {
    bit(0, 1).flag("booster disabled", "")
}

pub(super) fn soft_reset() -> Field {
    bit(0, 0).flag("soft reset", "")
}

pub(super) fn phase_ms(phase: usize) -> Field {
    bits(phase, 7, 6).linear("ms", 10.0, 10.0)
}

pub(super) fn strength(phase: usize) -> Field {
    bits(phase, 5, 3).linear("", 1.0, 1.0)
}

pub(super) fn off_time(phase: usize) -> Field {
    bits(phase, 2, 0).linear("", 1.0, 1.0)
}

pub(super) fn soft_start(_: Chip, data: &[u8]) -> String {
    let [a, b, c] = [0, 1, 2].map(|phase| strength(phase).value(data));
    format!(
        "strengths {a}, {b}, {c} of 8, the first two for {}, {} ms",
        phase_ms(0).value(data),
        phase_ms(1).value(data)
    )
}

pub(super) fn resolution(_: Chip, data: &[u8]) -> String {
    format!("{}x{}", big(0, 9, 0).hex().value(data), big(2, 9, 0).hex().value(data))
}

pub(super) fn sleep_code() -> Field {
    byte(0).named(&[(CheckCode::Valid as u8, "deep sleep, until the next reset")])
}

pub(super) fn status_answer() -> [Field; 4] {
    [
        bit(0, 0).flag("busy", "idle"),
        bit(0, 2).flag("booster off", "booster on"),
        bit(0, 3).flag("", "a whole frame received"),
        bit(0, 5).flag("", "I2C error"),
    ]
}

pub(super) fn low_power_answer() -> [Field; 1] {
    [bit(0, 0).flag("supply low", "supply normal")]
}

pub(super) fn data_flag_answer() -> [Field; 1] {
    [bit(0, 7).flag("frame incomplete", "a whole frame received")]
}

/// Runs the commands that both chips share. `refresh` drives the glass.
pub(super) fn execute(state: &mut State, code: u8, refresh: fn(&mut State)) {
    match code {
        PANEL_SETTING if soft_reset().value(state.registers.bytes(code)) == 0.0 => state.restart(),
        PANEL_SETTING if !booster_enabled(state) => state.booster_on = false,
        POWER_ON => state.start_booster(),
        POWER_OFF => {
            state.stop_booster();
            state.measuring = false;
        }
        DEEP_SLEEP if state.registers.bytes(code) == [CheckCode::Valid as u8] => state.sleep(false),
        DATA_STOP if state.frame_received() && state.booster_on => {
            refresh(state);
            state.activity = Activity::PresumedRefresh;
        }
        REFRESH => refresh(state),
        _ => {}
    }
}

fn booster_enabled(state: &State) -> bool {
    booster_switch().value(state.registers.bytes(PANEL_SETTING)) != 0.0
}

/// Whether the glass can be driven. If not, the reason is reported.
pub(super) fn has_power(state: &mut State, internal_supplies: bool) -> bool {
    let obstacle = match () {
        () if !state.booster_on || !booster_enabled(state) => Obstacle::BoosterOff,
        () if !internal_supplies => Obstacle::ExternalSupplies,
        () => return true,
    };
    state.events.push(Event::NotDriven(obstacle));
    false
}

pub(super) fn answer(state: &State, code: u8) -> Vec<u8> {
    let flag = |is_set: bool, bit: u8| u8::from(is_set) << bit;
    match code {
        DATA_STOP => vec![flag(state.frame_received(), 7)],
        LOW_POWER => vec![1],
        STATUS => vec![
            flag(!state.is_busy(), 0) | flag(state.booster_on, 2) | flag(state.frame_received(), 3) | 1 << 4,
        ],
        _ => Vec::new(),
    }
}

/// Maps a RAM of `size` pixels to the glass, from the source and gate `origin`.
pub(super) fn scan(state: &State, size: (u32, u32), origin: (u32, u32)) -> Scan {
    let setting = state.registers.bytes(PANEL_SETTING);
    let axis = |glass: u32, ram: u32, origin: u32, forwards: Field| {
        let forwards = forwards.value(setting) != 0.0;
        let place = move |at: u32| {
            at.checked_sub(origin).filter(|&at| at < ram).map(|at| if forwards { at } else { ram - 1 - at })
        };
        (0..glass).map(place).collect()
    };
    Scan {
        columns: axis(state.panel.width, size.0, origin.0, shift_right()),
        rows: axis(state.panel.height, size.1, origin.1, scan_down()),
    }
}

/// The frame rate at which a profile's durations hold: that of its own set-up.
pub(crate) fn profile_frame_rate(panel: &crate::panel::Panel) -> f32 {
    let own = panel.sequences.init.ops().rfind(|op| op.code() == Some(FRAME_RATE)).map(Op::data);
    let command = super::command(panel.controller, FRAME_RATE).expect("both chips have a frame rate");
    command.fields[0].value(own.unwrap_or(&command.reset)) as f32
}
