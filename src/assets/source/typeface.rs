//! The files of a font and its fallbacks, opened at one size.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::image::ImageSource;
use super::request::{Request, Wanted};
use crate::assets::error::{Error, about};
use crate::assets::files;
use crate::assets::model::Face;
use crate::assets::prelude::*;
use crate::assets::read::font::Loaded;
use crate::assets::read::font::adjusted::Adjusted;
use crate::assets::read::font::common::Options;

#[derive(Clone, Debug)]
pub enum Origin {
    File(PathBuf),
    Sheet { image: ImageSource, width: u8, height: u8 },
}

/// One file, what to take from it, and how to draw that.
#[derive(Clone, Debug)]
pub struct Typeface {
    origin: Origin,
    pub options: Options,
    pub requests: Vec<Request>,
    pub scale: Option<u8>,
    pub shift_up: i8,
    /// The file's own character for each one that is moved.
    pub moved: BTreeMap<char, char>,
    /// Whether it comes before the main font, rather than after.
    pub is_icons: bool,
}

impl Typeface {
    pub fn new(origin: Origin) -> Self {
        Self {
            origin,
            options: Options::default(),
            requests: Vec::new(),
            scale: None,
            shift_up: 0,
            moved: BTreeMap::new(),
            is_icons: false,
        }
    }

    pub fn path(&self) -> &Path {
        match &self.origin {
            Origin::File(path) => path,
            Origin::Sheet { image, .. } => &image.path,
        }
    }

    pub fn asks_nothing(&self) -> bool {
        self.requests.is_empty() && self.moved.is_empty()
    }

    /// Every file that it reads.
    pub fn inputs(&self) -> impl Iterator<Item = PathBuf> {
        let lists = self.requests.iter().filter_map(|request| match request {
            Request::File(path) => Some(path.as_path()),
            _ => None,
        });
        [self.path()].into_iter().chain(lists).map(Path::to_owned)
    }

    fn load(&self, warnings: &mut Vec<String>) -> Result<Loaded, Error> {
        match self.origin {
            Origin::File(ref path) => {
                Loaded::file(files::read(path)?).map_err(|cause| Error::in_file(path, cause))
            }
            Origin::Sheet { ref image, width, height } => {
                Ok(Loaded::Sheet { image: image.first_frame(warnings)?.dots, width, height })
            }
        }
    }
}

/// Their indices, with icon fonts first.
pub fn by_priority(typefaces: &[Typeface]) -> impl Iterator<Item = usize> {
    let having = move |is_icons| {
        (0..typefaces.len()).filter(move |&index| typefaces[index].is_icons == is_icons)
    };
    having(true).chain(having(false))
}

/// The characters that each asks for.
pub fn asked<'a>(
    typefaces: &'a [Typeface],
    warnings: &mut Vec<String>,
) -> Result<Vec<Wanted<'a>>, Error> {
    let wanted = |typeface: &'a Typeface| {
        let mut wanted = Wanted::of(&typeface.requests, warnings)?;
        wanted.required.extend(typeface.moved.keys().map(|&c| (c, None)));
        Ok(wanted)
    };
    typefaces.iter().map(wanted).collect()
}

pub fn load(typefaces: &[Typeface], warnings: &mut Vec<String>) -> Result<Vec<Loaded>, Error> {
    typefaces.iter().map(|typeface| typeface.load(warnings)).collect()
}

/// Opens them all, the others at the size and scale of the first.
pub fn open<'a>(
    typefaces: &'a [Typeface],
    loaded: &'a [Loaded],
    asked: &[Wanted],
    warnings: &mut Vec<String>,
) -> Result<Vec<Adjusted<'a>>, Error> {
    let mut faces: Vec<Adjusted> = Vec::new();
    for ((typeface, file), asked) in typefaces.iter().zip(loaded).zip(asked) {
        let Typeface { options, shift_up, moved, .. } = typeface;
        let scale = typeface.scale.or(typefaces[0].scale).unwrap_or(1);
        let inherited_size =
            faces.first().map(|main| (main.about().size / u16::from(scale.max(1))).max(1));
        let face = file
            .open(&Options { inherited_size, ..options.clone() }, &asked.order)
            .and_then(|face| Adjusted::new(face, scale, *shift_up, moved))
            .map_err(|cause| Error::in_file(typeface.path(), cause))?;
        warnings.extend(face.about().warning.iter().map(|warning| about(typeface.path(), warning)));
        faces.push(face);
    }
    Ok(faces)
}
