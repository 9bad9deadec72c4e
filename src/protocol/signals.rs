//! Signals while a solver runs. It has a process group of its own, which Ctrl-C does not reach, so we must live to end it.

use std::sync::Arc;

use signal_hook::consts::TERM_SIGNALS;
use signal_hook::flag::register_usize;

use super::interruption::Interruption;
use crate::error::{Error, Result};

/// Does `work`, which is to stop once its argument holds the number of a signal. We then die of that signal, after
/// `work` has cleaned up, which tells a calling shell to stop too.
pub fn interruptible<T>(work: impl FnOnce(Interruption) -> Result<T>) -> Result<T> {
    let caught = Interruption::default();
    let catch = |signal: i32, flag| {
        register_usize(signal, flag, signal as usize).map_err(|cause| Error::input("signals", cause))
    };
    let signals = TERM_SIGNALS.iter();
    #[cfg(unix)]
    let signals = signals.chain(&[signal_hook::consts::SIGHUP]);
    for &signal in signals.filter(|&&signal| !is_ignored(signal)) {
        catch(signal, caught.0.clone())?;
    }
    // Where SIGCHLD is ignored, a child's exit status is thrown away. Any handler restores it.
    #[cfg(unix)]
    catch(signal_hook::consts::SIGCHLD, Arc::default())?;
    let outcome = work(caught.clone());
    if let Some(signal) = caught.signal() {
        _ = signal_hook::low_level::emulate_default_handler(signal as i32);
    }
    outcome
}

/// Whether we were started with this signal ignored, as by `nohup`. Only Linux says.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask =
        status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}
