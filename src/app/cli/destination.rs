//! Where a result goes. It is tried before the work begins, and a failure leaves an old file whole.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use super::outcome::{Failure, Outcome};
use super::{files, terminal};

/// More links than this in a row are a loop.
const MOST_LINKS: usize = 40;

pub(super) enum Destination {
    StandardOutput,
    StandardError,
    /// A device, a pipe or another descriptor, which is written to and not replaced.
    Stream(PathBuf),
    File(PathBuf),
}

impl Destination {
    /// No path, or `-`, is standard output. `flag` is how the user named the path, which must be none of `inputs`.
    pub fn new(flag: &str, path: Option<&Path>, inputs: &[impl AsRef<Path>]) -> Outcome<Self> {
        let Some(path) = path.filter(|path| !files::is_standard_stream(path)) else { return Ok(Self::StandardOutput) };
        spare(flag, Some(path), inputs.iter().map(AsRef::as_ref))?;
        Ok(match descriptor(path).as_deref() {
            Some("1") => Self::StandardOutput,
            Some("2") => Self::StandardError,
            Some(_) if !path.exists() => {
                return Err(unwritable(path, &io::Error::other("that descriptor is not open")));
            }
            Some(_) => Self::Stream(path.to_owned()),
            None if path.exists() && !path.is_file() && !path.is_dir() => Self::Stream(path.to_owned()),
            None => draft(path).map(|_| Self::File(path.to_owned())).map_err(|error| unwritable(path, &error))?,
        })
    }

    pub fn write(&self, bytes: impl AsRef<[u8]>) -> Outcome<()> {
        let bytes = bytes.as_ref();
        match self {
            Self::StandardOutput => terminal::print(bytes),
            Self::StandardError => io::stderr().write_all(bytes).map_err(|_| Failure::Reported),
            Self::Stream(path) => {
                let stream = File::options().append(true).open(path);
                stream.and_then(|mut stream| stream.write_all(bytes)).map_err(|error| unwritable(path, &error))
            }
            Self::File(path) => replace(path, bytes),
        }
    }
}

/// Fails if `output`, which the user named with `flag`, is one of `inputs`.
pub(super) fn spare<'a>(flag: &str, output: Option<&Path>, mut inputs: impl Iterator<Item = &'a Path>) -> Outcome<()> {
    match inputs.find(|input| output.is_some_and(|output| is_same_file(input, output))) {
        Some(input) => Err(Failure::Usage(format!("`{flag}` would overwrite the input `{}`", input.display()))),
        None => Ok(()),
    }
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::Error(format!("cannot write `{}`: {}", path.display(), files::reason(error)))
}

/// Whether both are one ordinary file, by whatever links. Standard input may be one too.
fn is_same_file(input: &Path, output: &Path) -> bool {
    let handle = |path: &Path| {
        if files::is_standard_stream(path) {
            Handle::stdin().ok()
        } else {
            path.is_file().then(|| Handle::from_path(path).ok())?
        }
    };
    handle(output).is_some_and(|output| Some(output) == handle(input))
}

/// The path, and then each one that a link leads to.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    std::iter::successors(Some(path.to_owned()), |path| Some(folder_of(path).join(fs::read_link(path).ok()?)))
        .take(MOST_LINKS)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The number of the descriptor that `path` stands for, as `/dev/stdout` does for 1.
fn descriptor(path: &Path) -> Option<String> {
    let own = Path::new("/dev/fd").canonicalize().ok()?;
    let entry = links(path).find(|link| folder_of(link).canonicalize().is_ok_and(|folder| folder == own))?;
    Some(entry.file_name()?.to_string_lossy().into_owned())
}

/// A new file beside the one that `path` leads to, and that one's path. A symbolic link so stays one.
fn draft(path: &Path) -> io::Result<(NamedTempFile, PathBuf)> {
    let target = links(path).last().unwrap_or_default();
    if target.is_dir() || target.as_os_str().as_encoded_bytes().ends_with(b"/") {
        return Err(io::Error::other("it is a folder, not a file"));
    }
    match fs::metadata(&target) {
        // Renaming asks only the folder's leave.
        Ok(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
        _ => {}
    }
    // It is made like any new file, so that it gets the usual permissions.
    let draft = tempfile::Builder::new().prefix(".mrac").make_in(folder_of(&target), |path| File::create_new(path))?;
    Ok((draft, target))
}

/// Gives the file new contents. It keeps its permissions, its owner and its other names.
pub(super) fn replace(path: &Path, bytes: &[u8]) -> Outcome<()> {
    let attempt = || {
        let (mut draft, target) = draft(path)?;
        if let Ok(old) = fs::metadata(&target) {
            if !can_stand_in(draft.as_file(), &old) {
                return overwrite(&target, bytes);
            }
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.write_all(bytes)?;
        draft.as_file().sync_all()?;
        draft.persist(target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| unwritable(path, &error))
}

/// Gives `draft` the old file's owner. Returns false if that is not allowed, or the old file has other names.
#[cfg(unix)]
fn can_stand_in(draft: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    old.nlink() == 1 && fchown(draft, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn can_stand_in(_: &File, _: &Metadata) -> bool {
    true
}

/// Writes in place. The file grows first, so a full disk is met while the old contents are still whole.
fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let length = file.seek(SeekFrom::End(0))?;
    let (head, tail) = bytes.split_at(bytes.len().min(length as usize));
    if let Err(error) = file.write_all(tail).and_then(|()| file.sync_all()) {
        _ = file.set_len(length);
        return Err(error);
    }
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}
