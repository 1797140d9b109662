//! Every check fails one nanosecond short of the datasheet's figure, and passes at it.

use std::time::Duration;

use embedded_hal::digital::{InputPin, OutputPin};
use monolcd::emulator::ViolationKind::*;
use monolcd::emulator::{
    Emulator, Frequency, Interface, Line, Model, Oscillator, Supply, ViolationKind,
};

use crate::bus::Mcu;

fn parallel_st7920() -> Model {
    Model::nhd_12864ez().with_interface(Interface::Parallel)
}

fn five_volts(model: Model) -> Model {
    model.with_supply(Supply::FiveVolts)
}

fn selected(model: &Model) -> Mcu {
    let mcu = Mcu::new(model.clone());
    if model.interface() == Interface::Parallel {
        mcu.set(Line::Cs1, true);
        mcu.put(0);
    } else {
        mcu.set(Line::Sclk, false);
    }
    mcu.wait(10_000);
    mcu
}

/// Runs `play` with the interval under test.
#[track_caller]
fn assert_limit(model: &Model, kind: ViolationKind, limit: u64, play: impl Fn(&Mcu, u64)) {
    let mcu = selected(model);
    play(&mcu, limit);
    assert!(!kinds(&mcu).contains(&kind), "{kind} at the limit of {limit} ns");

    let mcu = selected(model);
    play(&mcu, limit - 1);
    let found: Vec<_> = mcu
        .lcd
        .violations()
        .iter()
        .filter(|v| v.kind == kind)
        .map(|v| (v.measured, v.limit))
        .collect();
    assert_eq!(
        found.first(),
        Some(&(Duration::from_nanos(limit - 1), Duration::from_nanos(limit))),
        "{kind}"
    );
}

fn kinds(mcu: &Mcu) -> Vec<ViolationKind> {
    mcu.lcd.violations().iter().map(|violation| violation.kind).collect()
}

/// Sets each line in turn, and waits after each.
fn edges(mcu: &Mcu, steps: &[(Line, bool, u64)]) {
    for &(line, high, wait) in steps {
        mcu.set(line, high);
        mcu.wait(wait);
    }
}

#[test]
fn parallel_bus_limits() {
    use Line::{D7, E, Rs, Rw};
    let datasheets = [
        (Model::el_12864a(), [1000, 450, 140, 10, 200, 10, 320]),
        (parallel_st7920(), [1800, 160, 10, 20, 40, 20, 260]),
        (five_volts(parallel_st7920()), [1200, 140, 10, 20, 40, 20, 100]),
        (Model::hy_1602h(), [1000, 450, 60, 20, 195, 10, 360]),
        (five_volts(Model::hy_1602h()), [500, 230, 40, 10, 80, 10, 160]),
        (Model::ks0074(), [1000, 450, 60, 20, 195, 10, 360]),
        (five_volts(Model::ks0074()), [500, 230, 40, 10, 60, 10, 160]),
    ];
    for (model, [cycle, pulse, address_setup, address_hold, data_setup, data_hold, read_delay]) in
        datasheets
    {
        assert_limit(&model, ShortCycle, cycle, |mcu, t| {
            edges(mcu, &[(E, true, pulse), (E, false, t - pulse), (E, true, 0)])
        });
        assert_limit(&model, ShortPulse, pulse, |mcu, t| {
            edges(mcu, &[(E, true, t), (E, false, 0)])
        });
        assert_limit(&model, AddressSetup, address_setup, |mcu, t| {
            edges(mcu, &[(Rs, true, t), (E, true, 0)])
        });
        assert_limit(&model, AddressHold, address_hold, |mcu, t| {
            edges(mcu, &[(E, true, 500), (E, false, t), (Rw, true, 0)])
        });
        assert_limit(&model, DataSetup, data_setup, |mcu, t| {
            edges(mcu, &[(E, true, 500), (D7, true, t), (E, false, 0)])
        });
        assert_limit(&model, DataHold, data_hold, |mcu, t| {
            edges(mcu, &[(E, true, 500), (E, false, t), (D7, true, 0)])
        });
        assert_limit(&model, EarlyRead, read_delay, |mcu, t| {
            mcu.lcd.pin(D7).release();
            edges(mcu, &[(Rw, true, 500), (E, true, t)]);
            assert_eq!(
                mcu.lcd.pin(D7).is_low(),
                Ok(t == read_delay),
                "an early read sees the pull-up"
            );
        });
    }
    let ks0108 = Model::el_12864a();
    assert_limit(&ks0108, ShortGap, 450, |mcu, t| {
        edges(mcu, &[(E, true, 900), (E, false, t), (E, true, 0)])
    });
    assert_limit(&ks0108, AddressSetup, 140, |mcu, t| {
        edges(mcu, &[(Line::Cs2, true, t), (E, true, 0)])
    });
    assert_limit(&parallel_st7920(), ShortPulse, 320, |mcu, t| {
        edges(mcu, &[(Rw, true, 500), (E, true, t), (E, false, 0)])
    });
}

#[test]
fn serial_bus_limits() {
    use Line::{Cs, Sclk, Sid};
    let ks0074 = Model::ks0074().with_interface(Interface::Serial);
    let datasheets = [
        (Model::nhd_12864ez(), true, [600, 300, 40, 60, 60]),
        (five_volts(Model::nhd_12864ez()), true, [400, 200, 40, 60, 60]),
        (ks0074.clone(), false, [1000, 400, 200, 60, 20]),
        (five_volts(ks0074), false, [500, 200, 100, 60, 20]),
    ];
    for (model, active, [cycle, width, data, cs_setup, cs_hold]) in datasheets {
        assert_limit(&model, ShortCycle, cycle, |mcu, t| {
            edges(mcu, &[(Sclk, true, width), (Sclk, false, t - width), (Sclk, true, 0)])
        });
        assert_limit(&model, ShortPulse, width, |mcu, t| {
            edges(mcu, &[(Sclk, true, t), (Sclk, false, 0)])
        });
        assert_limit(&model, ShortGap, width, |mcu, t| {
            edges(mcu, &[(Sclk, true, 900), (Sclk, false, t), (Sclk, true, 0)])
        });
        assert_limit(&model, DataSetup, data, |mcu, t| {
            edges(mcu, &[(Sid, true, t), (Sclk, true, 0)])
        });
        assert_limit(&model, DataHold, data, |mcu, t| {
            edges(mcu, &[(Sclk, true, t), (Sid, true, 0)])
        });
        assert_limit(&model, AddressSetup, cs_setup, |mcu, t| {
            edges(mcu, &[(Cs, !active, 900), (Cs, active, t), (Sclk, true, 0)])
        });
        assert_limit(&model, AddressHold, cs_hold, |mcu, t| {
            edges(mcu, &[(Sclk, true, t), (Cs, !active, 0)])
        });
    }
}

#[test]
fn busy_times_at_the_slowest_and_typical_oscillator() {
    let typical = |model: Model| model.with_oscillator(Oscillator::Typical);
    let datasheets = [
        (Model::el_12864a(), true, 0x00, 19_047),
        (typical(Model::el_12864a()), false, 0x3F, 12_000),
        (parallel_st7920(), true, 0x41, 82_723),
        (typical(parallel_st7920()), false, 0x02, 72_000),
        (typical(parallel_st7920()), false, 0x01, 1_600_000),
        (Model::hy_1602h(), false, 0x0C, 52_578),
        (Model::hy_1602h(), true, 0x41, 58_263),
        (Model::hy_1602h(), false, 0x02, 2_160_000),
        (typical(Model::ks0074()), false, 0x0C, 39_000),
        (typical(Model::ks0074()), true, 0x41, 43_000),
        (typical(Model::ks0074()), false, 0x01, 1_530_000),
    ];
    for (model, rs, byte, busy) in datasheets {
        assert_limit(&model, WriteWhileBusy, busy, |mcu, t| {
            mcu.strobe(rs, byte);
            mcu.wait(t - 3000);
            mcu.strobe(true, 0x42);
            assert_eq!(mcu.lcd.take_log()[1].name == "lost", t < busy);
        });
    }
    // A serial frame counts when its last bit arrives, so its own 24 µs are part of the wait.
    assert_limit(&Model::nhd_12864ez(), WriteWhileBusy, 82_723, |mcu, t| {
        mcu.send(true, b'a');
        mcu.wait(t - 24_000);
        mcu.send(true, b'b');
    });
}

#[test]
fn klippers_pacing_needs_a_faster_chip_than_the_datasheets() {
    for (oscillator, lost) in
        [(Oscillator::Slowest, true), (Oscillator::At(Frequency::mhz(2)), false)]
    {
        let mcu = Mcu::new(Model::nhd_12864ez().with_oscillator(oscillator));
        mcu.spi(&[0xFA]);
        for _ in 0..8 {
            mcu.spi(&[0x40, 0x10]);
            mcu.wait(4000);
        }
        assert_eq!(kinds(&mcu).contains(&WriteWhileBusy), lost);
    }
}

#[test]
fn power_on_times() {
    for (model, millis) in [
        (Model::hy_1602h(), 40),
        (five_volts(Model::hy_1602h()), 15),
        (parallel_st7920(), 40),
        (Model::ks0074(), 20),
    ] {
        for early in [0, 1] {
            let mcu = Mcu { lcd: Emulator::new(model.clone()), four_bit: false, enable: Line::E };
            assert_eq!(mcu.status() & 0x80, 0x80);
            mcu.wait(millis * 1_000_000 - 5000 - early);
            mcu.strobe(false, 0x30);
            assert_eq!(kinds(&mcu), vec![PowerOn; early as usize]);
        }
    }
}

#[test]
fn the_waits_of_initialisation_by_instruction() {
    for (earlier, limit) in [(0, 4_100_000), (1, 100_000)] {
        assert_limit(&Model::hy_1602h(), InitWait, limit, |mcu, t| {
            mcu.commands(&[0x30][..earlier]);
            mcu.strobe(false, 0x30);
            mcu.wait(t - 3000);
            mcu.strobe(false, 0x30);
        });
    }
}

#[test]
fn reset_pulses() {
    for (model, limit) in
        [(Model::el_12864a(), 1000), (Model::nhd_12864ez(), 10_000), (Model::ks0074(), 10_000_000)]
    {
        assert_limit(&model, ShortReset, limit, |mcu, t| {
            edges(mcu, &[(Line::Reset, false, t), (Line::Reset, true, 0)])
        });
        let mcu = selected(&model);
        mcu.set(Line::Reset, false);
        mcu.commands(&[0x3F]);
        assert_eq!(kinds(&mcu), [WriteInReset]);
    }
}

#[test]
fn misuse_of_a_read_cycle() {
    let read = [(Line::Rw, true, 1000), (Line::E, true, 1000), (Line::E, false, 1000)];
    let mcu = selected(&Model::hy_1602h());
    edges(&mcu, &read);
    assert_eq!(mcu.lcd.violations()[0].to_string(), "bus contention at 50.011ms");

    let mcu = selected(&Model::hy_1602h());
    for line in Line::DATA {
        mcu.lcd.pin(line).into_open_drain().set_high().unwrap();
    }
    edges(&mcu, &read);
    assert_eq!(kinds(&mcu), []);

    let mcu = selected(&Model::el_12864a());
    mcu.set(Line::Cs2, true);
    mcu.status();
    assert_eq!(kinds(&mcu), [BusContention], "two chips answer at once");

    let mcu = selected(&Model::hy_1602h());
    mcu.send(false, 0x80);
    mcu.read_data::<1>();
    assert_eq!(kinds(&mcu), [ReadWhileBusy]);
}

#[test]
fn an_address_must_not_change_during_the_pulse() {
    for (line, level) in [(Line::Rs, true), (Line::Cs1, false)] {
        let mcu = selected(&Model::el_12864a());
        edges(&mcu, &[(Line::E, true, 1000), (line, level, 1000), (Line::E, false, 0)]);
        assert_eq!(kinds(&mcu), [AddressSetup]);
    }
}

#[test]
#[should_panic(expected = "short pulse at 50.0101ms: 100ns, needs 450ns")]
fn a_violation_states_its_time_and_limit() {
    let mcu = selected(&Model::hy_1602h());
    edges(&mcu, &[(Line::E, true, 100), (Line::E, false, 0)]);
    mcu.lcd.assert_no_violations();
}
