//! What an SVG would take to draw. A short file can ask for any amount, so this is estimated first.

use std::collections::HashMap;

use resvg::tiny_skia::{Rect, Transform};
use resvg::usvg::{self, Group, Paint, Tree};
use roxmltree::{Document, Node, NodeId};

use crate::assets::limits::{SVG_REACH, XML_DEPTH};
use crate::assets::prelude::*;

/// A filter's layer can be five canvases wide and high.
const LAYER: f64 = 25.0;
/// What one step of a filter costs, in fills.
const FILTER_STEP: f64 = 16.0;

pub fn href<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    node.attributes().find(|attribute| attribute.name() == "href").map(|href| href.value())
}

/// The elements that there will be once references are copied in.
pub fn elements(document: &Document) -> usize {
    let ids = document.descendants().filter_map(|node| Some((node.attribute("id")?, node)));
    let mut styled: HashMap<_, Vec<_>> = HashMap::new();
    let sheets = document.descendants().filter(|node| node.has_tag_name("style"));
    let rules = sheets.filter_map(|sheet| sheet.text()).flat_map(|sheet| sheet.split('}'));
    for (selectors, style) in rules.filter_map(|rule| rule.rsplit_once('{')) {
        for selector in selectors.split(',') {
            // A selector's last name is enough to find more elements than it matches.
            let is_name = |c: char| c.is_alphanumeric() || "-_".contains(c);
            let name =
                selector.trim().rsplit(|c| !is_name(c)).next().filter(|_| !selector.contains(':'));
            styled.entry(name.unwrap_or("")).or_default().extend(urls(style));
        }
    }
    Census { ids: ids.collect(), styled, counts: HashMap::new() }.count(document.root_element(), 0)
}

fn urls(style: &str) -> impl Iterator<Item = &str> {
    style
        .split("url(")
        .skip(1)
        .filter_map(|url| Some(url.split(')').next()?.trim_matches([' ', '"', '\''])))
}

struct Census<'a, 'input> {
    ids: HashMap<&'a str, Node<'a, 'input>>,
    /// What the style sheets refer to for each tag, class or id, and under "" for any element.
    styled: HashMap<&'a str, Vec<&'a str>>,
    counts: HashMap<NodeId, usize>,
}

impl<'a, 'input> Census<'a, 'input> {
    fn target(&self, url: &str) -> Option<Node<'a, 'input>> {
        self.ids.get(url.strip_prefix('#')?).copied()
    }

    fn count(&mut self, node: Node<'a, 'input>, depth: usize) -> usize {
        if depth > XML_DEPTH {
            return usize::MAX;
        }
        if let Some(&count) = self.counts.get(&node.id()) {
            return count;
        }
        // A reference that leads back here is dropped.
        self.counts.insert(node.id(), 0);
        let copied = href(node).and_then(|url| self.target(url));
        let parts = node.children().filter(Node::is_element).chain(copied);
        let own = parts.map(|part| self.count(part, depth + 1)).fold(1, usize::saturating_add);

        let names = ["class", "id"].into_iter().filter_map(|name| node.attribute(name));
        let names = names.flat_map(str::split_whitespace).chain([node.tag_name().name(), ""]);
        let styled = names.filter_map(|name| self.styled.get(name)).flatten().copied();
        let direct = node.attributes().flat_map(|attribute| urls(attribute.value()));
        let used: Vec<_> = direct.chain(styled).filter_map(|url| self.target(url)).collect();
        let copies = used.into_iter().map(|used| {
            let times = match used.tag_name().name() {
                "linearGradient" | "radialGradient" => return 0,
                // These pass down to every shape, and a marker to every corner of each.
                "pattern" => own,
                "marker" => own.max(node.range().len() / 4),
                _ => 1,
            };
            self.count(used, depth + 1).saturating_mul(times)
        });
        let count = copies.fold(own, usize::saturating_add);
        self.counts.insert(node.id(), count);
        count
    }
}

/// About how many pixels are painted to draw `tree` on a canvas of that many.
pub fn painted(document: &Document, tree: &Tree, transform: Transform, canvas: f64) -> f64 {
    let step = |node: Node| {
        let kernel = node.attribute("kernelMatrix").unwrap_or_default().split([' ', ',']);
        FILTER_STEP + kernel.count() as f64
    };
    let filters = document.descendants().filter(|node| node.has_tag_name("filter"));
    let costs = filters.map(|filter| filter.children().filter(Node::is_element).map(step).sum());
    paint(tree.root(), transform, canvas, costs.fold(0.0, f64::max))
}

fn area(bounds: Option<Rect>, transform: Transform) -> f64 {
    let (x, y) = transform.get_scale();
    let side = |length: f32, scale: f32| f64::from(length) * f64::from(scale) + 1.0;
    bounds.map_or(0.0, |bounds| side(bounds.width(), x) * side(bounds.height(), y))
}

/// Whether it goes so far off the canvas that the rasteriser's arithmetic would fail.
fn is_out_of_reach(path: &usvg::Path, transform: Transform) -> bool {
    path.stroke_bounding_box().and_then(|bounds| bounds.transform(transform)).is_some_and(
        |bounds| {
            [bounds.left(), bounds.top(), bounds.right(), bounds.bottom()]
                .iter()
                .any(|edge| edge.abs() > SVG_REACH)
        },
    )
}

/// `filter` is the cost of the dearest one, in fills.
fn paint(group: &Group, transform: Transform, canvas: f64, filter: f64) -> f64 {
    let transform = transform.pre_concat(group.transform());
    let layer = area(group.layer_bounding_box().map(|bounds| bounds.to_rect()), transform);
    let passes =
        f64::from(u8::from(group.should_isolate())) + filter * group.filters().len() as f64;
    let mut sum = layer.min(LAYER * canvas) * passes;

    let masks = group.mask().map(|mask| mask.root()).into_iter();
    for stencil in masks.chain(group.clip_path().map(|clip| clip.root())) {
        sum += paint(stencil, transform, canvas, filter);
    }
    for child in group.children() {
        match child {
            usvg::Node::Group(child) => sum += paint(child, transform, canvas, filter),
            usvg::Node::Path(path) if is_out_of_reach(path, transform) => return f64::INFINITY,
            usvg::Node::Path(path) => {
                sum += area(path.stroke_bounding_box(), transform).min(canvas);
                let fills = path.fill().map(|fill| fill.paint()).into_iter();
                for fill in fills.chain(path.stroke().map(|stroke| stroke.paint())) {
                    // A pattern's tile is drawn whole, however little of it shows.
                    if let Paint::Pattern(pattern) = fill {
                        let transform = transform.pre_concat(pattern.transform());
                        let tile = area(Some(pattern.rect().to_rect()), transform);
                        sum += tile + paint(pattern.root(), transform, tile, filter);
                    }
                }
            }
            _ => {}
        }
    }
    sum
}
