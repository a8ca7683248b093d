//! The header's functions, called as C would call them.
#![allow(
    unsafe_code,
    dead_code,
    clippy::undocumented_unsafe_blocks,
    reason = "tests of a C interface"
)]

use std::ffi::{CStr, c_int, c_void};

use termbench_c::*;

pub const ALL: [u32; 4] = [TBI_GENERALIZATIONS, TBI_INSTANCES, TBI_UNIFIABLE, TBI_VARIANTS];

pub const fn var(number: u32) -> Code {
    number << 10
}

pub const fn symbol(number: u32, arity: u32) -> Code {
    number << 10 | (arity + 1)
}

/// A term in Polish notation: `f` is binary, `g` unary, `a` and `b` constants, and digits variables.
pub fn term(text: &str) -> Vec<Code> {
    let cell = |c: char| match c.to_digit(10) {
        Some(number) => var(number),
        None => symbol(c as u32, "gf".find(c).map_or(0, |place| place as u32 + 1)),
    };
    text.chars().map(cell).collect()
}

fn outcome<T>(status: Status, value: T) -> Result<T, Status> {
    if status == Status::TbiOk { Ok(value) } else { Err(status) }
}

pub fn kinds() -> impl Iterator<Item = &'static CStr> {
    let names = (0..).map(|number| tbi_kind_name(number)).take_while(|name| !name.is_null());
    names.map(|name| unsafe { CStr::from_ptr(name) })
}

pub fn new(kind: &CStr, operations: u32) -> Result<IndexHandle, Status> {
    let mut index = 0;
    outcome(unsafe { tbi_index_new(kind.as_ptr(), operations, &mut index) }, index)
}

pub fn size(index: IndexHandle) -> Result<usize, Status> {
    let mut entries = 0;
    outcome(unsafe { tbi_index_size(index, &mut entries, std::ptr::null_mut()) }, entries)
}

pub fn free(index: IndexHandle) -> Status {
    unsafe { tbi_index_free(index) }
}

pub fn insert(index: IndexHandle, term: &[Code], value: u64) -> Result<EntryHandle, Status> {
    let mut entry = EntryHandle::default();
    outcome(unsafe { tbi_insert(index, term.as_ptr(), term.len(), value, &mut entry) }, entry)
}

pub fn delete(index: IndexHandle, entry: EntryHandle) -> Result<u64, Status> {
    let mut value = 0;
    outcome(unsafe { tbi_delete(index, entry, &mut value) }, value)
}

pub fn entry_term(index: IndexHandle, entry: EntryHandle) -> Result<Vec<Code>, Status> {
    let (mut out, mut length) = ([0; 200], 0);
    let status = unsafe { tbi_entry_term(index, entry, out.as_mut_ptr(), out.len(), &mut length) };
    outcome(status, out[..length].to_vec())
}

/// `found` returns true to stop.
pub fn retrieve<F: FnMut(u64, AnswerHandle) -> bool>(
    index: IndexHandle,
    operation: u32,
    query: &[Code],
    mut found: F,
) -> Status {
    unsafe extern "C" fn call<F: FnMut(u64, AnswerHandle) -> bool>(
        context: *mut c_void,
        value: u64,
        answer: AnswerHandle,
    ) -> c_int {
        unsafe { (*context.cast::<F>())(value, answer) }.into()
    }
    let context = std::ptr::from_mut(&mut found).cast();
    unsafe { tbi_retrieve(index, operation, query.as_ptr(), query.len(), Some(call::<F>), context) }
}

/// What `read` gives for each answer, in the order of their values.
pub fn each<T>(
    index: IndexHandle,
    operation: u32,
    query: &[Code],
    mut read: impl FnMut(u64, AnswerHandle) -> T,
) -> Vec<T> {
    let mut all = Vec::new();
    let status = retrieve(index, operation, query, |value, answer| {
        all.push((value, read(value, answer)));
        false
    });
    assert_eq!(status, Status::TbiOk);
    all.sort_by_key(|&(value, _)| value);
    all.into_iter().map(|(_, item)| item).collect()
}

pub fn answer_entry(answer: AnswerHandle) -> Result<EntryHandle, Status> {
    let mut entry = EntryHandle::default();
    outcome(unsafe { tbi_answer_entry(answer, &mut entry) }, entry)
}

pub fn binding(answer: AnswerHandle, side: u32, variable: u32) -> Result<Span, Status> {
    let mut span = Span::default();
    outcome(unsafe { tbi_answer_binding(answer, side, variable, &mut span) }, span)
}

/// The status, and the length that was written.
pub fn apply_into(
    answer: AnswerHandle,
    side: u32,
    term: &[Code],
    out: &mut [Code],
) -> (Status, usize) {
    let (mut length, cells) = (0, out.as_mut_ptr());
    let status = unsafe {
        tbi_answer_apply(answer, side, term.as_ptr(), term.len(), cells, out.len(), &mut length)
    };
    (status, length)
}

pub fn apply(answer: AnswerHandle, side: u32, term: &[Code]) -> Result<Vec<Code>, Status> {
    let mut out = [0; 1000];
    let (status, length) = apply_into(answer, side, term, &mut out);
    outcome(status, out[..length].to_vec())
}
