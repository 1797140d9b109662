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
        let Outcome { judged, glass, other_glass, .. } = outcome;
        let Findings { bytes, lost, glitches, split, unplaced, .. } = *judged;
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
            judged.switched_on.is_some() && (judged.saw_init || family == Family::Ks0108);
        if bytes > 0 && !is_initialised && !running && !in_reset {
            self.note(
                "the capture does not open with a whole initialisation: if that came earlier, add \
                 --running",
            );
        }
        if glitches > 0 {
            self.note(format!(
                "glitches before the initialisation were put down to power-up ({glitches})"
            ));
        }
        if lost > 0 && !in_reset {
            self.note(format!(
                "the controller lost {lost} of the bytes; --keep-writes executes those that it was \
                 too busy for"
            ));
        }
        if unplaced > 0 {
            let fate = glass.cell_size().map_or("left out", |_| "shown from the first cell on");
            self.note(format!(
                "the bytes before the first address ({unplaced}) cannot be placed, and are {fate}"
            ));
        }
        if glass != other_glass {
            self.note(
                "the capture never writes some of the RAM on show: it is blank here, and may be \
                 noise on a panel",
            );
        }
        if judged.booster == Some(false) {
            self.note("the ST7032's booster is off, which leaves the glass blank below 5 V");
        }
        if !glass.is_backlit() && bytes > 0 {
            self.note("the backlight is off at the end, unless the board has the other polarity");
        }
        if glass.is_blank() {
            let cause = why_blank(outcome, family, running);
            self.note(format!("the panel is blank because {cause}"));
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

fn why_blank(
    Outcome { judged, glass, .. }: &Outcome,
    family: Family,
    running: bool,
) -> &'static str {
    // No other chip of its family has icons.
    let is_st7032 = family == Family::Hd44780 && !glass.icons().is_empty();
    match (judged.switched_on, judged.follower.unwrap_or(running)) {
        _ if judged.bytes == 0 => "no byte reached it",
        _ if judged.bytes == judged.lost => "it took no byte",
        (Some(false), _) => "the display was last switched off",
        (None, _) if !running => "the display is never switched on",
        _ if is_st7032 && glass.contrast().is_none() => "the ST7032's contrast is never set",
        (_, false) if is_st7032 => "the ST7032's voltage follower is off",
        _ => "it is on, but holds nothing",
    }
}
