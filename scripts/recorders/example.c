/* A toy prover that records its index, a plain list, with termbench_trace.h. It keeps each random
 * term that nothing subsumes, and deletes what that term subsumes.
 *
 * usage: example TRACE. It prints the hits and checksum that a replay of TRACE must give. */
#include <string.h>

#include "termbench_trace.h"

enum { TERMS = 2000, LONGEST = 64, VARIABLES = 3 };

/* In preorder. Variable n is -1 - n, and symbol n has arity n % 3. */
typedef struct {
  int cells[LONGEST];
  unsigned long entry; /* 0 unless it is in the index */
} Term;

static int arity(int cell) { return cell < 0 ? 0 : cell % 3; }

static int size(const int *term) {
  int length = 0;
  for (int missing = 1; missing > 0; missing += arity(term[length++]) - 1) {
  }
  return length;
}

static int *grow(int *cell, int depth) {
  if (depth == 4 || (depth > 1 && rand() % 3 == 0))
    *cell = rand() % 2 ? -1 - rand() % VARIABLES : 3 * (rand() % 2);
  else
    *cell = 1 + rand() % 2;
  int *next = cell + 1;
  for (int arg = 0; arg < arity(*cell); arg++) next = grow(next, depth + 1);
  return next;
}

static int matches(const int *pattern, const int *target) {
  const int *values[VARIABLES] = {0};
  for (const int *end = pattern + size(pattern); pattern < end; pattern++) {
    if (*pattern >= 0) {
      if (*pattern != *target++) return 0;
      continue;
    }
    const int **value = &values[-1 - *pattern], length = size(target);
    if (*value && (size(*value) != length || memcmp(*value, target, length * sizeof *target))) return 0;
    *value = target;
    target += length;
  }
  return 1;
}

static void record(tb_trace *trace, const int *term) {
  for (const int *end = term + size(term); term < end; term++) {
    if (*term < 0)
      tb_trace_variable(trace, -1 - *term);
    else
      tb_trace_symbol(trace, *term, arity(*term));
  }
}

int main(int argc, char **argv) {
  static Term terms[TERMS];
  unsigned long long queries = 0, hits = 0, checksum = 0;
  tb_trace trace;
  if (argc != 2 || tb_trace_open(&trace, argv[1]) != 0) return 2;
  for (Term *term = terms; term < terms + TERMS; term++) {
    grow(term->cells, 0);
    tb_trace_query(&trace, TB_FIRST_GENERALIZATION), record(&trace, term->cells), queries++;
    Term *old = terms;
    while (old < term && !(old->entry && matches(old->cells, term->cells))) old++;
    if (old < term) {
      hits++, checksum += queries;
      continue;
    }
    tb_trace_query(&trace, TB_INSTANCES), record(&trace, term->cells), queries++;
    for (old = terms; old < term; old++) {
      if (!old->entry || !matches(term->cells, old->cells)) continue;
      hits++, checksum += queries * old->entry;
      tb_trace_delete(&trace, old->entry);
      old->entry = 0;
    }
    term->entry = tb_trace_insert(&trace), record(&trace, term->cells);
  }
  printf("%llu %llu\n", hits, checksum);
  return tb_trace_close(&trace) != 0;
}
