/* termbench's term indexes, for C99 and C++11. MIT licence.
 * cbindgen generates this file from the crate termbench-c, whose README is the manual.
 *
 * A function that fails changes no index, and writes no result unless it says so. A pointer may be
 * NULL only where that is said. Any other must point to as much memory as is stated.
 *
 * Threads may query an index together. While one updates or frees it, no other may use it. */

#ifndef TERMBENCH_INDEX_H
#define TERMBENCH_INDEX_H

#include <stddef.h>
#include <stdint.h>

/* The cells of a term. These two evaluate their arguments twice. Out of range, they make a cell that
 * every function refuses with TBI_BAD_NUMBER. */
#define TBI_VAR(number) \
  ((uint64_t)(number) / (TBI_MAX_NUMBER + 1) == 0 ? (tbi_cell)(number) << 10 : UINT32_MAX)
#define TBI_SYMBOL(number, arity) \
  ((uint64_t)(number) / (TBI_MAX_NUMBER + 1) == 0 && (uint64_t)(arity) / (TBI_MAX_ARITY + 1) == 0 \
       ? (tbi_cell)(number) << 10 | ((tbi_cell)(arity) + 1) \
       : UINT32_MAX)

#define TBI_IS_VAR(cell) (((cell) & 1023) == 0)
#define TBI_NUMBER(cell) ((cell) >> 10)
#define TBI_ARITY(cell) (((cell) & 1023) - !TBI_IS_VAR(cell))

// Finds the entries of which the query is an instance. Binds the entry's variables.
#define TBI_GENERALIZATIONS 1

// Finds the entries that are instances of the query. Binds the query's variables.
#define TBI_INSTANCES 2

// Finds the entries that unify with the query. Binds variables of both.
#define TBI_UNIFIABLE 4

// Finds the entries that equal the query up to renaming. Binds the entry's variables.
#define TBI_VARIANTS 8

// The side of the query. The two sides never share a variable, whatever its number.
#define TBI_QUERY 0

// The side of the entry.
#define TBI_ENTRY 1

// The highest number of a symbol or a variable.
#define TBI_MAX_NUMBER 4194303

// The highest arity.
#define TBI_MAX_ARITY 1021

// How a call ended. Errors are negative.
typedef enum {
  // Done.
  TBI_OK = 0,
  // The callback stopped the query.
  TBI_STOPPED = 1,
  // The variable has no binding.
  TBI_UNBOUND = 2,
  // A pointer is NULL, or an operation or a side is not one of the constants.
  TBI_BAD_ARGUMENT = -1,
  // The arities of the cells do not add up to exactly one term.
  TBI_MALFORMED_TERM = -2,
  // A number is above `TBI_MAX_NUMBER`, or an arity above `TBI_MAX_ARITY`.
  TBI_BAD_NUMBER = -3,
  // One symbol number has two arities of 15 or more, in this term or any that the index has held.
  TBI_TWO_ARITIES = -4,
  // A term would have over 2^20 cells, an index over 2^29, or the process over 2^16 indexes.
  TBI_TOO_LARGE = -5,
  // No kind of index has this name.
  TBI_UNKNOWN_KIND = -6,
  // The kind of index lacks the operation, or the index was not made for it.
  TBI_UNSUPPORTED = -7,
  // The handle names no index, no entry of this index, or no answer that is being delivered.
  TBI_STALE_HANDLE = -8,
  // A callback tried to update or free an index whose query has not ended.
  TBI_BUSY = -9,
  // The buffer is too short. The length that it needs has been written.
  TBI_SHORT_BUFFER = -10,
  // A bug in the library. If an update met it, that index can only be freed.
  TBI_INTERNAL_ERROR = -11,
} tbi_status;

// Names an index until it is freed. 0 names none.
typedef uint64_t tbi_index;

// A symbol or a variable, made by `TBI_SYMBOL` or `TBI_VAR`. A term is an array of at most 2^20 of
// them, in preorder. One number with two arities is two symbols, but see `TBI_TWO_ARITIES`.
typedef uint32_t tbi_cell;

// Names one entry of one index, until it is deleted. All zeros name none.
typedef struct {
  // Two handles are equal if these are.
  uint32_t bits[3];
} tbi_entry;

// Names an answer until its callback returns, and only on that thread. 0 names none.
typedef uint64_t tbi_answer;

// Receives an answer, with the value of its entry. It returns 0 to go on, and anything else to stop.
// It may query any index, and update one that is not under query. It must return: no `longjmp`, and
// no exception.
typedef int (*tbi_callback)(void *context, uint64_t value, tbi_answer answer);

// A subterm, by its place in the array that was given as the query or inserted as the entry.
typedef struct {
  // `TBI_QUERY` or `TBI_ENTRY`.
  uint32_t side;
  // The position of its first cell.
  uint32_t start;
  // The number of its cells.
  uint32_t length;
} tbi_span;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Makes an empty index. `kind` is a name such as "fast", "dg-3" or "path-6". `operations` joins, with
// `|`, those that will be asked for; fewer can make the index smaller and quicker.
tbi_status tbi_index_new(const char *kind,
                         uint32_t operations,
                         tbi_index *index);

// Frees an index and its entries.
tbi_status tbi_index_free(tbi_index index);

// Gives the number of entries, and the bytes of heap that the index holds. Either may be NULL.
// Counting the bytes walks the index.
tbi_status tbi_index_size(tbi_index index, size_t *entries, size_t *bytes);

// Adds a copy of a term, with a value of yours: a number, or a pointer cast to `uintptr_t`. Equal
// terms are separate entries. `entry` may be NULL.
tbi_status tbi_insert(tbi_index index,
                      const tbi_cell *term,
                      size_t length,
                      uint64_t value,
                      tbi_entry *entry);

// Deletes an entry, and gives its value. `value` may be NULL.
tbi_status tbi_delete(tbi_index index, tbi_entry entry, uint64_t *value);

// Copies an entry's term, as it was inserted, into a buffer of `capacity` cells, and gives its
// length. With a capacity of 0, `out` may be NULL. If it fails, the buffer may be partly written.
tbi_status tbi_entry_term(tbi_index index,
                          tbi_entry entry,
                          tbi_cell *out,
                          size_t capacity,
                          size_t *out_length);

// Calls `callback` with `context` for each answer to a query, in no promised order. `operation` is
// one of the four. Returns `TBI_STOPPED` if the callback stopped it, and else `TBI_OK`.
tbi_status tbi_retrieve(tbi_index index,
                        uint32_t operation,
                        const tbi_cell *query,
                        size_t length,
                        tbi_callback callback,
                        void *context);

// Gives an answer's entry, which can be deleted once the query has ended.
tbi_status tbi_answer_entry(tbi_answer answer, tbi_entry *entry);

// Gives the value of the variable with this number on this side, or returns `TBI_UNBOUND`. After
// unification a value may have bound variables in it, which belong to the span's side.
// Where the term has that value several times, the span may be any of them.
tbi_status tbi_answer_binding(tbi_answer answer, uint32_t side, uint32_t variable, tbi_span *value);

// Applies the whole substitution to a term whose variables belong to `side`, such as the right
// side of a rule. The result goes into a buffer, as for `tbi_entry_term`, which may be `term` itself;
// then a failure leaves it as it was.
//
// After a match, the variables that remain keep their numbers. After unification they are kept
// apart: the query's n becomes 2n, and the entry's 2n + 1, which must not exceed `TBI_MAX_NUMBER`.
tbi_status tbi_answer_apply(tbi_answer answer,
                            uint32_t side,
                            const tbi_cell *term,
                            size_t length,
                            tbi_cell *out,
                            size_t capacity,
                            size_t *out_length);

// The name of the kind of index with this number, counted from 0, or NULL past the last. In a name
// that ends in a limit, such as "path-6", any other limit will do too.
const char *tbi_kind_name(size_t number);

// What a status means, in English. The text is never freed.
const char *tbi_status_text(int status);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* TERMBENCH_INDEX_H */
