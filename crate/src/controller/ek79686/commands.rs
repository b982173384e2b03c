//! The commands of the EK79686. Those that its datasheet lacks come from related chips.

use crate::controller::field::{Field, Stake, big, bit, bits, byte, span};
pub use crate::controller::low_busy::CheckCode;
use crate::controller::low_busy::{self, off_time, phase_ms, strength};
use crate::controller::table::Hazard::{BurnsOtp, RisksOtp};
use crate::controller::table::Needs::Power;
use crate::controller::table::{choices, commands};
use crate::controller::{Command, Typed};
use crate::panel::{Chip, Family};

choices! {
    /// The border's ink, with the default polarity.
    BorderInk { Black = 0 "black border", White = 1 "white border", Red = 2 "red border", Floating = 3 "border floats" }
    /// A sequence that the controller runs by itself.
    Sequence { Refresh = 0xA5 "power on, refresh, power off", RefreshAndSleep = 0xA7 "power on, refresh, power off, deep sleep" }
}

commands! { Family::Ek79686, chip;
    0x00 PanelSetting "Panel setting (PSR)" [resets_to(&[0x8F]) erratum("The summary prints the opcode as 008H. No RES code gives 648x480, so 61 decides.")] {
        resolution: u8 = "RES" bits(0, 7, 6).named(&[(0, "600x448 unless 61 is sent"), (1, "640x480 unless 61 is sent"), (2, "600x400 unless 61 is sent"), (3, "640x448 unless 61 is sent")]),
        register_waveform: bool = "REG_EN" bit(0, 5).flag("waveform from OTP", "waveform from registers"),
        black_and_white: bool = "BWR" bit(0, 4).flag("three colours", "black and white only"),
        from_top: bool = "UD" low_busy::scan_down(), from_left: bool = "SHL" low_busy::shift_right(),
        booster: bool = "SHD_N" low_busy::booster_switch(), running: bool = "RST_N" low_busy::soft_reset(),
    }
    0x01 PowerSetting "Power setting (PWR)"
    [resets_to(&[0x03, 0x00, 0x3F, 0x3F, 0x0F])
     erratum("VDS_EN is named twice; bit 0 is VDG_EN. VSL resets to 3F, not 3B. The text has no table for VSL or VSHR, so that of VSH is assumed.")] {
        internal_source: bool = "VDS_EN" bit(0, 1).flag("external source supply", ""),
        internal_gate: bool = "VDG_EN" bit(0, 0).flag("external gate supply", ""),
        vcom_from_gate: bool = "VCOM_HV" bit(1, 3).flag("", "VCOM swings to VGH and VGL"),
        vgh: f32 = "VGH" bits(1, 2, 0).volts(&[span(0, 7, 20.0, -1.0)]),
        vsh: f32 = "VSH" bits(2, 5, 0).volts(&[span(0, 0x3F, 2.4, 0.2)]),
        vsl: f32 = "VSL" bits(3, 5, 0).volts(&[span(0, 0x3F, -2.4, -0.2)]),
        vshr: f32 = "VSHR" bits(4, 6, 0).volts(&[span(0, 0x3F, 2.4, 0.2)]).at_stake(Stake::DoubtfulVoltage),
    }
    0x02 PowerOff "Power off (POF)" [does("stops the booster; registers and RAM are kept")] {}
    0x03 PowerOffSequence "Power off sequence (PFS)" [] {
        vsh_ms: u8 = "VSH off after" off_delay(4), vsl_ms: u8 = "VSL off after" off_delay(2), vshr_ms: u8 = "VSHR off after" off_delay(0),
    }
    0x04 PowerOn "Power on (PON)" [does("starts the booster") erratum("The description speaks of power-off.")] {}
    0x05 PowerOnMeasure "Power on measure (PMES)" [does("powers the temperature and supply sensors only")] {}
    0x06 SoftStart "Booster soft start (BTST)" [resets_to(&[0x17; 3]) summary(low_busy::soft_start)] {
        ms_a: u8 = "phase A duration" phase_ms(0), strength_a: u8 = "phase A strength" strength(0), off_time_a: u8 = "phase A off time" off_time(0),
        ms_b: u8 = "phase B duration" phase_ms(1), strength_b: u8 = "phase B strength" strength(1), off_time_b: u8 = "phase B off time" off_time(1),
        strength_c: u8 = "phase C strength" strength(2), off_time_c: u8 = "phase C off time" off_time(2),
    }
    0x07 DeepSleep "Deep sleep (DSLP)" [action() does("has no check code, so the controller stays awake")] { check: CheckCode = "check" low_busy::sleep_code() }
    0x10 WriteBlackWhite "Data transmission 1 (DTM1)"
    [pixels() does("the black/white plane, or the previous picture in black and white mode") erratum("The summary's bit column reads 11.")] {}
    0x11 DataStop "Data stop (DSP)"
    [answers(1) answer(&low_busy::data_flag_answer()) does("starts a refresh once a whole frame has arrived") erratum("The datasheet says that it must follow the data; no driver sends it.")] {}
    0x12 Refresh "Display refresh (DRF)" [does("drives the glass")] {}
    0x13 WriteRed "Data transmission 2 (DTM2)" [pixels() does("the red plane, or the new picture in black and white mode")] {}
    0x14 WriteBlackWhiteWindow "Partial data transmission 1 (PDTM1)" [pixels() summary(rectangle)] {
        x: u16 = "X" columns(0, 0), y: u16 = "Y" rows_at(2, 0), width: u16 = "width" columns(4, 1), height: u16 = "height" rows_at(6, 1),
    }
    0x15 WriteRedWindow "Partial data transmission 2 (PDTM2)" [pixels() summary(rectangle)] {
        x: u16 = "X" columns(0, 0), y: u16 = "Y" rows_at(2, 0), width: u16 = "width" columns(4, 1), height: u16 = "height" rows_at(6, 1),
    }
    0x16 RefreshWindow "Partial display refresh (PDRF)" [action() summary(refreshed_rectangle)] {
        only_changes: bool = "DFV_EN" bit(0, 7).flag("", "unchanged pixels are not driven"),
        x: u16 = "X" columns(0, 0), y: u16 = "Y" rows_at(2, 0), width: u16 = "width" columns(4, 1), height: u16 = "height" rows_at(6, 1),
    }
    0x20 LutVcom "VCOM LUT" [takes(&[42, 44]) does("the VCOM waveform") erratum(FROM_RELATIVES)] {}
    0x21 LutWhiteToWhite "LUT white to white" [takes(&[42]) does("the waveform for white that stays white") erratum(FROM_RELATIVES)] {}
    0x22 LutBlackToWhite "LUT black to white, or red" [takes(&[42]) does("the waveform for black to white, or for red") erratum(FROM_RELATIVES)] {}
    0x23 LutWhiteToBlack "LUT white to black, or white" [takes(&[42]) does("the waveform for white to black, or for white") erratum(FROM_RELATIVES)] {}
    0x24 LutBlackToBlack "LUT black to black, or black" [takes(&[42]) does("the waveform for black") erratum(FROM_RELATIVES)] {}
    0x30 FrameRate "Oscillator control (OSC)" [resets_to(&[0x3C]) erratum("The summary gives 3A as the default; the detail's 3C agrees with its table.")] {
        hz: f32 = "frame rate" low_busy::frame_rate(&[(0x29, 150.0), (0x2A, 72.0)]),
    }
    0x40 ReadTemperature "Temperature sensor (TSC)"
    [answers(2) answer(&[byte(0).signed("°C", 1.0).labelled("temperature")]) needs(Power) does("measures the temperature")] {}
    0x41 SelectSensor "Temperature sensor calibration (TSE)" [needs(Power)] {
        external: bool = "TSE" bit(0, 7).flag("internal sensor", "external sensor"),
        offset: f32 = "offset" bits(0, 3, 0).quantity("°C", &[span(0, 7, 0.0, 1.0), span(8, 15, 0.0, -1.0)]),
    }
    0x42 WriteExternalSensor "Temperature sensor write (TSW)" [action() needs(Power)] {
        length: u8 = "bytes to send" bits(0, 7, 6).linear("", 1.0, 1.0), address: u8 = "address bits" bits(0, 5, 3).hex(),
        pointer: u8 = "pointer" bits(0, 2, 0).hex(), value: u16 = "value" big(1, 15, 0).hex(),
    }
    0x43 ReadExternalSensor "Temperature sensor read (TSR)" [answers(2) needs(Power) does("reads two bytes from the external sensor") erratum("The detail's bit column reads 41.")] {}
    0x50 DataInterval "VCOM and data interval (CDI)" [resets_to(&[0xD7]) erratum(FROM_RELATIVES)] {
        border: BorderInk = "border" bits(0, 7, 6).choice::<BorderInk>(),
        invert_red: bool = "DDX[1]" bit(0, 5).flag("1 is red", "0 is red"),
        one_is_white: bool = "DDX[0]" bit(0, 4).flag("0 is white", "1 is white"),
        interval: u8 = "interval" bits(0, 3, 0).linear("lines", 17.0, -1.0),
    }
    0x51 ReadLowPower "Low power detection (LPD)" [answers(1) answer(&low_busy::low_power_answer()) does("reads whether the supply is low")] {}
    0x60 NonOverlap "TCON setting" [erratum("The default is 22 in the summary and 00 in the detail.")] {
        source_to_gate: u8 = "source to gate" bits(0, 7, 4).linear("clocks", 4.0, 4.0), gate_to_source: u8 = "gate to source" bits(0, 3, 0).linear("clocks", 4.0, 4.0),
    }
    0x61 Resolution "Resolution setting (TRES)" [summary(low_busy::resolution) erratum("The summary has three bytes, which cannot hold 648.")] {
        width: u16 = "width" columns(0, 1), height: u16 = "height" rows_at(2, 1),
    }
    0x62 ScanStart "Source and gate start (TSGS)" [erratum("The summary has three bytes; there are four.")] {
        source: u16 = "first source" columns(0, 0), cascade: bool = "gscan" bit(2, 4).flag("", "cascade scan"), gate: u16 = "first gate" rows_at(2, 0),
    }
    0x70 ReadRevision "Revision (REV)" [answers(2) does("reads the waveform's revision") erratum("The summary's bit column reads 60.")] {}
    0x71 ReadStatus "Status (FLG)" [answers(1) answer(&low_busy::status_answer()) while_busy() does("reads the busy, power and data flags") erratum("The summary's bit column reads 61.")] {}
    0x80 MeasureVcom "Auto measure VCOM" [takes(&[1]) action() does("sets up the VCOM measurement") erratum(FROM_RELATIVES)] {}
    0x81 ReadVcom "VCOM value (VV)" [answers(1) answer(&[vcom().labelled("VCOM")]) does("reads the measured VCOM")] {}
    0x82 Vcom "VCOM DC setting (VDCS)" [resets_to(&[0x1F])] { volts: f32 = "VCOM" vcom() }
    0xA0 ProgramMode "Program mode (PGM)" [action() hazard(RisksOtp)] {
        check: CheckCode = "check" byte(0).named(&[(0xA5, "enters OTP program mode, until the next reset")]),
    }
    0xA1 Program "Active program (APG)" [does("burns RAM into OTP") hazard(BurnsOtp) busy(100)] {}
    0xA2 ReadOtp "Read OTP (ROTP)" [answers(0x1001) does("reads a dummy byte, then the OTP")] {}
    0xE0 Cascade "Cascade setting (CCSET)" [erratum("Missing from the summary.")] {
        force_temperature: bool = "TSFIX" bit(0, 1).flag("temperature from the sensor", "temperature from E5"),
        clock_out: bool = "CCEIN" bit(0, 0).flag("", "clock out for a second chip"),
    }
    0xE5 ForceTemperature "Force temperature (TSSET)" [] { celsius: f32 = "temperature" byte(0).signed("°C", 1.0) }
    0xE6 LowPowerLevel "Low voltage select (LVSEL)" [resets_to(&[0x03]) erratum("The default \"11h\" is binary 11.")] {
        volts: f32 = "supply is low under" bits(0, 1, 0).linear("V", 2.2, 0.1),
    }
    0xE7 CheckBreak "Panel break check (PBC)" [answers(1) answer(&[bit(0, 0).flag("glass broken", "glass whole")]) does("checks the glass for a break")] {}
    0xE8 PowerSaving "Power saving (PWS)" [erratum("The detail's bit column reads E7.")] {
        vcom_width: u8 = "VCOM width" bits(0, 7, 4).linear("lines", 0.0, 1.0), source_width: u8 = "source width" bits(0, 3, 0).linear("", 0.0, 1.0),
    }
    0xE9 Auto "Auto sequence (AUTO)" [action()] { sequence: Sequence = "sequence" byte(0).choice::<Sequence>() }
    0xEB ProgramBackup1 "Program LUT backup 1" [does("probably burns RAM into the OTP's first backup") hazard(RisksOtp) erratum("Not in the datasheet's text; inferred from its neighbours.")] {}
    0xEC ReadBackup1 "Read LUT backup 1" [answers(257) does("reads a dummy byte, then the OTP's first backup")] {}
    0xED ProgramBackup2 "Program LUT backup 2" [does("burns RAM into the OTP's second backup") hazard(BurnsOtp) busy(100)] {}
    0xEE ReadBackup2 "Read LUT backup 2" [answers(257) does("reads a dummy byte, then the OTP's second backup")] {}
    0xEF ProgramChecksum "Program checksum" [does("burns the checksum into OTP") hazard(BurnsOtp) busy(100) erratum(FROM_FLOW_CHART)] {}
    0xF0 RemapLut "Remap LUT" [resets_to(&[0x1F, 0x1F])] {
        keep_band_10: bool = "tr10_lut_en" bit(0, 4).flag("backup 2 in use", "no backup 2"), backup_2_target: u8 = "backup 2 target" bits(0, 3, 0).hex(),
        keep_band_9: bool = "tr9_lut_en" bit(1, 4).flag("backup 1 in use", "no backup 1"), backup_1_target: u8 = "backup 1 target" bits(1, 3, 0).hex(),
    }
    0xF1 SelectOtpBank "Set OTP bank" [takes(&[0, 1]) does("chooses the OTP bank") erratum(FROM_FLOW_CHART)] {}
    0xF2 ReadChecksum "Read checksum" [answers(usize::MAX) does("reads the OTP's checksum") erratum(FROM_FLOW_CHART)] {}
    0xF3 CalculateChecksum "Calculate checksum" [does("works out the OTP's checksum") erratum(FROM_FLOW_CHART)] {}
    0xF8 HiddenRegister "Hidden register" [action() erratum(FROM_RELATIVES)] { address: u8 = "address" byte(0).hex(), value: u8 = "value" byte(1).hex() }
}

const FROM_RELATIVES: &str = "Not in the datasheet; taken from related chips, and unconfirmed on this one.";
const FROM_FLOW_CHART: &str = "Only in the datasheet's flow chart, with no parameters shown.";

/// The one-byte registers that drivers for related chips set. Nothing is public about them.
pub(super) fn vendor_rows(chip: Chip) -> impl Iterator<Item = Command> {
    const CODES: [u8; 21] = [
        0x08, 0x4D, 0x83, 0x84, 0x86, 0x87, 0x88, 0x90, 0x91, 0xA6, 0xA8, 0xA9, 0xAA, 0xAB, 0xAE, 0xB1, 0xB4,
        0xB6, 0xB7, 0xB9, 0xF7,
    ];
    CODES.into_iter().map(move |code| {
        let mut row =
            Command::new(chip, code, "Vendor register", vec![byte(0).hex().labelled("undocumented value")]);
        row.is_undocumented = true;
        row
    })
}

/// A position or width in whole bytes of eight pixels.
fn columns(first: usize, least: u32) -> Field {
    big(first, 9, 3).quantity("", &[span(least, 127, f64::from(least * 8), 8.0)]).at_stake(Stake::Address)
}

fn rows_at(first: usize, least: u32) -> Field {
    big(first, 9, 0).address(least, 1023)
}

fn off_delay(low_bit: u32) -> Field {
    bits(0, low_bit + 1, low_bit).listed("ms", 0, &[5.0, 10.0, 20.0, 40.0])
}

fn vcom() -> Field {
    bits(0, 5, 0).volts(&[span(0, 0x3A, -0.1, -0.05)])
}

fn rectangle(chip: Chip, data: &[u8]) -> String {
    RefreshWindow::decode(chip, data).area().to_string()
}

fn refreshed_rectangle(chip: Chip, data: &[u8]) -> String {
    let only_changes =
        if RefreshWindow::decode(chip, data).only_changes { ", changed pixels only" } else { "" };
    format!("drives {}{only_changes}", rectangle(chip, data))
}

impl RefreshWindow {
    /// 14, 15 and 16 all give their rectangle alike.
    pub(crate) fn area(self) -> crate::frame::Rect {
        crate::frame::Rect {
            x: self.x.into(),
            y: self.y.into(),
            width: self.width.into(),
            height: self.height.into(),
        }
    }
}
