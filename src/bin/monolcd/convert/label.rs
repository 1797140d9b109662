use std::path::PathBuf;

use monolcd::assets::{FontSource, LabelSource};

use super::style::Style;
use super::values;

#[derive(clap::Args)]
pub struct Args {
    /// The font. Its content tells its format
    font: PathBuf,
    /// One line of text, in the order that it is typed
    #[arg(long, allow_hyphen_values = true)]
    text: String,
    /// The file to write: .rs, .h, .bin, .pbm or .png. Its stem names the label in code
    #[arg(short, long, value_name = "OUT", value_parser = values::output(&["rs", "h", "bin", "pbm", "png"]))]
    pub output: PathBuf,
    /// The text's language, such as ur, for a font that has forms of its own for it
    #[arg(long, value_name = "TAG")]
    language: Option<String>,
    #[command(flatten)]
    style: Style,
}

impl Args {
    pub fn source(&self) -> LabelSource {
        let label = LabelSource::new(self.style.apply(FontSource::new(&self.font)), &self.text);
        self.language.iter().fold(label, |label, tag| label.language(tag))
    }
}
