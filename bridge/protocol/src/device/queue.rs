//! The ring of slots that makes each request run once and in order.
//!
//! A frame is decoded straight into a free slot, and its answer is later written over it. There is one slot more
//! than the window, so an answer is kept for as long as the host may ask for it again.

use crate::frame::HEADER_LEN;
use crate::{Limits, max_frame_len};

/// A slot holds the body's length, then the frame.
const LENGTH_LEN: usize = 2;

pub(super) const fn memory_len(limits: &Limits) -> usize {
    (limits.window as usize + 1) * slot_len(limits)
}

const fn slot_len(limits: &Limits) -> usize {
    LENGTH_LEN + max_frame_len(limits.max_body as usize)
}

/// Where a request's number lies.
pub(super) enum Place {
    /// It is the one expected, and there is room for it.
    Next,
    /// It has arrived before, and has not finished.
    Pending,
    /// It has finished, and its slot holds the answer.
    Answered,
    /// It is older than the window.
    Forgotten,
    /// It is too early.
    Ahead,
}

#[derive(Debug)]
pub(super) struct Queue {
    slot_len: usize,
    window: u16,
    free_slot: usize,
    /// How many slots hold a request or an answer of this session.
    kept: u16,
    /// The request that is expected next.
    pub next: u16,
    /// The first request that has not finished.
    pub running: u16,
}

impl Queue {
    pub fn new(limits: &Limits) -> Self {
        Self {
            slot_len: slot_len(limits),
            window: limits.window.into(),
            free_slot: 0,
            kept: 0,
            next: 0,
            running: 0,
        }
    }

    pub fn clear(&mut self) {
        (self.kept, self.next, self.running) = (0, 0, 0);
    }

    pub fn pending(&self) -> u16 {
        self.next.wrapping_sub(self.running)
    }

    pub fn place(&self, seq: u16) -> Place {
        match self.next.wrapping_sub(seq) {
            0 if self.pending() < self.window => Place::Next,
            0 | 0x8000.. => Place::Ahead,
            age if age <= self.pending() => Place::Pending,
            age if age <= self.kept => Place::Answered,
            _ => Place::Forgotten,
        }
    }

    /// Keeps the frame that is in the free slot.
    pub fn accept(&mut self, memory: &mut [u8], body_len: usize) {
        self.slot(memory, self.next).set_body_len(body_len);
        self.free_slot = if self.free_slot == self.window.into() { 0 } else { self.free_slot + 1 };
        self.kept = self.window.min(self.kept + 1);
        self.next = self.next.wrapping_add(1);
    }

    /// The slot of a request that is kept, or the free one for `next`.
    pub fn slot<'m>(&self, memory: &'m mut [u8], seq: u16) -> Slot<'m> {
        let age = usize::from(self.next.wrapping_sub(seq));
        let wrap = if age > self.free_slot { usize::from(self.window) + 1 } else { 0 };
        Slot(&mut memory[(self.free_slot + wrap - age) * self.slot_len..][..self.slot_len])
    }
}

pub(super) struct Slot<'m>(&'m mut [u8]);

impl Slot<'_> {
    pub fn frame_buffer(&mut self) -> &mut [u8] {
        &mut self.0[LENGTH_LEN..]
    }

    pub fn kind(&self) -> u8 {
        self.0[LENGTH_LEN]
    }

    pub fn body(&self) -> &[u8] {
        &self.0[LENGTH_LEN + HEADER_LEN..][..u16::from_le_bytes([self.0[0], self.0[1]]).into()]
    }

    /// Makes it a frame of this kind and length, and lends its body to be filled.
    pub fn rewrite(&mut self, kind: u8, body_len: usize) -> &mut [u8] {
        self.0[LENGTH_LEN] = kind;
        self.set_body_len(body_len);
        &mut self.0[LENGTH_LEN + HEADER_LEN..][..body_len]
    }

    fn set_body_len(&mut self, body_len: usize) {
        self.0[..LENGTH_LEN].copy_from_slice(&(body_len as u16).to_le_bytes());
    }
}
