//! The characters of translation files and source code.

use monolcd::assets::{Error, Table};

use crate::support::*;

fn convert(name: &str, bytes: impl AsRef<[u8]>) -> Result<Table, Error> {
    let scratch = Scratch::new();
    // The bundled font stops short of the astral planes.
    let smiley = scratch.font("smiley.bdf", bdf(&[(0x1f600, 6, 0, "#.# ###")]));
    fixed().chars_from(scratch.file(name, bytes)).fallback(smiley).convert()
}

fn beyond_ascii(table: &Table) -> String {
    ('\u{80}'..'\u{3000}').chain(['😀']).filter(|&c| font_of(table).contains(c)).collect()
}

/// The font has no 山, so a comment that counted would fail. It has Ж, which must not be taken.
const FILES: [(&str, &str); 9] = [
    ("de.json", r#"{"t": "25\u00b0C Gr\u00fc\u00dfe \ud83d\ude00", "not": "\\u0416 \" // é"}"#),
    ("de.jsonc", "// 山\n{ /* Ж \" */ 't': '\\xb0 \"üß😀',\n\"u\": \"http://é\" }"),
    (
        "main.rs",
        "//! 山\n/* /* Ж */ 山 */ fn f<'a>(_: &'a str) -> char { g('\"', \"\\u{b0}\\\n  ü\", // Ж\n\
         r#\"\\u{416} \"ß\" // é\"#, '\\''); '\\u{1_f600}' }",
    ),
    (
        "main.c",
        "// 山\n#include <a.h>\nchar q = '\"'; int n = 1'000; /* Ж */\n\
         char *s = \"\\xc2\\xb0\" \"\\303\\274\\u00df\\U0001F600\" R\"x(é\" \\u0416)x\";",
    ),
    (
        "de.po",
        "# Translator: 山田\nmsgid \"\"\nmsgstr \"\"\n\"Last-Translator: 山田\\n\"\n\n#. Ж\n\
         msgctxt \"Ж\"\nmsgid \"\"\n\"Hello\"\nmsgstr \"\"\n\"Grüße # \\302\\260\"\n\n\
         msgid \"é\"\nmsgid_plural \"b\"\nmsgstr[0] \"😀\"\n#~ msgstr \"山\"",
    ),
    (
        "de.properties",
        "# 山\n  ! Ж\nt = 25\\u00b0C \\\n   #ü\nu:\\u00DF\\ud83d\\ude00 \\\\\n# Ж\nv é",
    ),
    (
        "de.xml",
        "<?xml version=\"1.0\"?>\n<!DOCTYPE a [<!ENTITY deg '&#176;'>]><!-- 山 -->\n\
         <a t='&#xfc;'>25&deg; &#223;<!-- Ж --><![CDATA[é &#1046;]]>&#x1F600;</a>",
    ),
    ("strings.xml", "<resources><string name='t'>\\u00b0 l\\'é üß😀</string></resources>"),
    ("de.ts", "<?xml version=\"1.0\"?><TS><!-- 山 --><translation>&#xb0;éüß😀</translation></TS>"),
];

#[test]
fn escapes_are_resolved_and_comments_skipped_however_the_file_is_saved() {
    for (name, text) in FILES {
        let marked = format!("\u{feff}{text}");
        let variants: [Vec<u8>; 5] = [
            text.into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.into(),
        ];
        for (index, bytes) in variants.iter().enumerate() {
            let table = convert(&name.to_uppercase(), bytes).unwrap();
            assert_eq!(beyond_ascii(&table), "°ßéü😀", "{name}, variant {index}");
            assert_eq!(table.warnings().next(), None, "{name}, variant {index}");
        }
    }
}

#[test]
fn a_missing_character_is_placed() {
    for (name, text) in [
        ("de.po", "# 田\nmsgid \"a\"\nmsgstr \"山\""),
        ("de.json", "{\r\n\"a\":\r\n\"\\u5c71\"}"),
        ("de.rs", "const A: &str = \"a\nb\n山\";"),
        ("de.xml", "<a>\n<b>\n&#x5c71;</b></a>"),
        ("de.properties", "a=b\nc=d\\\n\\u5c71"),
        ("de.txt", "a\n\n山"),
    ] {
        assert_fails(convert(name, text), &["'山' (U+5C71)", name, "line 3"]);
    }
}

#[test]
fn the_ascii_around_strings_is_taken_but_not_needed() {
    assert!(font_of(&convert("a.json", r#"{"a": 12}"#).unwrap()).contains(':'));
    let scratch = Scratch::new();
    let font = scratch.font("a.bdf", bdf(&[(65, 2, 0, "#")]));
    assert!(font.chars_from(scratch.file("a.json", r#"{"A": 12}"#)).convert().is_ok());
}

#[test]
fn a_declared_encoding_is_honoured() {
    let po = b"msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=KOI8-R\\n\"\nmsgid \"a\"\nmsgstr \"\xf6\"";
    assert_eq!(beyond_ascii(&convert("ru.po", po).unwrap()), "Ж");
    let xml = b"<?xml version='1.0' encoding='windows-1251'?><a>\xc6</a>";
    assert_eq!(beyond_ascii(&convert("ru.xml", xml).unwrap()), "Ж");
    let java = convert("de.properties", b"a=\xfc").unwrap();
    assert_eq!(beyond_ascii(&java), "ü");
    assert_warns(&java, &["de.properties", "ISO 8859-1"]);
}

#[test]
fn what_cannot_be_resolved_is_a_warning() {
    for (name, text, parts) in [
        ("de.yaml", "a: é\nb: \"\\u00b0\"", ["line 2", "escape"]),
        ("de.json", "{\"a\": \"é\n}", ["line 1", "plain text"]),
        ("de.xml", "<a>é&nbsp;</a>", ["not well formed", "plain text"]),
        ("lcd.c", "\"é\";\n\"25\\xDF\"", ["line 2", "not UTF-8"]),
    ] {
        let table = convert(name, text).unwrap();
        assert_eq!(beyond_ascii(&table), "é");
        assert_warns(&table, &[name, parts[0], parts[1]]);
    }
}

#[test]
fn a_file_with_no_text_is_named() {
    assert_fails(convert("de.txt", ""), &["no glyphs", "de.txt has no text"]);
    assert_warns(&convert("de.json", "{} // é").unwrap(), &["de.json", "no text"]);
}

#[test]
fn mutated_files_never_panic() {
    let scratch = Scratch::new();
    for (name, text) in FILES {
        let font = scratch.font("a.bdf", bdf(&[(65, 2, 0, "#")])).chars("A");
        for seed in 0..crate::fuzz::rounds(200) {
            let (mut chars, mut random) =
                (Vec::from_iter(text.chars()), fastrand::Rng::with_seed(seed));
            for _ in 0..random.u8(1..=4) {
                let (to, from) = (random.usize(..chars.len()), random.usize(..chars.len()));
                match random.u8(..3) {
                    0 => chars[to] = chars[from],
                    1 => chars.insert(to, chars[from]),
                    _ => chars.truncate(to.max(from) + 1),
                }
            }
            let list = scratch.file(name, String::from_iter(chars));
            if let Err(error) = font.clone().chars_from(list).convert() {
                assert_says(&error.to_string(), &[name]);
            }
        }
    }
}
