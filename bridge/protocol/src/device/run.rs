//! Carries out one request at a time, in steps short enough for the line to be served between them.

use super::port::Port;
use super::queue::Slot;
use super::unpack::{History, Unpacker};
use super::{Board, ByteKind};
use crate::{Capabilities, Failure, Guard, Identity, MAX_I2C_BYTES, Reply, Request, Role, reply};

/// The most bytes that are clocked in one step: 23 ms at the slowest clock.
const SLICE_LEN: usize = 256;

pub(super) fn micros(ms: impl Into<u64>) -> u64 {
    ms.into() * 1000
}

/// What is left to do of a request.
#[derive(Debug)]
pub(super) enum Task {
    Write(Unpacker),
    Read { count: usize, done: usize },
    Pause { until: u64 },
    Wait { until_high: bool, start: u64, first_look: u64, timeout_ms: u32 },
    Pulse { rise: u64, recovery_ms: u16 },
}

pub(super) enum Progress {
    /// Step the task again at this time at the latest.
    Pending(Task, u64),
    /// The slot holds the answer.
    Answered,
}

#[derive(Debug)]
pub(super) struct Runner<B> {
    pub port: Port<B>,
    pub history: History,
    pub guard: Option<Guard>,
}

impl<B: Board> Runner<B> {
    pub fn new(board: B) -> Self {
        Self { port: Port::new(board), history: History::default(), guard: None }
    }

    pub fn start(&mut self, slot: &mut Slot<'_>, identity: &Identity<'_>) -> Result<Progress, Failure> {
        let (kind, body_len) = (slot.kind(), slot.body().len());
        let request = Request::from_body(kind, slot.body())?;
        self.admit(&request, kind, identity)?;
        if !matches!(request, Request::Data(_) | Request::Packed(_) | Request::Read(_)) {
            self.port.deselect();
        }
        let now = self.port.board.now_us();
        let task = match request {
            Request::Command { code, .. } => {
                self.port.write(ByteKind::Command, &[code]);
                self.history = History::default();
                Task::Write(Unpacker::plain(1..body_len))
            }
            Request::Data(_) => Task::Write(Unpacker::plain(0..body_len)),
            Request::Packed(_) => Task::Write(Unpacker::packed()),
            Request::Read(count) => Task::Read { count: count.into(), done: 0 },
            Request::Delay(ms) => Task::Pause { until: now + micros(ms) },
            Request::Wait { until_high, settle_ms, timeout_ms } => {
                Task::Wait { until_high, start: now, first_look: now + micros(settle_ms), timeout_ms }
            }
            Request::Reset { low_ms, recovery_ms } => {
                self.port.board.set(Role::Reset, false);
                Task::Pulse { rise: self.port.board.now_us() + micros(low_ms), recovery_ms }
            }
            _ => {
                let mut read = [0; MAX_I2C_BYTES];
                let reply = self.run_at_once(&request, identity.capabilities, &mut read)?;
                return Ok(answer(slot, reply));
            }
        };
        Ok(Progress::Pending(task, now))
    }

    pub fn step(&mut self, task: Task, slot: &mut Slot<'_>, ring: &mut [u8]) -> Result<Progress, Failure> {
        let now = self.port.board.now_us();
        Ok(match task {
            Task::Write(mut unpacker) => match unpacker.next(slot.body(), &mut self.history, ring, SLICE_LEN)
            {
                [] => answer(slot, Reply::Done),
                bytes => {
                    self.port.write(ByteKind::Data, bytes);
                    Progress::Pending(Task::Write(unpacker), now)
                }
            },
            Task::Read { count, done } => {
                let end = count.min(done + SLICE_LEN);
                self.port.read(&mut slot.rewrite(reply::kind::BYTES, count)[done..end]);
                if end < count {
                    Progress::Pending(Task::Read { count, done: end }, now)
                } else {
                    Progress::Answered
                }
            }
            Task::Pause { until: at } | Task::Pulse { rise: at, .. } | Task::Wait { first_look: at, .. }
                if now < at =>
            {
                Progress::Pending(task, at)
            }
            Task::Pause { .. } => answer(slot, Reply::Done),
            Task::Pulse { recovery_ms, .. } => {
                self.port.board.set(Role::Reset, true);
                Progress::Pending(Task::Pause { until: self.port.board.now_us() + micros(recovery_ms) }, now)
            }
            Task::Wait { until_high, start, timeout_ms, .. } => {
                let deadline = start + micros(timeout_ms);
                if self.port.busy_is(until_high) {
                    answer(slot, Reply::Waited { micros: u32::try_from(now - start).unwrap_or(u32::MAX) })
                } else if now < deadline {
                    Progress::Pending(task, deadline)
                } else {
                    return Err(Failure::BusyTimeout { waited_ms: timeout_ms });
                }
            }
        })
    }

    /// Refuses what this board, as it is configured, cannot do.
    fn admit(&self, request: &Request<'_>, kind: u8, identity: &Identity<'_>) -> Result<(), Failure> {
        let any = Capabilities(0);
        let (capability, roles): (_, &[Role]) = match request {
            Request::Configure(config) if config.three_wire => (Capabilities::THREE_WIRE, &[]),
            Request::Configure(_) | Request::Delay(_) | Request::Guard(None) => (any, &[]),
            Request::Packed(_) => (Capabilities::PACKED, &[Role::Data]),
            Request::Read(_) => (Capabilities::READ, &[Role::Data]),
            Request::I2c { .. } => (Capabilities::I2C, &[Role::Sda, Role::Scl]),
            Request::Pwm(_) => (Capabilities::PWM, &[Role::Pwm]),
            Request::Switch { role, .. } => (any, core::slice::from_ref(role)),
            _ => (any, &[Role::Data]),
        };
        if !identity.capabilities.contains(capability) {
            return Err(Failure::Unsupported { kind });
        }
        let fits = match *request {
            Request::Packed(tokens) => self.history.can_unpack(tokens, identity.limits.history.into()),
            Request::Read(count) => count <= identity.limits.max_body,
            _ => true,
        };
        if !fits {
            return Err(Failure::Malformed { kind });
        }
        roles.iter().try_for_each(|&role| self.port.require(role))
    }

    fn run_at_once<'r>(
        &mut self,
        request: &Request<'_>,
        capabilities: Capabilities,
        buffer: &'r mut [u8],
    ) -> Result<Reply<'r>, Failure> {
        match *request {
            Request::Configure(config) => self.port.configure(config)?,
            Request::Guard(guard) => self.guard = guard,
            Request::Pwm(duty) => self.port.board.pwm(duty),
            Request::Switch { role, high } => self.port.board.set(role, high),
            Request::Sense => {
                return Ok(Reply::Level(self.port.sense(capabilities.contains(Capabilities::PULL_DOWN))));
            }
            Request::I2c { address, write, read } => {
                let bytes = &mut buffer[..read.into()];
                return Ok(if self.port.board.i2c(address, write, bytes) {
                    Reply::Bytes(bytes)
                } else {
                    Reply::NoAck
                });
            }
            _ => {}
        }
        Ok(Reply::Done)
    }
}

/// Writes the answer over the request. An answer's body has one part at most.
fn answer(slot: &mut Slot<'_>, reply: Reply<'_>) -> Progress {
    reply.with_parts(|kind, parts| {
        let body = parts.first().copied().unwrap_or_default();
        slot.rewrite(kind, body.len()).copy_from_slice(body);
    });
    Progress::Answered
}
