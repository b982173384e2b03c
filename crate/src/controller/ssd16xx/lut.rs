//! The bytes of command 32, in its three layouts.

use super::commands::WriteLut;
use crate::controller::Typed;
use crate::controller::registers::Registers;
use crate::panel::Panel;
use crate::waveform::{Group, Layout, Limits, Phase, Waveform, WaveformError};

/// The datasheets give only the range; the step is that of the SSD1680A's known tables.
pub(crate) const HZ_PER_RATE_CODE: f32 = 25.0;

/// Where things are in the 153-byte and 105-byte layouts, which have one timing for all tables.
struct Shared {
    groups: usize,
    /// The places of the four frame counts within a group's timing.
    frames: [usize; 4],
    pair_runs: Option<[usize; 2]>,
    /// The bytes of a group's timing. The last is its repeat count.
    timing_bytes: usize,
    gate_bytes: usize,
}

impl Shared {
    fn of(layout: Layout) -> Option<Self> {
        match layout {
            Layout::Ssd153 => Some(Self {
                groups: 12,
                frames: [0, 1, 3, 4],
                pair_runs: Some([2, 5]),
                timing_bytes: 7,
                gate_bytes: 3,
            }),
            Layout::Ssd105 => Some(Self {
                groups: 10,
                frames: [0, 1, 2, 3],
                pair_runs: None,
                timing_bytes: 5,
                gate_bytes: 0,
            }),
            _ => None,
        }
    }

    fn timing(&self, group: usize) -> usize {
        5 * self.groups + group * self.timing_bytes
    }

    fn rates(&self) -> usize {
        self.timing(self.groups)
    }

    fn gates(&self) -> usize {
        self.rates() + self.groups / 2
    }
}

const LONG_RATE: usize = 224;
const LONG_GATES: std::ops::Range<usize> = 225..227;

/// Where a group starts in the 227-byte layouts, which hold the tables in reverse, VCOM first.
fn long_group(limits: &Limits, table: usize, group: usize) -> usize {
    ((limits.tables.len() - 1 - table) * limits.groups + group) * 7
}

pub(super) fn read(panel: &Panel, registers: &Registers) -> Option<Waveform> {
    let count = Some(registers.count(WriteLut::CODE)).filter(|&count| count > 0)?;
    let layouts = Layout::for_panel(panel);
    // Drivers often send a layout's voltage bytes too, so the length need not be exact.
    let by_length = layouts.iter().find(|&&layout| Shared::of(layout).is_none() == (count > 200));
    let layout = *by_length.unwrap_or(&layouts[0]);
    let mut bytes = registers.bytes(WriteLut::CODE).to_vec();
    bytes.resize(LONG_GATES.end, 0);

    let limits = layout.limits();
    let rate = |code: u8| f32::from(code & 15) * HZ_PER_RATE_CODE;
    let level = |table: usize, bits: u8| limits.levels_of(table)[usize::from(bits >> 6)];
    let (mut waveform, gates) = if let Some(shared) = Shared::of(layout) {
        let rates =
            bytes[shared.rates()..shared.gates()].iter().flat_map(|byte| [rate(byte >> 4), rate(*byte)]);
        let waveform = layout.build(rates.collect(), |table, group| {
            let (levels, timing) = (bytes[table * shared.groups + group], &bytes[shared.timing(group)..]);
            let phase = |i: usize| Phase {
                level: level(table, levels << (2 * i)),
                frames: timing[shared.frames[i]].into(),
            };
            let runs = |at: usize| u16::from(timing[at]) + 1;
            let pair_runs = shared.pair_runs.map_or([1, 1], |places| places.map(runs));
            Group { phases: (0..4).map(phase).collect(), runs: runs(shared.timing_bytes - 1), pair_runs }
        });
        (waveform, &bytes[shared.gates()..][..shared.gate_bytes])
    } else {
        let waveform = layout.build(vec![rate(bytes[LONG_RATE])], |table, group| {
            let bytes = &bytes[long_group(&limits, table, group)..];
            let phases = bytes[1..5]
                .iter()
                .map(|&byte| Phase { level: level(table, byte), frames: (byte & 63).into() });
            Group {
                phases: phases.collect(),
                runs: bytes[0].into(),
                pair_runs: [bytes[5].into(), bytes[6].into()],
            }
        });
        (waveform, &bytes[LONG_GATES])
    };
    if gates.iter().any(|&byte| byte != 0) {
        waveform.gate_bytes = gates.to_vec();
    }
    Some(waveform)
}

pub(super) fn write(waveform: &Waveform) -> Result<Vec<u8>, WaveformError> {
    let layout = waveform.layout.expect("a waveform is admitted by its layout before it is written");
    let limits = layout.limits();
    let rates = waveform.frame_rates_hz.iter().map(|&hz| rate_code(hz)).collect::<Result<Vec<u8>, _>>()?;
    let groups = waveform.tables.iter().enumerate().flat_map(|(table, content)| {
        content.groups.iter().enumerate().map(move |(index, group)| (table, index, group))
    });
    let (mut bytes, gate_bytes) = if let Some(shared) = Shared::of(layout) {
        let mut bytes = vec![0; shared.rates()];
        for (table, index, group) in groups {
            let levels =
                group.phases.iter().fold(0, |byte, phase| byte << 2 | limits.code(table, phase.level));
            bytes[table * shared.groups + index] = levels;
            let timing = &mut bytes[shared.timing(index)..][..shared.timing_bytes];
            group.phases.iter().zip(shared.frames).for_each(|(phase, at)| timing[at] = phase.frames as u8);
            let runs = shared.pair_runs.into_iter().flatten().zip(group.pair_runs);
            runs.chain([(shared.timing_bytes - 1, group.runs)])
                .for_each(|(at, runs)| timing[at] = (runs - 1) as u8);
        }
        bytes.extend(rates.chunks(2).map(|pair| pair[0] << 4 | pair[1]));
        (bytes, shared.gate_bytes)
    } else {
        let mut bytes = vec![0; LONG_RATE];
        for (table, index, group) in groups {
            let phases =
                group.phases.iter().map(|phase| limits.code(table, phase.level) << 6 | phase.frames as u8);
            let group =
                [group.runs as u8].into_iter().chain(phases).chain(group.pair_runs.map(|runs| runs as u8));
            bytes[long_group(&limits, table, index)..]
                .iter_mut()
                .zip(group)
                .for_each(|(byte, value)| *byte = value);
        }
        bytes.extend(rates);
        (bytes, LONG_GATES.len())
    };
    bytes.extend(waveform.gate_bytes.iter().copied().chain(std::iter::repeat(0)).take(gate_bytes));
    Ok(bytes)
}

fn rate_code(hz: f32) -> Result<u8, WaveformError> {
    let code = (0..16).find(|&code| f32::from(code) * HZ_PER_RATE_CODE == hz);
    code.ok_or_else(|| {
        WaveformError(format!("its frame rate, {hz} Hz, is not a multiple of {HZ_PER_RATE_CODE} Hz"))
    })
}
