// Any bytes, as a model: through reading, the analysis and a reduction.
#include <string.h>

#include "analysis/analysis.h"
#include "analysis/fixes/reduce.h"
#include "diagnostics.h"

enum { MOST_MENTIONS = 5000 }; // A few `?` can spell millions, and the run would crawl.

static const Effort EFFORT = {.budget = 1};

static void check_reduction(Arena *arena, Text text, const Source *source, Count before) {
  Reduction reduction = reduce_source(arena, source, EFFORT);
  const Source *reduced = source_read(arena, edits_apply(arena, text, &reduction.edits));
  REQUIRE(reduced->valid);
  Count after = analysis_run(arena, reduced, EFFORT, PRECISION_QUICK, 0).count;
  if (before.kind == COUNT_EXACT && after.kind == COUNT_EXACT)
    REQUIRE(strcmp(before.digits, after.digits) == 0);
}

static void check_analysis(Arena *arena, Text text, const Source *source) {
  Analysis analysis = analysis_run(arena, source, EFFORT, PRECISION_QUICK, 0);
  check_diagnostics(&analysis.diagnostics, text);
  REQUIRE((analysis.status == STATUS_INVALID) == !source->valid);
  REQUIRE(!analysis.count.digits == !source->valid);
  if (!source->valid)
    return;
  REQUIRE((analysis.status == STATUS_CONFLICT) == (strcmp(analysis.count.digits, "0") == 0));
  check_reduction(arena, text, source, analysis.count);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Arena arena = {0};
  Text text = {(const char *)data, size};
  const Source *source = source_read(&arena, text);
  check_diagnostics(&source->diagnostics, text);
  if (source->spec.mentions.count <= MOST_MENTIONS)
    check_analysis(&arena, text, source);
  arena_release(&arena);
  return 0;
}
