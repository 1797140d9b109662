//! Pictures as PNG, PBM and text files.

use std::io::{self, Cursor, Write};
use std::path::Path;
use std::vec::Vec;
use std::{format, fs};

use embedded_graphics::prelude::*;
use embedded_graphics_simulator::OutputSettings;

use super::Picture;

impl Picture {
    /// Writes a file in the format of its extension. A failure leaves an older file as it was.
    ///
    /// - `.png`: the picture.
    /// - `.pbm`: binary, one bit for each dot, 1 for lit, with no gaps between cells.
    /// - `.txt`: the [rows of text](crate::emulator::Glass::text), in UTF-8.
    ///
    /// # Errors
    ///
    /// If the extension is another, the glass has no text for a `.txt`, or the file cannot be
    /// written. The message names the file.
    pub fn save(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let path = path.as_ref();
        let written = self.encode(path).and_then(|bytes| replace(path, &bytes));
        written
            .map_err(|error| io::Error::new(error.kind(), format!("{}: {error}", path.display())))
    }

    fn encode(&self, path: &Path) -> io::Result<Vec<u8>> {
        let refuse = |reason| Err(io::Error::new(io::ErrorKind::InvalidInput, reason));
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("png") => self.png(),
            Some("pbm") => Ok(self.pbm()),
            Some("txt") if self.glass.text().is_empty() => {
                refuse("this panel shows no text: use .png or .pbm")
            }
            Some("txt") => Ok((self.glass.text().join("\n") + "\n").into_bytes()),
            _ => refuse("the name must end in .png, .pbm or .txt"),
        }
    }

    fn png(&self) -> io::Result<Vec<u8>> {
        let image = self.to_display().to_rgb_output_image(&OutputSettings::default());
        let mut png = Cursor::new(Vec::new());
        image
            .as_image_buffer()
            .write_to(&mut png, image::ImageFormat::Png)
            .map_err(io::Error::other)?;
        Ok(png.into_inner())
    }

    fn pbm(&self) -> Vec<u8> {
        let area = self.glass.bounding_box();
        let mut pbm = format!("P4\n{} {}\n", area.size.width, area.size.height).into_bytes();
        for y in area.rows() {
            let byte = |left: i32| {
                (left..left + 8)
                    .fold(0, |byte, x| byte << 1 | u8::from(self.glass.is_lit(Point::new(x, y))))
            };
            pbm.extend(area.columns().step_by(8).map(byte));
        }
        pbm
    }
}

/// Writes beside the file and renames, so that it is never seen half-written.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Write through a symbolic link, and not over it.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opened as any new file is, since a temporary one would be private to its owner.
    let mut file = tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
    file.write_all(bytes)?;
    file.persist(&path)?;
    Ok(())
}
