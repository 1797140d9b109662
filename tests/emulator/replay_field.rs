//! `monolcd replay` on what shipped firmware sends, and on captures that are less than ideal.

use crate::capture::{EIGHT_BIT, FOUR_BIT, HELLO, Outcome, TO_TEXT, Waves, hello, replay};

const PROVEN: &str = "[outside the datasheet, but within what shipped drivers do]";
const LIKELY: &str = "[a likely cause of the fault]";

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/emulator/captures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn on_hy_1602h(name: &str, options: &str) -> Outcome {
    replay(&fixture(name), format!("{TO_TEXT} {options}").trim_end())
}

#[test]
fn st7920_firmware_from_the_field_shows_its_picture() {
    let picture = Some(fixture("st7920-expected.pbm"));
    for (name, options, status, message) in [
        ("display-on-while-extended", "", 0, PROVEN),
        ("17us-data", "", 3, "17µs, needs 72µs; shortest 17µs at 65.700044ms [outside"),
        ("17us-data", " --allow-proven", 0, PROVEN),
        ("running-graphics", " --running", 0, "starts in graphics mode"),
    ] {
        let capture = fixture(&format!("st7920-{name}.vcd.gz"));
        let outcome = replay(&capture, &format!("st7920-128x64 -o out.pbm{options}"));
        outcome.assert_says(status, message);
        assert!(outcome.output == picture && !outcome.stderr.contains(LIKELY), "{name}");
        if options.is_empty() {
            assert_ne!(replay(&capture, "st7920-128x64 -o out.pbm --worst-case").output, picture);
        }
    }
}

#[test]
fn klippers_st7920_screen_is_within_what_shipped_drivers_do() {
    let mut waves = Waves::new("SID SCLK");
    waves.pulse = 250;
    let mut burst = |sync: u8, bytes: &[u8]| {
        waves.shift_out(&[sync]).wait(21_007);
        bytes.iter().for_each(|byte| _ = waves.shift_out(&[byte & 0xF0, byte << 4]).wait(12_001));
    };
    burst(0xF8, &[0x24, 0x40, 0x02, 0x26, 0x22, 0x02, 0x06, 0x0C, 0x90]);
    burst(0xFA, b"Ready ");
    burst(0xF8, &[0x26, 0x81, 0x88]);
    burst(0xFA, &[0x40, 0x01]);
    let with = |output| replay(&waves.vcd(), &format!("st7920-128x64 --allow-proven -o {output}"));
    with("out.txt").assert_rows(0, &["", "Ready", "", ""]);
    assert!(with("out.pbm").lit(128, 64).ends_with(&[(1, 33), (15, 33)]));
    assert!(!with("out.pbm").stderr.contains(LIKELY));
}

#[test]
fn an_st7920s_enable_may_rest_high_as_u8g2_has_it() {
    let mut waves = Waves::new(EIGHT_BIT);
    for (rs, byte) in [(false, 0x30), (false, 0x0C), (true, b'A')] {
        waves.set("E", true).wait(100_013).strobe(rs, byte);
    }
    let outcome = replay(&waves.vcd(), "nhd-12864ez -o out.txt --allow-proven");
    outcome.assert_rows(0, &["A", "", "", ""]);
    outcome.assert_says(0, "violation: address set-up time, once");
    replay(&waves.vcd(), "hy-1602h --allow-proven").assert_says(3, LIKELY);
}

#[test]
fn character_captures_from_analysers_and_simulators_show_their_text() {
    for (name, options, status, rows, message) in [
        ("hd44780-33-33-32-init.vcd", "", 3, ["Hello", ""], PROVEN),
        ("hd44780-33-33-32-init.vcd", "--worst-case", 3, ["", ""], "lost"),
        ("hd44780-triggered-on-e.vcd", "--running", 0, ["hello, world!", "second row"], "between"),
        ("hd44780-no-init-waits.vcd", "", 0, ["Hi", ""], "power-on reset fails): short wait"),
        ("hd44780-no-init-waits.vcd", "--worst-case", 3, ["Hi", ""], "violation: short wait"),
        ("icarus-two-data-buses.vcd", "", 0, ["FPGA", ""], "D0-D7=tb.dut.lcd_data0..7 (a guess"),
        ("pulseview-two-renamed.vcd", "", 0, ["Hello", ""], "D4-D7=D4..7 (a guess"),
        ("ghdl-u-values.vcd", "", 0, ["VHDL", ""], "channels: RS=lcd_rs, E=lcd_e,"),
        ("saleae.csv", "", 0, ["hello, world!", ""], "channels: RS=RS, E=E, D4-D7=D4..7\n"),
        ("i2c-backpack.vcd.gz", "", 0, ["Hello I2C", ""], "address 0x27 is driven as a PCF8574"),
    ] {
        let outcome = on_hy_1602h(name, options);
        outcome.assert_rows(status, &rows);
        outcome.assert_says(status, message);
    }
}

#[test]
fn a_reset_that_is_not_the_modules_can_be_left_out() {
    let capture = fixture("icarus-system-rst.vcd");
    replay(&capture, "nhd-12864ez -o out.txt").assert_says(3, "leave it out with --pin RST=none");
    for option in ["RST=none", "rst="] {
        replay(&capture, &format!("nhd-12864ez -o out.txt --pin {option}"))
            .assert_rows(0, &["FPGA", "", "", ""]);
    }
}

#[test]
fn a_ks0108_may_be_cleared_before_it_is_switched_on() {
    let outcome = replay(&fixture("ks0108-clear-before-on.vcd"), "ks0108-128x64 -o out.pbm");
    outcome.assert_says(0, "put down to power-up");
    assert!(!outcome.stderr.contains("--running") && !outcome.stderr.contains("fault"));
}

#[test]
fn undersampling_is_noticed() {
    on_hy_1602h("hd44780-undersampled.vcd", "").assert_says(0, "strobes may be missing");
    assert!(!replay(&hello().session(2000), TO_TEXT).stderr.contains("missing"));

    let mut waves = Waves::new(FOUR_BIT);
    waves.init_hd44780().strobe(true, 0x40).wait(100_000).send(false, &[0xC0]);
    replay(&waves.vcd(), TO_TEXT).assert_says(3, "a pulse on E is missing or extra");
}

#[test]
fn each_grade_of_a_kind_has_its_first_and_shortest() {
    let mut waves = Waves::new("SID SCLK");
    waves.send(false, &[0x30, 0x0C]).pulse = 250;
    // A byte's 16 clocks take 8 µs.
    waves.shift_out(&[0xFA]);
    for pause in [12_000, 4000, 1000, 0, 100_000] {
        waves.shift_out(&[0x40, 0x10]).wait(pause);
    }
    let outcome =
        replay(&waves.vcd(), "st7920-128x64 -o out.txt --sample-rate 1GHz --allow-proven");
    outcome.assert_says(3, &format!("20µs, needs 72µs; shortest 12µs at 439.75µs {PROVEN}"));
    outcome.assert_says(
        3,
        &format!("once, first at 448.75µs: 9µs, needs 72µs; shortest 9µs at 448.75µs {LIKELY}"),
    );
    outcome.assert_rows(3, &["AAAA", "", "", ""]);
}

#[test]
fn the_power_on_wait_is_checked_where_the_capture_shows_it() {
    for (wait, status) in [(14_000_000, 3), (15_000_000, 0)] {
        let mut waves = Waves::new("RS E D4 D5 D6 D7 VCC");
        waves.init_hd44780().send(true, b"before the cut").set("VCC", true).wait(wait);
        let outcome = replay(&waves.init_hd44780().send(true, b"ok").vcd(), TO_TEXT);
        outcome.assert_rows(status, &["ok", ""]);
        outcome.assert_says(status, "write too soon after power-on");
    }
    replay(&hello().vcd(), TO_TEXT).assert_rows(0, HELLO);
    replay(&hello().vcd(), "hy-1602h -o out.txt --from-power-on").assert_says(3, "needs 15ms");
}

#[test]
fn the_nibble_phase_is_worked_out_or_said_to_be_unknown() {
    let running = |waves: &mut Waves| replay(&waves.vcd(), "hy-1602h -o out.txt --running");
    // Every nibble is as far from the next, as with LiquidCrystal.
    let even = |cut: bool, bytes: &[(bool, u8)]| {
        let mut waves = Waves::new(FOUR_BIT);
        let nibbles = bytes.iter().flat_map(|&(rs, byte)| [(rs, byte), (rs, byte << 4)]);
        for (rs, bus) in nibbles.skip(cut.into()) {
            waves.strobe(rs, bus).wait(100_000);
        }
        running(&mut waves)
    };
    let text = |text: &[u8]| text.iter().map(|&byte| (true, byte)).collect::<Vec<_>>();

    let by_rs = even(true, &[text(b"x"), vec![(false, 0xC1)], text(b"25")].concat());
    by_rs.assert_rows(0, &["", " 25"]);
    by_rs.assert_says(0, "starts in the middle of a byte\n");

    let by_pace =
        running(Waves::new(FOUR_BIT).strobe(true, 0x10).wait(100_000).send(true, b"3344"));
    by_pace.assert_rows(0, &["3344", ""]);
    by_pace.assert_says(0, "before the first address (4) cannot be placed");

    let by_sense = even(true, &text(b"?Hello, world"));
    by_sense.assert_rows(0, &["Hello, world", ""]);
    by_sense.assert_says(0, "in the middle of a byte, as a guess");

    even(false, &text(b"3344")).assert_says(0, "cannot tell which nibbles belong together");
}

#[test]
fn an_st7920s_mode_is_worked_out_or_said_to_be_unknown() {
    let running = |waves: &mut Waves| replay(&waves.vcd(), "st7920-128x64 -o out.pbm --running");
    for channels in ["SID SCLK", FOUR_BIT, EIGHT_BIT] {
        // It starts within a row, and between the two addresses of the next.
        let mut waves = Waves::new(channels);
        waves
            .send(false, &[0x80])
            .send(true, &[0xFF; 2])
            .send(false, &[0x81, 0x88])
            .send(true, &[0x40, 0x01]);
        assert_eq!(running(&mut waves).lit(128, 64), [(1, 33), (15, 33)], "{channels}");
    }
    running(Waves::new("SID SCLK").send(true, b"ab").send(false, &[0x90]).send(true, b"cd"))
        .assert_says(0, "starts in text mode\n");
    running(Waves::new("SID SCLK").send(true, b"ab"))
        .assert_says(0, "cannot tell whether the ST7920 is given text or graphics");
}

#[test]
fn a_chip_select_table_that_does_not_fit_is_noticed() {
    let capture = |patterns: &[&str], rest: &str| {
        let lines = ["CS1", "CS2", "CS3"];
        let mut waves = Waves::new(&format!("{EIGHT_BIT} {}", lines[..rest.len()].join(" ")));
        let select = |waves: &mut Waves, levels: &str| {
            lines
                .iter()
                .zip(levels.chars())
                .for_each(|(line, level)| _ = waves.set(line, level == 'H'));
        };
        for levels in patterns {
            select(&mut waves, levels);
            waves.send(false, &[0x3F, 0xB8, 0x40]).send(true, &[0x01]);
        }
        select(&mut waves, rest);
        waves.vcd()
    };
    for (patterns, rest, message) in [
        (&["LL", "LH", "HL"][..], "HH", "4 of the accesses reach no chip; try --selects LX,XL"),
        (&["LH", "HL"], "HH", "rest at levels that choose several chips; try --selects LX,XL"),
        (&["HLL", "LHL", "LLH"], "LLL", "try --module ks0108-192x64 --selects HXX,XHX,XXH"),
    ] {
        replay(&capture(patterns, rest), "ks0108-128x64").assert_says(0, message);
    }
    replay(&capture(&["LHH", "HLH", "HHL"], "HHL"), "ks0108-192x64")
        .assert_says(0, "try --selects LXX,XLX,XXL");
    for (patterns, rest) in [(&["HH", "HL", "LH"][..], "LL"), (&["HL"], "HL"), (&["HH"], "HH")] {
        assert!(!replay(&capture(patterns, rest), "ks0108-128x64").stderr.contains("fault"));
    }
}
