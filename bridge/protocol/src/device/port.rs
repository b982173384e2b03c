//! The panel's side of the bridge: the configuration in force, and the rules of chip select.

use super::{Board, ByteKind, Pull};
use crate::{BusyLevel, Config, Failure, Role};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Transfer {
    None,
    Writing,
    Reading,
}

#[derive(Debug)]
pub(super) struct Port<B> {
    pub board: B,
    config: Option<Config>,
    transfer: Transfer,
}

impl<B: Board> Port<B> {
    pub fn new(board: B) -> Self {
        Self { board, config: None, transfer: Transfer::None }
    }

    pub fn configure(&mut self, config: Config) -> Result<(), Failure> {
        config.check_pins(|role, pin| self.board.can_use(role, pin))?;
        self.board.configure(&config);
        self.config = Some(config);
        Ok(())
    }

    pub fn require(&self, role: Role) -> Result<(), Failure> {
        let config = self.config.as_ref().ok_or(Failure::NotConfigured)?;
        config.pins.get(role).map(drop).ok_or(Failure::BadPin(role))
    }

    pub fn deselect(&mut self) {
        if self.transfer != Transfer::None {
            self.board.set(Role::Select, true);
            self.transfer = Transfer::None;
        }
    }

    pub fn write(&mut self, kind: ByteKind, bytes: &[u8]) {
        for burst in bytes.chunks(self.burst_len()) {
            self.select(Transfer::Writing);
            self.board.write(kind, burst);
        }
    }

    pub fn read(&mut self, bytes: &mut [u8]) {
        for burst in bytes.chunks_mut(self.burst_len()) {
            self.select(Transfer::Reading);
            self.board.read(burst);
        }
    }

    /// BUSY is pulled away from the level, so that a loose wire never passes for an idle panel.
    pub fn busy_is(&mut self, high: bool) -> bool {
        self.board.busy_is_high(if high { Pull::Down } else { Pull::Up }) == high
    }

    pub fn sense(&mut self, can_pull_down: bool) -> BusyLevel {
        if !self.board.busy_is_high(Pull::Up) {
            BusyLevel::Low
        } else if !can_pull_down || self.board.busy_is_high(Pull::Down) {
            BusyLevel::High
        } else {
            BusyLevel::Floating
        }
    }

    fn selects_each_byte(&self) -> bool {
        self.config.as_ref().is_some_and(|config| config.select_each_byte)
    }

    fn burst_len(&self) -> usize {
        if self.selects_each_byte() { 1 } else { usize::MAX }
    }

    fn select(&mut self, transfer: Transfer) {
        // After a read the panel drives the data line until it is deselected.
        if self.selects_each_byte() || (self.transfer, transfer) == (Transfer::Reading, Transfer::Writing) {
            self.deselect();
        }
        if self.transfer == Transfer::None {
            self.board.set(Role::Select, false);
        }
        self.transfer = transfer;
    }
}
