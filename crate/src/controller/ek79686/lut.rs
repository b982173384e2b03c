//! The bytes of commands 20 to 24: seven states of levels, four frame counts and a run count.

use super::commands::{
    FrameRate, LutBlackToBlack, LutBlackToWhite, LutVcom, LutWhiteToBlack, LutWhiteToWhite,
};
use crate::controller::Typed;
use crate::controller::registers::Registers;
use crate::panel::Chip;
use crate::stream::Op;
use crate::waveform::{Group, Layout, Phase, Waveform, WaveformError};

const TABLES: [u8; 5] = [
    LutWhiteToWhite::CODE,
    LutBlackToWhite::CODE,
    LutWhiteToBlack::CODE,
    LutBlackToBlack::CODE,
    LutVcom::CODE,
];
const STATE_BYTES: usize = 6;

pub(super) fn read(registers: &Registers) -> Option<Waveform> {
    TABLES.iter().find(|&&code| registers.count(code) > 0)?;
    let limits = Layout::Ek79686.limits();
    Some(Layout::Ek79686.build(vec![registers.get::<FrameRate>().hz], |table, group| {
        // The longer form of VCOM's table starts with two bytes about the gates.
        let skipped = registers.count(TABLES[table]).saturating_sub(limits.groups * STATE_BYTES);
        let byte = |at: usize| {
            registers.bytes(TABLES[table]).get(skipped + group * STATE_BYTES + at).copied().unwrap_or(0)
        };
        let phase = |i: usize| Phase {
            level: limits.levels_of(table)[usize::from(byte(0) << (2 * i) >> 6)],
            frames: byte(1 + i).into(),
        };
        Group::new((0..4).map(phase).collect(), byte(5).into())
    }))
}

pub(super) fn write(chip: Chip, waveform: &Waveform) -> Result<Vec<Op>, WaveformError> {
    let limits = Layout::Ek79686.limits();
    let rate = FrameRate { hz: waveform.frame_rates_hz[0] }.op(chip)?;
    let tables = waveform.tables.iter().enumerate().map(|(index, table)| {
        let states = table.groups.iter().flat_map(|group| {
            let levels =
                group.phases.iter().fold(0, |byte, phase| byte << 2 | limits.code(index, phase.level));
            [levels]
                .into_iter()
                .chain(group.phases.iter().map(|phase| phase.frames as u8))
                .chain([group.runs as u8])
        });
        Op::command(TABLES[index], states.collect::<Vec<u8>>())
    });
    let mut tables: Vec<Op> = tables.collect();
    tables.sort_by_key(Op::code);
    Ok([rate].into_iter().chain(tables).collect())
}
