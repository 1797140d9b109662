//! The subcommands that show what a panel would: `preview` and `replay`.

mod capture;
mod panel;
mod preview;
mod replay;

use clap::error::ErrorKind;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Put a text or an image through a module's driver, and show the emulated glass
    Preview(preview::Arguments),
    /// Show what a panel would make of a logic-analyser capture, and list its timing violations
    Replay(replay::Arguments),
}

impl Command {
    pub fn run(self) -> crate::Outcome {
        match self {
            Self::Preview(arguments) => preview::run(&arguments),
            Self::Replay(arguments) => replay::run(&arguments),
        }
    }
}

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// An error that ends the program with the exit status for bad usage.
fn usage(message: impl std::fmt::Display) -> Box<dyn std::error::Error> {
    clap::Error::raw(ErrorKind::ValueValidation, format!("{message}\n")).into()
}
