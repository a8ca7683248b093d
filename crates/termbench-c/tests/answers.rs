//! Every kind of index gives the right entries and bindings through the interface.

mod common;

use common::*;
use termbench_c::*;

/// Variables are not always numbered by first occurrence, and some terms share their start.
const TERMS: [&str; 12] = [
    "f00", "f73", "fa0", "fg5g5", "fgaga", "fgab", "ggga", "4", "ff01f10", "ff90g0", "a", "fg0f01",
];

/// What the bindings make of a term, by following spans as a caller would.
fn by_spans(
    answer: AnswerHandle,
    side: u32,
    term: &[Code],
    wholes: [&[Code]; 2],
    apart: bool,
) -> Vec<Code> {
    let one = |&cell: &Code| match (cell & 1023 == 0).then(|| binding(answer, side, cell >> 10)) {
        Some(Ok(Span { side, start, length })) => {
            let value = &wholes[side as usize][start as usize..][..length as usize];
            by_spans(answer, side, value, wholes, apart)
        }
        Some(Err(Status::TbiUnbound)) if apart => vec![var(2 * (cell >> 10) + side)],
        _ => vec![cell],
    };
    term.iter().flat_map(one).collect()
}

fn filled(kind: &std::ffi::CStr, operation: u32) -> Option<(IndexHandle, Vec<EntryHandle>)> {
    let index = new(kind, operation).ok()?;
    Some((
        index,
        (0..).zip(TERMS).map(|(n, text)| insert(index, &term(text), n).unwrap()).collect(),
    ))
}

#[test]
fn every_kind_finds_what_a_scan_does_with_bindings_that_make_the_terms_equal() {
    let mut checked = 0;
    for (kind, operation) in kinds().flat_map(|kind| ALL.map(|operation| (kind, operation))) {
        let Some((index, entries)) = filled(kind, operation) else { continue };
        let (scan, _) = filled(c"linear", operation).unwrap();
        for query in TERMS.map(term) {
            let answers = each(index, operation, &query, |value, answer| {
                let entry = term(TERMS[value as usize]);
                let wholes = [&query[..], &entry[..]];
                let applied =
                    [TBI_QUERY, TBI_ENTRY].map(|side| apply(answer, side, wholes[side as usize]));
                let followed = [TBI_QUERY, TBI_ENTRY].map(|side| {
                    Ok(by_spans(
                        answer,
                        side,
                        wholes[side as usize],
                        wholes,
                        operation == TBI_UNIFIABLE,
                    ))
                });
                (value, answer_entry(answer), applied, followed)
            });
            let values: Vec<u64> = answers.iter().map(|answer| answer.0).collect();
            assert_eq!(values, each(scan, operation, &query, |value, _| value), "{kind:?}");
            for (value, entry, applied, followed) in answers {
                assert_eq!(entry, Ok(entries[value as usize]));
                assert!(applied[0].is_ok() && applied[0] == applied[1], "{kind:?} {applied:?}");
                assert_eq!(applied, followed, "{kind:?}");
                checked += 1;
            }
        }
        assert_eq!([index, scan].map(free), [Status::TbiOk; 2]);
    }
    assert!(checked > 2000, "{checked}");
}

#[test]
fn a_rule_rewrites_and_a_query_stops_early() {
    let (index, entries) = filled(c"fast", TBI_GENERALIZATIONS).unwrap();
    let sides = each(index, TBI_GENERALIZATIONS, &term("fgab"), |_, answer| {
        apply(answer, TBI_ENTRY, &term("f37"))
    });
    assert_eq!(sides[0], Ok(term("fbga")));
    let mut calls = 0;
    let stop = |_, _| {
        calls += 1;
        true
    };
    assert_eq!(
        (retrieve(index, TBI_GENERALIZATIONS, &term("fgab"), stop), calls),
        (Status::TbiStopped, 1)
    );
    assert_eq!(entry_term(index, entries[1]), Ok(term("f73")));
    assert_eq!(delete(index, entries[1]), Ok(1));
    assert_eq!(each(index, TBI_GENERALIZATIONS, &term("fgab"), |value, _| value), [5, 7]);
}

#[test]
fn the_highest_numbers_and_arities_come_back_whole() {
    let wide = [vec![symbol(TBI_MAX_NUMBER, 99)], vec![var(TBI_MAX_NUMBER); 99]].concat();
    let instance = [vec![wide[0]], term(&"ga".repeat(99))].concat();
    let index = new(c"fast", TBI_GENERALIZATIONS).unwrap();
    assert_eq!(entry_term(index, insert(index, &wide, 0).unwrap()), Ok(wide.clone()));
    let applied = each(index, TBI_GENERALIZATIONS, &instance, |_, a| apply(a, TBI_ENTRY, &wide));
    assert_eq!(applied, [Ok(instance)]);
}

#[test]
fn a_query_allocates_nothing_once_its_thread_has_asked_the_like() {
    let mut queries = TERMS.map(term).to_vec();
    queries.push(term(&("fa".repeat(40) + "0")));
    queries.push([vec![symbol(1, 20)], vec![var(0); 20]].concat());
    for (kind, operation) in kinds().flat_map(|kind| ALL.map(|operation| (kind, operation))) {
        let Some((index, _)) = filled(kind, operation) else { continue };
        let mut answers = 0;
        let mut pass = || {
            for query in &queries {
                retrieve(index, operation, query, |_, answer| {
                    let _ = binding(answer, TBI_ENTRY, 0);
                    answers += usize::from(
                        apply_into(answer, TBI_QUERY, query, &mut [0; 200]).0 == Status::TbiOk,
                    );
                    false
                });
            }
        };
        pass();
        assert_eq!(allocation_counter::measure(pass).count_total, 0, "{kind:?} {operation}");
        assert!(answers >= 2 * TERMS.len());
    }
}

#[test]
fn threads_and_callbacks_can_query_one_index_at_once() {
    let (index, _) = filled(c"fast", TBI_UNIFIABLE).unwrap();
    let values = || each(index, TBI_UNIFIABLE, &term("f0g0"), |value, _| value);
    let expected = values();
    let nested = || {
        each(index, TBI_UNIFIABLE, &term("fa1"), |_, answer| {
            let before = apply(answer, TBI_QUERY, &term("fa1"));
            values() == expected
                && before.is_ok()
                && before == apply(answer, TBI_QUERY, &term("fa1"))
        })
    };
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| (0..200).for_each(|_| assert_eq!(nested(), [true; 4])));
        }
    });
}

#[test]
fn a_span_is_at_its_own_place_in_an_entry_that_was_renumbered() {
    let index = new(c"fast", TBI_INSTANCES).unwrap();
    insert(index, &term("fafa5"), 0).unwrap();
    let spans = each(index, TBI_INSTANCES, &term("f0f12"), |_, answer| {
        [1, TBI_MAX_NUMBER + 1].map(|variable| binding(answer, TBI_QUERY, variable))
    });
    let second_a = Span { side: TBI_ENTRY, start: 3, length: 1 };
    assert_eq!(spans, [[Ok(second_a), Err(Status::TbiBadNumber)]]);
}
