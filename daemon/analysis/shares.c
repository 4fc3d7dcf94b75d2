#include "analysis/shares.h"

#include <string.h>

#include "analysis/wording.h"

Indices shares_transitions(Arena *arena, const Source *source, const Cursor *cursor) {
  Indices found = cursor_mentions(arena, source, cursor);
  for (size_t at = 0; at < found.count; at++)
    found.items[at] = source->spec.mentions.items[found.items[at]].alternative;
  indices_sort(&found);
  return found;
}

// Adds up the transitions from `*next` on that are of one pair, and moves past them.
static Usage take_pair(const Machine *machine, const Usage *usage, const Indices *transitions,
                       size_t *next) {
  uint32_t pair = machine->transitions[transitions->items[*next]].pair;
  Usage sum = {STANDING_RULED_OUT, COUNT_EXACT, 0};
  bool rivalled = false;
  for (uint32_t at = machine->first[pair]; at < machine->first[pair + 1]; at++) {
    bool included = *next < transitions->count && transitions->items[*next] == at;
    *next += included;
    if (usage[at].standing == STANDING_RULED_OUT)
      continue;
    rivalled |= !included;
    if (included)
      sum = (Usage){STANDING_UNCERTAIN, usage[at].share_kind, sum.share + usage[at].share};
  }
  return rivalled ? sum : (Usage){STANDING_CERTAIN, COUNT_EXACT, 1};
}

const char *shares_text(Arena *arena, const Machine *machine, const Usage *usage,
                        const Indices *transitions) {
  size_t next = 0;
  Usage least = take_pair(machine, usage, transitions, &next);
  Usage most = least;
  CountKind kind = least.share_kind;
  while (next < transitions->count) {
    Usage pair = take_pair(machine, usage, transitions, &next);
    least = pair.share < least.share ? pair : least;
    most = pair.share > most.share ? pair : most;
    kind = pair.share_kind > kind ? pair.share_kind : kind;
  }
  least.share_kind = most.share_kind = kind;
  const char *low = share_text(arena, least);
  const char *high = share_text(arena, most);
  return !low || strcmp(low, high) == 0 ? low : arena_format(arena, "%s–%s", low, high);
}
