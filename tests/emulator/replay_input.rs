//! `monolcd replay`: channel names, file formats and bad input.

use crate::capture::{HELLO, TO_TEXT, hello, replay, zipped};

fn vcd_text() -> String {
    String::from_utf8(hello().vcd()).unwrap()
}

#[test]
fn channels_match_by_name_or_by_pin() {
    replay(&hello().renamed("di,LCD_E,db4,Db5,DB6,d7").vcd(), TO_TEXT).assert_rows(0, HELLO);

    let pins = "--pin RS=D0 --pin e=d1 --pin D4=D2 --pin D5=D3 --pin DB6=D4 --pin D7=D5";
    let unnamed = hello().renamed("D0,D1,D2,D3,D4,D5,D6,D7").session(1000);
    replay(&unnamed, &format!("{TO_TEXT} {pins}")).assert_rows(0, HELLO);
    replay(&unnamed, TO_TEXT).assert_says(
        1,
        "input: no channel for RS, E; the capture has D0, D1, D2, D3, D4, D5, D6, D7.",
    );
    replay(&unnamed, "hy-1602h --pin E=D9")
        .assert_says(1, "no channel is called \"D9\"; the capture has D0,");
    replay(
        &hello().renamed("D2,D3,D4,D5,D6,D7,D0,D1").vcd(),
        &format!("{TO_TEXT} --pin RS=D2 --pin E=D3"),
    )
    .assert_rows(0, HELLO);
    replay(&hello().renamed("RS,E,D4,D5,D6,D7,D0").vcd(), TO_TEXT)
        .assert_says(1, "no channel for D1, D2, D3;");
}

#[test]
fn vcd_files_as_tools_and_editors_save_them() {
    let text = vcd_text();
    let variants = [
        format!("\u{FEFF}{}", text.replace('\n', "\r\n")),
        format!("META samplerate: 1000000\n$date today $end\n{text}"),
        text.replace("1 ns", "\n  1ns\n").replace(" RS ", " LCD RS "),
        text.replacen("#0\n", "#0\n$dumpvars\nx!\nz\"\n$end\n", 1),
        text.trim_end().to_owned(),
        format!("{text}#12"),
        format!("{text}1"),
    ];
    for variant in variants {
        replay(variant.as_bytes(), TO_TEXT).assert_rows(0, HELLO);
    }
}

#[test]
fn a_vector_is_a_channel_for_each_bit() {
    let mut text = String::from(
        "$timescale 1ms $end $var reg 8 d DB [7:0] $end $var reg 1 e E $end $var reg 1 r RS $end $enddefinitions $end #0 0e",
    );
    for (step, (rs, byte)) in (1..).zip([(0, 0x38), (0, 0x0C), (1, b'V')]) {
        text += &format!(" #{step}0 {rs}r b{byte:b} d #{step}1 1e #{step}2 0e");
    }
    replay(text.as_bytes(), TO_TEXT).assert_rows(0, &["V", ""]);
}

#[test]
fn bad_input_is_one_message_that_names_the_file() {
    let (text, session) = (vcd_text(), hello().session(1000));
    let described = |metadata: &str| {
        zipped([("metadata".into(), metadata.as_bytes()), ("logic-1-1".into(), &[0][..])])
    };
    let cases: [(Vec<u8>, &str); 11] = [
        (Vec::new(), "neither a PulseView session nor a VCD"),
        (b"Time,Channel 0\n0.0,1\n".to_vec(), "neither a PulseView session nor a VCD"),
        (text[..60].into(), "whole header"),
        (text.replace("$timescale 1 ns $end", "").into(), "no $timescale"),
        (text.replace("1 ns", "1 week").into(), "line 1: cannot read this $timescale"),
        (text.replace("#101000", "#5").into(), "line 21: time runs backwards"),
        (text.replace("#101000", "?").into(), "line 21: unexpected character"),
        (format!("{text}#{}\n1!\n", u64::MAX).into(), "over ten years"),
        (session[..session.len() / 2].into(), "damaged or cut short"),
        (described("capturefile=logic-1\nunitsize=0"), "unitsize must be"),
        (described("capturefile=logic-1\nunitsize=1\nsamplerate=0 Hz"), "not a sample rate"),
    ];
    for (capture, message) in cases {
        let outcome = replay(&capture, TO_TEXT);
        outcome.assert_says(1, message);
        assert!(
            outcome.stderr.starts_with("error: input: ") && outcome.stderr.lines().count() == 1
        );
    }
    replay(&hello().vcd(), "hy-1602h -o missing/out.png").assert_says(1, "missing/out.png: ");
}

#[test]
fn bad_usage_has_its_own_status() {
    let cases = [
        ("hy-1603", "no module is called"),
        ("hy-1602h -o out.jpg", "must end in .png, .pbm or .txt"),
        ("el-12864a -o out.txt", "has no text"),
        ("hy-1602h --pin Q=D1", "is not one of RS, RW, E,"),
        ("hy-1602h --rom big5", "--rom is"),
        ("el-12864a --selects LL,HL,LH", "one entry for each 64 dots"),
    ];
    for (options, message) in cases {
        replay(&hello().vcd(), options).assert_says(2, message);
    }
}

#[test]
fn mutated_captures_never_crash() {
    let mut rng = fastrand::Rng::with_seed(7);
    let metadata = "[device 1]\ncapturefile=logic-1\nsamplerate=1 MHz\nunitsize=1\nprobe1=RS\nprobe2=E\nprobe3=D4\nprobe4=D5\nprobe5=D6\nprobe6=D7\n";
    let pieces = [
        "$end",
        " ",
        "\n",
        "[",
        "[3:-9]",
        "0",
        "99999999999999999999",
        "$var",
        "#",
        "b",
        "=",
        "é",
        "$comment",
    ];
    let rounds = std::env::var("MONOLCD_FUZZ_ROUNDS").map_or(60, |rounds| rounds.parse().unwrap());
    for round in 0..rounds {
        let mut bytes = if round % 3 == 0 { metadata.into() } else { hello().vcd() };
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..bytes.len().min(400));
            let piece =
                if rng.bool() { rng.choice(pieces).unwrap().into() } else { vec![rng.u8(..)] };
            bytes.splice(at..(at + rng.usize(..4)).min(bytes.len()), piece);
        }
        if round % 3 == 0 {
            let samples: Vec<_> = (0..999).map(|_| rng.u8(..)).collect();
            bytes = zipped([("metadata".into(), &bytes[..]), ("logic-1-1".into(), &samples[..])]);
        }
        let outcome = replay(
            &bytes,
            rng.choice([TO_TEXT, "nhd-12864ez -o out.txt", "ks0074 -o out.txt"]).unwrap(),
        );
        assert!(
            matches!((outcome.status, outcome.output), (0 | 3, Some(_)) | (1, None)),
            "round {round}: {}",
            outcome.stderr
        );
    }
}
