//! `monolcd replay`: what it shows, and what it reports.

use crate::capture::{EIGHT_BIT, FOUR_BIT, HELLO, TO_TEXT, Waves, hello, replay};

#[test]
fn both_formats_give_the_text_and_the_instructions() {
    for capture in [hello().vcd(), hello().session(2000)] {
        let outcome = replay(&capture, "hy-1602h -o out.txt --list");
        outcome.assert_rows(0, HELLO);
        let listing: Vec<_> = outcome.stdout.lines().map(str::trim).collect();
        assert_eq!(listing.len(), 18);
        assert_eq!(listing[0], "0.102000 ms  chip 0  command 3F  function set");
        assert!(listing[13].ends_with("command C1  set DDRAM address"));
    }
    assert!(replay(&hello().vcd(), "hy-1602h").stdout.contains("│█▄▄▄█ ▄▀▀▀▄"));
}

#[test]
fn a_ks0108_capture_follows_its_select_table() {
    let mut waves = Waves::new(&format!("{EIGHT_BIT} CS1 CS2 RST"));
    waves
        .set("RST", true)
        .wait(10_000)
        .set("CS1", true)
        .send(false, &[0x3F, 0xC0, 0xB9, 0x42])
        .send(true, &[0x81]);
    let outcome = replay(&waves.vcd(), "gdm12864a -o out.pbm");
    assert_eq!(outcome.lit(128, 64), [(2, 8), (2, 15)]);
    outcome.assert_says(0, "never writes some of the RAM");
    assert_eq!(
        replay(&waves.session(1000), "ks0108-128x64 --selects LH,HL -o out.pbm").lit(128, 64),
        [(66, 8), (66, 15)]
    );
    replay(&waves.vcd(), "ks0108-192x64").assert_says(1, "no channel for CS3");
}

#[test]
fn an_st7920_is_serial_or_parallel_by_its_channels() {
    let capture = |channels| {
        let mut waves = Waves::new(channels);
        waves
            .set("CS", true)
            .wait(1000)
            .send(false, &[0x30, 0x0C, 0x34, 0x36, 0x81, 0x88])
            .send(true, &[0x40, 0x01]);
        waves
    };
    let by_pin_labels = capture("CS SID SCLK").renamed("rs,r/w,e");
    for waves in [capture("CS SID SCLK"), capture("SID SCLK"), capture(EIGHT_BIT), by_pin_labels] {
        let outcome = replay(&waves.vcd(), "nhd-12864ez -o out.pbm");
        assert_eq!((outcome.status, outcome.lit(128, 64)), (0, vec![(1, 33), (15, 33)]));
    }
}

#[test]
fn a_ks0074_is_serial_or_parallel_by_its_channels() {
    for (channels, order) in
        [("CS SID SCLK", u8::reverse_bits as fn(u8) -> u8), (EIGHT_BIT, |byte| byte)]
    {
        let mut waves = Waves::new(channels);
        waves.send(false, &[0x3C, 0x09, 0x38, 0x0C, 0xE1].map(order)).send(true, &b"ok".map(order));
        replay(&waves.vcd(), "ks0074 -o out.txt").assert_rows(0, &["", "", "", " ok"]);
    }
}

#[test]
fn the_glass_may_have_other_cells() {
    let capture = Waves::new(EIGHT_BIT).send(false, &[0x34, 0x0C]).send(true, &[0xFF]).vcd();
    assert_eq!(replay(&capture, "hd44780-8x1 --cell 5x10 -o out.pbm").lit(40, 11).len(), 50);
    replay(&capture, "nhd-12864ez --cell 5x10").assert_says(2, "for character modules");
}

#[test]
fn violations_are_grouped_and_the_picture_is_still_written() {
    let mut waves = Waves::new(FOUR_BIT);
    waves.init_hd44780().send(false, &[0x01]).send(true, b"ab").wait(2_000_000).send(true, b"cd");
    let outcome = replay(&waves.vcd(), TO_TEXT);
    outcome.assert_rows(3, &["cd", ""]);
    outcome.assert_says(
        3,
        "violation: write while busy, 2 times, first at 23.644ms: 103µs, needs 1.52ms",
    );
    replay(&waves.vcd(), "hy-1602h -o out.txt --keep-writes").assert_rows(3, &["abcd", ""]);
}

#[test]
fn timing_that_only_a_slow_chip_would_miss_is_marginal() {
    let mut waves = Waves::new(FOUR_BIT);
    waves.pause = 45_000;
    waves.init_hd44780().send(true, b"abc");
    replay(&waves.vcd(), TO_TEXT)
        .assert_says(0, "marginal (only at the slowest oscillator or 3 V): write while busy");
    replay(&waves.vcd(), "hy-1602h -o out.txt --worst-case").assert_rows(3, &["abc", ""]);
}

#[test]
fn a_busy_flag_that_reads_clear_ends_the_wait() {
    let mut waves = Waves::new(EIGHT_BIT);
    waves
        .send(false, &[0x38, 0x0C, 0x01])
        .set("RW", true)
        .strobe(false, 0x80)
        .strobe(false, 0x00)
        .set("RW", false)
        .send(true, b"ok");
    replay(&waves.vcd(), TO_TEXT).assert_rows(0, &["ok", ""]);
}

#[test]
fn a_short_pulse_is_reported_only_if_the_sample_rate_shows_it() {
    let mut waves = Waves::new(FOUR_BIT);
    waves.init_hd44780().pulse = 100;
    waves.send(true, b"a");
    replay(&waves.vcd(), TO_TEXT).assert_says(3, "short pulse, 2 times");
    replay(&waves.vcd(), "hy-1602h -o out.txt --sample-rate 2MHz").assert_rows(0, &["a", ""]);
}

#[test]
fn edges_in_one_sample_are_not_violations() {
    // Set-up and hold are legal, but far shorter than a sample.
    let mut waves = Waves::new(FOUR_BIT);
    waves.pulse = 6000;
    waves.init_hd44780();
    for (index, byte) in (0..).zip(*b"coarse") {
        for nibble in [byte >> 4, byte & 15] {
            waves.set("RS", true).wait(61).set("E", true);
            for bit in 0..4 {
                waves.set(&format!("D{}", bit + 4), nibble >> bit & 1 != 0);
            }
            waves
                .wait(6007)
                .set("E", false)
                .wait(21)
                .set("RS", false)
                .set("D4", nibble & 1 == 0)
                .wait(70_001 + 13 * index);
        }
    }
    for capture in [
        waves.vcd(),
        waves.session(200),
        waves.sampled(200_000).vcd(),
        waves.sampled(12_000_000).vcd(),
    ] {
        let outcome = replay(&capture, "hy-1602h -o out.txt --worst-case");
        outcome.assert_rows(0, &["coarse", ""]);
    }
}

#[test]
fn glitches_at_power_up_and_a_cut_in_a_byte_are_harmless() {
    let mut waves = Waves::new(FOUR_BIT);
    waves.pulse = 10;
    waves.strobe(true, 0xF0).strobe(false, 0x20).strobe(false, 0x00).wait(50_000_000).pulse = 1000;
    waves.init_hd44780().send(true, b"ok").strobe(true, 0x40).set("E", true);
    let outcome = replay(&waves.vcd(), TO_TEXT);
    outcome.assert_rows(0, &["ok", ""]);
    outcome.assert_says(0, "put down to power-up");

    // The same pulses throughout are the firmware's.
    let mut waves = Waves::new(FOUR_BIT);
    waves.pulse = 10;
    replay(&waves.init_hd44780().vcd(), TO_TEXT).assert_says(3, "short pulse, 12 times");
}

#[test]
fn a_blank_panel_is_explained() {
    let mut waves = Waves::new(FOUR_BIT);
    replay(&waves.vcd(), TO_TEXT).assert_says(0, "no byte reached it");
    waves.send(false, &[0xC0]).send(true, b"late");
    replay(&waves.vcd(), TO_TEXT).assert_says(3, "add --running");
    replay(&waves.vcd(), "hy-1602h -o out.txt --running").assert_rows(0, &["", "late"]);
    replay(&Waves::new(EIGHT_BIT).send(false, &[0x38]).send(true, b"x").vcd(), TO_TEXT)
        .assert_says(0, "never switched on");
    replay(&hello().send(false, &[0x08]).vcd(), TO_TEXT).assert_says(0, "last switched off");
}
