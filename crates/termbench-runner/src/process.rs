//! Running another program that may crash, hang or never stop printing.

use std::io::Read;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use wait_timeout::ChildExt;

/// What a program left behind.
pub struct Finished {
    pub status: ExitStatus,
    pub stdout: String,
    /// The last line on stderr that is not blank, shortened.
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
pub fn run(
    mut command: Command,
    timeout: Duration,
    most_output: usize,
) -> Result<Finished, String> {
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    // In a group of its own, a wrapper script can be stopped together with its children.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let start = Instant::now();
    let mut child = command.spawn().map_err(|error| format!("could not be started: {error}"))?;
    let stdout = in_background(child.stdout.take(), move |pipe, bytes| {
        let _ = pipe.take(most_output as u64 + 1).read_to_end(bytes);
    });
    let stderr = in_background(child.stderr.take(), keep_tail);
    let ended = wait(&mut child, timeout);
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
    let last_words = shorten(stderr.lines().rfind(|line| !line.trim().is_empty()).unwrap_or(""));
    Ok(Finished { status, stdout, last_words, wall_time })
}

/// The start of the first line of a text.
pub fn shorten(text: &str) -> String {
    text.lines().next().unwrap_or("").trim().chars().filter(|c| !c.is_control()).take(200).collect()
}

fn wait(child: &mut Child, timeout: Duration) -> Result<ExitStatus, String> {
    let status = child.wait_timeout(timeout).map_err(|error| format!("was lost: {error}"))?;
    status.ok_or_else(|| format!("timed out after {} s", timeout.as_secs_f64()))
}

fn stop(child: &mut Child) {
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
