//! sigrok's session file: a zip of an INI file and numbered chunks of samples.

use std::collections::HashMap;
use std::io::{BufReader, Read, Seek};

use zip::ZipArchive;

use super::{Capture, Channels, EXPORT_RAW, MAX_CHANNELS, Recorder};
use crate::import::{ImportError, MAX_CAPTURE_BYTES, unusable};
use crate::text::{self, quote};

const MAX_METADATA_BYTES: u64 = 1 << 20;
const SAMPLES_A_BLOCK: usize = 1 << 16;

fn damaged(error: impl std::fmt::Display) -> ImportError {
    unusable(format!("the .sr file is damaged or cut short: {error}"))
}

pub(crate) fn read(file: impl Read + Seek, channels: &Channels) -> Result<Capture, ImportError> {
    let mut archive = ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
    let Some(index) = archive.index_for_name("metadata") else {
        return Err(unusable(format!(
            "this zip file is no sigrok session; if it is a .sal or .dsl capture, {EXPORT_RAW}"
        )));
    };
    let mut ini = Vec::new();
    archive
        .by_index(index)
        .map_err(damaged)?
        .take(MAX_METADATA_BYTES)
        .read_to_end(&mut ini)
        .map_err(damaged)?;
    let metadata = Metadata::parse(&text::decode(&ini)?)?;
    let chunks = chunks(&mut archive, &metadata.capture_file)?;

    let unit = metadata.unit;
    let named = (0..).zip(&metadata.names).filter(|(_, name)| !name.is_empty());
    let mask = named.fold(0_u64, |mask, (bit, _)| mask | 1 << bit);
    let mut recorder = Recorder::new(metadata.names, channels)?;
    let (mut block, mut done) = (Vec::new(), 0_u64);
    for (index, size) in chunks {
        let mut chunk = archive.by_index(index).map_err(damaged)?.take(size + 1);
        // A sample may straddle two chunks: what is left of a block opens the next.
        while chunk.by_ref().take((SAMPLES_A_BLOCK * unit) as u64).read_to_end(&mut block).map_err(damaged)?
            > 0
        {
            let count = block.len() / unit;
            let mut sample = 0;
            while sample < count {
                let bytes = &block[sample * unit..][..unit];
                let levels = bytes.iter().rev().fold(0, |levels, &byte| levels << 8 | u64::from(byte));
                recorder
                    .push(((done + sample as u64) as f64 * metadata.ns_a_sample) as u64, levels & mask)?;
                sample += run_length(&block[sample * unit..], unit);
            }
            block.drain(..count * unit);
            done += count as u64;
        }
    }
    recorder.finish()
}

/// The number of samples that equal the first. Most of a capture is long runs.
#[inline]
fn run_length(samples: &[u8], unit: usize) -> usize {
    let next = &samples[unit..];
    let (these, those) = (samples.as_chunks::<8>().0, next.as_chunks::<8>().0);
    let coarse = 8 * these.iter().zip(those).take_while(|(a, b)| a == b).count();
    let fine = samples[coarse..].iter().zip(&next[coarse..]).take_while(|(a, b)| a == b).count();
    1 + (coarse + fine) / unit
}

/// The index and size of each chunk of samples, in order.
fn chunks(
    archive: &mut ZipArchive<impl Read + Seek>,
    prefix: &str,
) -> Result<Vec<(usize, u64)>, ImportError> {
    let mut found = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(damaged)?;
        let number = match entry.name_raw().strip_prefix(prefix.as_bytes()) {
            Some([]) => Some(1),
            Some([b'-', digits @ ..]) => String::from_utf8_lossy(digits).parse::<usize>().ok(),
            _ => None,
        };
        found.extend(number.map(|number| (number, index, entry.size())));
    }
    found.sort_unstable();
    if let Some((missing, _)) = (1..).zip(&found).find(|(expected, (number, ..))| expected != number) {
        return Err(damaged(format!("its chunk of samples number {missing} is missing")));
    }
    if found.iter().fold(0, |total: u64, (.., size)| total.saturating_add(*size)) > MAX_CAPTURE_BYTES {
        return Err(unusable(format!("the samples are over the limit of {} GB", MAX_CAPTURE_BYTES >> 30)));
    }
    Ok(found.into_iter().map(|(_, index, size)| (index, size)).collect())
}

struct Metadata {
    capture_file: String,
    names: Vec<String>,
    /// The bytes of one sample.
    unit: usize,
    ns_a_sample: f64,
}

impl Metadata {
    fn parse(ini: &str) -> Result<Self, ImportError> {
        let mut values = HashMap::new();
        for (key, value) in text::lines(ini).filter_map(|(_, line)| line.split_once('=')) {
            values.entry(key.trim()).or_insert(value.trim());
        }
        let value = |key: &str| {
            values.get(key).copied().ok_or_else(|| {
                unusable(format!(
                    "the session's metadata has no {key}; it needs logic channels and a sample rate"
                ))
            })
        };
        let wrong = |key: &str, value: &str| damaged(format!("its {key} is {}", quote(value)));
        let (unit, rate) = (value("unitsize")?, value("samplerate")?);
        let unit = unit
            .parse()
            .ok()
            .filter(|unit| (1..=MAX_CHANNELS / 8).contains(unit))
            .ok_or_else(|| wrong("unitsize", unit))?;
        let name = |probe| value(&format!("probe{probe}")).unwrap_or_default().replace("\\s", " ");
        Ok(Self {
            capture_file: value("capturefile")?.to_owned(),
            names: (1..=8 * unit).map(name).collect(),
            unit,
            ns_a_sample: 1e9 / hertz(rate).ok_or_else(|| wrong("samplerate", rate))?,
        })
    }
}

/// The value of `24 MHz`, `1.5k` or `500000`.
pub(super) fn hertz(rate: &str) -> Option<f64> {
    let rate = rate.trim().to_ascii_lowercase().replace(',', ".");
    let rate = rate.trim_end_matches("hz").trim_end();
    let prefixes = [("k", 1e3), ("m", 1e6), ("g", 1e9), ("", 1.0)];
    let (number, scale) =
        prefixes.into_iter().find_map(|(prefix, scale)| Some((rate.strip_suffix(prefix)?, scale)))?;
    number
        .trim()
        .parse::<f64>()
        .ok()
        .map(|number| number * scale)
        .filter(|hertz| (1.0..=1e12).contains(hertz))
}
