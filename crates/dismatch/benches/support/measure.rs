//! Runs a process and takes its time and peak memory.

use std::io::{self, Read};
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

pub(crate) struct Measure {
    pub(crate) seconds: f64,
    pub(crate) megabytes: f64,
    pub(crate) status: Option<i32>,
    pub(crate) stderr: String,
}

pub(crate) fn measure(command: &mut Command) -> io::Result<Measure> {
    let started = Instant::now();
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn()?;
    let mut stderr = String::new();
    child.stderr.take().map(|mut pipe| pipe.read_to_string(&mut stderr)).transpose()?;
    let usage = child.wait4()?;
    let seconds = started.elapsed().as_secs_f64();
    let megabytes = usage.rusage.maxrss as f64 / 1e6;
    Ok(Measure { seconds, megabytes, status: usage.status.code(), stderr })
}

/// The run with the median time.
pub(crate) fn median(runs: usize, command: &mut Command) -> io::Result<Measure> {
    let mut all = (0..runs.max(1)).map(|_| measure(command)).collect::<io::Result<Vec<_>>>()?;
    all.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(all.swap_remove(all.len() / 2))
}

impl std::fmt::Display for Measure {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{:.2} s, {:.0} MB", self.seconds, self.megabytes)?;
        match self.status {
            Some(0 | 1) => Ok(()),
            Some(3) => write!(out, ", exit 3"),
            _ => write!(out, ", FAILED: {}", self.stderr.lines().next().unwrap_or("killed")),
        }
    }
}
