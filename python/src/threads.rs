//! Working off Python's own thread, which must stay free for Ctrl-C, and in a child after `fork`.

use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Mutex, OnceLock};
use std::time::Duration;
use std::{process, thread};

use nls_oracle::Error;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::bad_input;

/// How often Ctrl-C is looked for.
const POLL: Duration = Duration::from_millis(50);

/// Each thread calls this before it works. Rayon's threads do not survive `fork`, and work that waited for them would
/// hang. So in the child of a process that has worked, a thread does all its work itself.
pub fn survive_fork() {
    static FIRST_PROCESS: OnceLock<u32> = OnceLock::new();
    if *FIRST_PROCESS.get_or_init(process::id) != process::id() {
        // It is an error, and no matter, if the thread has its pool already. The pool lasts as long as the thread.
        std::mem::forget(rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build());
    }
}

/// What another thread sends.
pub struct Results<T>(Mutex<Receiver<Result<T, Error>>>);

pub fn in_background<T: Send + 'static>(
    work: impl FnOnce(SyncSender<Result<T, Error>>) -> Result<(), Error> + Send + 'static,
) -> Results<T> {
    let (sender, receiver) = sync_channel(1);
    thread::spawn(move || {
        survive_fork();
        work(sender.clone()).or_else(|error| sender.send(Err(error)))
    });
    Results(Mutex::new(receiver))
}

impl<T: Send> Results<T> {
    pub fn receive(&mut self, py: Python<'_>) -> PyResult<T> {
        let stopped = || PyRuntimeError::new_err("the oracle has stopped");
        loop {
            py.check_signals()?;
            let receiver = self.0.get_mut().map_err(|_| stopped())?;
            match py.detach(move || receiver.recv_timeout(POLL)) {
                Ok(result) => return result.map_err(bad_input),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(stopped()),
            }
        }
    }
}
