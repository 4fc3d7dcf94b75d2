// The passes that turn a tree into a specification. Each fills in its own fields, reports its own
// errors, and copes with broken lines.
#pragma once

#include "syntax/specification.h"

typedef struct {
  Arena *arena;
  Specification *spec;
  Diagnostics *diagnostics;
  uint32_t *meanings; // These two are the specification's.
  bool *faulty;
  uint32_t line;     // The one at hand.
  Names unexplained; // Broken lines hold these, and might have introduced them.
} Resolver;

// All but the cases. Never fails.
Specification specification_resolve(Arena *arena, const Tree *tree, Diagnostics *diagnostics);

// An error in the line at hand.
PRINTF_LIKE(4, 5)
void resolver_report(Resolver *resolver, Code code, Span span, const char *format, ...);
// The name is not among the known ones. `advice` is for when none of them is close.
void resolver_report_unknown(Resolver *resolver, uint32_t token, const char *noun,
                             const Names *known, const char *advice);

static inline const Token *resolver_token(const Resolver *resolver, uint32_t token) {
  return &resolver->spec->tree->tokens.items[token];
}

static inline Text resolver_name(const Resolver *resolver, uint32_t token) {
  return tree_name(resolver->arena, resolver->spec->tree, token);
}

// In this order.
void resolve_names(Resolver *resolver);
void resolve_groups(Resolver *resolver);
void resolve_words(Resolver *resolver);
void resolve_expressions(Resolver *resolver);
void resolve_steps(Resolver *resolver);
