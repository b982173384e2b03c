//! `inkwire encode`: from a picture file to a stream, or to the dithered picture in some format.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, anyhow, ensure};
use clap::builder::TypedValueParser;
use indicatif::ProgressBar;
use inkwire::encode::{self, Border, Options};
use inkwire::export::{Format, Source, export};
use inkwire::frame::{Frame, Rect, Rotation};
use inkwire::panel::{Mode, Panel};
use inkwire::picture::{Dither, Dithering, Fit, MAX_FILE_BYTES, Picture, Settings};

use crate::{files, panels};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// A PNG, JPEG, GIF, BMP or WebP file, or - for standard input
    #[arg(required_unless_present = "clear")]
    picture: Option<PathBuf>,
    /// A panel's id or alias, or a .toml profile
    #[arg(long, value_name = "ID")]
    panel: String,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// epd, bin, png, c, ino, rs, py, vcd or a library's array [default: by OUT's extension]
    #[arg(long, value_name = "F")]
    format: Option<Format>,
    /// full, fast, partial or grey4
    #[arg(long, default_value_t)]
    mode: Mode,
    /// For partial mode, the picture that is on the panel; it gets the same controls
    #[arg(long, value_name = "PICTURE")]
    previous: Option<PathBuf>,
    /// white, black, red or floating [default: the profile's]
    #[arg(long, value_name = "INK")]
    border: Option<Border>,
    /// End without deep sleep; with --previous, the last stream did so too
    #[arg(long)]
    keep_awake: bool,
    /// Take no picture, and clear the panel to white for storage
    #[arg(long, conflicts_with_all = ["picture", "mode", "previous", "border", "keep_awake", "Controls"])]
    clear: bool,
    #[command(flatten)]
    controls: Controls,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Picture controls")]
struct Controls {
    #[arg(long, value_name = "NAME", default_value_t, help = one_of(Dither::ALL))]
    dither: Dither,
    #[arg(long, value_name = "HOW", default_value_t, help = one_of(Fit::ALL))]
    fit: Fit,
    /// Keep only this part, in the picture's own pixels
    #[arg(long, value_name = "X,Y,WIDTH,HEIGHT", value_parser = parse_crop)]
    crop: Option<Rect>,
    /// Turn the picture clockwise by 90, 180 or 270
    #[arg(long, value_name = "DEGREES", value_parser = clap::value_parser!(i32).try_map(Rotation::try_from))]
    rotate: Option<Rotation>,
    /// Swap left and right
    #[arg(long)]
    mirror: bool,
    /// For --dither threshold, the grey from which pixels are white: 1 to 255
    #[arg(long, value_name = "N")]
    threshold: Option<f32>,
    /// -100 to 100
    #[arg(long, value_name = "N", default_value_t = Settings::default().brightness)]
    brightness: f32,
    /// -100 to 100
    #[arg(long, value_name = "N", default_value_t = Settings::default().contrast)]
    contrast: f32,
    /// 0.2 to 5; more is lighter
    #[arg(long, value_name = "N", default_value_t = Settings::default().gamma)]
    gamma: f32,
    /// 0 to 100
    #[arg(long, value_name = "N", default_value_t = Settings::default().sharpen)]
    sharpen: f32,
    /// The amount of red: 0 to 200
    #[arg(long, value_name = "N", default_value_t = Settings::default().red)]
    red: f32,
    /// Swap light and dark; red stays red
    #[arg(long)]
    invert: bool,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let panel = panels::load(&args.panel)?;
    let format = args.format.map_or_else(|| Format::from_file_name(&args.output.to_string_lossy()), Ok)?;
    let settings = args.controls.settings()?;
    encode::mode_profile(&panel, args.mode)?;
    let is_partial = args.mode == Mode::Partial;
    ensure!(is_partial || args.previous.is_none(), "--previous is only for --mode partial");
    ensure!(
        !is_partial || args.previous.is_some() || format.is_picture(),
        "--mode partial needs --previous, the picture that is on the panel"
    );

    let load = |path: &Path| dither(path, &settings, &panel, args.mode);
    let frame = args.picture.as_deref().map_or_else(|| Ok(panel.blank_frame()), load)?;
    let previous = args.previous.as_deref().map(load).transpose()?;
    let stream = if format.is_picture() {
        None
    } else if args.clear {
        Some(encode::clear_for_storage(&panel)?)
    } else {
        let mut options = Options::new(args.mode);
        (options.previous, options.border) = (previous.as_ref(), args.border);
        (options.keep_awake, options.previous_awake) = (args.keep_awake, args.keep_awake);
        Some(encode::encode(&panel, &frame, &options)?)
    };

    let name = args.output.file_stem().unwrap_or_default().to_string_lossy();
    let source = Source::new(&name).panel(&panel).picture(&frame, args.mode);
    let source = stream.as_ref().map_or(source, |stream| source.stream(stream));
    files::write(&args.output, &export(format, &source)?)?;
    Ok(ExitCode::SUCCESS)
}

fn dither(path: &Path, settings: &Settings, panel: &Panel, mode: Mode) -> Result<Frame> {
    let placed = Picture::decode(files::read(path, MAX_FILE_BYTES)?)
        .and_then(|picture| picture.place(&settings.placement, panel.width, panel.height))
        .with_context(|| path.display().to_string())?;
    let mut dithering = Dithering::new(&placed, settings, panel.palette(mode), &panel.optics);
    if dithering.progress() < 1.0 {
        let bar = ProgressBar::new(100);
        while dithering.step() {
            bar.set_position((dithering.progress() * 100.0) as u64);
        }
        bar.finish_and_clear();
    }
    Ok(dithering.into_frame())
}

impl Controls {
    fn settings(&self) -> Result<Settings> {
        ensure!(
            self.threshold.is_none() || self.dither == Dither::Threshold,
            "--threshold is only for --dither threshold"
        );
        let mut settings = Settings::default();
        settings.placement.crop = self.crop;
        settings.placement.rotate = self.rotate.unwrap_or_default();
        settings.placement.mirror = self.mirror;
        settings.placement.fit = self.fit;
        settings.dither = self.dither;
        settings.threshold = self.threshold.unwrap_or(settings.threshold);
        settings.brightness = self.brightness;
        settings.contrast = self.contrast;
        settings.gamma = self.gamma;
        settings.sharpen = self.sharpen;
        settings.red = self.red;
        settings.invert = self.invert;
        settings.validate()?;
        Ok(settings)
    }
}

fn one_of(choices: &[impl ToString]) -> String {
    choices.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}

fn parse_crop(text: &str) -> Result<Rect> {
    let numbers: Option<Vec<u32>> = text.split(',').map(|number| number.trim().parse().ok()).collect();
    match numbers.as_deref() {
        Some(&[x, y, width, height]) => Ok(Rect { x, y, width, height }),
        _ => Err(anyhow!("give four whole numbers, such as 100,50,640,480")),
    }
}
