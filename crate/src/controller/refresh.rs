//! From RAM to the glass: which table each pixel gets in a refresh, and what was odd about it.

use super::state::{Activity, Event, State};
use crate::frame::Rect;
use crate::waveform::{BorderDrive, Drive, Rails, Role, UNDRIVEN, Waveform};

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
    /// The table for each value of [`Ram::row`](super::ram::Ram::row).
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
    /// Whether the first plane still holds an older picture that a swap put there.
    pub reverts: bool,
    /// The columns and rows of the glass that the scan does not reach.
    pub unscanned: [usize; 2],
    /// Whether the pixels, in the order sent, run right to left, and bottom to top.
    pub mirrored: [bool; 2],
    pub is_quick: bool,
    pub is_negative: bool,
}

impl Refresh {
    /// Whether its tables go by the previous picture as well as the new one.
    pub(crate) fn is_differential(&self) -> bool {
        self.drive.roles.iter().any(|role| role.from.is_some())
    }
}

impl State {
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
            let Some(pixels) = y.map(|y| self.ram.row(y)) else { continue };
            for (table, x) in row.iter_mut().zip(&scan.columns) {
                if let Some(x) = *x {
                    *table = plan.pick[usize::from(pixels[x as usize] & 7)];
                }
            }
        }
        let matters = plan.planes_that_matter(self.ram.planes.len());
        let (unwritten, planes_uneven) = self.find_unwritten(&scan, matters);
        let backwards = self.ram.planes[0].written_backwards;
        let Plan { waveform, rails, roles, border, is_quick, is_negative, .. } = plan;
        let reverts = self.swapped_on.take().is_some_and(|line| self.ram.has_leftovers(line));
        self.planes_received = [false; 2];
        self.passes += 1;
        let start_ms = self.occupy(waveform.duration_ms(), Activity::Refresh);
        self.events.push(Event::Refreshed(Box::new(Refresh {
            drive: Drive { waveform, rails, roles, tables, border },
            start_ms,
            unwritten,
            planes_uneven,
            reverts,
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
        let has_gap = |&y: &u32| (0..2).any(|plane| matters[plane] && !self.ram.is_written(plane, y));
        for y in scan.rows.iter().flatten().copied().filter(has_gap) {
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
