//! The machine and the build that take a measurement.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use sysinfo::{CpuRefreshKind, RefreshKind, System};

/// A machine, and the build of termbench that ran on it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Environment {
    /// The label that its measurements carry.
    pub machine: String,
    /// The processor's model.
    pub cpu: String,
    /// The cores that the run could use.
    pub cores: u64,
    /// The operating system and architecture.
    pub os: String,
    /// The compiler that built termbench.
    pub compiler: String,
    /// The version of termbench.
    pub version: String,
    /// `release` or `debug`.
    pub profile: String,
}

impl Environment {
    /// This machine and this build.
    pub fn current() -> &'static Self {
        static CURRENT: LazyLock<Environment> = LazyLock::new(Environment::detect);
        &CURRENT
    }

    fn detect() -> Self {
        let system =
            System::new_with_specifics(RefreshKind::nothing().with_cpu(CpuRefreshKind::nothing()));
        let brand = system.cpus().first().map(|cpu| cpu.brand().trim());
        let cpu = brand.filter(|brand| !brand.is_empty()).unwrap_or("unknown CPU").to_owned();
        let cores = std::thread::available_parallelism().map_or(1, |cores| cores.get() as u64);
        let os = format!("{} {}", std::env::consts::OS, std::env::consts::ARCH);
        // A hash tells two hosts of one model apart without publishing their names.
        let host = Sha256::digest(System::host_name().unwrap_or_default());
        Self {
            machine: format!("{cpu}, {cores} cores, {os}, host {:02x}{:02x}", host[0], host[1]),
            cpu,
            cores,
            os,
            compiler: env!("TERMBENCH_COMPILER").to_owned(),
            version: env!("CARGO_PKG_VERSION").to_owned(),
            profile: if cfg!(debug_assertions) { "debug" } else { "release" }.to_owned(),
        }
    }
}
