//! A bit field of a command's parameters: where it sits, and what its codes mean.

/// Where a field sits in the parameter bytes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bits {
    byte: usize,
    /// The byte that holds bits 15:8, for a field of two bytes.
    high_byte: Option<usize>,
    shift: u32,
    width: u32,
}

/// Bits `high` down to `low` of one byte.
pub(crate) fn bits(byte: usize, high: u32, low: u32) -> Bits {
    Bits { byte, high_byte: None, shift: low, width: high - low + 1 }
}

pub(crate) fn bit(byte: usize, bit: u32) -> Bits {
    bits(byte, bit, bit)
}

pub(crate) fn byte(byte: usize) -> Bits {
    bits(byte, 7, 0)
}

/// The low `width` bits of two bytes, the low byte first.
pub(crate) fn little(first: usize, width: u32) -> Bits {
    Bits { byte: first, high_byte: Some(first + 1), shift: 0, width }
}

/// Bits `high` down to `low` of two bytes, the high byte first.
pub(crate) fn big(first: usize, high: u32, low: u32) -> Bits {
    Bits { high_byte: Some(first), ..bits(first + 1, high, low) }
}

/// A run of codes whose values are evenly spaced.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Span {
    first: u32,
    last: u32,
    stride: u32,
    start: f64,
    per_code: f64,
}

/// The codes `first..=last`, worth `start` and then `per_code` more for each.
pub(crate) fn span(first: u32, last: u32, start: f64, per_code: f64) -> Span {
    Span { first, last, stride: 1, start, per_code }
}

impl Span {
    pub(crate) fn even_only(self) -> Self {
        Self { stride: 2, ..self }
    }

    fn has(&self, code: u32) -> bool {
        (self.first..=self.last).contains(&code) && (code - self.first).is_multiple_of(self.stride)
    }

    /// Rounded, so that 2.4 + 26 x 0.1 prints as 5.
    fn value(&self, code: u32) -> f64 {
        let exact = self.start + self.per_code * f64::from(code.clamp(self.first, self.last) - self.first);
        (exact * 1e4).round() / 1e4 + 0.0
    }

    fn code(&self, value: f64) -> Option<u32> {
        let steps = if self.per_code == 0.0 { 0.0 } else { ((value - self.start) / self.per_code).round() };
        let code = self.first.checked_add(steps as u32)?;
        (self.has(code) && (self.value(code) - value).abs() < 1e-3).then_some(code)
    }
}

#[derive(Debug, Clone)]
enum Scale {
    /// A phrase for each code. An empty one goes unsaid.
    Named(Vec<(u8, &'static str)>),
    Quantity(Vec<Span>, &'static str),
    Hex,
}

/// What a value outside a field's table puts at risk.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stake {
    Setting,
    Address,
    Voltage,
    /// A voltage that working drivers set out of range, or whose scale is not confirmed.
    DoubtfulVoltage,
}

#[derive(Debug, Clone)]
pub(crate) struct Field {
    pub(crate) label: &'static str,
    pub(crate) stake: Stake,
    bits: Bits,
    scale: Scale,
}

/// The type of a typed command's field.
pub(crate) trait Value: Copy {
    const CHOICES: &'static [(u8, &'static str)] = &[];
    fn to_number(self) -> f64;
    fn from_number(number: f64) -> Self;
}

macro_rules! numeric_values {
    ($($type:ty),*) => {$(
        impl Value for $type {
            fn to_number(self) -> f64 { self.into() }
            fn from_number(number: f64) -> Self { number as Self }
        }
    )*};
}
numeric_values!(u8, u16, f32);

impl Value for bool {
    fn to_number(self) -> f64 {
        u8::from(self).into()
    }

    fn from_number(number: f64) -> Self {
        number != 0.0
    }
}

impl Bits {
    fn field(self, scale: Scale) -> Field {
        Field { label: "", stake: Stake::Setting, bits: self, scale }
    }

    fn most(self) -> u32 {
        (1 << self.width) - 1
    }

    pub(crate) fn flag(self, clear: &'static str, set: &'static str) -> Field {
        self.field(Scale::Named(vec![(0, clear), (1, set)]))
    }

    pub(crate) fn named(self, names: &[(u8, &'static str)]) -> Field {
        self.field(Scale::Named(names.to_vec()))
    }

    pub(crate) fn choice<T: Value>(self) -> Field {
        self.named(T::CHOICES)
    }

    pub(crate) fn hex(self) -> Field {
        self.field(Scale::Hex)
    }

    pub(crate) fn quantity(self, unit: &'static str, spans: &[Span]) -> Field {
        self.field(Scale::Quantity(spans.to_vec(), unit))
    }

    /// Every code is valid, and worth `start + code * per_code`.
    pub(crate) fn linear(self, unit: &'static str, start: f64, per_code: f64) -> Field {
        self.quantity(unit, &[span(0, self.most(), start, per_code)])
    }

    /// The codes from `first` on are worth `values`.
    pub(crate) fn listed(self, unit: &'static str, first: u32, values: &[f64]) -> Field {
        let spans = (first..).zip(values).map(|(code, &value)| span(code, code, value, 0.0));
        self.field(Scale::Quantity(spans.collect(), unit))
    }

    /// Two's complement.
    pub(crate) fn signed(self, unit: &'static str, per_code: f64) -> Field {
        let half = 1 << (self.width - 1);
        let negative = span(half, self.most(), -f64::from(half) * per_code, per_code);
        self.quantity(unit, &[span(0, half - 1, 0.0, per_code), negative])
    }

    pub(crate) fn volts(self, spans: &[Span]) -> Field {
        self.quantity("V", spans).at_stake(Stake::Voltage)
    }

    /// A position or size in RAM, from `least` to `most`.
    pub(crate) fn address(self, least: u32, most: u32) -> Field {
        self.quantity("", &[span(least, most, least.into(), 1.0)]).at_stake(Stake::Address)
    }
}

impl Field {
    pub(crate) fn labelled(self, label: &'static str) -> Self {
        Self { label, ..self }
    }

    pub(crate) fn at_stake(self, stake: Stake) -> Self {
        Self { stake, ..self }
    }

    /// The number of parameter bytes up to the field's last.
    pub(crate) fn extent(&self) -> usize {
        self.bits.byte.max(self.bits.high_byte.unwrap_or(0)) + 1
    }

    /// The field's code, unless `data` ends before its first byte. A missing second byte is zero.
    pub(crate) fn code(&self, data: &[u8]) -> Option<u32> {
        let Bits { byte, high_byte, shift, .. } = self.bits;
        data.get(byte.min(high_byte.unwrap_or(byte)))?;
        let at = |index: usize| data.get(index).map_or(0, |&byte| u32::from(byte));
        Some((at(byte) | high_byte.map_or(0, at) << 8) >> shift & self.bits.most())
    }

    pub(crate) fn is_valid(&self, code: u32) -> bool {
        match &self.scale {
            Scale::Named(names) => names.iter().any(|(known, _)| u32::from(*known) == code),
            Scale::Quantity(spans, _) => spans.iter().any(|span| span.has(code)),
            Scale::Hex => true,
        }
    }

    /// The field's value in its unit. A quantity off the table counts as the nearest on it, but an
    /// address is taken as it is: a controller does not bring it back into RAM.
    pub(crate) fn value(&self, data: &[u8]) -> f64 {
        let code = self.code(data).unwrap_or(0);
        let Scale::Quantity(spans, _) = &self.scale else { return code.into() };
        let nearest = spans.iter().min_by_key(|span| code.abs_diff(code.clamp(span.first, span.last)));
        nearest.map_or(0.0, |span| match self.stake {
            Stake::Address => span.start + (f64::from(code) - f64::from(span.first)) * span.per_code,
            _ => span.value(code),
        })
    }

    /// Writes `value` into `data`, or returns `None` if no code has that value.
    pub(crate) fn store(&self, value: f64, data: &mut [u8]) -> Option<()> {
        let code = match &self.scale {
            Scale::Quantity(spans, _) => spans.iter().find_map(|span| span.code(value))?,
            _ => Some(value as u32).filter(|&code| code <= self.bits.most() && self.is_valid(code))?,
        };
        let (mask, code) = (self.bits.most() << self.bits.shift, code << self.bits.shift);
        for (index, shift) in [(Some(self.bits.byte), 0), (self.bits.high_byte, 8)] {
            if let Some(index) = index {
                data[index] = data[index] & !(mask >> shift) as u8 | (code >> shift) as u8;
            }
        }
        Some(())
    }

    /// The field in words, such as `VSH1 15 V`; `None` if it is missing or goes unsaid.
    pub(crate) fn describe(&self, data: &[u8]) -> Option<String> {
        let (code, label) = (self.code(data)?, self.label);
        match &self.scale {
            _ if !self.is_valid(code) => Some(format!("{label} code {code:02X} (out of range)")),
            Scale::Named(names) => {
                let name = names.iter().find(|(known, _)| u32::from(*known) == code)?.1;
                (!name.is_empty()).then(|| name.to_owned())
            }
            Scale::Quantity(_, unit) => {
                Some(format!("{label} {} {unit}", self.value(data)).trim_end().to_owned())
            }
            Scale::Hex => Some(format!("{label} {code:02X}")),
        }
    }

    /// The valid codes and what they mean.
    pub(crate) fn range(&self) -> String {
        let parts: Vec<String> = match &self.scale {
            Scale::Hex => vec!["any".into()],
            Scale::Named(names) => {
                let name = |name: &'static str| if name.is_empty() { "no" } else { name };
                names.iter().map(|&(code, text)| format!("{code:X} = {}", name(text))).collect()
            }
            Scale::Quantity(spans, unit) => {
                let describe = |span: &Span| {
                    let (first, last, even) =
                        (span.first, span.last, if span.stride == 2 { "even " } else { "" });
                    let text = if first == last {
                        format!("{first:02X} = {} {unit}", span.value(first))
                    } else {
                        format!(
                            "{even}{first:02X}..{last:02X} = {} to {} {unit}",
                            span.value(first),
                            span.value(last)
                        )
                    };
                    text.trim_end().to_owned()
                };
                spans.iter().map(describe).collect()
            }
        };
        parts.join("; ")
    }

    /// The field's place as a datasheet writes it: bytes from A, such as `B[2:0]`.
    #[cfg(test)]
    pub(crate) fn place(&self) -> String {
        let Bits { byte, high_byte, shift, width } = self.bits;
        let bytes: String = high_byte.into_iter().chain([byte]).map(|i| char::from(b'A' + i as u8)).collect();
        if width == 1 {
            format!("{bytes}[{shift}]")
        } else {
            format!("{bytes}[{}:{shift}]", shift + width - 1)
        }
    }
}
