/* Writes what a prover does to a term index as a trace for `termbench replay`.
 * One header, for C99 or C++. MIT licence.
 *
 *   tb_trace trace;
 *   if (tb_trace_open(&trace, "rules.trace") != 0) ...
 *
 *   unsigned long entry = tb_trace_insert(&trace);     the term f(x, a) follows,
 *   tb_trace_symbol(&trace, F, 2);                     in preorder
 *   tb_trace_variable(&trace, 0);
 *   tb_trace_symbol(&trace, A, 0);
 *
 *   tb_trace_query(&trace, TB_FIRST_GENERALIZATION);   a term follows likewise
 *   tb_trace_delete(&trace, entry);
 *
 *   if (tb_trace_close(&trace) != 0) ...
 *
 * Symbols and variables are any numbers of yours. Use one tb_trace for each index, from one thread
 * at a time. After the first error nothing more is written, and tb_trace_close reports it. */
#ifndef TERMBENCH_TRACE_H
#define TERMBENCH_TRACE_H

#include <stdio.h>
#include <stdlib.h>

typedef enum {
  TB_GENERALIZATIONS = 'g',
  TB_FIRST_GENERALIZATION = 'G',
  TB_INSTANCES = 'i',
  TB_UNIFIABLE = 'u'
} tb_query;

typedef struct {
  FILE *file;
  unsigned long entries;
  size_t *missing; /* for each open bracket, the arguments still to come */
  size_t depth, room;
  int wants_term, failed;
} tb_trace;

/* Returns 0, or -1 if the file cannot be made. */
static inline int tb_trace_open(tb_trace *trace, const char *path) {
  const tb_trace empty = {fopen(path, "wb"), 0, NULL, 0, 0, 0, 0};
  *trace = empty;
  trace->failed = !trace->file;
  return -trace->failed;
}

/* Whether to write: all is well, and a term is due just if the caller is giving one. */
static inline int tb_trace_ready_(tb_trace *trace, int is_term) {
  trace->failed |= trace->wants_term != is_term;
  return !trace->failed;
}

static inline void tb_trace_start_(tb_trace *trace, int letter) {
  if (tb_trace_ready_(trace, 0)) fprintf(trace->file, "%c ", letter);
  trace->wants_term = 1;
}

static inline void tb_trace_end_subterm_(tb_trace *trace) {
  while (trace->depth > 0 && --trace->missing[trace->depth - 1] == 0) {
    putc(')', trace->file);
    trace->depth--;
  }
  trace->wants_term = trace->depth > 0;
  putc(trace->wants_term ? ',' : '\n', trace->file);
}

/* Starts an insertion, and returns the number to give to tb_trace_delete. */
static inline unsigned long tb_trace_insert(tb_trace *trace) {
  tb_trace_start_(trace, '+');
  return ++trace->entries;
}

/* Starts a query. */
static inline void tb_trace_query(tb_trace *trace, tb_query kind) { tb_trace_start_(trace, kind); }

static inline void tb_trace_delete(tb_trace *trace, unsigned long entry) {
  if (tb_trace_ready_(trace, 0)) fprintf(trace->file, "- %lu\n", entry);
}

static inline void tb_trace_variable(tb_trace *trace, unsigned long number) {
  if (!tb_trace_ready_(trace, 1)) return;
  fprintf(trace->file, "X%lu", number);
  tb_trace_end_subterm_(trace);
}

/* A symbol, whose arguments follow. */
static inline void tb_trace_symbol(tb_trace *trace, unsigned long number, size_t arity) {
  if (!tb_trace_ready_(trace, 1)) return;
  fprintf(trace->file, arity > 0 ? "f%lu(" : "f%lu", number);
  if (arity == 0) {
    tb_trace_end_subterm_(trace);
    return;
  }
  if (trace->depth == trace->room) {
    size_t *grown = (size_t *)realloc(trace->missing, (2 * trace->room + 64) * sizeof *grown);
    if (!grown) {
      trace->failed = 1;
      return;
    }
    trace->missing = grown;
    trace->room = 2 * trace->room + 64;
  }
  trace->missing[trace->depth++] = arity;
}

/* Returns 0, or -1 if a write failed or the calls did not spell whole terms. */
static inline int tb_trace_close(tb_trace *trace) {
  int failed = !tb_trace_ready_(trace, 0);
  if (trace->file) {
    failed |= ferror(trace->file) != 0;
    failed |= fclose(trace->file) != 0;
  }
  free(trace->missing);
  trace->file = NULL, trace->missing = NULL, trace->failed = 1;
  return -failed;
}

#endif
