// Which group each place is in, and the state by which each group is entered.

#include "syntax/print.h"
#include "syntax/resolve/resolver.h"

enum { GROUPS_MOST_DEPTH = 100 };

typedef struct {
  Resolver *resolver;
  uint32_t *parents;
  uint32_t *first_members; // For each place. NONE for a state.
  uint32_t *listed_at;     // For each place, the token that makes it a member.
  uint32_t *listed_in;     // And that token's line.
} Nesting;

static const char *shown_place(const Resolver *resolver, uint32_t place) {
  return shown_number(resolver->arena, &resolver->spec->names.states, place);
}

static void add_member(Nesting *nesting, uint32_t group, uint32_t token) {
  Resolver *resolver = nesting->resolver;
  uint32_t member = resolver->meanings[token];
  uint32_t parent = nesting->parents[member];
  Span span = resolver_token(resolver, token)->span;
  if (parent == group) {
    diagnostics_add(resolver->arena, resolver->diagnostics, CODE_DUPLICATE, span,
                    "`%s` is already in this group.", shown_place(resolver, member));
  } else if (parent != spec_any_scope(resolver->spec)) {
    resolver_report(resolver, CODE_OVERLAP, span,
                    "`%s` is already in the group `%s`, and groups cannot overlap. Put one inside "
                    "the other, or list the states as sources.",
                    shown_place(resolver, member), shown_place(resolver, parent));
  } else {
    nesting->parents[member] = group;
    nesting->listed_at[member] = token;
    nesting->listed_in[member] = resolver->line;
    if (nesting->first_members[group] == NONE)
      nesting->first_members[group] = member;
  }
}

static void add_members(Nesting *nesting, const Line *line) {
  Resolver *resolver = nesting->resolver;
  uint32_t group = NONE;
  for (uint32_t at = line->first; at < line->end; at++) {
    if (resolver_token(resolver, at)->role == ROLE_GROUP)
      group = resolver->meanings[at];
    else if (group != NONE && resolver->meanings[at] != NONE)
      add_member(nesting, group, at);
  }
}

// Takes the place out of its group if it is inside itself or too deep, so that every walk ends.
static void check_depth(Nesting *nesting, uint32_t place) {
  Resolver *resolver = nesting->resolver;
  uint32_t outermost = spec_any_scope(resolver->spec);
  uint32_t around = nesting->parents[place];
  for (int depth = 0; depth < GROUPS_MOST_DEPTH && around != outermost && around != place; depth++)
    around = nesting->parents[around];
  if (around == outermost)
    return;
  resolver->line = nesting->listed_in[place];
  Span span = resolver_token(resolver, nesting->listed_at[place])->span;
  if (around == place)
    resolver_report(resolver, CODE_OVERLAP, span, "This puts the group `%s` inside itself.",
                    shown_place(resolver, place));
  else
    resolver_report(resolver, CODE_LIMIT, span, "`%s` is inside more than %d groups.",
                    shown_place(resolver, place), GROUPS_MOST_DEPTH);
  uint32_t *first = &nesting->first_members[nesting->parents[place]];
  *first = *first == place ? NONE : *first;
  nesting->parents[place] = outermost;
}

void resolve_groups(Resolver *resolver) {
  Specification *spec = resolver->spec;
  uint32_t count = spec_any_scope(spec);
  Arena scratch = {0};
  Nesting nesting = {resolver, ARENA_NEW(resolver->arena, uint32_t, count),
                     indices_unset(&scratch, count), ARENA_NEW(&scratch, uint32_t, count),
                     ARENA_NEW(&scratch, uint32_t, count)};
  for (uint32_t place = 0; place < count; place++)
    nesting.parents[place] = count;
  for (resolver->line = 0; resolver->line < spec->tree->lines.count; resolver->line++)
    if (spec->tree->lines.items[resolver->line].kind == LINE_GROUP)
      add_members(&nesting, &spec->tree->lines.items[resolver->line]);
  // Groups first, so that a circle is named as one.
  for (uint32_t place = count; place--;)
    check_depth(&nesting, place);
  uint32_t *entries = ARENA_NEW(resolver->arena, uint32_t, count);
  for (uint32_t place = 0; place < count; place++)
    for (entries[place] = place; nesting.first_members[entries[place]] != NONE;)
      entries[place] = nesting.first_members[entries[place]];
  spec->parents = nesting.parents;
  spec->entries = entries;
  arena_release(&scratch);
}
