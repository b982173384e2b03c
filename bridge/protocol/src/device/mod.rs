//! The bridge's logic: sessions, repeats and the guard. It never blocks, and owns no clock.

mod board;
mod port;
mod queue;
mod rescue;
mod run;
mod unpack;

pub use board::{Board, ByteKind, Pull};

use crate::request::kind;
use crate::{Address, Decoder, Failure, Identity, Limits, Reply, frame, max_wire_len};
use queue::{Place, Queue};
use rescue::Rescue;
use run::{Progress, Runner, Task, micros};
use unpack::History;

impl Limits {
    /// How much memory a [`Device`] with these limits needs.
    pub const fn memory_len(&self) -> usize {
        queue::memory_len(self) + self.history as usize + max_wire_len(self.max_body as usize)
    }
}

/// A bridge. Hand it the host's bytes with [`receive`](Self::receive), and [`poll`](Self::poll) it.
#[derive(Debug)]
pub struct Device<B, M> {
    identity: Identity<'static>,
    memory: M,
    decoder: Decoder,
    queue: Queue,
    runner: Runner<B>,
    session: u8,
    failure: Option<Failure>,
    task: Option<Task>,
    rescue: Option<Rescue>,
    /// When a frame of the session last came, or a request last finished.
    last_activity: u64,
}

/// The parts of a device's memory.
struct Memory<'m> {
    slots: &'m mut [u8],
    ring: &'m mut [u8],
    wire: &'m mut [u8],
}

impl<'m> Memory<'m> {
    fn split(memory: &'m mut [u8], limits: &Limits) -> Self {
        let (slots, rest) = memory.split_at_mut(queue::memory_len(limits));
        let (ring, wire) = rest.split_at_mut(limits.history.into());
        Self { slots, ring, wire }
    }
}

impl<B: Board, M: AsMut<[u8]>> Device<B, M> {
    /// A bridge that has just started. It touches no pin until a host configures it.
    ///
    /// # Panics
    /// If the identity's limits are out of range, or `memory` is shorter than [`Limits::memory_len`].
    pub fn new(board: B, identity: Identity<'static>, mut memory: M) -> Self {
        assert!(identity.limits.is_valid(), "the limits are out of range");
        assert!(memory.as_mut().len() >= identity.limits.memory_len(), "the memory is too small");
        Self {
            identity,
            memory,
            decoder: Decoder::default(),
            queue: Queue::new(&identity.limits),
            runner: Runner::new(board),
            session: 0,
            failure: None,
            task: None,
            rescue: None,
            last_activity: 0,
        }
    }

    /// The board.
    pub fn board(&self) -> &B {
        &self.runner.port.board
    }

    /// The board.
    pub fn board_mut(&mut self) -> &mut B {
        &mut self.runner.port.board
    }

    /// Takes bytes from the host, cut up in any way.
    pub fn receive(&mut self, bytes: &[u8]) {
        let mut bytes = bytes.iter();
        loop {
            let mut slot = self.queue.slot(self.memory.as_mut(), self.queue.next);
            let buffer = slot.frame_buffer();
            let found = bytes.find_map(|&byte| {
                let result = self.decoder.push(byte, buffer)?;
                Some(result.map(|frame| (frame.kind, frame.address, frame.body.len())))
            });
            match found {
                Some(Ok((kind, address, body_len))) => self.on_frame(kind, address, body_len),
                Some(Err(_)) if self.session != 0 && self.failure.is_none() => self.notify(Reply::Damaged),
                Some(Err(_)) => {}
                None => return,
            }
        }
    }

    /// Does one short step of work, and tells when, by the board's clock, the next is due.
    ///
    /// Poll again at that time, after each [`receive`](Self::receive), and when BUSY changes. More often does no harm.
    pub fn poll(&mut self) -> Option<u64> {
        if let Some((rescue, due)) = self.rescue.take().and_then(|rescue| rescue.step(&mut self.runner.port))
        {
            self.rescue = Some(rescue);
            Some(due)
        } else if self.failure.is_none() && self.queue.pending() > 0 {
            Some(self.run())
        } else {
            self.watch()
        }
    }

    fn on_frame(&mut self, kind: u8, address: Address, body_len: usize) {
        match kind {
            kind::HELLO => {
                return self
                    .send(Address { session: self.session, ..address }, Reply::Identity(self.identity));
            }
            kind::OPEN if address.session != self.session && address.session != 0 => {
                self.open(address.session)
            }
            kind::OPEN | kind::PING | kind::FIRST_QUEUED..kind::FIRST_REPLY => {}
            // An echo of a reply, or a later addition.
            _ => return,
        }
        if address.session != self.session || self.session == 0 {
            return self.send(address, Reply::Failed(Failure::NoSession));
        }
        self.last_activity = self.board_mut().now_us();
        let status = Reply::Status { running: self.queue.running };
        let place = (kind >= kind::FIRST_QUEUED).then(|| self.queue.place(address.seq));
        match (place, self.failure) {
            (Some(Place::Answered), _) => self.send_answer(address.seq),
            (_, Some(failure)) => self.send_failure(failure),
            (Some(Place::Next), _) => self.queue.accept(self.memory.as_mut(), body_len),
            (Some(Place::Ahead), _) => self.notify(Reply::Gap { seen: address.seq }),
            (Some(Place::Pending | Place::Forgotten) | None, _) => self.notify(status),
        }
    }

    fn open(&mut self, session: u8) {
        if let Some(Task::Pulse { rise, .. }) = self.task.take() {
            // A reset that has begun runs its length.
            self.rescue = Some(Rescue::Pulsing { rise });
        }
        self.runner.port.deselect();
        self.runner.history = History::default();
        self.queue.clear();
        (self.session, self.failure) = (session, None);
    }

    fn run(&mut self) -> u64 {
        let seq = self.queue.running;
        let Memory { slots, ring, .. } = Memory::split(self.memory.as_mut(), &self.identity.limits);
        let mut slot = self.queue.slot(slots, seq);
        let progress = match self.task.take() {
            Some(task) => self.runner.step(task, &mut slot, ring),
            None => self.runner.start(&mut slot, &self.identity),
        };
        match progress {
            Ok(Progress::Pending(task, due)) => {
                self.task = Some(task);
                return due;
            }
            Ok(Progress::Answered) => {
                self.queue.running = seq.wrapping_add(1);
                self.send_answer(seq);
            }
            Err(failure) => self.fail(failure),
        }
        self.last_activity = self.board_mut().now_us();
        self.last_activity
    }

    fn watch(&mut self) -> Option<u64> {
        let guard = self.runner.guard?;
        let (now, due) = (self.board_mut().now_us(), self.last_activity + micros(guard.silence_ms));
        if now < due {
            return Some(due);
        }
        self.runner.guard = None;
        self.rescue = Some(Rescue::Waiting { guard, start: now });
        self.fail(self.failure.unwrap_or(Failure::HostSilent { silence_ms: guard.silence_ms }));
        Some(now)
    }

    fn fail(&mut self, failure: Failure) {
        self.runner.port.deselect();
        self.failure = Some(failure);
        self.send_failure(failure);
    }

    fn send_failure(&mut self, failure: Failure) {
        self.send(Address { session: self.session, seq: self.queue.running }, Reply::Failed(failure));
    }

    /// Sends a reply that names the request expected next.
    fn notify(&mut self, reply: Reply<'_>) {
        self.send(Address { session: self.session, seq: self.queue.next }, reply);
    }

    fn send(&mut self, address: Address, reply: Reply<'_>) {
        let Memory { wire, .. } = Memory::split(self.memory.as_mut(), &self.identity.limits);
        if let Ok(wire) = reply.encode(address, wire) {
            self.runner.port.board.send(wire);
        }
    }

    fn send_answer(&mut self, seq: u16) {
        let Memory { slots, wire, .. } = Memory::split(self.memory.as_mut(), &self.identity.limits);
        let slot = self.queue.slot(slots, seq);
        if let Ok(wire) =
            frame::encode(slot.kind(), Address { session: self.session, seq }, &[slot.body()], wire)
        {
            self.runner.port.board.send(wire);
        }
    }
}
