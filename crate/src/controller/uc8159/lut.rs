//! The bytes of commands 20 to 29: twenty states of a run count, levels and eight frame counts.

use super::commands::*;
use crate::controller::Typed;
use crate::controller::registers::Registers;
use crate::panel::Chip;
use crate::stream::Op;
use crate::waveform::{Group, Layout, Phase, Waveform, WaveformError};

/// By pixel value, then VCOM.
const TABLES: [u8; 9] = [
    LutBlack::CODE,
    LutGrey1::CODE,
    LutGrey2::CODE,
    LutWhite::CODE,
    LutRed0::CODE,
    LutRed1::CODE,
    LutRed2::CODE,
    LutRed3::CODE,
    LutVcom::CODE,
];
const GATE_STATE_BYTES: usize = 10;
const NORMAL_SCAN: u8 = 0xFF;

/// The bits that each of a state's eight levels takes, which is also the bytes that they all take.
fn level_bits(table: usize) -> usize {
    if TABLES[table] == LutVcom::CODE { 2 } else { 4 }
}

pub(super) fn read(registers: &Registers) -> Option<Waveform> {
    TABLES.iter().find(|&&code| registers.count(code) > 0)?;
    let limits = Layout::Uc8159.limits();
    let mut waveform = Layout::Uc8159.build(vec![registers.get::<FrameRate>().hz], |table, group| {
        let (bits, levels) = (level_bits(table), limits.levels_of(table));
        let byte =
            |at: usize| registers.bytes(TABLES[table]).get(group * (9 + bits) + at).copied().unwrap_or(0);
        let phase = |i: usize| {
            let code = byte(1 + i * bits / 8) << (i * bits % 8) >> (8 - bits);
            Phase { level: levels[usize::from(code) % levels.len()], frames: byte(1 + bits + i).into() }
        };
        Group::new((0..8).map(phase).collect(), byte(0).into())
    });
    let gates = registers.bytes(LutGates::CODE);
    if gates.chunks_exact(GATE_STATE_BYTES).any(|state| state[0] > 0 && state[1] != NORMAL_SCAN) {
        waveform.gate_bytes = gates.to_vec();
    }
    Some(waveform)
}

fn state(group: &Group, levels: &[u8]) -> Vec<u8> {
    let frames = group.phases.iter().map(|phase| phase.frames as u8);
    [group.runs as u8].iter().chain(levels).copied().chain(frames).collect()
}

pub(super) fn write(chip: Chip, waveform: &Waveform) -> Result<Vec<Op>, WaveformError> {
    let limits = Layout::Uc8159.limits();
    let tables = waveform.tables.iter().enumerate().map(|(index, table)| {
        let bits = level_bits(index);
        let pack = |phases: &[Phase]| {
            phases.iter().fold(0, |byte, phase| byte << bits | limits.code(index, phase.level))
        };
        let levels = |group: &Group| group.phases.chunks(8 / bits).map(pack).collect::<Vec<u8>>();
        let states = table.groups.iter().flat_map(|group| state(group, &levels(group)));
        Op::command(TABLES[index], states.collect::<Vec<u8>>())
    });
    let mut tables: Vec<Op> = tables.collect();
    tables.sort_by_key(Op::code);

    // The gates must scan for as long as any table runs.
    let longest =
        waveform.tables.iter().max_by_key(|table| table.frames()).into_iter().flat_map(|table| &table.groups);
    let normal_scan: Vec<u8> = longest.flat_map(|group| state(group, &[NORMAL_SCAN])).collect();
    let gates = LutGates {}
        .op_with(chip, if waveform.gate_bytes.is_empty() { &normal_scan } else { &waveform.gate_bytes })?;
    Ok([FrameRate { hz: waveform.frame_rates_hz[0] }.op(chip)?]
        .into_iter()
        .chain(tables)
        .chain([gates])
        .collect())
}
