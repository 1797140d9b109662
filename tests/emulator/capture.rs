//! Makes logic-analyser captures, and runs the command line on them.

use std::fmt::Write as _;
use std::io::{Cursor, Write};
use std::process::Command;

use zip::write::SimpleFileOptions;

/// The levels of some channels over time.
pub struct Waves {
    names: Vec<String>,
    /// Nanoseconds and levels, each different from the one before.
    changes: Vec<(u64, u32)>,
    now: u64,
    /// How long E stays high, and how long each byte is given to execute.
    pub pulse: u64,
    pub pause: u64,
}

impl Waves {
    pub fn new(names: &str) -> Self {
        let names = names.split(' ').map(String::from).collect();
        Self { names, changes: vec![(0, 0)], now: 100_000, pulse: 1000, pause: 100_000 }
    }

    pub fn renamed(self, names: &str) -> Self {
        Self { names: names.split(',').map(String::from).collect(), ..self }
    }

    pub fn wait(&mut self, nanos: u64) -> &mut Self {
        self.now += nanos;
        self
    }

    /// Sets a channel, if the capture has it.
    pub fn set(&mut self, name: &str, high: bool) -> &mut Self {
        if let Some(bit) = self.names.iter().position(|other| other == name) {
            let (time, levels) = *self.changes.last().unwrap();
            let changed = levels & !(1 << bit) | u32::from(high) << bit;
            if time == self.now {
                self.changes.pop();
            }
            if changed != levels || time == self.now {
                self.changes.push((self.now, changed));
            }
        }
        self
    }

    pub fn strobe(&mut self, rs: bool, bus: u8) -> &mut Self {
        self.set("RS", rs);
        for bit in 0..8 {
            self.set(&format!("D{bit}"), bus >> bit & 1 != 0);
        }
        let pulse = self.pulse;
        self.wait(pulse).set("E", true).wait(pulse).set("E", false).wait(pulse)
    }

    pub fn shift_out(&mut self, bytes: &[u8]) -> &mut Self {
        let pulse = self.pulse;
        for bit in bytes.iter().flat_map(|byte| (0..8).map(move |bit| byte << bit & 0x80 != 0)) {
            self.set("SCLK", false).set("SID", bit).wait(pulse).set("SCLK", true).wait(pulse);
        }
        self
    }

    /// Sends bytes on whichever bus the channels make up.
    pub fn send(&mut self, rs: bool, bytes: &[u8]) -> &mut Self {
        let has = |name| self.names.iter().any(|other| other == name);
        let (serial, eight_bit) = (has("SID"), has("D0"));
        for &byte in bytes {
            if serial {
                self.shift_out(&[0xF8 | u8::from(rs) << 1, byte & 0xF0, byte << 4]);
            } else if eight_bit {
                self.strobe(rs, byte);
            } else {
                self.strobe(rs, byte).strobe(rs, byte << 4);
            }
            self.now += self.pause;
        }
        self
    }

    /// Hitachi's initialisation of a two-line panel on a 4-bit bus.
    pub fn init_hd44780(&mut self) -> &mut Self {
        for nibble in [0x30, 0x30, 0x30, 0x20] {
            self.strobe(false, nibble).wait(5_000_000);
        }
        self.send(false, &[0x28, 0x0C, 0x06, 0x01]).wait(3_000_000)
    }

    /// What an analyser sees, with times rounded to nanoseconds.
    pub fn sampled(&self, hertz: u64) -> Self {
        let mut changes: Vec<(u64, u32)> = Vec::new();
        for &(time, levels) in &self.changes {
            let time = (time * hertz).div_ceil(1_000_000_000) * 1_000_000_000 / hertz;
            changes.pop_if(|last| last.0 == time);
            changes.push((time, levels));
        }
        Self { names: self.names.clone(), changes, ..*self }
    }

    pub fn vcd(&self) -> Vec<u8> {
        let code = |bit: usize| char::from(b'!' + bit as u8);
        let mut text = String::from("$timescale 1 ns $end\n$scope module top $end\n");
        for (bit, name) in self.names.iter().enumerate() {
            writeln!(text, "$var wire 1 {} {name} $end", code(bit)).unwrap();
        }
        text += "$upscope $end\n$enddefinitions $end\n";
        let mut before = !self.changes[0].1;
        for &(time, levels) in &self.changes {
            writeln!(text, "#{time}").unwrap();
            for bit in (0..self.names.len()).filter(|bit| (levels ^ before) >> bit & 1 != 0) {
                writeln!(text, "{}{}", levels >> bit & 1, code(bit)).unwrap();
            }
            before = levels;
        }
        text.into_bytes()
    }

    /// A row for each change: its time as `time` writes those nanoseconds, and then the levels.
    pub fn rows(&self, separator: &str, time: impl Fn(u64) -> String) -> String {
        let row = |&(nanos, levels): &(u64, u32)| {
            let cells =
                (0..self.names.len()).map(|bit| format!("{separator}{}", levels >> bit & 1));
            format!("{}{}\n", time(nanos), cells.collect::<String>())
        };
        self.changes.iter().map(row).collect()
    }

    /// A PulseView session of two-byte samples, in over ten chunks that split samples.
    pub fn session(&self, kilohertz: u64) -> Vec<u8> {
        let mut samples = Vec::new();
        let ends = self.changes.iter().skip(1).map(|change| change.0).chain([self.now + 100_000]);
        for (&(_, levels), end) in self.changes.iter().zip(ends) {
            let count = (end * kilohertz).div_ceil(1_000_000) as usize - samples.len() / 2;
            samples.extend((levels as u16).to_le_bytes().repeat(count));
        }
        let mut metadata = format!(
            "[global]\n\n[device 1]\ncapturefile=logic-1\nsamplerate={kilohertz} kHz\nunitsize=2\n"
        );
        for (bit, name) in self.names.iter().enumerate() {
            writeln!(metadata, "probe{}={name}", bit + 1).unwrap();
        }
        let chunks = samples
            .chunks((samples.len() / 12) | 1)
            .zip(1..)
            .map(|(chunk, number)| (format!("logic-1-{number}"), chunk));
        zipped([("metadata".to_owned(), metadata.as_bytes())].into_iter().chain(chunks))
    }
}

pub fn zipped<'a>(entries: impl IntoIterator<Item = (String, &'a [u8])>) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
    /// The file that `-o` named, if there is one.
    pub output: Option<Vec<u8>>,
}

impl Outcome {
    /// Runs the command line in a new folder that holds a file called `input`, which is also
    /// its standard input.
    pub fn of(input: &[u8], arguments: &[&str]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("input"), input).unwrap();
        let run = Command::new(env!("CARGO_BIN_EXE_monolcd"))
            .current_dir(&folder)
            .args(arguments)
            .stdin(std::fs::File::open(folder.path().join("input")).unwrap())
            .output()
            .unwrap();
        let name = arguments.iter().skip_while(|&&argument| argument != "-o").nth(1);
        Self {
            status: run.status.code().unwrap(),
            stdout: String::from_utf8(run.stdout).unwrap(),
            stderr: String::from_utf8(run.stderr).unwrap(),
            output: name.and_then(|name| std::fs::read(folder.path().join(name)).ok()),
        }
    }

    #[track_caller]
    pub fn assert_rows(&self, status: i32, rows: &[&str]) {
        assert_eq!(self.status, status, "{}", self.stderr);
        let text = String::from_utf8(self.output.clone().unwrap()).unwrap();
        assert_eq!(text.lines().map(str::trim_end).collect::<Vec<_>>(), rows, "{}", self.stderr);
    }

    #[track_caller]
    pub fn assert_says(&self, status: i32, message: &str) {
        assert!(
            self.status == status && self.stderr.contains(message),
            "status {}: {}",
            self.status,
            self.stderr
        );
        assert!(matches!(status, 0 | 3) || self.output.is_none());
    }

    /// The lit dots of a PBM of this size.
    #[track_caller]
    pub fn lit(&self, width: usize, height: usize) -> Vec<(usize, usize)> {
        let header = format!("P4\n{width} {height}\n");
        let bits =
            self.output.as_ref().expect(&self.stderr).strip_prefix(header.as_bytes()).unwrap();
        assert_eq!(bits.len(), width.div_ceil(8) * height);
        let dots = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
        dots.filter(|(x, y)| bits[y * width.div_ceil(8) + x / 8] << (x % 8) & 0x80 != 0).collect()
    }
}

/// `monolcd replay input --module` and then `options`, which are split at spaces.
pub fn replay(capture: &[u8], options: &str) -> Outcome {
    Outcome::of(
        capture,
        &["replay", "input", "--module"].into_iter().chain(options.split(' ')).collect::<Vec<_>>(),
    )
}

pub const FOUR_BIT: &str = "RS E D4 D5 D6 D7";
pub const EIGHT_BIT: &str = "RS RW E D0 D1 D2 D3 D4 D5 D6 D7";
pub const TO_TEXT: &str = "hy-1602h -o out.txt";

pub fn hello() -> Waves {
    let mut waves = Waves::new(FOUR_BIT);
    waves.init_hd44780().send(true, b"Hello").send(false, &[0xC1]).send(true, b"25\xDFC");
    waves
}

pub const HELLO: &[&str] = &["Hello", " 25°C"];
