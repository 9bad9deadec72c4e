//! Writing files so that they appear whole or not at all, and never in the place of an input.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

/// Linux follows no more symbolic links in a row.
const MOST_LINKS: usize = 40;

/// Replaces the file at `path` with `bytes`, or leaves it as it was.
pub fn write_atomically(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    let write = || {
        let mut draft = Draft::create(path)?;
        draft.out.write_all(bytes.as_ref())?;
        draft.publish()
    };
    write().map_err(|error| cannot_write(path, &error))
}

/// Refuses a path that cannot be written. It gives the file that the path leads to, unless that is a stream.
pub fn require_writable(path: &Path) -> Result<Option<PathBuf>> {
    let target = Draft::create(path).map_err(|error| cannot_write(path, &error))?.target;
    Ok(if let Destination::File(file) = target { Some(file) } else { None })
}

/// Refuses an output that is one of the inputs under any name, or a file in an input that is a folder.
pub fn refuse_overwriting<P: AsRef<Path>>(output: &Path, inputs: impl IntoIterator<Item = P>) -> Result<()> {
    let (true, Ok(target)) = (output.is_file(), fs::canonicalize(output)) else { return Ok(()) };
    let holds_target = |input: &Path| fs::canonicalize(input).is_ok_and(|input| target.starts_with(input));
    for input in inputs {
        let members = fs::read_dir(&input).into_iter().flatten().flatten().map(|entry| entry.path());
        if members.chain([input.as_ref().into()]).any(|path| holds_target(&path)) {
            let cause = "this command reads that file, and would overwrite it; name another output";
            return Err(Error::input(output.display(), cause));
        }
    }
    Ok(())
}

pub(super) fn cannot_write(path: &Path, error: &io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::NotFound => Error::input(path.display(), "cannot write it: its folder does not exist"),
        // The full message would name the temporary file.
        io::ErrorKind::PermissionDenied => Error::input(path.display(), "cannot write it: permission denied"),
        _ => Error::input(path.display(), format!("cannot write it: {error}")),
    }
}

/// What is being written. It has no name until it is published, so no signal or crash leaves it behind.
#[derive(Debug)]
pub(super) struct Draft {
    pub out: BufWriter<File>,
    target: Destination,
}

#[derive(Debug)]
enum Destination {
    /// A regular file, which is replaced.
    File(PathBuf),
    /// A device, a pipe or an open descriptor, which is written to.
    Stream(PathBuf),
    StandardOutput,
    StandardError,
}

impl Destination {
    /// Symbolic links are followed, so that they keep pointing at the file.
    fn of(path: &Path) -> io::Result<Self> {
        if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::Error::other("it is a folder"));
        }
        let descriptors = fs::canonicalize("/dev/fd").ok();
        let mut path = std::path::absolute(path)?;
        for _ in 0..MOST_LINKS {
            let folder = fs::canonicalize(path.parent().unwrap_or(&path))?;
            if descriptors.as_ref() == Some(&folder) {
                return Ok(match path.file_name().and_then(|name| name.to_str()) {
                    Some("1") => Self::StandardOutput,
                    Some("2") => Self::StandardError,
                    _ => Self::Stream(path),
                });
            }
            match fs::read_link(&path) {
                Ok(next) => path = folder.join(next),
                Err(_) if path.exists() && !path.is_file() => return Ok(Self::Stream(path)),
                Err(_) => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("its symbolic links run in a circle"))
    }
}

impl Draft {
    pub fn create(path: &Path) -> io::Result<Self> {
        let target = Destination::of(path)?;
        let file = match &target {
            Destination::File(path) => tempfile::tempfile_in(path.parent().unwrap_or(path))?,
            _ => tempfile::tempfile()?,
        };
        Ok(Self { out: BufWriter::new(file), target })
    }

    pub fn publish(self) -> io::Result<()> {
        let mut file = self.out.into_inner()?;
        file.rewind()?;
        let mut stream: Box<dyn Write> = match self.target {
            Destination::File(path) => return replace(&path, &file),
            Destination::Stream(path) => Box::new(File::options().append(true).open(path)?),
            Destination::StandardOutput => Box::new(io::stdout()),
            Destination::StandardError => Box::new(io::stderr()),
        };
        match io::copy(&mut file, &mut stream).and_then(|_| stream.flush()) {
            // A reader that has closed the pipe wants no more.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            result => result,
        }
    }
}

/// Gives the contents a temporary name beside `path`, and then renames them.
fn replace(path: &Path, mut contents: &File) -> io::Result<()> {
    let (folder, builder) = (path.parent().unwrap_or(path), tempfile::Builder::new());
    contents.sync_all()?;
    let named = match builder.make_in(folder, |name| link(contents, name)) {
        Ok(linked) => linked.into_temp_path(),
        Err(_) => {
            // Opened like any new file, so that it gets the usual permissions and not tempfile's private ones.
            let mut copy = builder.make_in(folder, |name| File::create_new(name))?;
            io::copy(&mut contents, copy.as_file_mut())?;
            copy.as_file().sync_all()?;
            copy.into_temp_path()
        }
    };
    if let Ok(existing) = fs::metadata(path) {
        fs::set_permissions(&named, existing.permissions())?;
    }
    Ok(named.persist(path)?)
}

/// Names a file that has no name, which spares a copy. See O_TMPFILE in open(2).
#[cfg(target_os = "linux")]
fn link(file: &File, name: &Path) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, linkat};
    let descriptor = format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(file));
    Ok(linkat(CWD, descriptor, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
