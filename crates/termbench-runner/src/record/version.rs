//! Which files are runs that this release can read.

use super::run::SCHEMA_VERSION;

pub(super) const FOREIGN: &str = "it is not a run saved by termbench";

pub(super) fn check_version(version: u64) -> Result<(), String> {
    match version {
        0 => Err(format!("{FOREIGN}: there is no schema version 0")),
        known if known <= u64::from(SCHEMA_VERSION) => Ok(()),
        newer => Err(format!(
            "its schema version {newer} is newer than this termbench, which reads up to {SCHEMA_VERSION}; upgrade termbench"
        )),
    }
}
