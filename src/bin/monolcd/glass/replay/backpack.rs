//! The backpack or I2C controller behind the probes: `--backpack`, and what the traffic says.

use std::str::FromStr;

use monolcd::emulator::replay::{BACKPACKS, Device, Fit, Front, I2cTraffic, Probe};
use monolcd::emulator::{Line, Model};

use super::names::{list, meaning};
use super::report::{Report, times};

#[derive(Clone)]
pub enum Board {
    Known(Front),
    /// The line on each pin.
    Own(Vec<Option<Line>>),
}

impl FromStr for Board {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if let Some(&(_, known)) =
            BACKPACKS.iter().find(|(name, _)| text.eq_ignore_ascii_case(name))
        {
            return Ok(Self::Known(Front::of_backpack(known)));
        }
        let pin = |name: &str| match (name.trim(), meaning(name)) {
            ("-" | "", _) => Some(None),
            ("BL" | "bl", _) => Some(Some(Line::Backlight)),
            (_, Some((Probe::Line(line @ (Line::Rs | Line::Rw | Line::E | Line::E2)), _))) => {
                Some(Some(line))
            }
            (_, Some((Probe::Line(line), _))) => {
                Line::DATA[4..].contains(&line).then_some(Some(line))
            }
            _ => None,
        };
        let pins = text.split(',').map(pin).collect::<Option<Vec<_>>>();
        pins.filter(|pins| matches!(pins.len(), 8 | 16)).map(Self::Own).ok_or_else(|| {
            format!(
                "use one of {}, or list the lines on its 8 or 16 pins, as in RS,RW,E,BL,D4,D5,D6,D7 \
                 with - for none",
                list(BACKPACKS.map(|(name, _)| name))
            )
        })
    }
}

pub fn parse_address(text: &str) -> Result<u8, String> {
    let digits = text.trim_start_matches("0x").trim_start_matches("0X");
    let address = u8::from_str_radix(digits, 16).ok();
    address
        .filter(|address| matches!(address, 0x20..=0x27 | 0x38..=0x3F))
        .ok_or_else(|| "a display's 7-bit address is 0x20 to 0x27, or 0x38 to 0x3F".to_owned())
}

/// The address whose traffic reads most like a display's. Reports missing acknowledges.
pub fn find_on_i2c(
    model: &Model,
    traffic: &I2cTraffic,
    wanted: Option<u8>,
    report: &mut Report,
) -> Option<(u8, Fit)> {
    let candidates = traffic
        .devices
        .iter()
        .filter(|(address, _)| wanted.is_none_or(|wanted| wanted == **address));
    let mut fits: Vec<_> = candidates
        .filter_map(|(&address, device)| {
            Some((address, device, Fit::of_i2c(model, address, device)?))
        })
        .collect();
    fits.sort_by_key(|(_, device, fit)| {
        (fit.likeness.max(0), device.unanswered + device.answered, device.answered)
    });
    if traffic.broken > 0 {
        report.faults.push(format!(
            "a transfer ends within a byte, {}: there is noise, or the sample rate is too low",
            times(traffic.broken)
        ));
    }
    let answering = |except: Option<u8>| {
        let others = traffic
            .devices
            .iter()
            .filter(|(address, device)| device.answered > 0 && Some(**address) != except);
        list(others.map(|(address, _)| format!("{address:#04X}")))
    };
    let Some((address, device @ &Device { answered, unanswered, refused, .. }, fit)) = fits.pop()
    else {
        let used = list(traffic.devices.keys().take(8).map(|address| format!("{address:#04X}")));
        report.faults.push(match (wanted, &*used) {
            (_, "") => "there is no I2C transfer: SDA and SCL may be swapped".to_owned(),
            (Some(wanted), _) => format!("nothing is written to {wanted:#04X}, only to {used}"),
            (None, _) => format!(
                "nothing is written to a character display, only to {used}: its 7-bit address is \
                 0x20 to 0x27 or 0x38 to 0x3F, and may have been shifted"
            ),
        });
        return None;
    };
    if unanswered > 0 {
        let remedy = match (answered, &*answering(Some(address))) {
            (0, "") => {
                "check the address (usually 0x27 or 0x3F), the supply and the pull-ups".into()
            }
            (0, others) => format!("something does answer at {others}"),
            _ => "it answers at other times, so check the supply and the wires".to_owned(),
        };
        report.faults.push(format!(
            "no acknowledge from address {address:#04X}, {}: {remedy}",
            times(unanswered)
        ));
    }
    if refused > 0 {
        report
            .faults
            .push(format!("a byte to {address:#04X} is not acknowledged, {}", times(refused)));
    }
    let rivals = fits.iter().filter(|(.., fit)| fit.likeness > 0);
    let rivals = list(rivals.map(|(address, ..)| format!("{address:#04X}")));
    if !rivals.is_empty() {
        report.note(format!("there may be another display at {rivals}: choose with --address"));
    }
    device.is_written().then_some((address, fit))
}

/// The board that the user has, or else the one that the traffic is for.
pub fn choose(
    model: &Model,
    board: Option<&Board>,
    fit: &Fit,
    address: Option<u8>,
    report: &mut Report,
) -> Front {
    let declared = board.map(|board| match board {
        Board::Known(front) => *front,
        Board::Own(pins) => fit.front.rewired(pins),
    });
    let (found, reads) = (fit.front, fit.likeness > 0);
    let place = address
        .map(|address| format!("address {address:#04X} is "))
        .unwrap_or("the board is ".to_owned());
    match declared.or(Front::of_model(model)) {
        Some(declared) => {
            if reads && !declared.understands(found) {
                report.faults.push(format!(
                    "wrong pin map or chip: the firmware drives {found}, but the board is {declared}"
                ));
            }
            report.note(format!("{place}{declared}, as given"));
            return declared.set_up_like(found);
        }
        None if !reads => report.note(format!(
            "{place}taken to be {found}, as a guess: its traffic does not read as a display's"
        )),
        None => {
            let guess = if found.is_known() { "" } else { ", as a guess" };
            report.note(format!(
                "{place}driven as {found}{guess}: if yours is another, name it with --backpack or \
                 --module"
            ));
        }
    }
    found
}
