//! `mrac fmt`, completions and the manual page.

use insta::assert_snapshot;

use crate::harness::{Folder, run};

const UNTIDY: &str = "pool  café size 1 ;agent a; // é\n\n\n\ngoal g needs café by 1+1;";
const TIDY: &str = "pool café size 1;\nagent a; // é\n\ngoal g needs café by 1 + 1;\n";

#[test]
fn keeps_the_encoding_and_the_line_ends() {
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.chars().map(|letter| letter as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        let folder = Folder::with_spec(encode(UNTIDY));
        folder.run("fmt").is_silent(0);
        assert_eq!(std::fs::read(folder.path("spec.mra")).unwrap(), encode(TIDY));
        folder.run("fmt --check").is_silent(0);
    }
}

#[test]
fn the_diff_is_one_that_git_applies() {
    for period in [1, 2, 5, 7, 8, 30] {
        let line = |index: usize| format!("pool p{index}{};", if index % period == period - 1 { "  " } else { "" });
        let folder = Folder::with_spec((0..40).map(line).collect::<Vec<_>>().join("\n"));
        let applied = folder.shell("git init -q && mrac fmt --check spec.mra | LC_ALL=C git apply --verbose -p0");
        assert!(!applied.exits(0).errors.contains("offset"), "a line number was wrong: {applied}");
        folder.run("fmt --check spec.mra").is_silent(0);
    }
}

#[test]
fn check_prints_a_diff_and_writes_nothing() {
    let folder = Folder::with_spec(UNTIDY);
    assert_snapshot!(folder.run("fmt --check").exits(1));
    assert_eq!(folder.read("spec.mra"), UNTIDY);
}

#[test]
fn reads_standard_input() {
    assert_eq!(Folder::new().feed("fmt -", UNTIDY).output, TIDY);
    assert_eq!(Folder::new().feed("fmt -", TIDY).output, TIDY);
}

#[test]
fn leaves_alone_what_it_cannot_keep() {
    let lone_surrogate: Vec<_> =
        "\u{feff}pool  p; //".encode_utf16().chain([0xd800]).flat_map(u16::to_le_bytes).collect();
    for (bytes, reason) in
        [(b"pool  p size;".to_vec(), "E001"), (b"pool  p".to_vec(), "E002"), (lone_surrogate, "would be lost")]
    {
        let folder = Folder::with_spec(&bytes);
        folder.write("z.mra", "pool  unknown size n;");
        folder.run("fmt").complains(1, reason);
        assert_eq!(std::fs::read(folder.path("spec.mra")).unwrap(), bytes);
        assert_eq!(folder.read("z.mra"), "pool unknown size n;\n");
    }
}

#[cfg(unix)]
#[test]
fn keeps_permissions_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with_spec(UNTIDY);
    std::fs::set_permissions(folder.path("spec.mra"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("spec.mra", folder.path("link.mra")).unwrap();
    folder.run("fmt link.mra").is_silent(0);
    assert_eq!(folder.read("spec.mra"), TIDY);
    assert_eq!(std::fs::metadata(folder.path("spec.mra")).unwrap().permissions().mode() & 0o777, 0o640);
    assert!(folder.path("link.mra").is_symlink());
}

#[test]
fn every_command_has_an_example_completions_and_a_section_in_the_manual() {
    let folder = Folder::new();
    let help = folder.run("--help").output;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<_> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|&name| name != "help").collect();
    assert!(commands.len() > 9, "{help}");
    for command in commands {
        assert!(
            folder.run(&format!("{command} --help")).prints(0, "Example:").output.contains(&format!("mrac {command}"))
        );
        folder.run("man").prints(0, &format!(".SH \"MRAC {}\"", command.to_uppercase()));
        ["bash", "zsh", "fish"]
            .iter()
            .for_each(|shell| _ = folder.run(&format!("completions {shell}")).prints(0, command));
    }
    run("completions", "").complains(2, "possible values");
}

/// A limit on the size of files stands in for a full disk, and its signal for a Ctrl-C in mid-write.
#[cfg(unix)]
#[test]
fn a_write_that_fails_or_is_killed_leaves_the_old_file_whole() {
    let spec = "pool  p; agent a serial; goal g[60] needs p by 200;".to_owned() + &"// padding\n".repeat(200);
    for (command, file) in
        [("fmt", "spec.mra"), ("test --update", "spec.mra.snap"), ("spec.mra -o result.json", "result.json")]
    {
        for survives in [true, false] {
            let folder = Folder::with_spec(&spec);
            folder.write(file, &spec);
            let script = format!(
                "{} ulimit -c 0; ulimit -f 1; exec \"$0\" {command}",
                if survives { "trap '' XFSZ;" } else { "" }
            );
            let mut shell = std::process::Command::new("sh");
            let output = shell.args(["-c", &script, env!("CARGO_BIN_EXE_mrac")]).current_dir(folder.path("")).output();
            crate::harness::Run::from(output.unwrap()).exits(if survives { 1 } else { -1 }).errors_have(if survives {
                "cannot write"
            } else {
                ""
            });
            assert_eq!(folder.read(file), spec, "{command}");
        }
    }
}

#[test]
fn a_clause_after_a_comment_stays_in_line() {
    let spec = "goal g\n    needs p\n    // one\n    /* two */\n    by 4\n    // three\n    mode m { hold 1 };\n";
    assert_eq!(Folder::new().feed("fmt -", spec).output, spec);
}
