//! All that an emulated controller holds, and the steps that every family takes alike.

use std::sync::Arc;

use super::ram::{Cursor, Ram, Write};
use super::registers::Registers;
use crate::frame::Rect;
use crate::panel::{Mode, Panel};
use crate::waveform::{BorderDrive, Drive, Rails, Role, UNDRIVEN, Waveform, ink_speed};

/// What keeps the controller busy.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Activity {
    Refresh,
    /// A refresh that only the datasheet's word says is running.
    PresumedRefresh,
    PowerOff,
    Other,
}

/// Why a refresh left the glass alone.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Obstacle {
    BoosterOff,
    ExternalSupplies,
    NoWaveform,
}

/// Something that happened inside the controller, which it does not tell its host.
#[derive(Debug, Clone)]
pub(crate) enum Event {
    Wrote(Write),
    Refreshed(Box<Refresh>),
    NotDriven(Obstacle),
    Waveform(WaveformDoubt),
}

/// Why a refresh may not get the waveform that its host expects.
#[derive(Debug, Clone, Copy)]
pub(crate) enum WaveformDoubt {
    /// An uploaded LUT was replaced from OTP before any refresh used it.
    LutDiscarded { uploaded_on: u32 },
    /// Nothing chose between the flash's waveform and the registers'.
    SourceUnset,
    /// It was picked by the temperature of a sensor that modules lack.
    ExternalSensor,
    /// It was picked for a temperature at which the panel has none.
    NoneFor { celsius: f32 },
}

/// Which RAM pixel each column and row of the glass shows.
#[derive(Debug, Clone)]
pub(crate) struct Scan {
    pub columns: Vec<Option<u32>>,
    pub rows: Vec<Option<u32>>,
}

impl Scan {
    /// The smallest rectangle of the glass that holds all that it shows of a rectangle of RAM.
    pub(crate) fn on_glass(&self, ram: Rect) -> Option<Rect> {
        let extent = |axis: &[Option<u32>], range: std::ops::Range<u32>| {
            let shows = |at: &Option<u32>| at.is_some_and(|at| range.contains(&at));
            Some((axis.iter().position(shows)? as u32, axis.iter().rposition(shows)? as u32))
        };
        let (x, y) = (extent(&self.columns, ram.x..ram.right())?, extent(&self.rows, ram.y..ram.bottom())?);
        Some(Rect::spanning((x.0, y.0), (x.1, y.1)))
    }

    /// Whether RAM's X, and its Y, run backwards on the glass.
    fn is_reversed(&self) -> [bool; 2] {
        [&self.columns, &self.rows]
            .map(|axis| axis.iter().flatten().next() > axis.iter().flatten().next_back())
    }
}

/// What a family makes of its registers when it is told to refresh.
pub(super) struct Plan {
    /// The part of RAM that is driven; all of it if `None`.
    pub area: Option<Rect>,
    /// The table for each value of [`Ram::pixel`].
    pub pick: [u8; 8],
    pub waveform: Waveform,
    pub roles: Vec<Role>,
    pub rails: Rails,
    pub border: BorderDrive,
    /// Whether the waveform is a shortened one, which leaves ghosts.
    pub is_quick: bool,
    /// Whether a register turns black into white.
    pub is_negative: bool,
}

/// One refresh, as the controller ran it.
#[derive(Debug, Clone)]
pub(crate) struct Refresh {
    pub drive: Drive,
    pub start_ms: f64,
    /// For each plane that matters, where it was never written.
    pub unwritten: [Option<Rect>; 2],
    /// Whether some byte was written in one plane that matters and not in the other.
    pub planes_uneven: bool,
    /// The columns and rows of the glass that the scan does not reach.
    pub unscanned: [usize; 2],
    /// Whether the pixels, in the order sent, run right to left, and bottom to top.
    pub mirrored: [bool; 2],
    pub is_quick: bool,
    pub is_negative: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct State {
    pub panel: Arc<Panel>,
    pub registers: Registers,
    pub ram: Ram,
    pub cursor: Cursor,
    pub events: Vec<Event>,
    /// The line of the command in progress.
    pub line: u32,
    pub ambient_c: f32,
    pub now_ms: f64,
    /// When the present or last activity began and ends.
    pub busy_ms: std::ops::Range<f64>,
    pub activity: Activity,
    /// The operations so far that went over all of RAM or the glass, which bounds the time that a stream can take.
    pub passes: usize,
    pub asleep: bool,
    /// Whether RAM will be noise when the controller wakes.
    pub ram_is_fading: bool,
    /// Whether RAM has been lost since power-up.
    pub ram_was_lost: bool,
    pub clock_on: bool,
    pub booster_on: bool,
    /// Whether the sensors have power without the booster.
    pub measuring: bool,
    pub frame_received: bool,
    /// Whether a UC8159's window is in force.
    pub windowed: bool,
    /// The stand-in that an SSD16xx has loaded from its OTP, and for which temperature.
    pub loaded: Option<(Mode, f32)>,
    /// The line of an uploaded LUT that no refresh has used yet.
    pub unused_lut: Option<u32>,
}

impl State {
    pub(crate) fn new(panel: Arc<Panel>, ambient_c: f32) -> Self {
        let mut state = Self {
            registers: Registers::new(panel.controller),
            ram: Ram::new(&panel),
            panel,
            cursor: Cursor::default(),
            events: Vec::new(),
            line: 0,
            ambient_c,
            now_ms: 0.0,
            busy_ms: 0.0..0.0,
            activity: Activity::Other,
            passes: 0,
            asleep: false,
            ram_is_fading: false,
            ram_was_lost: false,
            clock_on: false,
            booster_on: false,
            measuring: false,
            frame_received: false,
            windowed: false,
            loaded: None,
            unused_lut: None,
        };
        state.restart();
        state
    }

    /// What every kind of reset does. RAM is kept.
    pub(crate) fn restart(&mut self) {
        self.registers = Registers::new(self.panel.controller);
        (self.clock_on, self.booster_on, self.measuring) = (false, false, false);
        (self.frame_received, self.windowed, self.loaded, self.unused_lut) = (false, false, None, None);
        self.cursor = Cursor::default();
        super::family(self.panel.family()).after_reset(self);
    }

    /// A pulse on RST.
    pub(crate) fn hardware_reset(&mut self) {
        if std::mem::take(&mut self.ram_is_fading) {
            self.ram = Ram::new(&self.panel);
            self.ram_was_lost = true;
            self.passes += 1;
        }
        self.asleep = false;
        self.busy_ms.end = self.busy_ms.end.min(self.now_ms);
        self.restart();
    }

    pub(super) fn sleep(&mut self, keeps_ram: bool) {
        (self.asleep, self.ram_is_fading) = (true, !keeps_ram);
        (self.clock_on, self.booster_on) = (false, false);
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.now_ms < self.busy_ms.end
    }

    /// Whether the controller is busy even if the real one takes only half as long as the profile says.
    pub(crate) fn is_surely_busy(&self) -> bool {
        self.activity != Activity::PresumedRefresh
            && self.now_ms < self.busy_ms.start.midpoint(self.busy_ms.end)
    }

    /// Stays busy for `ms` more, and returns when they begin.
    pub(crate) fn occupy(&mut self, ms: f64, activity: Activity) -> f64 {
        if !self.is_busy() {
            (self.busy_ms, self.activity) = (self.now_ms..self.now_ms, activity);
        } else if activity == Activity::Refresh {
            self.activity = activity;
        }
        self.busy_ms.end += ms;
        self.busy_ms.end - ms
    }

    pub(super) fn start_booster(&mut self) {
        if !std::mem::replace(&mut self.booster_on, true) {
            self.occupy(self.panel.power_on_ms.into(), Activity::Other);
        }
    }

    pub(super) fn stop_booster(&mut self) {
        if std::mem::take(&mut self.booster_on) {
            self.occupy(self.panel.power_off_ms.into(), Activity::PowerOff);
        }
    }

    /// The frames of a mode's stand-in. As factory waveforms do, it lengthens in the cold.
    pub(super) fn stand_in_frames(&self, mode: Mode, celsius: f32, hz: f32) -> u16 {
        let profile = self.panel.modes.get(&mode).or(self.panel.modes.get(&Mode::Full));
        let stretch = 1.0 / ink_speed(celsius.max(self.panel.temperature_c[0].into()).min(25.0));
        (profile.map_or(0.0, |profile| f64::from(profile.duration_ms)) / 1000.0 * f64::from(hz) * stretch)
            .round() as u16
    }

    /// Drives the glass from RAM.
    pub(super) fn refresh(&mut self, plan: Plan) {
        let mut scan = self.scan();
        let unscanned = [&scan.columns, &scan.rows].map(|axis| axis.iter().filter(|at| at.is_none()).count());
        let reversed = scan.is_reversed();
        if let Some(area) = plan.area {
            scan.columns.iter_mut().for_each(|x| *x = x.filter(|x| (area.x..area.right()).contains(x)));
            scan.rows.iter_mut().for_each(|y| *y = y.filter(|y| (area.y..area.bottom()).contains(y)));
        }
        let mut tables = vec![UNDRIVEN; scan.columns.len() * scan.rows.len()];
        for (row, y) in tables.chunks_mut(scan.columns.len()).zip(&scan.rows) {
            let Some(y) = *y else { continue };
            for (table, x) in row.iter_mut().zip(&scan.columns) {
                if let Some(x) = *x {
                    *table = plan.pick[usize::from(self.ram.pixel(x, y))];
                }
            }
        }
        let matters = plan.planes_that_matter(self.ram.planes.len());
        let (unwritten, planes_uneven) = self.find_unwritten(&scan, matters);
        let backwards = self.ram.planes[0].written_backwards;
        let Plan { waveform, rails, roles, border, is_quick, is_negative, .. } = plan;
        self.passes += 1;
        let start_ms = self.occupy(waveform.duration_ms(), Activity::Refresh);
        self.events.push(Event::Refreshed(Box::new(Refresh {
            drive: Drive { waveform, rails, roles, tables, border },
            start_ms,
            unwritten,
            planes_uneven,
            unscanned,
            mirrored: [0, 1].map(|axis| reversed[axis] != backwards[axis]),
            is_quick,
            is_negative,
        })));
    }

    /// Which RAM pixel each place on the glass shows, with the registers as they are.
    pub(crate) fn scan(&self) -> Scan {
        let mut scan = super::family(self.panel.family()).scan(self);
        scan.columns
            .iter_mut()
            .for_each(|x| *x = x.filter(|&x| x < self.ram.stride * self.ram.pixels_per_byte));
        scan.rows.iter_mut().for_each(|y| *y = y.filter(|&y| y < self.ram.rows));
        scan
    }

    fn find_unwritten(&self, scan: &Scan, matters: [bool; 2]) -> ([Option<Rect>; 2], bool) {
        let per_byte = self.ram.pixels_per_byte;
        let mut columns: Vec<u32> = scan.columns.iter().flatten().map(|x| x / per_byte).collect();
        columns.dedup();
        let (mut in_ram, mut uneven) = ([None::<Rect>; 2], false);
        for &y in scan.rows.iter().flatten() {
            for &column in &columns {
                let index = (y * self.ram.stride + column) as usize;
                let missing =
                    [0, 1].map(|plane| matters[plane] && self.ram.planes[plane].origin(index).is_none());
                uneven |= matters == [true; 2] && missing[0] != missing[1];
                for (area, _) in in_ram.iter_mut().zip(missing).filter(|(_, missing)| *missing) {
                    let byte = Rect { x: column * per_byte, y, width: per_byte, height: 1 };
                    *area = Some(area.map_or(byte, |area| area.union(byte)));
                }
            }
        }
        (in_ram.map(|area| scan.on_glass(area?)), uneven)
    }
}

impl Plan {
    /// A plane matters if its bit can change how a pixel is driven.
    fn planes_that_matter(&self, planes: usize) -> [bool; 2] {
        let groups =
            |pixel: usize| self.waveform.pixel_tables().get(usize::from(self.pick[pixel])).map(|t| &t.groups);
        let matters = |bit: usize| (0..4).any(|pixel| groups(pixel) != groups(pixel ^ bit));
        if planes == 1 { [true, false] } else { [matters(1), matters(2)] }
    }
}
