//! `monolcd replay`.

mod backpack;
mod channels;
mod findings;
mod names;
mod report;
mod session;
mod survey;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use monolcd::emulator::{CellSize, ChipSelect, Family, Interface, Model};

use super::capture::{self, Period, Trace};
use super::panel::Panel;
use super::{Result, usage};
use backpack::Board;
use channels::{Bus, Wiring, match_channels};
use findings::Grade;
use names::{Assignment, Channels};
use report::{Outcome, Report};
use session::Session;

const TIMING_BROKEN: u8 = 3;

#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 done, 1 bad input, 2 bad usage, 3 the picture was written \
                        but the capture breaks the controller's timing.")]
pub struct Arguments {
    /// A VCD, a PulseView session (.sr) or a CSV, gzipped or not; - for standard input
    capture: PathBuf,

    #[command(flatten)]
    panel: Panel,

    /// The channel that a line is on, if it is not called RS or DI, RW, E, D0-D7 or DB0-DB7, CS,
    /// CS1-CS3, RST, SID, SCLK, SDA, SCL or VDD. Also D=BUS, E=BUS[2], E=SCOPE.NAME and RST=none
    #[arg(long = "pin", value_name = "LINE=CHANNEL")]
    pins: Vec<Assignment>,

    /// List the decoded instructions
    #[arg(long)]
    list: bool,

    /// A KS0108 panel's levels of CS1, CS2... for each chip from left to right, such as LH,HL
    #[arg(long, value_name = "TABLE")]
    selects: Option<ChipSelect>,

    /// The board on the module: pcf8574, lcm1602, mjkdz, pcf8574-40x4, adafruit, adafruit-spi,
    /// adafruit-rgb-shield, or the lines on its pins, as in RS,RW,E,BL,D4,D5,D6,D7 [default: the
    /// one that the traffic is for]
    #[arg(long, value_name = "BOARD", allow_hyphen_values = true)]
    backpack: Option<Board>,

    /// The display's I2C address [default: found from the traffic]
    #[arg(long, value_name = "HEX", value_parser = backpack::parse_address)]
    address: Option<u8>,

    /// The dots in each cell of a character panel [default: 5x8]
    #[arg(long)]
    cell: Option<CellName>,

    /// The capture starts after the display was initialised
    #[arg(long)]
    running: bool,

    /// The supply comes up at the capture's time zero, so check the wait after that
    #[arg(long, conflicts_with = "running")]
    from_power_on: bool,

    /// Judge by the datasheet alone, with the slowest oscillator and a 3 V supply, instead of the
    /// typical one and 5 V
    #[arg(long)]
    worst_case: bool,

    /// Exit with 0 if every violation is within what shipped drivers do
    #[arg(long, conflicts_with = "worst_case")]
    allow_proven: bool,

    /// Execute writes that came while the controller was busy, to show what was meant
    #[arg(long)]
    keep_writes: bool,

    /// The analyser's sample rate, such as 24MHz [default: as the file states, or as its times imply]
    #[arg(long, value_name = "RATE", value_parser = capture::parse_rate)]
    sample_rate: Option<u64>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum CellName {
    #[value(name = "5x8")]
    Usual,
    /// With a row for the cursor below
    #[value(name = "5x10")]
    Tall,
    #[value(name = "6x8")]
    Wide,
}

impl Arguments {
    /// `None` for standard input.
    fn path(&self) -> Option<&Path> {
        Some(&*self.capture).filter(|path| path.as_os_str() != "-")
    }

    fn model(&self) -> Result<Model> {
        let model = self.panel.model(self.path())?;
        let is_character = matches!(model.family(), Family::Hd44780 | Family::Ks0073);
        if self.backpack.is_some() && (!is_character || model.interface() == Interface::I2c) {
            return Err(usage("--backpack is for character modules with a parallel bus"));
        }
        match (model.family(), self.selects.map(Model::ks0108), self.cell) {
            (_, None, None) => Ok(model),
            (Family::Ks0108, Some(rewired), None) if rewired.size() == model.size() => Ok(rewired),
            (Family::Hd44780 | Family::Ks0073, None, Some(cell)) => {
                Ok(model.with_cell(match cell {
                    CellName::Usual => CellSize::Dots5x8,
                    CellName::Tall => CellSize::Dots5x11,
                    CellName::Wide => CellSize::Dots6x8,
                }))
            }
            (Family::Ks0108 | Family::St7920, _, Some(_)) => {
                Err(usage("--cell is for character modules"))
            }
            _ => Err(usage(
                "--selects needs a KS0108 module, and one entry for each 64 dots of its width",
            )),
        }
    }
}

pub fn run(arguments: &Arguments) -> crate::Outcome {
    let model = arguments.model()?;
    let name = arguments.path().map_or("standard input".into(), Path::to_string_lossy);
    let (wiring, outcome, report) =
        replay(arguments, &model).map_err(|error| format!("{name}: {error}"))?;
    arguments.panel.show(&outcome.glass)?;
    report.print(&wiring, &outcome);
    let mut grades = outcome.judged.violations.keys().map(|&(grade, _)| grade);
    let is_clean = grades.all(|grade| grade == Grade::Proven && arguments.allow_proven);
    Ok(if is_clean { ExitCode::SUCCESS } else { ExitCode::from(TIMING_BROKEN) })
}

fn replay(arguments: &Arguments, model: &Model) -> Result<(Wiring, Outcome, Report)> {
    let mut capture = capture::open(arguments.path(), arguments.sample_rate)?;
    let board = arguments.backpack.as_ref();
    let has_shift_register =
        matches!(board, Some(Board::Known(front)) if front.is_shift_register());
    let channels = Channels(capture.channels());
    let wiring = match_channels(model, channels, &arguments.pins, has_shift_register)?;
    match (wiring.bus, board, arguments.address) {
        (Bus::I2c, ..) | (_, None, None) => {}
        (Bus::ShiftRegister, Some(Board::Own(pins)), None) if pins.len() == 8 => {}
        (Bus::ShiftRegister, _, None) if has_shift_register => {}
        _ => return Err("--backpack or --address is for I2C: name SDA and SCL with --pin".into()),
    }

    let wanted: Vec<_> = wiring.connections.iter().map(|c| (c.channel, c.probe.bit())).collect();
    let mut trace = Trace::new();
    let period = capture.read(&wanted, &mut trace)?;
    let period = arguments.sample_rate.map_or(period, Period::of_rate);

    let power_on = arguments.from_power_on.then_some(Duration::ZERO);
    let mut session = Session::new(model, &wiring, trace, period, power_on)?;
    session.find_front(board, arguments.address)?;
    session.check_selects()?;
    if arguments.running {
        session.find_start()?;
    }
    let options = session::Options {
        worst_case: arguments.worst_case,
        keep_writes: arguments.keep_writes,
        list: arguments.list,
    };
    let (outcome, report) = session.play(options)?;
    Ok((wiring, outcome, report))
}
