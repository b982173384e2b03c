//! A picture as arrays for a named graphics library, with the call that draws them.

mod plane;
mod waveshare;

use std::borrow::Cow;

use plane::{Packing, Plane};
use waveshare::Driver;

use super::{ExportError, Format, code};
use crate::frame::{Frame, Ink, Palette};
use crate::panel::Panel;

/// avr-gcc's largest object.
const LARGEST_ON_AVR: usize = 32_767;

pub(super) struct Picture<'a> {
    name: String,
    frame: Cow<'a, Frame>,
    palette: Palette,
    panel: Option<&'a Panel>,
}

impl<'a> Picture<'a> {
    pub(super) fn new(name: &str, frame: Cow<'a, Frame>, palette: Palette, panel: Option<&'a Panel>) -> Self {
        Self { name: code::identifier(name), frame, palette, panel }
    }

    fn planes(&self, packing: Packing) -> Vec<Plane> {
        plane::planes(&self.name, &self.frame, self.palette, packing)
    }

    /// The planes for a consumer that has no greys.
    fn one_bit_planes(&self, format: Format, packing: Packing) -> Result<Vec<Plane>, ExportError> {
        if self.palette == Palette::Grey4 {
            return Err(ExportError::Unsuitable(format!(
                "{} has no greys; choose another refresh mode, or the embedded-graphics or framebuf format",
                format.label()
            )));
        }
        Ok(self.planes(packing))
    }

    /// The opening comment. The array import reads the size and the packing back from it.
    fn heading(&self, mark: &str, consumer: &str, packing: Packing, usage: &[String]) -> String {
        let (width, height) = (self.frame.width(), self.frame.height());
        let mut text = format!("{mark} {width}x{height} pixels for {consumer}, written by Inkwire.\n");
        text += &format!("{mark} {}\n{mark}\n", packing.describe(self.palette, width));
        usage.iter().fold(text, |text, line| text + format!("{mark} {line}").trim_end() + "\n")
    }

    fn arduino_header(&self, consumer: &str, packing: Packing, planes: &[Plane], usage: &[String]) -> String {
        let mut text = self.heading("//", consumer, packing, usage) + include_str!("progmem.h");
        if planes[0].bytes.len() > LARGEST_ON_AVR {
            text += "\n#ifdef __AVR__\n#error \"An array on AVR holds at most 32767 bytes, and this picture \
                     needs more. Export the Arduino sketch instead.\"\n#endif\n";
        }
        text + &self.c_arrays(planes, " PROGMEM")
    }

    fn c_arrays(&self, planes: &[Plane], attribute: &str) -> String {
        let (name, width, height) = (self.name.to_uppercase(), self.frame.width(), self.frame.height());
        let sizes = format!("\n#define {name}_WIDTH {width}\n#define {name}_HEIGHT {height}\n");
        planes.iter().fold(sizes, |text, Plane { name, bytes, .. }| {
            let rows = code::rows(bytes, "    ", code::listed);
            text + &format!(
                "\nstatic const unsigned char {name}[{}]{attribute} = {{\n{rows}}};\n",
                bytes.len()
            )
        })
    }

    /// Drivers invert buffers in place and `FrameBuffer` writes to its own, so these are `bytearray`s.
    fn python_arrays(&self, planes: &[Plane]) -> String {
        let sizes = format!("\nWIDTH = {}\nHEIGHT = {}\n", self.frame.width(), self.frame.height());
        planes.iter().fold(sizes, |text, Plane { name, bytes, .. }| {
            text + &format!("\n{name} = bytearray(\n{})\n", code::rows(bytes, "    ", code::quoted))
        })
    }

    fn c_size(&self) -> String {
        format!("{0}_WIDTH, {0}_HEIGHT", self.name.to_uppercase())
    }

    pub(super) fn gxepd2(&self) -> Result<String, ExportError> {
        let packing = Packing { set_is_ink: false, lsb_first: false };
        let planes = self.one_bit_planes(Format::Gxepd2, packing)?;
        let usage = [
            format!(
                "    display.drawImage({}, 0, 0, {}, false, false, true);",
                names(&planes, ""),
                self.c_size()
            ),
            String::new(),
            "That goes straight to the controller, so setRotation() does not apply.".to_owned(),
        ];
        Ok(self.arduino_header("GxEPD2", packing, &planes, &usage))
    }

    pub(super) fn adafruit_gfx(&self) -> Result<String, ExportError> {
        let packing = Packing { set_is_ink: true, lsb_first: false };
        let planes = self.one_bit_planes(Format::AdafruitGfx, packing)?;
        let mut usage = vec!["    display.fillScreen(EPD_WHITE);".to_owned()];
        usage.extend(planes.iter().map(|plane| {
            format!("    display.drawBitmap(0, 0, {}, {}, {});", plane.name, self.c_size(), gfx_colour(plane))
        }));
        usage.extend([String::new(), "With GxEPD2 the colours are GxEPD_WHITE and so on.".to_owned()]);
        Ok(self.arduino_header("Adafruit GFX", packing, &planes, &usage))
    }

    pub(super) fn xbm(&self) -> Result<String, ExportError> {
        let packing = Packing { set_is_ink: true, lsb_first: true };
        let (width, height) = (self.frame.width(), self.frame.height());
        let bitmap = |plane: &Plane| {
            let (name, rows) = (&plane.name, code::rows(&plane.bytes, "   ", code::listed).to_lowercase());
            // Programs recognise the format by its first line, so the comment comes last.
            format!(
                "#define {name}_width {width}\n#define {name}_height {height}\n\
                 static unsigned char {name}_bits[] = {{\n{rows}}};\n\
                 /* display.drawXBitmap(0, 0, {name}_bits, {name}_width, {name}_height, {}); */\n",
                gfx_colour(plane)
            )
        };
        let bitmaps: String = self.one_bit_planes(Format::Xbm, packing)?.iter().map(bitmap).collect();
        let packing = packing.describe(self.palette, width);
        Ok(format!(
            "{bitmaps}/* {packing}\n   On AVR and ESP8266, declare each array const and PROGMEM. */\n"
        ))
    }

    fn waveshare_driver(&self, format: Format) -> Result<(&'static Driver, Option<String>), ExportError> {
        let panel = self.panel.ok_or(ExportError::Missing { format, what: "a panel" })?;
        let lacks = |what| {
            ExportError::Unsuitable(format!(
                "no Waveshare driver is known for {what}, and their polarities differ; export the stream as c or py"
            ))
        };
        match Driver::find(panel) {
            None => Err(lacks("this panel")),
            Some(driver) if self.palette == Palette::Grey4 && !driver.has_greys => {
                Err(lacks("four greys on this panel"))
            }
            Some(driver) => Ok((driver, driver.caution(panel))),
        }
    }

    pub(super) fn waveshare_c(&self) -> Result<String, ExportError> {
        let (driver, caution) = self.waveshare_driver(Format::WaveshareC)?;
        let packing = Packing { set_is_ink: false, lsb_first: false };
        let planes = self.planes(packing);
        let function = if self.palette == Palette::Grey4 { "4GrayDisplay" } else { "Display" };
        let mut usage = vec![format!("    {}_{function}({});", driver.c, names(&planes, "(UBYTE *)"))];
        usage.extend(caution);
        let consumer = format!("Waveshare's C driver {}", driver.c);
        Ok(self.heading("//", &consumer, packing, &usage) + "\n#pragma once\n" + &self.c_arrays(&planes, ""))
    }

    pub(super) fn waveshare_python(&self) -> Result<String, ExportError> {
        let (driver, caution) = self.waveshare_driver(Format::WavesharePy)?;
        let packing = Packing { set_is_ink: false, lsb_first: false };
        let planes = self.planes(packing);
        let method = if self.palette == Palette::Grey4 { "display_4Gray" } else { "display" };
        let mut usage = vec![format!("    epd.{method}({})  # with no getbuffer()", names(&planes, ""))];
        usage.extend(caution);
        let consumer = match driver.python {
            Some(module) => format!("Waveshare's Python driver {module}"),
            None => format!("a Python port of Waveshare's {} (they publish it in C only)", driver.c),
        };
        Ok(self.heading("#", &consumer, packing, &usage) + &self.python_arrays(&planes))
    }

    pub(super) fn framebuf(&self) -> String {
        let is_grey = self.palette == Palette::Grey4;
        // Despite their names, MONO_HLSB has the left pixel in the top bit and GS2_HMSB in the bottom two.
        let packing = Packing { set_is_ink: false, lsb_first: is_grey };
        let layout = if is_grey { "GS2_HMSB" } else { "MONO_HLSB" };
        let planes = self.planes(packing);
        let target = |plane: &Plane| match (self.palette, plane.ink) {
            (Palette::Bwr, Ink::Red) => "epd.imagered",
            (Palette::Bwr, _) => "epd.imageblack",
            (Palette::Grey4, _) => "epd.image4Gray",
            _ => "epd",
        };
        let mut usage: Vec<_> = planes
            .iter()
            .map(|plane| format!("    {}.blit({}_frame, 0, 0)", target(plane), plane.name))
            .collect();
        usage.extend([
            String::new(),
            "If your driver clears to white with fill(0), invert each byte.".to_owned(),
        ]);
        let text = self.heading("#", "MicroPython's framebuf", packing, &usage) + "\nimport framebuf\n";
        planes.iter().fold(text + &self.python_arrays(&planes) + "\n", |text, Plane { name, .. }| {
            text + &format!("{name}_frame = framebuf.FrameBuffer({name}, WIDTH, HEIGHT, framebuf.{layout})\n")
        })
    }

    pub(super) fn embedded_graphics(&self) -> String {
        let is_grey = self.palette == Palette::Grey4;
        let packing = Packing { set_is_ink: !is_grey, lsb_first: false };
        let colour = if is_grey { "Gray2" } else { "BinaryColor" };
        let planes = self.planes(packing);
        let draw = |plane: &Plane| {
            let layer = if self.palette == Palette::Bwr {
                format!("{}_layer", plane.ink.name())
            } else {
                "display.color_converted()".to_owned()
            };
            format!("    Image::new(&{}, Point::zero()).draw(&mut {layer})?;", plane.name.to_uppercase())
        };
        let usage: Vec<_> = planes.iter().map(draw).collect();
        let text = self.heading("//", "embedded-graphics 0.8", packing, &usage)
            + &format!("\nuse embedded_graphics::{{image::ImageRaw, pixelcolor::{colour}}};\n");
        planes.iter().fold(text, |text, Plane { name, bytes, .. }| {
            text + &format!(
                "\n#[rustfmt::skip]\npub const {}: ImageRaw<'static, {colour}> = ImageRaw::new(&[\n{}], {});\n",
                name.to_uppercase(),
                code::rows(bytes, "    ", code::listed),
                self.frame.width()
            )
        })
    }
}

/// The arrays as a call's arguments.
fn names(planes: &[Plane], cast: &str) -> String {
    planes.iter().map(|plane| format!("{cast}{}", plane.name)).collect::<Vec<_>>().join(", ")
}

fn gfx_colour(plane: &Plane) -> &'static str {
    if plane.ink == Ink::Red { "EPD_RED" } else { "EPD_BLACK" }
}
