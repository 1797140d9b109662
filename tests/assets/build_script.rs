//! `Assets`, run as Cargo runs a build script: in a process of its own with `OUT_DIR` set.

use std::process::Command;
use std::{env, fs, thread};

use monolcd::assets::{Assets, FontSource, ImageSource, LabelSource, Layout, Rom};

use crate::support::*;

const MARKER: &str = "MONOLCD_TEST_BUILD_SCRIPT";

/// Runs the calling test again in a child, which runs only `script`. The parent then passes the
/// child's `OUT_DIR` and its Cargo directives to `check`.
fn run_script(script: impl FnOnce(), check: impl FnOnce(&Scratch, Vec<&str>)) {
    if env::var_os(MARKER).is_some() {
        // Ends the line on which the harness names the test.
        println!();
        return script();
    }
    let out_dir = Scratch::new();
    let output = Command::new(env::current_exe().unwrap())
        .args([thread::current().name().unwrap(), "--exact", "--nocapture"])
        .env(MARKER, "1")
        .env("OUT_DIR", out_dir.path(""))
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    let stdout = String::from_utf8(output.stdout).unwrap();
    assert!(stdout.contains("1 passed"), "{stdout}{}", String::from_utf8_lossy(&output.stderr));
    check(&out_dir, stdout.lines().filter(|line| line.starts_with("cargo:")).collect());
}

#[test]
fn a_build_script_writes_tables_and_names_its_inputs() {
    let body = || {
        let font =
            FontSource::new("fonts/6x10.bdf").range('ſ'..='Ɓ').chars_from("fonts/LICENSE-Spleen");
        font.fallback(FontSource::new("fonts/spleen-8x16.bdf"))
    };
    let script = || {
        Assets::new()
            .font("BODY", body())
            .image("ICONS", ImageSource::new(bundled("logo-cells.bmp")).layout(Layout::Cgram5x8))
            .label("WORD", LabelSource::new(FontSource::new("fonts/sans-16.bdf"), "Hi"))
            .text("TITLE", Rom::Gb2312, "温度")
            .build()
            .unwrap();
    };
    run_script(script, |out_dir, directives| {
        assert_eq!(
            directives[..3],
            ["6x10.bdf", "LICENSE-Spleen", "spleen-8x16.bdf"]
                .map(|file| format!("cargo::rerun-if-changed=fonts/{file}"))
        );
        assert_says(directives[3], &["cargo::warning=BODY: fonts/6x10.bdf", "U+0180"]);
        assert_says(directives[4], &["cargo::rerun-if-changed=", "logo-cells.bmp"]);
        assert_eq!(directives[5], "cargo::rerun-if-changed=fonts/sans-16.bdf");

        let files = [
            "assets.body.bin",
            "assets.icons.bin",
            "assets.rs",
            "assets.title.bin",
            "assets.word.bin",
        ];
        assert_eq!(out_dir.names(), files.map(String::from).into());
        assert_eq!(fs::read(out_dir.path(files[0])).unwrap(), body().convert().unwrap().bytes());
        let code = fs::read_to_string(out_dir.path("assets.rs")).unwrap();
        for item in [
            "BODY: ::monolcd::Font<",
            "ICONS: ::monolcd::CellFont<",
            "WORD: ::monolcd::Label<",
            "TITLE: ::monolcd::RomText<",
            "include_bytes!(\"assets.body.bin\")",
        ] {
            assert!(code.contains(item), "{code}");
        }
        assert!(!code.replace("///", "").contains(['/', '\\']), "a path leaked into:\n{code}");
    });
}

#[test]
fn a_failed_build_script_writes_nothing() {
    let script = || {
        let good = || Assets::new().font("GOOD", fixed());
        assert_fails(
            good().font("BAD", fixed().chars("中")).build(),
            &["BAD: ", "6x10.bdf", "'中'"],
        );
        assert_fails(good().font("GOOD", fixed()).build(), &["two assets", "GOOD"]);
        assert_fails(good().font("body", fixed()).build(), &["\"body\"", "such as BODY"]);
        assert_fails(
            good().font("A: u8 = 0;\npub static B", fixed()).build(),
            &["cannot name a static"],
        );
        assert_fails(good().font("", fixed()).build(), &["cannot name a static"]);
        assert_fails(Assets::named("../up").build(), &["cannot name a set"]);
        assert_fails(
            good().font("ODD", FontSource::new("a\ncargo::rustc-cfg=x")).build(),
            &["a\\ncargo"],
        );
    };
    run_script(script, |out_dir, directives| {
        assert_eq!(out_dir.names(), [].into());
        assert!(directives.iter().all(|line| line.ends_with("6x10.bdf")), "{directives:?}");
    });
}
