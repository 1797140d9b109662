//! Seeded sequences of public calls, with errors, noise and dropped futures, against a model that
//! knows only characters and dots.

use monolcd::{
    Canvas, CharacterController,
    bus::{AsyncBus, Bus},
    hd44780::GroveRgb,
};

use crate::rig::*;

/// Four letters that need a slot, and two glyphs that the sequence defines. That leaves two slots
/// for a drawing.
const ALPHABET: [char; 14] =
    ['A', 'b', 'c', 'X', '1', '2', ' ', '\n', 'ж', 'ф', 'щ', 'ю', '\0', '\x01'];

struct Expected {
    cells: Vec<Vec<char>>,
    drawn: Vec<Vec<Rows>>,
    column: usize,
    row: usize,
    wrap: Wrap,
    glyphs: [Option<Rows>; 2],
    underline: bool,
    is_on: bool,
    shift: usize,
    /// The cells in a line of DDRAM, which a shift goes round. Two rows of a 20x4 share one.
    line: usize,
}

impl Expected {
    fn new(model: &Model, columns: usize, rows: usize) -> Self {
        Self {
            cells: vec![vec![' '; columns]; rows],
            drawn: vec![vec![[0; 8]; columns]; rows],
            column: 0,
            row: 0,
            wrap: Wrap::Rows,
            glyphs: [None; 2],
            underline: false,
            is_on: true,
            shift: 0,
            line: if model.family() == emulator::Family::Ks0073 { 20 } else { 40 },
        }
    }

    fn columns(&self) -> usize {
        self.cells[0].len()
    }

    fn rows(&self) -> usize {
        self.cells.len()
    }

    fn clear(&mut self) {
        self.cells.iter_mut().for_each(|row| row.fill(' '));
        (self.column, self.row) = (0, 0);
    }

    fn next_cell(&self) -> (usize, usize) {
        let wraps = self.column >= self.columns() && self.wrap != Wrap::Cut;
        if wraps { (0, self.row + 1) } else { (self.column, self.row) }
    }

    fn write(&mut self, text: &str) {
        for character in text.chars() {
            if character == '\n' {
                (self.column, self.row) = (0, self.row + 1);
                continue;
            }
            (self.column, self.row) = self.next_cell();
            while self.wrap == Wrap::Scroll && self.row >= self.rows() {
                self.cells.rotate_left(1);
                self.cells.last_mut().unwrap().fill(' ');
                self.row -= 1;
            }
            if self.column < self.columns() {
                if let Some(row) = self.cells.get_mut(self.row) {
                    row[self.column] = character;
                }
                self.column += 1;
            }
        }
    }

    fn dots(&self, column: usize, row: usize) -> Vec<u8> {
        let (column, row) = match (self.line, self.columns(), self.rows()) {
            (40, 20, 4) => {
                let in_line = (row / 2 * 20 + column + self.shift) % 40;
                (in_line % 20, in_line / 20 * 2 + row % 2)
            }
            _ => ((column + self.shift) % self.line, row),
        };
        let Some(&character) = self.cells[row].get(column) else { return vec![0; 8] };
        let mut rows = match character {
            ' ' => self.drawn[row][column].to_vec(),
            slot @ ..'\x02' => self.glyphs[slot as usize].unwrap_or(rom_glyph(A00, b'?')).to_vec(),
            ascii @ ..'\x7F' => rom_glyph(A00, ascii as u8).to_vec(),
            letter => font_glyph(letter).to_vec(),
        };
        if self.underline && self.next_cell() == (column, row) {
            rows[7] = 31;
        }
        if self.is_on { rows } else { vec![0; 8] }
    }

    fn check(&self, panel: &Emulator, history: &[String]) {
        let glass = panel.glass();
        for (column, row) in (0..self.columns()).flat_map(|c| (0..self.rows()).map(move |r| (c, r)))
        {
            let (shown, last) = (dots(&glass, at(column as u8, row as u8)), history.iter().rev());
            let context = || format!("{:?} {:?}", panel.model(), Vec::from_iter(last.take(12)));
            assert!(shown == self.dots(column, row), "{column},{row} {}\n{glass}", context());
        }
    }
}

fn random_text(random: &mut Random, alphabet: &[char]) -> String {
    (0..random.below(24))
        .map(|_| alphabet[usize::from(random.below(alphabet.len() as u8))])
        .collect()
}

/// Makes a call as it is, with a bus error, or async and perhaps dropped. Gives its `Ok` value.
macro_rules! try_call {
    ($panel:ident, $random:ident, $history:ident, $blocking:expr, $not_blocking:expr) => {{
        let (way, when) = ($random.below(6), u64::from($random.below(250)) >> $random.below(6));
        $history.push(format!("{} {way} {when}", stringify!($blocking)));
        if way == 0 {
            $panel.fail_after(when);
        }
        let result = match way {
            1 => within(1 + when, $not_blocking),
            2 => Some(pollster::block_on($not_blocking)),
            _ => Some($blocking),
        };
        $panel.clear_faults();
        assert!(way == 0 || !matches!(result, Some(Err(_))));
        result.and_then(Result::ok)
    }};
}

type Lcd<C, B, const COLUMNS: usize, const ROWS: usize, F> =
    CharacterLcd<C, B, emulator::Delay, COLUMNS, ROWS, F>;

/// `draw` gives the rows that a cell's drawing then has.
fn buffered<C, B, const COLUMNS: usize, const ROWS: usize, F: Canvas>(
    panel: &Emulator,
    mut lcd: Lcd<C, B, COLUMNS, ROWS, F>,
    draw: fn(&mut Lcd<C, B, COLUMNS, ROWS, F>, Cell, Rows) -> Rows,
    mut random: Random,
) where
    C: CharacterController,
    B: Bus<Hd44780> + AsyncBus<Hd44780>,
{
    let (mut expected, mut history) = (Expected::new(&panel.model(), COLUMNS, ROWS), vec![]);
    let mut checks = 0;
    macro_rules! call {
        ($method:ident, $twin:ident $(, $argument:expr)?) => {
            try_call!(panel, random, history, lcd.$method($($argument)?), lcd.$twin($($argument)?))
        };
    }
    lcd.init().unwrap();
    for _ in 0..300 {
        let mut is_shown = false;
        match random.below(20) {
            0..4 => {
                let text = random_text(&mut random, &ALPHABET);
                lcd.write_str(&text).unwrap();
                expected.write(&text);
            }
            4 | 5 => {
                let (column, row) = (random.below(COLUMNS as u8), random.below(ROWS as u8));
                let rows = [tile(0), tile(9), [31; 8], [0; 8]][usize::from(random.below(4))];
                expected.drawn[usize::from(row)][usize::from(column)] =
                    draw(&mut lcd, at(column, row), rows);
                lcd.set_position(at(column, row));
                (expected.column, expected.row) = (column.into(), row.into());
            }
            6 => {
                expected.wrap = [Wrap::Rows, Wrap::Cut, Wrap::Scroll][usize::from(random.below(3))];
                lcd.set_wrap(expected.wrap);
                lcd.clear_text();
                expected.clear();
            }
            7 => {
                let (slot, rows) = (usize::from(random.below(2)), tile(random.below(15)));
                expected.glyphs[slot] = (random.below(4) > 0).then_some(rows);
                match expected.glyphs[slot] {
                    Some(rows) => lcd.define_glyph(Slot::ALL[slot], rows),
                    None => lcd.release_glyph(Slot::ALL[slot]),
                }
            }
            8 => {
                expected.underline ^= true;
                lcd.set_cursor(if expected.underline { Cursor::Underline } else { Cursor::Hidden });
            }
            9 => {
                let (way, cells) =
                    [(Direction::Left, 1), (Direction::Right, 39)][usize::from(random.below(2))];
                let shift = Instruction::ShiftDisplay(way);
                expected.shift += call!(send, send_async, shift).map_or(0, |()| cells);
            }
            10 => {
                let instruction =
                    [Instruction::Home, Instruction::Clear][usize::from(random.below(2))];
                while call!(send, send_async, instruction).is_none() {}
                expected.shift = 0;
            }
            11 => {
                expected.is_on = random.below(4) > 0;
                let switch = if expected.is_on { Switch::On } else { Switch::Off };
                while call!(send, send_async, Instruction::Display(switch)).is_none() {}
            }
            12 => {
                panel.wait(Duration::from_millis(10));
                panel.scramble(random.below(255).into());
                is_shown = call!(recover, recover_async).is_some();
            }
            13 if random.below(2) == 0 => {
                call!(init, init_async);
                expected.shift = 0;
            }
            13 => _ = call!(set_backlight, set_backlight_async, Switch::On),
            14..17 => {
                let budget = Duration::from_micros(u64::from(random.below(200)) * 20);
                is_shown = call!(flush_for, flush_for_async, budget) == Some(Progress::Done);
            }
            _ => is_shown = call!(flush, flush_async).is_some(),
        }
        if is_shown {
            expected.check(panel, &history);
            checks += 1;
        }
    }
    assert!(checks > 30);
}

fn rom_only<C: CharacterController, B: Bus<Hd44780> + AsyncBus<Hd44780>, const COLUMNS: usize>(
    panel: &Emulator,
    mut lcd: RomLcd<C, B, emulator::Delay, COLUMNS, 4>,
    mut random: Random,
) {
    let (mut expected, mut history) = (Expected::new(&panel.model(), COLUMNS, 4), vec![]);
    macro_rules! call {
        ($method:ident, $twin:ident $(, $argument:expr)*) => {
            try_call!(panel, random, history, lcd.$method($($argument),*), lcd.$twin($($argument),*))
        };
    }
    let mut is_in_step = false;
    for _ in 0..60 {
        let (cell, rows) =
            (at(random.below(COLUMNS as u8), random.below(4)), tile(random.below(15)));
        if !is_in_step {
            expected.clear();
        }
        let result = match random.below(8) {
            // After an error, the glass starts blank, and the glyphs have to be defined again.
            _ if !is_in_step => {
                expected.glyphs[0] = Some(rows);
                call!(define_glyph, define_glyph_async, Slot::S0, rows)
                    .and_then(|()| call!(set_position, set_position_async, at(0, 0)))
            }
            0 => call!(clear, clear_async).map(|()| expected.clear()),
            1 => {
                panel.scramble(random.below(255).into());
                expected.clear();
                call!(init, init_async)
                    .and_then(|()| call!(define_glyph, define_glyph_async, Slot::S0, rows))
                    .map(|()| expected.glyphs[0] = Some(rows))
            }
            2 | 3 => {
                (expected.column, expected.row) = (cell.column.into(), cell.row.into());
                call!(set_position, set_position_async, cell)
            }
            _ => {
                let text = &random_text(&mut random, &['A', 'b', '1', ' ', '\n', '\0']);
                call!(write_str, write_str_async, text).map(|()| expected.write(text))
            }
        };
        is_in_step = result.is_some();
        if is_in_step {
            expected.check(panel, &history);
        }
    }
}

#[test]
fn after_any_calls_a_flush_shows_what_was_written() {
    let mut seed = 0;
    for_each_bus!(|model, module, bus| {
        let panel = &Emulator::new(model);
        seed += 0x9E37_79B9;
        let lcd = CharacterLcd::new(module, bus(panel), panel.delay());
        buffered(panel, lcd, |_, _, _| [0; 8], Random(seed));
        panel.assert_no_violations();
    });
}

#[test]
fn after_any_calls_a_flush_shows_what_was_drawn_too() {
    fn draw(lcd: &mut impl DrawTarget<Color = BinaryColor>, cell: Cell, rows: Rows) -> Rows {
        draw_tile(lcd, cell, rows);
        rows
    }
    for seed in (1..=3).map(|seed| seed * 0x9E37_79B9) {
        let (polled, dual) = (&panel("hd44780-20x4"), &panel("hd44780-40x4"));
        let mut lcd = on!(polled, drawable, modules::HD44780_20X4);
        lcd.set_busy_polling(Duration::from_millis(30));
        buffered(polled, lcd, draw, Random(seed));
        buffered(dual, on!(dual, drawable, modules::HD44780_40X4), draw, Random(seed + 1));

        let grove = &panel("grove-rgb");
        let bus = GroveRgb::new(grove.native_i2c(Frequency::khz(100)), ClockRate::khz(100));
        let lcd = CharacterLcd::drawable(modules::AIP31068_16X2, bus, grove.delay());
        buffered(grove, lcd, draw, Random(seed + 2));
        [polled, dual, grove].into_iter().for_each(Emulator::assert_no_violations);
    }
}

#[test]
fn after_any_calls_a_rom_only_display_shows_what_was_written() {
    let mut seed = 0;
    for_each_bus!(|model, module, bus| {
        let panel = &Emulator::new(model);
        seed += 0x7F4A_7C15;
        rom_only(panel, RomLcd::new(module, bus(panel), panel.delay()), Random(seed));
        panel.assert_no_violations();
    });
}
