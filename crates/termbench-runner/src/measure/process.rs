//! Running another program that may crash, hang or never stop printing.

use std::io::Read;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use wait_timeout::ChildExt;

use super::heap;
use super::watch::is_interrupted;

/// What a program left behind.
pub(crate) struct Finished {
    pub status: ExitStatus,
    pub stdout: String,
    /// The line on stderr that is likeliest to say what went wrong, shortened.
    pub last_words: String,
    pub wall_time: Duration,
}

impl Finished {
    /// How it ended, for a message.
    pub fn ending(&self) -> String {
        match self.last_words.as_str() {
            "" => format!("ended with {}", self.status),
            words => format!("ended with {}: {words}", self.status),
        }
    }
}

/// Runs a command to its end. An error is a message that follows the program's name.
pub(crate) fn run(
    mut command: Command,
    timeout: Duration,
    most_output: usize,
) -> Result<Finished, String> {
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let start = Instant::now();
    let mut child = spawn(command)?;
    let stdout = in_background(child.stdout.take(), move |pipe, bytes| {
        let _ = pipe.take(most_output as u64 + 1).read_to_end(bytes);
    });
    let stderr = in_background(child.stderr.take(), keep_tail);
    let ended = wait_for(timeout, |patience| {
        child.wait_timeout(patience).map_err(|error| format!("was lost: {error}"))
    });
    let wall_time = start.elapsed();
    stop(&mut child);
    let status = ended?;
    // A process that left the group could hold the pipes open for ever.
    let collect =
        |text: Receiver<String>| text.recv_timeout(Duration::from_secs(5)).unwrap_or_default();
    let (stdout, stderr) = (collect(stdout), collect(stderr));
    if stdout.len() > most_output {
        return Err(format!("printed far too much, starting with `{}`", shorten(&stdout)));
    }
    let last = || stderr.lines().rfind(|line| !line.trim().is_empty());
    let last_words =
        shorten(stderr.lines().find(|line| line.starts_with("error")).or_else(last).unwrap_or(""));
    Ok(Finished { status, stdout, last_words, wall_time })
}

/// The start of the first line of a text.
pub(crate) fn shorten(text: &str) -> String {
    text.lines().next().unwrap_or("").trim().chars().filter(|c| !c.is_control()).take(200).collect()
}

/// Starts a command in a group of its own, so that a wrapper script can be stopped with its children.
pub(crate) fn spawn(mut command: Command) -> Result<Child, String> {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    heap::keep_in(&mut command);
    command.spawn().map_err(|error| format!("could not be started: {error}"))
}

/// Repeats a short wait until it yields something, time runs out, or the user interrupts.
pub(crate) fn wait_for<T>(
    timeout: Duration,
    mut wait: impl FnMut(Duration) -> Result<Option<T>, String>,
) -> Result<T, String> {
    let start = Instant::now();
    while !is_interrupted() {
        if let Some(result) = wait(timeout.min(Duration::from_millis(200)))? {
            return Ok(result);
        }
        if start.elapsed() >= timeout {
            return Err(format!("timed out after {} s", timeout.as_secs_f64()));
        }
    }
    Err("was interrupted".into())
}

pub(crate) fn stop(child: &mut Child) {
    #[cfg(unix)]
    {
        use rustix::process::{Pid, Signal, kill_process_group};
        let _ = kill_process_group(Pid::from_child(child), Signal::KILL);
    }
    let _ = child.kill();
    let _ = child.wait();
}

fn in_background<R: Read + Send + 'static>(
    pipe: Option<R>,
    read: impl FnOnce(R, &mut Vec<u8>) + Send + 'static,
) -> Receiver<String> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut bytes = Vec::new();
        if let Some(pipe) = pipe {
            read(pipe, &mut bytes);
        }
        sender.send(String::from_utf8_lossy(&bytes).into_owned())
    });
    receiver
}

fn keep_tail(mut pipe: impl Read, bytes: &mut Vec<u8>) {
    const KEPT: usize = 4096;
    while pipe.by_ref().take(KEPT as u64).read_to_end(bytes).is_ok_and(|read| read > 0) {
        bytes.drain(..bytes.len().saturating_sub(KEPT));
    }
}
