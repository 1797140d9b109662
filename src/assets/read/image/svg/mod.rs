//! SVG, drawn by resvg at the size that is wanted. It reads no other file, and so no font.

mod cost;

use std::panic::{AssertUnwindSafe, catch_unwind};

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, ImageHrefResolver, Resolvers, Tree};
use roxmltree::{Document, Node};

use crate::assets::error::Cause;
use crate::assets::limits::{SVG_ELEMENTS, SVG_PIXELS, SVG_REACH, SVG_WORK, XML_DEPTH};
use crate::assets::model::{Fit, Grey, Pixel};
use crate::assets::prelude::*;
use crate::assets::read::xml;

/// The image, and warnings.
pub fn read(bytes: &[u8], fit: Option<Fit>) -> Result<(Grey, Vec<String>), Cause> {
    let text = xml::decode(bytes)?;
    let document =
        xml::parse(&text).map_err(|cause| format!("{cause}; save the SVG again, plainly"))?;
    if cost::elements(&document) > SVG_ELEMENTS {
        return Err(format!(
            "with their copies, its elements pass the limit of {SVG_ELEMENTS}, or of {XML_DEPTH} deep; simplify it"
        ));
    }

    let image_href = ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|_, _, _| None),
    };
    // Another crate in the build may turn on usvg's text, and with it a field.
    #[allow(clippy::needless_update)]
    let resolvers = Resolvers { image_href, ..Resolvers::default() };
    let tree = Tree::from_xmltree(&document, &usvg::Options::default(), &resolvers)
        .map_err(|error| format!("it is not an SVG that can be drawn ({error}); save it again"))?;

    let (own_width, own_height) = (tree.size().width(), tree.size().height());
    let (width, height) = match fit {
        Some(fit) => fit.size_of(own_width.into(), own_height.into())?,
        None => ((own_width.round() as i32).max(1), (own_height.round() as i32).max(1)),
    };
    let transform = Transform::from_scale(width as f32 / own_width, height as f32 / own_height);
    let pixels = f64::from(width) * f64::from(height);
    if pixels > SVG_PIXELS || cost::painted(&document, &tree, transform, pixels) > SVG_WORK {
        return Err(format!(
            "drawing it at {width}x{height} passes the limit of {} million pixels, of {} million \
             painted, or of {} million from its corner; make it smaller with `fit` (--fit), or simplify it",
            SVG_PIXELS / 1e6,
            SVG_WORK / 1e6,
            SVG_REACH / 1e6
        ));
    }
    Grey::check_size(width as u32, height as u32)?;

    let mut pixmap = Pixmap::new(width as u32, height as u32).expect("the size was checked");
    // The rasteriser asserts its way out of some extreme shapes.
    catch_unwind(AssertUnwindSafe(|| resvg::render(&tree, transform, &mut pixmap.as_mut())))
        .map_err(|_| "one of its shapes cannot be drawn; simplify it, or save it as PNG")?;
    let colours = pixmap.pixels().iter().map(|pixel| pixel.demultiply());
    let pixels = colours.map(|c| Pixel::from_rgba([c.red(), c.green(), c.blue(), c.alpha()]));
    Ok((Grey { width, height, pixels: pixels.collect() }, left_out(&document)))
}

fn left_out(document: &Document) -> Vec<String> {
    let has = |test: &dyn Fn(Node) -> bool| document.descendants().any(test);
    let is = |node: Node, names: &[&str]| names.contains(&node.tag_name().name());
    let is_outside = |node: Node| cost::href(node).is_some_and(|target| !target.starts_with('#'));
    let omissions = [
        (
            has(&|node| is(node, &["text", "flowRoot", "foreignObject"])),
            "its text is left out; convert that to paths",
        ),
        (
            has(&|node| is(node, &["image", "feImage", "use"]) && is_outside(node)),
            "the images and other files in it are left out; trace them as paths, or save it all as PNG",
        ),
        (
            has(&|node| is(node, &["set"]) || node.tag_name().name().starts_with("animate")),
            "its animation is left out; save it as GIF or APNG",
        ),
    ];
    omissions.into_iter().filter(|(found, _)| *found).map(|(_, warning)| warning.into()).collect()
}
