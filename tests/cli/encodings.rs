//! Files as people save them.

use crate::harness::{run, solve};

const SPEC: &str = "// Prix en €\npool café size 2 price 3;\nagent zoë;\ngoal crème needs 2 café by 4;\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    text.chars().map(|letter| if letter == '€' { 0x80 } else { letter as u8 }).collect()
}

#[test]
fn each_gives_the_same_result() {
    let marked = format!("\u{feff}{SPEC}");
    let variants = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(SPEC, u16::to_le_bytes),
        utf16(SPEC, u16::to_be_bytes),
        windows_1252(SPEC),
        SPEC.replace('\n', "\r\n").into(),
        SPEC.replace('\n', "\r").into(),
        SPEC.replace(' ', "\t").into(),
        SPEC.replace(' ', "\u{a0}").into(),
        SPEC.replace(' ', "\u{3000}").into(),
        SPEC.replacen('é', "e\u{301}", 1).into(),
        SPEC.trim_end().into(),
    ];
    let expected = solve("", SPEC);
    assert_eq!(expected["cost"], 6);
    variants.iter().for_each(|variant| assert_eq!(solve("", variant), expected, "{variant:?}"));
}

#[test]
fn names_may_be_in_any_script() {
    let result = solve("", "pool 显卡 price 2; agent робот; goal μέτρηση on робот needs 显卡 by 1;");
    assert_eq!(result["goals"][0]["units"][0], "显卡#1");
}

#[test]
fn windows_1252_in_a_comment_needs_no_warning() {
    assert_eq!(run("check", windows_1252("// café\npool p; agent a; goal g needs p by 1;")).errors, "");
}

#[test]
fn every_line_end_counts_one_line() {
    for end in ["\n", "\r\n", "\r"] {
        run("check", ["// one", "pool p;", "agent a size;", ""].join(end)).complains(1, "spec.mra:3:13");
    }
}
