//! Chooses the copies that make data shortest: a cheapest path through the bytes, priced in the bridge's tokens.

use std::ops::Range;

use inkwire_bridge::packed::{Source, Token};

const HASH_BITS: u32 = 13;
/// How many earlier places with the same three bytes are tried.
const SEARCH_DEPTH: usize = 24;
/// A copy this long is taken without weighing the bytes inside it, which keeps blank areas fast.
const LONG_COPY: usize = 96;
const NOWHERE: u32 = u32::MAX;

/// What the bridge can unpack, and what the data is likely to look like.
#[derive(Debug, Clone, Copy)]
pub(super) struct Packing {
    /// How far back a copy may reach.
    pub history: usize,
    /// The lengths that a row of pixels may have.
    pub strides: [usize; 2],
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Distance {
    bytes: u16,
    /// It is a row's length, so it is worth a byte to have the bridge remember it.
    is_stride: bool,
}

impl Distance {
    /// The shortest way to say it, when `far` is the distance that the bridge remembers.
    pub fn source(self, far: u16) -> Source {
        match u8::try_from(self.bytes) {
            Ok(1) => Source::Run,
            _ if self.bytes == far => Source::Same,
            Ok(near) if !self.is_stride => Source::Near(near),
            _ => Source::Far(self.bytes),
        }
    }
}

/// Bytes that repeat earlier ones.
#[derive(Debug, Clone, Copy)]
pub(super) struct Match {
    pub start: usize,
    pub end: usize,
    pub distance: Distance,
}

/// The cheapest known way to a place in the block.
#[derive(Clone, Copy)]
struct Arrival {
    cost: usize,
    /// The literals since the last copy.
    literals: usize,
    far: u16,
    /// The length of the copy that ends here, or 0 after a literal.
    copy: usize,
    distance: Distance,
}

/// Earlier places, chained by the hash of their first three bytes.
struct Chains {
    origin: usize,
    heads: Vec<u32>,
    earlier: Vec<u32>,
}

impl Chains {
    fn new(data: &[u8], span: Range<usize>) -> Self {
        let mut chains =
            Self { origin: span.start, heads: vec![NOWHERE; 1 << HASH_BITS], earlier: Vec::new() };
        for (index, bytes) in data[span].windows(3).enumerate() {
            let hash = u32::from_le_bytes([bytes[0], bytes[1], bytes[2], 0]).wrapping_mul(0x9E37_79B1);
            let head = &mut chains.heads[(hash >> (32 - HASH_BITS)) as usize];
            chains.earlier.push(std::mem::replace(head, index as u32));
        }
        chains
    }

    /// The distances back from `at` to places that may begin alike, from the nearest.
    fn distances(&self, at: usize) -> impl Iterator<Item = usize> {
        let step = |index: usize| self.earlier.get(index).filter(|&&to| to != NOWHERE).map(|&to| to as usize);
        let here = at - self.origin;
        std::iter::successors(step(here), move |&index| step(index)).map(move |index| here - index)
    }
}

/// The copies for one block of the data, in order.
pub(super) fn find_matches(data: &[u8], block: Range<usize>, packing: Packing) -> Vec<Match> {
    let chains = Chains::new(data, block.start.saturating_sub(packing.history)..block.end);
    let unreached = Arrival { cost: usize::MAX, literals: 0, far: 1, copy: 0, distance: Distance::default() };
    let mut arrivals = vec![unreached; block.len() + 1];
    arrivals[0].cost = 0;

    let mut at = block.start;
    while at < block.end {
        let ahead = &mut arrivals[at - block.start..];
        let here = ahead[0];
        let literal = |count| token_len(&data[..count], Source::Run, 0);
        let cost = here.cost + literal(here.literals + 1) - literal(here.literals);
        if cost < ahead[1].cost {
            ahead[1] = Arrival { cost, literals: here.literals + 1, copy: 0, ..here };
        }

        let reach = at.min(packing.history);
        let likely = [1, here.far.into(), packing.strides[0], packing.strides[1]];
        let found = chains.distances(at).take_while(|&bytes| bytes <= reach).take(SEARCH_DEPTH);
        let mut longest = 0;
        // They come from the cheapest to say, so each is tried only for the lengths that it adds.
        for bytes in likely.into_iter().filter(|bytes| (1..=reach).contains(bytes)).chain(found) {
            let (earlier, wanted) = (&data[at - bytes..], &data[at..block.end]);
            if wanted.get(longest).is_none_or(|&byte| byte != earlier[longest]) {
                continue;
            }
            let len = wanted.iter().zip(earlier).take_while(|(a, b)| a == b).count();
            let distance = Distance { bytes: bytes as u16, is_stride: packing.strides.contains(&bytes) };
            let source = distance.source(here.far);
            let far = if let Source::Far(far) = source { far } else { here.far };
            let first = if len >= LONG_COPY { len.max(longest + 1) } else { longest + 1 };
            for (copy, arrival) in ahead.iter_mut().enumerate().take(len + 1).skip(first) {
                let cost = here.cost + token_len(&[], source, copy);
                if cost < arrival.cost {
                    *arrival = Arrival { cost, literals: 0, far, copy, distance };
                }
            }
            longest = longest.max(len);
        }
        at += if longest >= LONG_COPY { longest } else { 1 };
    }
    trace_back(&arrivals, block.start)
}

fn token_len(literals: &[u8], source: Source, copy: usize) -> usize {
    Token { literals, source, copy: copy as u16 }.encoded_len()
}

fn trace_back(arrivals: &[Arrival], origin: usize) -> Vec<Match> {
    let (mut matches, mut index) = (Vec::new(), arrivals.len() - 1);
    while index > 0 {
        let Arrival { copy, distance, .. } = arrivals[index];
        if copy > 0 {
            matches.push(Match { start: origin + index - copy, end: origin + index, distance });
        }
        index -= copy.max(1);
    }
    matches.reverse();
    matches
}
