//! Keeps a clear dot between letters, corners included, by widening their side bearings.
//!
//! Picture a ragged fence between any two glyphs, which has a column of its own in each row. No
//! pair touches exactly when some fence has every glyph's right edge, with its margin, on one side
//! and every left edge on the other. A fence thus fixes what each bearing must gain, and the task
//! is to find the cheapest one.
//!
//! It starts as far left as it can matter, where only right bearings gain. Each step moves the rows
//! whose move saves the most a dot to the right; those are a minimum cut. The cost is discretely
//! convex (L-natural) in the fence, so when no step saves anything it is the least there is.

use std::collections::BTreeMap;

use crate::assets::model::{Glyph, GlyphSet};
use crate::assets::prelude::*;
use crate::assets::unicode;

/// How far a glyph reaches towards its neighbour, in each row that it reaches into.
type Edge = BTreeMap<i32, i32>;

/// Whether `c` is to be kept clear of others. Rules, boxes, icons and joined scripts are not.
pub fn stands_apart(c: char) -> bool {
    (c.is_alphanumeric() || c.is_ascii_punctuation() && c != '_') && !unicode::joins(c)
}

/// What a dot more in `c` costs: roughly how common it is in text.
fn weight(c: char) -> u32 {
    match c {
        'a'..='z' => 32,
        _ if c.is_ascii_alphanumeric() => 8,
        _ if c.is_lowercase() => 2,
        _ => 1,
    }
}

fn inked_rows(glyph: &Glyph) -> impl Iterator<Item = (i32, i32, i32)> {
    (0..glyph.dots.height()).filter_map(|y| {
        let mut columns = (0..glyph.dots.width()).filter(|&x| glyph.dots.get(x, y));
        let first = columns.next()?;
        Some((glyph.top - y, glyph.left + first, glyph.left + columns.next_back().unwrap_or(first)))
    })
}

/// Columns left of the pen.
fn left_edge(glyph: &Glyph) -> Edge {
    inked_rows(glyph).map(|(row, first, _)| (row, -first)).collect()
}

/// Columns past the advance, with a dot of margin all round.
fn right_edge(glyph: &Glyph) -> Edge {
    let margins = inked_rows(glyph).flat_map(|(row, _, last)| {
        (row - 1..=row + 1).map(move |row| (row, last + 2 - glyph.advance))
    });
    furthest(margins)
}

fn furthest(reaches: impl Iterator<Item = (i32, i32)>) -> Edge {
    let mut edge = Edge::new();
    for (row, reach) in reaches {
        edge.entry(row).and_modify(|most| *most = reach.max(*most)).or_insert(reach);
    }
    edge
}

/// The dots that must come between two edges. It is negative if they have room to spare.
fn overlap(right: &Edge, left: &Edge) -> Option<i32> {
    right.iter().filter_map(|(row, reach)| Some(reach + left.get(row)?)).max()
}

/// The dots that must be added to `first`'s advance for `second` to stand clear of it.
#[cfg(feature = "labels")]
pub fn shortfall(first: &Glyph, second: &Glyph) -> Option<i32> {
    overlap(&right_edge(first), &left_edge(second))
}

struct Sides {
    weight: u32,
    left: Edge,
    right: Edge,
}

fn sides(font: &GlyphSet) -> BTreeMap<char, Sides> {
    let apart = font.glyphs.iter().filter(|&(&c, glyph)| stands_apart(c) && glyph.advance > 0);
    let sides = |(&c, glyph)| {
        (c, Sides { weight: weight(c), left: left_edge(glyph), right: right_edge(glyph) })
    };
    apart.map(sides).collect()
}

fn all_of<'a>(edges: impl Iterator<Item = &'a Edge>) -> Edge {
    furthest(edges.flatten().map(|(&row, &reach)| (row, reach)))
}

/// Widens every column of a monospaced font alike.
pub fn monospaced(font: &mut GlyphSet, pitch: i32) {
    let sides = sides(font);
    let (right, left) =
        (sides.values().map(|sides| &sides.right), sides.values().map(|sides| &sides.left));
    let extra = overlap(&all_of(right), &all_of(left)).unwrap_or(0).max(0);
    font.glyphs.values_mut().for_each(|glyph| glyph.advance += extra * (glyph.advance / pitch));
    loosen_kerning(font);
}

pub fn proportional(font: &mut GlyphSet) {
    let digits = |font: &GlyphSet| -> Vec<i32> {
        font.glyphs.range('0'..='9').map(|(_, glyph)| glyph.advance).collect()
    };
    let digits_were_equal = digits(font).windows(2).all(|pair| pair[0] == pair[1]);

    let sides = sides(font);
    let fence = cheapest_fence(&sides);
    for (c, sides) in &sides {
        let glyph = font.glyphs.get_mut(c).expect("the sides are the font's");
        let (before, after) = (gain(&sides.left, &fence, 1).0, gain(&sides.right, &fence, -1).0);
        glyph.left += before;
        glyph.advance += before + after;
    }
    if digits_were_equal && let Some(widest) = digits(font).into_iter().max() {
        font.glyphs.range_mut('0'..='9').for_each(|(_, glyph)| glyph.advance = widest);
    }
    loosen_kerning(font);
}

fn loosen_kerning(font: &mut GlyphSet) {
    if font.kerning.is_empty() {
        return;
    }
    let sides = sides(font);
    font.kerning.retain(|(first, second), dots| {
        if let (Some(first), Some(second)) = (sides.get(first), sides.get(second))
            && let Some(least) = overlap(&first.right, &second.left)
        {
            *dots = least.max((*dots).into()) as i8;
        }
        *dots != 0
    });
}

/// What a bearing must gain, and the rows where the edge then meets the fence. `sign` is 1 for a
/// left edge, which the fence moves towards, and -1 for a right one.
fn gain(edge: &Edge, fence: &Edge, sign: i32) -> (i32, Vec<i32>) {
    let past =
        || edge.iter().filter_map(|(&row, reach)| Some((row, reach + sign * fence.get(&row)?)));
    let gain = past().map(|(_, dots)| dots).fold(0, i32::max);
    (gain, past().filter(|&(_, dots)| dots == gain).map(|(row, _)| row).collect())
}

fn cheapest_fence(sides: &BTreeMap<char, Sides>) -> Edge {
    let mut fence = all_of(sides.values().map(|sides| &sides.left));
    fence.values_mut().for_each(|column| *column = -*column);
    loop {
        // A right bearing is spared a dot if all its rows move. A left one gains if any does.
        let (mut savings, mut costs) = (BTreeMap::new(), BTreeMap::new());
        for sides in sides.values() {
            if let (1.., rows) = gain(&sides.right, &fence, -1) {
                *savings.entry(rows).or_default() += sides.weight;
            }
            *costs.entry(gain(&sides.left, &fence, 1).1).or_default() += sides.weight;
        }
        let moved = rows_worth_moving(&savings, &costs);
        if moved.is_empty() {
            return fence;
        }
        moved.into_iter().for_each(|row| *fence.entry(row).or_default() += 1);
    }
}

/// The fewest rows with the greatest savings net of costs. Savings flow through their rows to pay
/// the costs, and the rows that unspent savings can still reach are those.
fn rows_worth_moving(
    savings: &BTreeMap<Vec<i32>, u32>,
    costs: &BTreeMap<Vec<i32>, u32>,
) -> Vec<i32> {
    let mut network = Network { links: vec![Vec::new(); 2], room: Vec::new() };
    let mut rows = BTreeMap::new();
    for (needed, &saving) in savings {
        let node = network.node();
        network.link(SOURCE, node, saving);
        for &row in needed {
            let row = *rows.entry(row).or_insert_with(|| network.node());
            network.link(node, row, u32::MAX);
        }
    }
    for (touched, &cost) in costs {
        let node = network.node();
        network.link(node, SINK, cost);
        for &row in touched.iter().filter_map(|row| rows.get(row)) {
            network.link(row, node, u32::MAX);
        }
    }
    loop {
        let mut reached = vec![false; network.links.len()];
        if network.push(SOURCE, u32::MAX, &mut reached) == 0 {
            return rows
                .into_iter()
                .filter(|&(_, node)| reached[node])
                .map(|(row, _)| row)
                .collect();
        }
    }
}

const SOURCE: usize = 0;
const SINK: usize = 1;

struct Network {
    /// Each node's links, as the node at the other end and an index into `room`.
    links: Vec<Vec<(usize, usize)>>,
    /// The flow that a link can still take. Its reverse is its neighbour here.
    room: Vec<u32>,
}

impl Network {
    fn node(&mut self) -> usize {
        self.links.push(Vec::new());
        self.links.len() - 1
    }

    fn link(&mut self, from: usize, to: usize, room: u32) {
        self.links[from].push((to, self.room.len()));
        self.links[to].push((from, self.room.len() + 1));
        self.room.extend([room, 0]);
    }

    /// Sends up to `most` towards the sink through nodes not yet reached, and returns how much.
    fn push(&mut self, node: usize, most: u32, reached: &mut [bool]) -> u32 {
        if node == SINK {
            return most;
        }
        reached[node] = true;
        let mut sent = 0;
        for index in 0..self.links[node].len() {
            let (next, link) = self.links[node][index];
            let room = self.room[link].min(most - sent);
            if room > 0 && !reached[next] {
                let flow = self.push(next, room, reached);
                self.room[link] -= flow;
                self.room[link ^ 1] += flow;
                sent += flow;
            }
        }
        sent
    }
}
