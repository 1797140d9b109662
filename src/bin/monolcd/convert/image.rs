use std::path::PathBuf;

use monolcd::assets::{self, ImageSource};

use super::style::switch;
use super::values::{self, Layout};

#[derive(clap::Args)]
pub struct Args {
    /// The image. Its content tells its format
    file: PathBuf,
    /// The file to write: .rs, .h, .bin, .pbm or .png. Its stem names the image in code
    #[arg(short, long, value_name = "OUT", value_parser = values::output(&["rs", "h", "bin", "pbm", "png"]))]
    pub output: PathBuf,
    /// The byte order. Cells become the characters from U+E000 up, in reading order
    #[arg(long, default_value = "page")]
    layout: Layout,
    /// Scale it to fit inside W by H dots, keeping its proportions
    #[arg(long, value_name = "WxH", value_parser = values::size::<u16>)]
    fit: Option<(u16, u16)>,
    /// Take every frame of a GIF or an animated PNG, as an Animation
    #[arg(long)]
    frames: bool,
    /// Light the pixels whose luma, from 0 to 255, is under N
    #[arg(long, value_name = "N", default_value_t = 128)]
    threshold: u8,
    /// Show greys as patterns of dots
    #[arg(long, value_name = "METHOD", conflicts_with = "threshold")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "diffusion")]
    dither: Option<Dither>,
    /// Light the light pixels instead of the dark ones
    #[arg(long)]
    invert: bool,
    /// Store no mask for transparent pixels
    #[arg(long)]
    opaque: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Dither {
    /// Floyd-Steinberg, for photographs (the default)
    Diffusion,
    /// A Bayer matrix, for gradients and animations
    Ordered,
}

impl Args {
    pub fn source(&self) -> ImageSource {
        let mut image = ImageSource::new(&self.file).layout(self.layout.into());
        image = match self.dither {
            None => image.threshold(self.threshold),
            Some(Dither::Diffusion) => image.dither(assets::Dither::Diffusion),
            Some(Dither::Ordered) => image.dither(assets::Dither::Ordered),
        };
        image = self.fit.into_iter().fold(image, |image, (width, height)| image.fit(width, height));
        image = switch(image, self.frames, ImageSource::frames);
        image = switch(image, self.invert, ImageSource::invert);
        switch(image, self.opaque, ImageSource::opaque)
    }
}
