//! Clear dots between letters, letter spacing and scale.

use monolcd::Font;
use monolcd::assets::{FontSource, Layout};
use monolcd::fonts::page;

use crate::support::*;

/// The pairs of `chars` that touch, even at a corner, when the device draws them.
fn touching(font: &Font, chars: &[char]) -> Vec<String> {
    let drawn: Vec<_> = chars.iter().map(|&c| (c, draw(font, c))).collect();
    let mut pairs = Vec::new();
    for (first, (ink, advance)) in &drawn {
        let around =
            ink.iter().flat_map(|&(x, y)| (0..9).map(move |n| (x + n % 3 - 1, y + n / 3 - 1)));
        // No glyph here reaches, or is kerned, further back than this.
        let near: Vec<_> =
            around.filter(|&(x, _)| x >= advance - 8).collect::<Lit>().into_iter().collect();
        for (second, (other, other_advance)) in &drawn {
            let pair = format!("{first}{second}");
            let pen = width(font, &pair) - other_advance;
            let back = other.first().map_or(0, |&(x, _)| x + pen);
            if near
                .iter()
                .rev()
                .take_while(|&&(x, _)| x >= back)
                .any(|&(x, y)| other.contains(&(x - pen, y)))
            {
                pairs.push(pair);
            }
        }
    }
    pairs
}

fn letters(font: &Font) -> Vec<char> {
    ('0'..'\u{3000}').filter(|&c| c.is_alphanumeric() && font.contains(c)).collect()
}

#[test]
fn no_two_letters_of_a_bundled_proportional_font_touch() {
    for font in [page::SANS_SMALL, page::SANS_16, page::DIGITS_24] {
        assert_eq!(touching(&font, &letters(&font)), [""; 0]);
    }
    let unmended = sans(10).convert().unwrap();
    let fused = touching(&font_of(&unmended), &['f', 'i', 'l', 't']);
    assert!(
        ["tt", "it", "fi", "lt"].iter().all(|pair| fused.contains(&pair.to_string())),
        "{fused:?}"
    );
}

#[test]
fn separated_letters_stay_clear_when_kerned_squeezed_or_monospaced() {
    for source in [
        sans(8),
        sans(13).kerning(),
        sans(9).letter_spacing(-1).equal_digits(),
        test_font("serif-smart.ttf").size(9),
        test_font("mono.ttf").size(7),
    ] {
        let table = source.separate_letters().convert().unwrap();
        assert_eq!(touching(&font_of(&table), &letters(&font_of(&table))), [""; 0]);
        assert!(('1'..='9').all(|c| advance(&table, c) == advance(&table, '0')));
    }
    let mono = test_font("mono.ttf").size(7).separate_letters().convert().unwrap();
    assert!((' '..='~').all(|c| advance(&mono, c) == advance(&mono, 'M')));
}

/// Tries every widening of up to two dots on each side of four random letters.
#[test]
fn separating_adds_the_least_width() {
    let scratch = Scratch::new();
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut rows = || {
            let row = |_| {
                format!(
                    "{}#{} ",
                    random.choice([".", "#", "."]).unwrap(),
                    random.choice(["..", "..", "#.", "##"]).unwrap()
                )
            };
            (0..5).map(row).collect::<String>()
        };
        let arts = [rows(), rows(), rows(), rows()];
        let glyphs: Vec<_> =
            (97..).zip(&arts).map(|(code, rows)| (code, 3, 0, rows.as_str())).collect();
        let table =
            scratch.font("a.bdf", bdf(&glyphs)).all_chars().separate_letters().convert().unwrap();

        let inks = arts.map(|rows| art(0, 0, &rows));
        let needed = |first: &Lit, second: &Lit| {
            let pairs = first.iter().flat_map(|a| second.iter().map(move |b| (a, b)));
            pairs
                .filter(|(a, b)| (a.1 - b.1).abs() <= 1)
                .map(|(a, b)| a.0 + 2 - 3 - b.0)
                .max()
                .unwrap()
        };
        let cost = |choice: i32| {
            let after = [1, 3, 9, 27].map(|place| choice / place % 3);
            let before = |second| {
                (0..4).map(|first| needed(&inks[first], second) - after[first]).fold(0, i32::max)
            };
            after.iter().sum::<i32>() + inks.iter().map(before).sum::<i32>()
        };
        assert_eq!(advance(&table, "abcd") - 12, (0..81).map(cost).min().unwrap(), "seed {seed}");
        assert_eq!(touching(&font_of(&table), &['a', 'b', 'c', 'd']), [""; 0]);
    }
}

#[test]
fn what_is_meant_to_join_still_does() {
    let scratch = Scratch::new();
    let glyphs = ['a', '_', '─', 'ب', '\u{e000}'].map(|c| (u32::from(c), 2, 0, "##"));
    let table =
        scratch.font("a.bdf", bdf(&glyphs)).all_chars().separate_letters().convert().unwrap();
    assert_eq!(["a", "_", "─", "ب", "\u{e000}"].map(|c| advance(&table, c)), [3, 2, 2, 2, 2]);
}

#[test]
fn scale_enlarges_each_dot_and_letter_spacing_follows_it() {
    let scratch = Scratch::new();
    let font = scratch.font("a.bdf", bdf(&[(65, 3, 1, "#. .#")])).chars("A");
    let table = font.clone().scale(2).letter_spacing(1).convert().unwrap();
    let rows = "##.....##.. ##.....##.. ..##.....## ..##.....##";
    assert_eq!(draw(&font_of(&table), "AA"), (art(0, -1, rows), 14));
    assert_eq!(line_height(&font_of(&table)), 16);
    assert_eq!(advance(&font.clone().letter_spacing(-1).convert().unwrap(), "AA"), 4);

    let fallback = FontSource::new(bundled("DejaVuSans.ttf"));
    let merged = font.clone().scale(3).chars("Ж").fallback(fallback).convert().unwrap();
    assert_eq!(ink(&merged, 'Ж').len(), 9 * ink(&sans(8).chars("Ж").convert().unwrap(), 'Ж').len());

    assert_fails(font.clone().scale(0).convert(), &["a.bdf", "scale of 0"]);
    assert_fails(font.clone().scale(255).convert(), &["a.bdf", "255"]);
    assert_fails(font.clone().letter_spacing(-4).convert(), &["a.bdf", "'A'", "advance"]);
    assert_fails(font.letter_spacing(1).layout(Layout::Cgram5x8).convert(), &["a.bdf", "cells"]);
}
