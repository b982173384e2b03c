//! One session's numbered requests: several in flight, each sent again until the bridge has answered it.
//!
//! Nothing is sent again on a timer, since bytes may still be queued on a slow line. When the line falls quiet
//! a ping follows them, and its answer says exactly which have arrived.

use std::collections::VecDeque;
use std::time::Duration;

use inkwire_bridge::{Address, Limits, Reply, Request, max_wire_len};

use super::Failure;
use super::order::{Answer, Order, write_frame};

/// How long the line may be quiet, beyond the time that a frame takes, before a ping.
const QUIET: Duration = Duration::from_millis(100);
/// Pings are counted, and not timed, so that a host that was suspended does not blame the bridge.
const MAX_UNANSWERED_PINGS: u32 = 30;
/// How long a request may stay unfinished, beyond twice its own pause, on a bridge that still answers.
const STALL: Duration = Duration::from_secs(30);
/// Frames shrink to this on a bad line.
const MIN_BODY: usize = 64;
/// After so many requests with no loss, frames and the window grow again.
const CLEAN_RUN: u32 = 12;

#[derive(Debug)]
pub(super) struct Window<T> {
    session: u8,
    limits: Limits,
    byte_time: Duration,
    /// The requests that are not yet answered, from number `first` on, each with the caller's tag.
    flight: VecDeque<(Order, T)>,
    first: u16,
    /// How many of them have been written since the last loss.
    written: usize,
    answered: VecDeque<(T, Answer)>,
    /// How many times the frame size and the window are halved.
    backoff: u32,
    clean_run: u32,
    /// The missing and the dropped request of the last gap.
    last_gap: Option<(u16, u16)>,
    /// The number after the last request that was written before the ping that is awaited.
    ping_mark: Option<u16>,
    unanswered_pings: u32,
    quiet_since: Duration,
    /// When the oldest request became the oldest.
    oldest_since: Duration,
    repairs: u32,
}

impl<T> Window<T> {
    pub fn new(session: u8, limits: Limits, byte_time: Duration) -> Self {
        Self {
            session,
            limits,
            byte_time,
            flight: VecDeque::new(),
            first: 0,
            written: 0,
            answered: VecDeque::new(),
            backoff: 0,
            clean_run: 0,
            last_gap: None,
            ping_mark: None,
            unanswered_pings: 0,
            quiet_since: Duration::ZERO,
            oldest_since: Duration::ZERO,
            repairs: 0,
        }
    }

    /// The longest body that the next request should have, if there is room for one.
    ///
    /// Nothing follows a request with a result until that is known, since what comes next may depend on it.
    pub fn room(&self) -> Option<usize> {
        let awaits_result = self.flight.back().is_some_and(|(order, _)| order.request().has_result());
        (!awaits_result && self.flight.len() < self.size()).then(|| self.body_len())
    }

    pub fn push(&mut self, order: Order, tag: T, now: Duration) {
        if self.flight.is_empty() {
            (self.quiet_since, self.oldest_since) = (now, now);
        }
        self.flight.push_back((order, tag));
    }

    /// The tags of the requests in flight, from the oldest.
    pub fn in_flight(&self) -> impl Iterator<Item = &T> {
        self.flight.iter().map(|(_, tag)| tag)
    }

    /// The request that the bridge is running, its tag, and since when.
    pub fn oldest(&self) -> Option<(Request<'_>, &T, Duration)> {
        self.flight.front().map(|(order, tag)| (order.request(), tag, self.oldest_since))
    }

    /// How many times requests were lost, or their results were.
    pub fn repairs(&self) -> u32 {
        self.repairs
    }

    pub fn is_empty(&self) -> bool {
        self.flight.is_empty()
    }

    pub fn next_answer(&mut self) -> Option<(T, Answer)> {
        self.answered.pop_front()
    }

    pub fn receive(&mut self, address: Address, reply: Reply<'_>, now: Duration) -> Result<(), Failure> {
        // A damaged frame shows as a gap or after a ping, and to count it as life would put off that ping.
        if address.session != self.session || matches!(reply, Reply::Damaged | Reply::Identity(_)) {
            return Ok(());
        }
        (self.quiet_since, self.unanswered_pings) = (now, 0);
        match reply {
            Reply::Failed(failure) => return Err(Failure::of_bridge(failure)),
            Reply::Gap { seen } => self.on_gap(address.seq, seen),
            Reply::Status { running } => self.on_status(address.seq, running, now),
            _ => self.on_answer(address.seq, reply, now),
        }
        Ok(())
    }

    /// Writes what is due, and tells when to be called again.
    pub fn poll(&mut self, now: Duration, output: &mut Vec<u8>) -> Result<Option<Duration>, Failure> {
        let Some((oldest, _)) = self.flight.front() else { return Ok(None) };
        if now > self.oldest_since + oldest.longest_pause() * 2 + STALL && self.unanswered_pings == 0 {
            return Err(Failure::Stalled);
        }
        let frame_len = match oldest {
            Order::Data(body) | Order::Packed(body) => max_wire_len(body.len()),
            Order::Fixed(Request::Read(count)) => max_wire_len((*count).into()),
            _ => max_wire_len(MIN_BODY),
        };
        while self.written < self.flight.len().min(self.size()) {
            write_frame(self.flight[self.written].0.request(), self.address(self.written), output);
            self.written += 1;
        }
        let patience = QUIET + self.byte_time * frame_len as u32;
        if now >= self.quiet_since + patience {
            if self.unanswered_pings == MAX_UNANSWERED_PINGS {
                return Err(Failure::WentSilent);
            }
            write_frame(Request::Ping, self.address(0), output);
            self.ping_mark = Some(self.address(self.written).seq);
            self.unanswered_pings += 1;
            self.quiet_since = now;
        }
        Ok(Some(self.quiet_since + patience))
    }

    fn size(&self) -> usize {
        let window = usize::from(self.limits.window);
        (window >> self.backoff).max(4).min(window)
    }

    fn body_len(&self) -> usize {
        (usize::from(self.limits.max_body) >> self.backoff).max(MIN_BODY)
    }

    fn address(&self, index: usize) -> Address {
        Address { session: self.session, seq: self.first.wrapping_add(index as u16) }
    }

    /// A number's place in the flight, or just past it.
    fn index(&self, seq: u16) -> Option<usize> {
        Some(usize::from(seq.wrapping_sub(self.first))).filter(|&index| index <= self.flight.len())
    }

    fn on_answer(&mut self, seq: u16, reply: Reply<'_>, now: Duration) {
        let Some(index) = self.index(seq) else { return };
        let Some(answer) = self.flight.get(index).and_then(|(order, _)| Answer::to(order.request(), reply))
        else {
            return;
        };
        (0..index).for_each(|_| self.finish_oldest(Answer::Done, now));
        self.finish_oldest(answer, now);
    }

    /// Every request after a lost one brings a gap. Only the first of a pass counts, and in a pass `seen` rises.
    fn on_gap(&mut self, missing: u16, seen: u16) {
        let is_same_pass = self.last_gap.is_some_and(|(last_missing, last_seen)| {
            last_missing == missing && seen.wrapping_sub(missing) > last_seen.wrapping_sub(missing)
        });
        self.last_gap = Some((missing, seen));
        if let (false, Some(index)) = (is_same_pass, self.index(missing)) {
            self.go_back(index);
        }
    }

    fn on_status(&mut self, expected: u16, running: u16, now: Duration) {
        let mut is_result_lost = false;
        for _ in 0..self.index(running).unwrap_or(0) {
            if self.flight[0].0.request().has_result() {
                is_result_lost = true;
            } else {
                self.finish_oldest(Answer::Done, now);
            }
        }
        let Some(mark) = self.ping_mark.take().and_then(|mark| self.index(mark)) else { return };
        match self.index(expected) {
            _ if is_result_lost => self.go_back(0),
            Some(arrived) if arrived < mark => self.go_back(arrived),
            _ => {}
        }
    }

    fn go_back(&mut self, index: usize) {
        self.written = self.written.min(index);
        self.ping_mark = None;
        self.repairs += 1;
        self.clean_run = 0;
        if self.body_len() > MIN_BODY {
            self.backoff += 1;
        }
    }

    fn finish_oldest(&mut self, answer: Answer, now: Duration) {
        let Some((_, tag)) = self.flight.pop_front() else { return };
        self.answered.push_back((tag, answer));
        self.first = self.first.wrapping_add(1);
        self.written = self.written.saturating_sub(1);
        self.oldest_since = now;
        self.clean_run += 1;
        if self.clean_run == CLEAN_RUN {
            (self.clean_run, self.backoff) = (0, self.backoff.saturating_sub(1));
        }
    }
}
