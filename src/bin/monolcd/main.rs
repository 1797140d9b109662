//! The `monolcd` command line.

mod convert;
mod glass;

use std::process::ExitCode;

use clap::Parser;

/// Convert fonts and images for monochrome LCDs, and see what a panel would show.
#[derive(Parser)]
#[command(name = "monolcd", version)]
enum Command {
    #[command(flatten)]
    Convert(convert::Command),
    #[command(flatten)]
    Glass(glass::Command),
}

type Outcome = Result<ExitCode, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Convert(command) => command.run(),
        Command::Glass(command) => command.run(),
    };
    outcome.unwrap_or_else(|error| match error.downcast::<clap::Error>() {
        Ok(usage) => usage.exit(),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    })
}
