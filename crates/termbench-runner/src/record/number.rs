//! Whole numbers as spreadsheets write them.

/// A spreadsheet keeps this many digits, and writes zeros for the rest.
const KEPT_DIGITS: u32 = 15;

/// The value, and how far rounding may have moved it. `decimal` is the likelier decimal mark, and
/// decides only the one doubtful form, three zeros after it.
pub(super) fn whole_number(text: &str, decimal: char) -> Option<(u64, u64)> {
    if let Some((mantissa, exponent)) = text.split_once(['e', 'E']) {
        return scientific(mantissa, exponent.parse().ok()?);
    }
    let is_zeros = |digits: &str| !digits.is_empty() && digits.bytes().all(|digit| digit == b'0');
    let whole = match text.rfind(['.', ',']).map(|mark| text.split_at(mark)) {
        Some((whole, fraction)) if is_zeros(&fraction[1..]) => {
            let mark_repeats = whole.contains(&fraction[..1]);
            let is_group = fraction.len() == 4 && (mark_repeats || !fraction.starts_with(decimal));
            if is_group { text } else { whole }
        }
        _ => text,
    };
    let groups: Vec<&str> = whole.split([',', '.', '\'', '’', ' ', '\u{a0}', '\u{202f}']).collect();
    let grouped_well = groups.len() == 1
        || (groups[0].len() <= 3 && groups[1..].iter().all(|group| group.len() == 3));
    let value: u64 = groups.concat().parse().ok().filter(|_| grouped_well)?;
    let unit = 10u64.pow((value.max(1).ilog10() + 1).saturating_sub(KEPT_DIGITS));
    Some((value, if value.is_multiple_of(unit) { unit - 1 } else { 0 }))
}

fn scientific(mantissa: &str, exponent: i32) -> Option<(u64, u64)> {
    let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    let digits: u128 = format!("{whole}{fraction}").parse().ok()?;
    let shift = exponent.checked_sub(i32::try_from(fraction.len()).ok()?)?;
    let scale = 10u128.checked_pow(shift.unsigned_abs())?;
    if shift < 0 {
        return Some((
            u64::try_from(digits / scale).ok().filter(|_| digits.is_multiple_of(scale))?,
            0,
        ));
    }
    // A checksum near 2^64 can be rounded up past it.
    let (value, slack) = (digits.checked_mul(scale)?, scale / 2);
    u64::try_from(value.saturating_sub(slack)).ok()?;
    Some((u64::try_from(value).unwrap_or(u64::MAX), u64::try_from(slack).ok()?))
}

#[cfg(test)]
mod tests {
    use super::whole_number;

    #[test]
    fn the_forms_of_many_locales() {
        for text in [
            "1234000",
            "1,234,000",
            "1.234.000",
            "1 234 000",
            "1'234'000",
            "1234000.0",
            "1.234.000,00",
        ] {
            assert_eq!(whole_number(text, '.'), Some((1_234_000, 0)), "{text}");
        }
        assert_eq!(
            [whole_number("5.000", '.'), whole_number("5.000", ',')],
            [Some((5, 0)), Some((5000, 0))]
        );
        assert_eq!(whole_number("1,95367E+10", ','), Some((19_536_700_000, 50_000)));
        assert_eq!(whole_number("5.00E+00", '.'), Some((5, 0)));
        assert_eq!(whole_number("123456789012345000", '.'), Some((123_456_789_012_345_000, 999)));
        assert_eq!(whole_number("123456789012345678", '.'), Some((123_456_789_012_345_678, 0)));
        for text in ["", "-1", "1.5", "12,34", "1e99", "1e-2147483648", "e5", "NaN", "####"] {
            assert_eq!(whole_number(text, '.'), None, "{text}");
        }
    }
}
