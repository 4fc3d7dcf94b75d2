// A `.nfsm` text, read in stages: its tree, its specification, and the model that this is lowered
// to. It never changes, so threads may share it. The arena owns it, and it borrows the text.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "syntax/diagnostic.h"
#include "syntax/lower/lower.h"
#include "syntax/named.h"
#include "syntax/specification.h"
#include "syntax/tree.h"

enum { ANSWER_MOST_STEPS = 100000, ANSWERS_MOST_STEPS = 2000000 }; // Tests count as answers.

// The part of the `incomplete` warning that holds only in a `.nfsm` file.
#define ADVICE_TO_IGNORE ", or write `otherwise ignore`"

typedef struct {
  Tree tree;
  Diagnostics diagnostics; // All that is known without the engine, in order.
  bool valid;
  Specification spec;
  // The machine's names and the model. An invalid text has no model, and only the right inputs: its
  // states and outputs are the written ones.
  NamedModel named;

  // The rest is set only if the text is valid.
  SourceMap map;
  Indices answer_lines, test_lines, skip_lines; // For each of those in the model, its line.
} Source;

// Never fails, whatever the bytes.
const Source *source_read(Arena *arena, Text text);

// The model that the text would have without one line's answer and without the answers that have
// errors. It has no tests. False if errors in other lines leave the machine in doubt.
bool source_salvage(Arena *arena, const Source *source, uint32_t skipped_line, NamedModel *named);

const Line *source_answer_line(const Source *source, size_t answer);
// `expect [guard] a/0 b/?` or `assume [condition]`, with `…` for the steps past the most.
void source_show_answer(Buffer *buffer, const Source *source, size_t answer, size_t most_steps);
