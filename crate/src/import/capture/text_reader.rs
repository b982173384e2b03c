//! Reads a large text file a block at a time, as UTF-8 with `\n` for every line ending.

use std::io::{self, BufRead, Read};

use crate::import::unusable;
use crate::text;

const BLOCK_BYTES: u64 = 64 << 10;
/// The blocks that one row or word may span.
const MOST_BLOCKS: u32 = 16;

pub(super) struct TextReader<R> {
    file: R,
    /// The file's first bytes, which tell its encoding. Every later block is decoded behind them.
    opening: Vec<u8>,
    block: Vec<u8>,
    position: usize,
    after_cr: bool,
    blocks_in_item: u32,
}

impl<R: Read> TextReader<R> {
    pub(super) fn new(file: R) -> Self {
        Self { file, opening: Vec::new(), block: Vec::new(), position: 0, after_cr: false, blocks_in_item: 0 }
    }

    /// Says that a row or word has ended, so that the parser's memory is known to be bounded.
    pub(super) fn end_item(&mut self) {
        self.blocks_in_item = 0;
    }

    /// Decodes the next block, unless the file has ended.
    fn refill(&mut self) -> io::Result<bool> {
        self.blocks_in_item += 1;
        if self.blocks_in_item > MOST_BLOCKS {
            return Err(io::Error::other(unusable(
                "a line is over the limit of 1 MB; is a quote left open?",
            )));
        }
        let decode = |bytes: &[u8]| text::decode(bytes).map(String::from);
        let mut raw = self.opening.clone();
        if self.file.by_ref().take(BLOCK_BYTES).read_to_end(&mut raw)? == 0 {
            return Ok(false);
        }
        let mut decoded = decode(&raw);
        if decoded.is_err() {
            // The block may have ended between the halves of a UTF-16 pair.
            self.file.by_ref().take(2).read_to_end(&mut raw)?;
            decoded = decode(&raw);
        }
        let mut block =
            decoded.map_err(|error| io::Error::other(crate::import::ImportError::Text(error)))?.into_bytes();
        block.drain(..decode(&self.opening).map_or(0, |opening| opening.len().min(block.len())));
        self.opening = raw[..raw.len().min(4)].to_vec();
        block.retain_mut(|byte| {
            let is_second_half = std::mem::replace(&mut self.after_cr, *byte == b'\r') && *byte == b'\n';
            if *byte == b'\r' {
                *byte = b'\n';
            }
            !is_second_half
        });
        (self.block, self.position) = (block, 0);
        Ok(true)
    }
}

impl<R: Read> BufRead for TextReader<R> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.position == self.block.len() && self.refill()? {}
        Ok(&self.block[self.position..])
    }

    fn consume(&mut self, count: usize) {
        self.position += count;
    }
}

impl<R: Read> Read for TextReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
