#include "server/snapshots/snapshot.h"

#include <stdlib.h>
#include <string.h>

#include "analysis/editing/cursor.h"

// A result that is kept. It lives in its own arena.
struct Memo {
  Arena arena;
  uint64_t key;  // All that the result depends on, besides the text.
  Memo *earlier; // One that this replaces, and that a job may still be reading.
  union {
    Analysis analysis;
    QuestionResult next_question;
  };
};

Snapshot *snapshot_new(Bytes text, const char *uri, int64_t version, PositionEncoding encoding) {
  Snapshot *snapshot = memory_checked(malloc(sizeof *snapshot));
  *snapshot = (Snapshot){.text = text, .version = version, .encoding = encoding, .references = 1};
  if (uri)
    snapshot->uri = arena_string(&snapshot->arena, uri, strlen(uri));
  if (uv_mutex_init(&snapshot->reading) != 0 || uv_cond_init(&snapshot->analysed) != 0)
    abort();
  return snapshot;
}

Snapshot *snapshot_retain(Snapshot *snapshot) {
  snapshot->references++;
  return snapshot;
}

static void forget(const Memo *memo) {
  while (memo) {
    Arena arena = memo->arena;
    memo = memo->earlier;
    arena_release(&arena);
  }
}

void snapshot_release(Snapshot *snapshot) {
  if (!snapshot || --snapshot->references > 0)
    return;
  forget(atomic_load(&snapshot->analysis));
  forget(atomic_load(&snapshot->next_question));
  forget(atomic_load(&snapshot->published));
  positions_release(&snapshot->positions);
  arena_release(&snapshot->arena);
  uv_cond_destroy(&snapshot->analysed);
  uv_mutex_destroy(&snapshot->reading);
  bytes_release(&snapshot->text);
  free(snapshot);
}

const Source *snapshot_source(Snapshot *snapshot) {
  uv_mutex_lock(&snapshot->reading);
  if (!snapshot->source) {
    Text text = snapshot_text(snapshot);
    snapshot->source = source_read(&snapshot->arena, text);
    snapshot->positions = positions_index(text.bytes, text.length, snapshot->encoding);
  }
  uv_mutex_unlock(&snapshot->reading);
  return snapshot->source;
}

const Positions *snapshot_positions(Snapshot *snapshot) {
  snapshot_source(snapshot);
  return &snapshot->positions;
}

const Line *snapshot_line(Snapshot *snapshot, size_t number) {
  const Source *source = snapshot_source(snapshot);
  size_t offset = position_offset(&snapshot->positions, (LspPosition){number, 0});
  if (position_at(&snapshot->positions, offset).line != number)
    return NULL;
  uint32_t index = cursor_at(source, (uint32_t)offset).line;
  return index == NONE ? NULL : &source->tree.lines.items[index];
}

// The first whole result is kept.
static void offer(_Atomic(Memo *) *slot, Memo *memo, uint64_t key, Arena *arena, Effort effort) {
  Memo *empty = NULL;
  memo->key = key;
  memo->arena = *arena;
  if (!watch_cancelled(effort.watch) && atomic_compare_exchange_strong(slot, &empty, memo))
    *arena = (Arena){0};
}

// Each edit brings requests for lenses and hints, which would all repeat the review's work. So this
// waits for a job that is making the same analysis, and follows its progress. Returns whether the
// caller is now the one that others wait for.
static bool await_turn(Snapshot *snapshot, Effort effort) {
  enum { CANCEL_CHECK_NANOSECONDS = 5000000 };
  Effort *analyst = &snapshot->analyst;
  uv_mutex_lock(&snapshot->reading);
  while (effort.watch && analyst->watch && analyst->budget == effort.budget &&
         !watch_cancelled(effort.watch)) {
    atomic_store(&effort.watch->percent, atomic_load(&analyst->watch->percent));
    (void)uv_cond_timedwait(&snapshot->analysed, &snapshot->reading, CANCEL_CHECK_NANOSECONDS);
  }
  bool leads = !analyst->watch && !atomic_load(&snapshot->analysis);
  if (leads)
    *analyst = effort;
  uv_mutex_unlock(&snapshot->reading);
  return leads;
}

static void end_turn(Snapshot *snapshot) {
  uv_mutex_lock(&snapshot->reading);
  snapshot->analyst = (Effort){0};
  uv_cond_broadcast(&snapshot->analysed);
  uv_mutex_unlock(&snapshot->reading);
}

const Analysis *snapshot_analysis(Snapshot *snapshot, Arena *arena, Effort effort,
                                  uint32_t max_options) {
  uint64_t key = key_of(effort.budget, max_options);
  const Source *source = snapshot_source(snapshot);
  bool leads = await_turn(snapshot, effort);
  Memo *memo = atomic_load(&snapshot->analysis);
  if (!memo || memo->key != key) {
    memo = ARENA_NEW(arena, Memo, 1);
    memo->analysis = analysis_run(arena, source, effort, PRECISION_QUICK, max_options);
    offer(&snapshot->analysis, memo, key, arena, effort);
  }
  if (leads)
    end_turn(snapshot);
  return &memo->analysis;
}

const QuestionResult *snapshot_next_question(Snapshot *snapshot, Arena *arena, Effort effort,
                                             const QuestionPolicy *policy) {
  bool usual = policy->seed == 0 && policy->avoid.count == 0;
  uint64_t key = key_of(effort.budget, policy->max_options << 8 | policy->strategy);
  Memo *memo = atomic_load(&snapshot->next_question);
  if (usual && memo && memo->key == key)
    return &memo->next_question;
  memo = ARENA_NEW(arena, Memo, 1);
  memo->next_question = questions_next(arena, snapshot_source(snapshot), effort, policy);
  if (usual)
    offer(&snapshot->next_question, memo, key, arena, effort);
  return &memo->next_question;
}

void snapshot_publish(Snapshot *snapshot, const Analysis *analysis, Arena *arena) {
  Memo *memo = ARENA_NEW(arena, Memo, 1);
  *memo = (Memo){*arena, .earlier = atomic_load(&snapshot->published), .analysis = *analysis};
  *arena = (Arena){0};
  atomic_store(&snapshot->published, memo);
}

const Analysis *snapshot_published(Snapshot *snapshot) {
  const Memo *memo = atomic_load(&snapshot->published);
  return memo ? &memo->analysis : NULL;
}
