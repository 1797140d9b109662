//! SVG, drawn by resvg at the size that is wanted. It reads no other file, and so no font.

use std::collections::HashMap;

use resvg::tiny_skia::{Pixmap, Rect, Transform};
use resvg::usvg::{self, Group, ImageHrefResolver, Paint, Resolvers, Tree};
use roxmltree::{Document, Node, NodeId};

use crate::assets::error::Cause;
use crate::assets::limits::{SVG_ELEMENTS, SVG_PIXELS, SVG_WORK, XML_DEPTH};
use crate::assets::model::{Fit, Grey, Pixel};
use crate::assets::prelude::*;
use crate::assets::read::xml;

/// The image, and warnings.
pub fn read(bytes: &[u8], fit: Option<Fit>) -> Result<(Grey, Vec<String>), Cause> {
    let text = xml::decode(bytes)?;
    let document =
        xml::parse(&text).map_err(|cause| format!("{cause}; save the SVG again, plainly"))?;
    let ids = document.descendants().filter_map(|node| Some((node.attribute("id")?, node)));
    let mut census = Census { ids: ids.collect(), counts: HashMap::new() };
    if census.count(document.root_element(), 0) > SVG_ELEMENTS {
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
    let filters = document.descendants().filter(|node| node.has_tag_name("filter"));
    let steps = filters
        .map(|filter| filter.children().filter(Node::is_element).count())
        .fold(1, usize::max);
    if pixels > SVG_PIXELS || work(tree.root(), transform, pixels, steps) > SVG_WORK {
        return Err(format!(
            "drawing it at {width}x{height} passes the limit of {} million pixels, or of {} million \
             painted; make it smaller with `fit` (--fit), or simplify it",
            SVG_PIXELS / 1e6,
            SVG_WORK / 1e6
        ));
    }
    Grey::check_size(width as u32, height as u32)?;

    let mut pixmap = Pixmap::new(width as u32, height as u32).expect("the size was checked");
    resvg::render(&tree, transform, &mut pixmap.as_mut());
    let colours = pixmap.pixels().iter().map(|pixel| pixel.demultiply());
    let pixels = colours.map(|c| Pixel::from_rgba([c.red(), c.green(), c.blue(), c.alpha()]));
    Ok((Grey { width, height, pixels: pixels.collect() }, left_out(&document)))
}

fn href<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    node.attributes().find(|attribute| attribute.name() == "href").map(|href| href.value())
}

fn left_out(document: &Document) -> Vec<String> {
    let has = |test: &dyn Fn(Node) -> bool| document.descendants().any(test);
    let is = |node: Node, names: &[&str]| names.contains(&node.tag_name().name());
    let is_outside = |node: Node| href(node).is_some_and(|target| !target.starts_with('#'));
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

/// Counts elements as they will be once references are copied in, before anything copies them.
struct Census<'a, 'input> {
    ids: HashMap<&'a str, Node<'a, 'input>>,
    counts: HashMap<NodeId, usize>,
}

impl<'a, 'input> Census<'a, 'input> {
    fn count(&mut self, node: Node<'a, 'input>, depth: usize) -> usize {
        if depth > XML_DEPTH {
            return usize::MAX;
        }
        if let Some(&count) = self.counts.get(&node.id()) {
            return count;
        }
        // A reference that leads back here is dropped.
        self.counts.insert(node.id(), 0);
        let urls = node.attributes().flat_map(|attribute| attribute.value().split("url(").skip(1));
        let id =
            |url: &'a str| url.split(')').next()?.trim_matches([' ', '"', '\'']).strip_prefix('#');
        let used: Vec<_> =
            urls.chain(href(node)).filter_map(|url| self.ids.get(id(url)?).copied()).collect();
        let parts = node.children().filter(Node::is_element).chain(used);
        let count = parts.map(|part| self.count(part, depth + 1)).fold(1, usize::saturating_add);
        self.counts.insert(node.id(), count);
        count
    }
}

/// About how many pixels are painted to draw `group` on a canvas of that many, if no filter has more
/// than `steps`.
fn work(group: &Group, transform: Transform, canvas: f64, steps: usize) -> f64 {
    /// A filter's layer can be five canvases wide and high.
    const LAYER: f64 = 25.0;
    /// What a filter's step costs, as fills.
    const FILTER: f64 = 16.0;

    let transform = transform.pre_concat(group.transform());
    let area = |bounds: Option<Rect>, transform: Transform| {
        let (x, y) = transform.get_scale();
        bounds.map_or(0.0, |bounds| {
            f64::from(bounds.width() * x + 1.0) * f64::from(bounds.height() * y + 1.0)
        })
    };
    let layer = area(group.layer_bounding_box().map(|bounds| bounds.to_rect()), transform)
        .min(LAYER * canvas);
    let filtering = FILTER * (steps * group.filters().len()) as f64;
    let mut sum = layer * (f64::from(u8::from(group.should_isolate())) + filtering);
    let masks = group.mask().map(|mask| mask.root()).into_iter();
    for stencil in masks.chain(group.clip_path().map(|clip| clip.root())) {
        sum += work(stencil, transform, canvas, steps);
    }
    for child in group.children() {
        match child {
            usvg::Node::Group(child) => sum += work(child, transform, canvas, steps),
            usvg::Node::Path(path) => {
                sum += area(path.stroke_bounding_box(), transform).min(canvas);
                let paints = path.fill().map(|fill| fill.paint()).into_iter();
                for paint in paints.chain(path.stroke().map(|stroke| stroke.paint())) {
                    // A pattern's tile is drawn whole, however little of it shows.
                    if let Paint::Pattern(pattern) = paint {
                        let (tile, transform) =
                            (pattern.rect(), transform.pre_concat(pattern.transform()));
                        let tile = area(Some(tile.to_rect()), transform);
                        sum += tile + work(pattern.root(), transform, tile, steps);
                    }
                }
            }
            _ => {}
        }
    }
    sum
}
