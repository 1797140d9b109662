//! Times the scenes on the host, and checks that every implementation draws the same pixels.
//!
//! Prints `scene implementation nanoseconds`: the fastest of many short batches, which is the
//! one least disturbed. `benches/cortex-m0/run` counts the same scenes where it matters.

mod null;
mod scenes;
mod subjects;

use std::time::{Duration, Instant};

use monolcd::{
    Font,
    assets::{FontSource, Layout},
};

const BATCH: u32 = 20;
const TIME_PER_ROW: Duration = Duration::from_millis(40);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let large = |layout| FontSource::new("fonts/DejaVuSans.ttf").size(24).layout(layout).convert();
    let (page, row) = (large(Layout::Page)?, large(Layout::Row)?);
    let large = [&Font::from_table(page.bytes())?, &Font::from_table(row.bytes())?];

    println!("scene\timplementation\tnanoseconds");
    subjects::run_all(large, &mut |scene, implementation, draw| {
        let (begun, mut best) = (Instant::now(), Duration::MAX);
        while best == Duration::MAX || begun.elapsed() < TIME_PER_ROW {
            let start = Instant::now();
            (0..BATCH).for_each(|_| draw());
            best = best.min(start.elapsed() / BATCH);
        }
        println!("{scene}\t{implementation}\t{}", best.as_nanos());
    });
    Ok(())
}
