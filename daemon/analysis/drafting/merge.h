// One uncertain model made from several. The arena owns the result, which borrows the paths.
#pragma once

#include "base/budget.h"
#include "model/unite.h"
#include "syntax/named.h"

enum { MERGE_MOST_ALIGNED = 256, MERGE_MOST_FILES = 10000 };

typedef enum {
  MERGE_ALIGNED, // Each model may be right in places.
  MERGE_ONE_OF,  // One of them is right as a whole.
} MergeKind;

typedef struct {
  const char *path;
  const NamedModel *named; // Only the first file of a contributor has states and a machine.
  uint32_t contributor;
  bool ran_out; // The budget ran out before its behaviour could be compared with the others.
  // Set by merging: inputs of the merge that it lacks, and is taken to ignore.
  Indices missing_inputs;
} MergedFile;

// A machine that goes in. With MERGE_ONE_OF it stands for all the files that behave like it.
typedef struct {
  Indices files;
  const NamedModel *named; // The first one's.
  // The rest is set by merging.
  const char *label; // A short bare name, which no other has.
  Indices states;    // For each state of its member, the model's state.
  bool contradicted; // It is proved that none of its candidates agrees with all the answers.
} Contributor;

// Set the kind, zero the rest, and add the files.
typedef struct {
  MergeKind kind;
  ARRAY(MergedFile) files;
  ARRAY(Contributor) contributors;
  Names behaviours;      // With MERGE_ONE_OF, the key of each contributor.
  uint64_t fewest_bytes; // That the text of those will take.
  // The rest is set by merging.
  UnionMember *members; // One for each contributor.
  Union united;
  NamedModel named; // It has every answer and test of every file, once.
} Merge;

// Copies what it needs of the flat model. Returns NULL, or why the file is one too many.
const char *merge_add_file(Arena *arena, Merge *merge, const char *path, const NamedModel *named,
                           Effort effort);
// Returns NULL, or why the models cannot be merged.
const char *merge_models(Arena *arena, Merge *merge, Effort effort);
