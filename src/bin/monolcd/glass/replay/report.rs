//! The findings, in words.

use std::fmt::Display;

use monolcd::emulator::replay::Probe;
use monolcd::emulator::{Family, Glass, Line, Violation, ViolationKind};

use super::channels::Wiring;
use super::findings::{Findings, Grade, Group};

/// The lines for standard error, by their headings.
#[derive(Default)]
pub struct Report {
    /// Likely causes that are no matter of timing.
    pub faults: Vec<String>,
    pub notes: Vec<String>,
}

/// What came of playing the capture.
pub struct Outcome {
    pub judged: Findings,
    pub glass: Glass,
    /// With the slowest oscillator and 3 V.
    pub worst: Findings,
    /// With other content in RAM at the start.
    pub other_glass: Glass,
}

pub fn times(count: u64) -> String {
    if count == 1 { "once".to_owned() } else { format!("{count} times") }
}

fn describe(Group { first, shortest, count }: &Group<Violation>) -> String {
    let mut text = format!("{}, {}, first at {:?}", first.kind, times(*count), first.time);
    if !first.limit.is_zero() {
        text.push_str(&format!(": {:?}, needs {:?}", first.measured, first.limit));
        text.push_str(&format!("; shortest {:?} at {:?}", shortest.measured, shortest.time));
        if shortest.limit != first.limit {
            text.push_str(&format!(", needs {:?}", shortest.limit));
        }
    }
    text
}

fn graded(finding: impl Display, grade: Grade) -> String {
    match grade {
        Grade::LikelyCause => format!("{finding} [a likely cause of the fault]"),
        Grade::Proven => {
            format!("{finding} [outside the datasheet, but within what shipped drivers do]")
        }
    }
}

impl Report {
    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    /// Adds what the decoded bytes and the picture show.
    pub fn explain(&mut self, outcome: &Outcome, family: Family, wiring: &Wiring, running: bool) {
        let Outcome { judged, glass, .. } = outcome;
        let Findings { bytes, lost, glitches, saw_init, switched_on, split, unplaced, .. } =
            *judged;
        let reset = wiring.connections.iter().find(|c| c.probe == Probe::Line(Line::Reset));
        let in_reset = judged.has(ViolationKind::WriteInReset);
        if let Some(reset) = reset.filter(|_| in_reset) {
            self.note(format!(
                "RST was taken from {}, which is low during writes: if that is not the module's \
                 reset pin, leave it out with --pin RST=none",
                reset.name
            ));
        }
        if split > 0 {
            self.faults.push(format!(
                "RS changes between the halves of a byte, {}: a pulse on E is missing or extra",
                times(split)
            ));
        }
        // A KS0108's initialisation is no more than switching it on.
        let is_initialised =
            if family == Family::Ks0108 { switched_on.is_some() } else { saw_init };
        let needs_running = bytes > 0 && !is_initialised && !running && !in_reset;
        if needs_running {
            self.note("the capture does not open with an initialisation: if that came earlier, add --running");
        }
        if glitches > 0 {
            self.note(format!(
                "glitches before the initialisation were put down to power-up ({glitches})"
            ));
        }
        if lost > 0 {
            let hint = if in_reset {
                ""
            } else {
                "; --keep-writes executes those that it was too busy for"
            };
            self.note(format!("the controller lost {lost} of the bytes{hint}"));
        }
        if unplaced > 0 {
            let fate = if glass.cell_size().is_some() {
                "are shown from the first cell on"
            } else {
                "are left out"
            };
            self.note(format!(
                "the bytes before the first address ({unplaced}) cannot be placed, and {fate}"
            ));
        }
        if *glass != outcome.other_glass {
            self.note("the capture never writes some of the RAM on show: it is blank here, and may be noise on a panel");
        }
        if judged.booster == Some(false) {
            self.note("the ST7032's booster is off, which leaves the glass blank unless its supply is 5 V");
        }
        if !glass.is_backlit() && bytes > 0 {
            self.note(
                "the backlight is off at the end, unless the board's is of the other polarity",
            );
        }
        if glass.is_blank() {
            self.note(match switched_on {
                _ if bytes == 0 => "the panel is blank because no byte reached it: check the strobe and the chip selects",
                Some(false) => "the panel is blank because the display was last switched off",
                None if !running && (needs_running || in_reset) => "the panel is blank because the display is never switched on",
                None if !running => "the panel is blank because the display is never switched on: if that came earlier, add --running",
                _ if judged.follower == Some(false) => "the panel is blank because the ST7032's voltage follower is off",
                _ if glass.contrast().is_none() && !glass.icons().is_empty() && family == Family::Hd44780 => {
                    "the panel is blank because the ST7032's contrast is never set"
                }
                _ if glass.contrast().is_some() && judged.follower.is_none() && !running => {
                    "the panel is blank because the ST7032's voltage follower is never switched on"
                }
                _ => "the display is on, but holds nothing",
            });
        }
    }

    pub fn print(&self, wiring: &Wiring, Outcome { judged, worst, .. }: &Outcome) {
        eprintln!("channels: {}", wiring.describe());
        for fault in &self.faults {
            eprintln!("fault: {}", graded(fault, Grade::LikelyCause));
        }
        for (&(grade, _), group) in &judged.violations {
            eprintln!("violation: {}", graded(describe(group), grade));
        }
        for (&(_, kind), group) in
            worst.violations.iter().filter(|((_, kind), _)| !judged.has(*kind))
        {
            let condition = match kind {
                ViolationKind::InitWait => "only if the chip's own power-on reset fails",
                _ => "only at the slowest oscillator or 3 V",
            };
            eprintln!("marginal ({condition}): {}", describe(group));
        }
        for (&(grade, _), Group { first, count, .. }) in &judged.warnings {
            let warning = format!("{}, {}, first at {:?}", first.kind, times(*count), first.time);
            eprintln!("warning: {}", graded(warning, grade));
        }
        for note in &self.notes {
            eprintln!("note: {note}");
        }
    }
}
