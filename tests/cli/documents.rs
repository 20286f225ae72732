//! Every `mra` block in the manual is compiled.

use crate::harness::{Run, project_files, run};

pub struct Block {
    /// The heading that it stands under.
    pub heading: String,
    pub is_wrong: bool,
    pub spec: String,
    command: &'static str,
    flags: String,
    is_legacy: bool,
}

impl Block {
    pub fn run(&self, flags: &str) -> Run {
        let bytes = if self.is_legacy {
            self.spec.chars().map(|letter| letter as u8).collect()
        } else {
            self.spec.clone().into_bytes()
        };
        run(&format!("{} {flags} {}", self.command, self.flags), bytes)
    }
}

/// After `mra`, a fence may say `wrong`, `windows-1252`, a command other than `check`, and flags for `mrac`.
pub fn blocks(document: &str) -> Vec<Block> {
    let (mut blocks, mut heading) = (Vec::new(), "");
    let mut lines = document.lines();
    while let Some(line) = lines.next() {
        heading = line.strip_prefix("## ").unwrap_or(heading);
        if let Some(tags) = line.strip_prefix("```mra") {
            let command = ["solve", "test"].into_iter().find(|command| tags.contains(command)).unwrap_or("check");
            blocks.push(Block {
                heading: heading.to_owned(),
                is_wrong: tags.contains("wrong"),
                is_legacy: tags.contains("windows-1252"),
                command,
                flags: tags.replace(command, "").replace("wrong", "").replace("windows-1252", ""),
                spec: lines.by_ref().take_while(|line| *line != "```").map(|line| format!("{line}\n")).collect(),
            });
        }
    }
    blocks
}

#[test]
fn every_block_compiles_unless_it_is_marked_wrong() {
    for (name, document) in [project_files("docs", "md"), project_files(".", "md")].concat() {
        for block in blocks(&document) {
            let checked = block.run("--deny-warnings");
            assert_eq!(checked.status != 0, block.is_wrong, "{name}: {}\n{checked}", block.heading);
            if !block.is_wrong && block.spec.contains("\nexpect ") && block.flags.trim().is_empty() {
                run("test", &block.spec).says(0, "1 passed");
            }
        }
    }
}
