//! Numbers as people read them.

use termbench_runner::record::Measurement;

/// Three significant digits, and never an exponent.
pub fn figure(value: f64) -> String {
    if !value.is_finite() || value == 0.0 {
        return if value == 0.0 { "0" } else { "?" }.to_owned();
    }
    // 9.996 rounds to 10.0, which has a digit more before the point.
    let magnitude = (value.abs() * 1.0005).log10().floor();
    format!("{value:.*}", (2.0 - magnitude).clamp(0.0, 9.0) as usize)
}

/// A size in memory, with its unit. A kB is 1000 bytes.
pub fn bytes(count: f64) -> String {
    let (unit, name) = [(1e9, "GB"), (1e6, "MB")]
        .into_iter()
        .find(|(unit, _)| count >= *unit)
        .unwrap_or((1e3, "kB"));
    format!("{} {name}", figure(count / unit))
}

/// A time, with its unit.
pub fn duration(ns: f64) -> String {
    let units = [(1e9, "s"), (1e6, "ms"), (1e3, "µs")];
    let (unit, name) = units.into_iter().find(|(unit, _)| ns >= *unit).unwrap_or((1.0, "ns"));
    format!("{} {name}", figure(ns / unit))
}

/// A unit of time.
#[derive(Clone, Copy)]
pub struct TimeUnit {
    pub name: &'static str,
    nanoseconds: f64,
    is_per_item: bool,
}

impl TimeUnit {
    pub const PER_EVENT: Self = Self { name: "ns", nanoseconds: 1.0, is_per_item: true };

    /// The largest unit in which `least_ns` is at least 0.01.
    pub fn for_least(least_ns: u64) -> Self {
        let (name, nanoseconds) = match least_ns {
            0..10_000 => ("µs", 1e3),
            10_000..1_000_000_000 => ("ms", 1e6),
            _ => ("s", 1e9),
        };
        Self { name, nanoseconds, is_per_item: false }
    }

    /// The time of a pass of this cell.
    pub fn show_for(self, ns: u64, cell: &Measurement) -> String {
        let items = if self.is_per_item { cell.items() } else { 1 };
        figure(ns as f64 / self.nanoseconds / items as f64)
    }

    pub fn show(self, ns: u64) -> String {
        figure(ns as f64 / self.nanoseconds)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_have_three_digits() {
        let shown = [0.01234, 1.0, 9.996, 99.94, 12345.6, f64::INFINITY].map(figure);
        assert_eq!(shown, ["0.0123", "1.00", "10.0", "99.9", "12346", "?"]);
    }
}
