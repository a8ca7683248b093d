//! One rule for freed memory, in this process and in those that it starts: it is kept.
//!
//! glibc returns it to the system by thresholds that move with a process's past. An engine, which
//! is young, would fault its index's pages in again in every pass of a trace, and a built-in index
//! late in a run would not. That is up to a quarter of the time.
#![allow(unsafe_code)]

use std::process::Command;

/// glibc's variables, with values in bytes. The second is the most that it takes.
const THRESHOLDS: [(&str, i32); 2] =
    [("MALLOC_TRIM_THRESHOLD_", 1 << 30), ("MALLOC_MMAP_THRESHOLD_", 32 << 20)];

/// A value of the user's reaches both sides by itself. `MALLOC_X_` is also `glibc.malloc.x`.
fn is_unset(variable: &str) -> bool {
    let tunable = variable.trim_end_matches('_').to_lowercase().replacen('_', ".", 1);
    let is_tuned = std::env::var("GLIBC_TUNABLES").is_ok_and(|all| all.contains(&tunable));
    !is_tuned && std::env::var_os(variable).is_none()
}

pub(super) fn keep_in(command: &mut Command) {
    for (variable, bytes) in THRESHOLDS.into_iter().filter(|(variable, _)| is_unset(variable)) {
        command.env(variable, bytes.to_string());
    }
}

pub(super) fn keep_here() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    for (option, (variable, bytes)) in
        [libc::M_TRIM_THRESHOLD, libc::M_MMAP_THRESHOLD].into_iter().zip(THRESHOLDS)
    {
        if is_unset(variable) {
            // SAFETY: it takes no pointer, and changes only where later memory comes from.
            unsafe { libc::mallopt(option, bytes) };
        }
    }
}

#[cfg(all(test, target_os = "linux", target_env = "gnu"))]
mod tests {
    use super::*;

    #[test]
    fn freed_memory_is_not_faulted_in_again() {
        let faults = || {
            let stat = std::fs::read_to_string("/proc/thread-self/stat").unwrap();
            stat.rsplit(") ").next().unwrap().split(' ').nth(7).unwrap().parse::<u64>().unwrap()
        };
        let pass = || {
            let before = faults();
            drop(std::hint::black_box(vec![vec![1u8; 1 << 20]; 16]));
            faults() - before
        };
        keep_here();
        pass();
        let again = pass();
        assert!(again < 400, "{again} faults for 4096 pages");
    }
}
