//! Cuts one command's data into request bodies, compressed where that makes them shorter.

use std::collections::VecDeque;

use inkwire_bridge::packed::{Source, Token};

use super::matches::{Match, Packing, find_matches};
use super::order::Order;

/// The most bytes that are searched at a time, and that one request expands to, so that progress stays smooth.
const BLOCK_LEN: usize = 16 << 10;
/// The most that a token adds to its literals: its head, two counts and a distance.
const TOKEN_OVERHEAD: usize = 7;

/// The data of one command, and how much of it has been handed out.
#[derive(Debug)]
pub(super) struct Packer {
    data: Vec<u8>,
    sent: usize,
    searched: usize,
    matches: VecDeque<Match>,
}

impl Packer {
    pub fn new(data: Vec<u8>) -> Self {
        Self { data, sent: 0, searched: 0, matches: VecDeque::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.sent == self.data.len()
    }

    /// The next request, with a body of `budget` bytes at most, and how many bytes it gives the panel.
    pub fn next(&mut self, budget: usize, packing: Option<Packing>) -> (Order, usize) {
        let start = self.sent;
        let plain_end = self.data.len().min(start + budget);
        let packed = packing.map(|packing| self.pack(budget, packing));
        let (order, end) = match packed {
            Some((body, end)) if end > plain_end || (end == plain_end && body.len() < end - start) => {
                (Order::Packed(body), end)
            }
            _ => (Order::Data(self.data[start..plain_end].to_vec()), plain_end),
        };
        self.sent = end;
        self.matches.drain(..self.matches.partition_point(|used| used.end <= end));
        (order, end - start)
    }

    /// As many tokens as fit, and where in the data they end.
    fn pack(&mut self, budget: usize, packing: Packing) -> (Vec<u8>, usize) {
        let limit = self.data.len().min(self.sent + BLOCK_LEN);
        while self.searched < limit {
            let block = self.searched..self.data.len().min(self.searched + BLOCK_LEN);
            self.searched = block.end;
            self.matches.extend(find_matches(&self.data, block, packing));
        }
        let (mut body, mut at, mut far) = (Vec::with_capacity(budget), self.sent, 1);
        let mut matches = self.matches.iter();
        while at < limit && body.len() + TOKEN_OVERHEAD < budget {
            let room = budget - body.len() - TOKEN_OVERHEAD;
            let token = match matches.next() {
                Some(next) if next.start < limit.min(at + room) => {
                    // A plain request may have taken the first part of the match.
                    let start = next.start.max(at);
                    let copy = (next.end.min(limit) - start) as u16;
                    Token { literals: &self.data[at..start], source: next.distance.source(far), copy }
                }
                _ => Token { literals: &self.data[at..limit.min(at + room)], source: Source::Run, copy: 0 },
            };
            token.distance(&mut far);
            token.write(&mut body);
            at += token.literals.len() + usize::from(token.copy);
        }
        (body, at)
    }
}
