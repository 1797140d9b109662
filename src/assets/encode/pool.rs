//! Packs bitmaps together, overlapping the end of one with the start of the next where they agree.

use std::collections::{BTreeMap, VecDeque};

use crate::assets::prelude::*;

/// Longer overlaps are rare, and each length takes a pass over the bitmaps.
const LONGEST_OVERLAP: usize = 24;

/// The packed bytes, and where in them each bitmap starts.
pub fn pack(bitmaps: &[Vec<u8>]) -> (Vec<u8>, Vec<usize>) {
    let links = link(bitmaps);
    let (mut pool, mut offsets) = (Vec::new(), vec![0; bitmaps.len()]);
    for first in (0..bitmaps.len()).filter(|&index| links[index].overlap.is_none()) {
        for index in std::iter::successors(Some(first), |&index| links[index].next) {
            let overlap = links[index].overlap.unwrap_or(0);
            offsets[index] = pool.len() - overlap;
            pool.extend(&bitmaps[index][overlap..]);
        }
    }
    (pool, offsets)
}

/// A bitmap's place in a chain.
#[derive(Clone, Copy)]
struct Link {
    /// The bytes that it shares with the bitmap before it, unless it is the first.
    overlap: Option<usize>,
    next: Option<usize>,
    /// For the first or the last of a chain, the other one.
    far_end: usize,
}

/// Joins chains end to start, the longest overlaps first.
fn link(bitmaps: &[Vec<u8>]) -> Vec<Link> {
    let alone = |far_end| Link { overlap: None, next: None, far_end };
    let mut links: Vec<Link> = (0..bitmaps.len()).map(alone).collect();
    for length in (1..=LONGEST_OVERLAP).rev() {
        let long_enough = || bitmaps.iter().enumerate().filter(|(_, bytes)| bytes.len() >= length);
        let mut starts = BTreeMap::<&[u8], VecDeque<usize>>::new();
        for (index, bytes) in long_enough().filter(|&(index, _)| links[index].overlap.is_none()) {
            starts.entry(&bytes[..length]).or_default().push_back(index);
        }
        for (index, bytes) in long_enough() {
            let Link { next: None, far_end: first, .. } = links[index] else { continue };
            let Some(starts) = starts.get_mut(&bytes[bytes.len() - length..]) else { continue };
            let other_chain = starts.iter().position(|&start| start != first);
            let Some(next) = other_chain.and_then(|at| starts.remove(at)) else { continue };
            let last = links[next].far_end;
            (links[index].next, links[next].overlap) = (Some(next), Some(length));
            (links[first].far_end, links[last].far_end) = (last, first);
        }
    }
    links
}
