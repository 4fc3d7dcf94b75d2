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

// Adds up the picks from `*next` on that are of one choice, and moves past them. If `always`, every
// candidate uses some pick of that choice.
static Usage take_choice(const ChoiceTable *choices, const Usage *usage, const Indices *picks,
                         size_t *next, bool always) {
  uint32_t choice = choices->choice_of[picks->items[*next]];
  Usage sum = {STANDING_RULED_OUT, COUNT_EXACT, 0};
  bool rivalled = false;
  bool certain = false;
  for (uint32_t at = choices->first_pick[choice]; at < choices->first_pick[choice + 1]; at++) {
    bool included = *next < picks->count && picks->items[*next] == at;
    *next += included;
    if (usage[at].standing == STANDING_RULED_OUT)
      continue;
    rivalled |= !included;
    certain |= included && usage[at].standing == STANDING_CERTAIN;
    CountKind kind = usage[at].share_kind > sum.share_kind ? usage[at].share_kind : sum.share_kind;
    if (included)
      sum = (Usage){STANDING_UNCERTAIN, kind, sum.share + usage[at].share};
  }
  return certain || (always && !rivalled) ? (Usage){STANDING_CERTAIN, COUNT_EXACT, 1} : sum;
}

const char *shares_of_alternatives(Arena *arena, const Source *source, const Usage *usage,
                                   const Indices *alternatives) {
  const ChoiceTable *choices = &source->named.model.machine.choices;
  Usage least = {0};
  Usage most = {0};
  CountKind kind = COUNT_EXACT;
  for (size_t next = 0; next < alternatives->count;) {
    bool first = next == 0;
    uint32_t choice = choices->choice_of[alternatives->items[next]];
    bool always = choice >= choices->first_doubt || !source->map.conditions[choice];
    Usage sum = take_choice(choices, usage, alternatives, &next, always);
    least = first || sum.share < least.share ? sum : least;
    most = first || sum.share > most.share ? sum : most;
    kind = sum.share_kind > kind ? sum.share_kind : kind;
  }
  least.share_kind = most.share_kind = kind;
  const char *low = share_text(arena, least);
  const char *high = share_text(arena, most);
  if (!low || !high)
    return NULL;
  return strcmp(low, high) == 0 ? low : arena_format(arena, "%s–%s", low, high);
}
