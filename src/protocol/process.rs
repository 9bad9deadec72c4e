//! Running another program once, so that it can neither block us nor outlive the run.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};
use std::path::Path;
use std::process::{ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use process_wrap::std::{ChildWrapper, CommandWrap};

use super::breakdown::{Breakdown, Tail};
use super::program::Program;
use crate::error::{Error, Result};

/// The bytes that are kept from the end of each output stream.
const TAIL_BYTES: usize = 64 << 10;
/// How often the program, the clock and the interruption are looked at.
const POLL: Duration = Duration::from_millis(2);
/// How long a program's processes have to clean up when they are asked to end.
const GRACE: Duration = Duration::from_secs(2);
/// How long its output has to arrive once it has ended.
const LAST_OUTPUT: Duration = Duration::from_millis(250);

/// A run that is over, with every process of its group told to end.
pub struct FinishedRun {
    /// `None` if the program exited with 0.
    pub(super) breakdown: Option<Breakdown>,
    pub time: Duration,
    streams: [Drain; 2],
}

impl FinishedRun {
    /// A process that has left the group may hold the pipes open for ever, so their ends are awaited only briefly.
    pub fn tail(self) -> Tail {
        let deadline = Instant::now() + LAST_OUTPUT;
        let [stdout, stderr] = self.streams.map(|drain| {
            _ = drain.closed.recv_timeout(deadline.saturating_duration_since(Instant::now()));
            drain.kept.lock().unwrap_or_else(PoisonError::into_inner).iter().copied().collect()
        });
        Tail { stdout, stderr }
    }
}

/// A thread that empties a pipe and keeps its last bytes, until the pipe closes or this is dropped.
struct Drain {
    kept: Arc<Mutex<VecDeque<u8>>>,
    closed: Receiver<()>,
}

impl Drain {
    fn new(pipe: Option<impl Read + Send + 'static>) -> Self {
        let (kept, (closing, closed)) = (Arc::new(Mutex::new(VecDeque::new())), channel());
        let wanted = Arc::downgrade(&kept);
        thread::spawn(move || {
            let (Some(mut pipe), mut buffer, _closing) = (pipe, vec![0; TAIL_BYTES], closing) else { return };
            loop {
                match (pipe.read(&mut buffer), wanted.upgrade()) {
                    (Err(error), _) if error.kind() == ErrorKind::Interrupted => {}
                    (Ok(count @ 1..), Some(kept)) => {
                        let mut kept = kept.lock().unwrap_or_else(PoisonError::into_inner);
                        let excess = (kept.len() + count).saturating_sub(TAIL_BYTES);
                        kept.drain(..excess);
                        kept.extend(&buffer[..count]);
                    }
                    _ => return,
                }
            }
        });
        Self { kept, closed }
    }
}

impl Program {
    /// Runs the command with `folder` as its last argument, from our own working directory.
    ///
    /// An interruption is an error.
    pub(super) fn run(&self, folder: &Path) -> Result<FinishedRun> {
        let mut command = CommandWrap::with_new(&self.name, |command| {
            command.args(&self.arguments).arg(folder);
            command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        });
        #[cfg(unix)]
        command.wrap(process_wrap::std::ProcessGroup::leader());
        #[cfg(windows)]
        command.wrap(process_wrap::std::JobObject);

        let began = Instant::now();
        let mut child = command.spawn().map_err(|error| self.cannot_start(&error))?;
        let streams = [Drain::new(child.stdout().take()), Drain::new(child.stderr().take())];
        let status = wait(&mut *child, self.timeout, || self.interruption.signal().is_some());
        let time = began.elapsed();
        end(&mut *child);
        self.interruption.check()?;
        let breakdown = match status.map_err(|error| self.error(format!("cannot wait for it: {error}")))? {
            None => Some(Breakdown::Timeout(self.timeout)),
            Some(status) if status.success() => None,
            Some(status) => Some(Breakdown::Crash(match status.code() {
                Some(code) => format!("exited with code {code}"),
                None => format!("was ended by {}", status.to_string().replace("signal:", "signal")),
            })),
        };
        Ok(FinishedRun { breakdown, time, streams })
    }

    fn error(&self, cause: String) -> Error {
        Error::input(format!("{:?}", self.name), cause)
    }

    fn cannot_start(&self, error: &io::Error) -> Error {
        let (text, path) = (self.name.to_string_lossy(), Path::new(&self.name));
        let cause = match error.kind() {
            ErrorKind::NotFound if path.is_file() && !text.contains(std::path::is_separator) => {
                format!("it is not on the PATH; write ./{}", text.escape_debug())
            }
            ErrorKind::NotFound if path.is_file() => "the interpreter that it names does not exist".into(),
            ErrorKind::NotFound if text.contains(' ') => {
                "no such program; there is no shell, so leave out the quotes around the command".into()
            }
            ErrorKind::NotFound => "no such program".into(),
            ErrorKind::PermissionDenied => {
                "it is not executable; put its interpreter first, or use chmod +x".into()
            }
            _ => error.to_string(),
        };
        self.error(format!("cannot start it: {cause}"))
    }
}

/// `None` if the child is still running after `limit`, or when `gives_up` holds.
fn wait(
    child: &mut dyn ChildWrapper,
    limit: Duration,
    gives_up: impl Fn() -> bool,
) -> io::Result<Option<ExitStatus>> {
    let began = Instant::now();
    loop {
        match child.try_wait()? {
            None if began.elapsed() < limit && !gives_up() => thread::sleep(POLL),
            status => return Ok(status),
        }
    }
}

/// Ends the child's whole group. These calls fail if nothing is left of it, which is the aim.
fn end(child: &mut dyn ChildWrapper) {
    // A launcher such as mpirun or docker passes a request on to processes that we cannot reach.
    #[cfg(unix)]
    if child.signal(signal_hook::consts::SIGTERM).is_ok() {
        // A shell script ends at once, so it is the whole group that is awaited.
        let (began, group) = (Instant::now(), rustix::process::Pid::from_raw(child.id() as i32));
        while began.elapsed() < GRACE
            && group.is_some_and(|group| rustix::process::test_kill_process_group(group).is_ok())
        {
            _ = child.try_wait();
            thread::sleep(POLL);
        }
    }
    _ = child.start_kill();
    _ = wait(child, LAST_OUTPUT, || false);
}
