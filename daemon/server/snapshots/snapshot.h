// Holds one version of a text, which never changes, with what has been worked out from it. Only the
// loop counts references. A job holds one for as long as it may use anything that it got from here.
#pragma once

#include <stdatomic.h>
#include <uv.h>

#include "analysis/analysis.h"
#include "analysis/asking/questions.h"
#include "protocol/bytes.h"
#include "protocol/positions.h"

typedef struct Memo Memo;

typedef struct {
  Bytes text;
  char *uri; // As the client spelled it in didOpen. NULL for the text of a request.
  int64_t version;
  PositionEncoding encoding;

  // The rest is private.
  unsigned references;
  uv_mutex_t reading;
  uv_cond_t analysed;
  Effort analyst; // Of the job that is making the analysis, if it has a watch. `reading` guards it.
  Arena arena;
  const Source *source;
  Positions positions;
  _Atomic(Memo *) analysis, next_question;
  _Atomic(Memo *) published;
} Snapshot;

// Takes the text and copies the uri. The caller holds the first reference.
Snapshot *snapshot_new(Bytes text, const char *uri, int64_t version, PositionEncoding encoding);
Snapshot *snapshot_retain(Snapshot *snapshot);
// Accepts NULL.
void snapshot_release(Snapshot *snapshot);

static inline Text snapshot_text(const Snapshot *snapshot) {
  return (Text){snapshot->text.data, snapshot->text.length};
}

// The first call to one of these three parses the text, so it belongs in a job.
const Source *snapshot_source(Snapshot *snapshot);
const Positions *snapshot_positions(Snapshot *snapshot);
// The statement on a line, counted from 0. NULL if that is blank or past the end.
const Line *snapshot_line(Snapshot *snapshot, size_t number);

// The quick analysis and the next question, each worked out once for all who ask alike. To keep a
// result, the snapshot takes over everything that is in the arena.
const Analysis *snapshot_analysis(Snapshot *snapshot, Arena *arena, Effort effort,
                                  uint32_t max_options);
const QuestionResult *snapshot_next_question(Snapshot *snapshot, Arena *arena, Effort effort,
                                             const QuestionPolicy *policy);

// Keeps the analysis that the client has been told of, by taking over everything that is in the
// arena. Only the loop may call it.
void snapshot_publish(Snapshot *snapshot, const Analysis *analysis, Arena *arena);
// The latest of those, or NULL.
const Analysis *snapshot_published(Snapshot *snapshot);
