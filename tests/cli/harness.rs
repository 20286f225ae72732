//! A scratch folder to run `mrac` in.

use std::fmt;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub const PAPER: &str = include_str!("../../examples/paper.mra");
pub const FARM: &str = include_str!("../../examples/build_farm.mra");

pub struct Folder(tempfile::TempDir);

#[derive(Debug, PartialEq)]
pub struct Run {
    pub status: i32,
    pub output: String,
    pub errors: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder that holds `spec.mra`.
    pub fn with_spec(spec: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write("spec.mra", spec);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `arguments` are split as a shell would.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_mrac"));
        command.args(shlex::split(arguments).unwrap()).current_dir(self.0.path());
        command.env_remove("GITHUB_WORKSPACE").env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.feed(arguments, "")
    }

    /// Runs a shell script in which `mrac` is the binary under test.
    pub fn shell(&self, script: &str) -> Run {
        let folder = Path::new(env!("CARGO_BIN_EXE_mrac")).parent().unwrap().display();
        let path = format!("{folder}:{}", std::env::var("PATH").unwrap());
        let mut command = Command::new("sh");
        command.args(["-c", script]).current_dir(self.0.path()).env("PATH", path).env_remove("GITHUB_WORKSPACE");
        command.output().unwrap().into()
    }

    pub fn feed(&self, arguments: &str, input: &str) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        child.wait_with_output().unwrap().into()
    }
}

/// Runs `mrac ARGUMENTS spec.mra`.
pub fn run(arguments: &str, spec: impl AsRef<[u8]>) -> Run {
    Folder::with_spec(spec).run(&format!("{arguments} spec.mra"))
}

pub fn solve(flags: &str, spec: impl AsRef<[u8]>) -> Value {
    run(&format!("solve --format json {flags}"), spec).json()
}

/// The name and the text of each file with this extension in a folder of the project.
pub fn project_files(folder: &str, extension: &str) -> Vec<(String, String)> {
    let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path()).filter(|path| path.extension() == Some(extension.as_ref()));
    let read =
        |path: PathBuf| (path.file_stem().unwrap().display().to_string(), std::fs::read_to_string(path).unwrap());
    let mut files: Vec<_> = paths.map(read).collect();
    assert!(!files.is_empty(), "no .{extension} file in {folder}");
    files.sort();
    files
}

/// The name and the text of each example, with the paths of its tables made absolute.
pub fn examples() -> Vec<(String, String)> {
    let absolute = concat!(" = \"", env!("CARGO_MANIFEST_DIR"), "/examples/");
    project_files("examples", "mra").into_iter().map(|(name, spec)| (name, spec.replace(" = \"", absolute))).collect()
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.output).unwrap_or_else(|_| panic!("{self}"))
    }

    #[track_caller]
    pub fn exits(&self, status: i32) -> &Self {
        assert!(self.status == status, "expected exit {status}\n{self}");
        self
    }

    #[track_caller]
    pub fn output_has(&self, text: &str) -> &Self {
        assert!(self.output.contains(text), "expected {text:?} on standard output\n{self}");
        self
    }

    #[track_caller]
    pub fn errors_have(&self, text: &str) -> &Self {
        assert!(self.errors.contains(text), "expected {text:?} on standard error\n{self}");
        self
    }

    /// Asserts the exit status, that standard output has `text`, and that standard error is empty.
    #[track_caller]
    pub fn prints(&self, status: i32, text: &str) -> &Self {
        assert!(self.errors.is_empty(), "expected nothing on standard error\n{self}");
        self.exits(status).output_has(text)
    }

    /// Asserts the exit status, that standard error has `text`, and that standard output is empty.
    #[track_caller]
    pub fn complains(&self, status: i32, text: &str) -> &Self {
        assert!(self.output.is_empty(), "expected nothing on standard output\n{self}");
        self.exits(status).errors_have(text)
    }

    /// Asserts the exit status, and that both streams are empty.
    #[track_caller]
    pub fn is_silent(&self, status: i32) -> &Self {
        assert!(self.output.is_empty() && self.errors.is_empty(), "expected no text\n{self}");
        self.exits(status)
    }
}

impl From<std::process::Output> for Run {
    fn from(output: std::process::Output) -> Self {
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code().unwrap_or(-1), output: stdout, errors: stderr }
    }
}

impl fmt::Display for Run {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "--- exit {}", self.status)?;
        for (title, text) in [("output", &self.output), ("errors", &self.errors)] {
            if !text.is_empty() {
                write!(out, "--- {title}\n{text}")?;
            }
        }
        Ok(())
    }
}
