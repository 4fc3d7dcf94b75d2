// Doubts, options, variables and parameters with their values, and the instances of the inputs.

#include "syntax/print.h"
#include "syntax/resolve/resolver.h"

// Of a list of values. A lone range is not written out, so it may be longer.
enum { LISTED_MOST = 10000, LISTED_MOST_IN_ALL = 1000000 };
enum { PARAMETERS_MOST = 100 }; // Of one input.

typedef struct {
  Resolver *resolver;
  Signature *signatures;
  size_t listed, instance_bytes;
} Declarer;

static uint32_t add_word(Resolver *resolver, uint32_t token, WordKind kind) {
  Specification *spec = resolver->spec;
  Text name = resolver_name(resolver, token);
  uint32_t word = names_add(resolver->arena, &spec->word_names, name);
  resolver->meanings[token] = word;
  if (word < spec->words.count) {
    const Word *known = &spec->words.items[word];
    if (known->kind == kind && kind >= WORD_PARAMETER)
      return word;
    resolver_report(
        resolver, kind == WORD_SYMBOL ? CODE_TYPE : CODE_SYNTAX,
        resolver_token(resolver, token)->span, "`%s` is already the name of the %s on line %u. %s",
        shown_name(resolver->arena, name), word_kind_noun(known->kind),
        spec->tree->lines.items[known->line].number,
        kind == WORD_SYMBOL ? "Declared values are plain numbers or symbols." : "Choose another.");
    return NONE;
  }
  Indices *const lists[] = {&spec->doubts, &spec->options, &spec->variables};
  Word added = {.kind = kind, .token = token, .line = resolver->line, .initial = NONE};
  if (kind < WORD_PARAMETER) {
    added.rank = (uint32_t)lists[kind]->count;
    ARRAY_PUSH(resolver->arena, lists[kind], word);
  }
  if (kind == WORD_SYMBOL)
    added.domain = (Domain){TYPE_SYMBOL, 1, word, word, NULL};
  ARRAY_PUSH(resolver->arena, &spec->words, added);
  return word;
}

static WordKind kind_declared_by(const Line *line) {
  if (line->kind == LINE_DOUBT || line->kind == LINE_OPTION)
    return line->kind == LINE_DOUBT ? WORD_DOUBT : WORD_OPTION;
  return line->kind == LINE_VAR ? WORD_VARIABLE : WORD_PARAMETER;
}

// One value, a range or `bool`. Its type is unknown after an error.
static Domain read_value(Resolver *resolver, const Clause *clause) {
  if (clause->root == NONE)
    return (Domain){TYPE_TRUTH, 2, 0, 1, NULL};
  const Term *term = &resolver->spec->tree->terms.items[clause->root];
  if (term->kind == TERM_WORD) {
    uint32_t word = add_word(resolver, term->token, WORD_SYMBOL);
    return word == NONE ? (Domain){0} : resolver->spec->words.items[word].domain;
  }
  if (term->kind != TERM_RANGE)
    return (Domain){term->kind == TERM_TRUTH ? TYPE_TRUTH : TYPE_NUMBER, 1, term->value,
                    term->value, NULL};
  const Term *low = term - 2;
  const Term *high = term - 1;
  if (low->kind != TERM_NUMBER || high->kind != TERM_NUMBER)
    resolver_report(resolver, CODE_TYPE, (low->kind == TERM_NUMBER ? high : low)->span,
                    "The ends of a range are plain numbers. Give the widest range here, and test "
                    "the limit in a guard.");
  else if (low->value > high->value)
    resolver_report(resolver, CODE_TYPE, term->span,
                    "This range is empty. Write the lower end first.");
  else
    return (Domain){TYPE_NUMBER, (uint32_t)((int64_t)high->value - low->value + 1), low->value,
                    high->value, NULL};
  return (Domain){0};
}

typedef struct {
  Domain domain;
  ARRAY(int64_t) values;
  KeyMap seen;
} ValueList;

static bool list_values(Declarer *declarer, ValueList *list, Domain more, Span span) {
  Resolver *resolver = declarer->resolver;
  if (more.type != list->domain.type) {
    resolver_report(resolver, CODE_TYPE, span, "This is %s, but the first value is %s.",
                    type_phrase(more.type), type_phrase(list->domain.type));
    return false;
  }
  declarer->listed += more.count;
  if (list->values.count + more.count > LISTED_MOST || declarer->listed > LISTED_MOST_IN_ALL) {
    resolver_report(resolver, CODE_LIMIT, span,
                    "A list may have %d values, and all lists together %d. Write a single range.",
                    LISTED_MOST, LISTED_MOST_IN_ALL);
    return false;
  }
  size_t before = list->values.count;
  for (int64_t value = more.low; value <= more.high; value++) {
    uint32_t fresh = (uint32_t)list->values.count;
    if (key_map_add(&list->seen, (uint64_t)value, fresh) == fresh)
      ARRAY_PUSH(resolver->arena, &list->values, value);
  }
  if (list->values.count - before < more.count)
    diagnostics_add(resolver->arena, resolver->diagnostics, CODE_DUPLICATE, span,
                    "This repeats a value. A repeat counts once.");
  list->domain.low = more.low < list->domain.low ? more.low : list->domain.low;
  list->domain.high = more.high > list->domain.high ? more.high : list->domain.high;
  return true;
}

static Domain read_domain(Declarer *declarer, const Clause *first, const Clause *end) {
  ValueList list = {.domain = read_value(declarer->resolver, first)};
  if (first + 1 == end)
    return list.domain;
  Arena scratch = {0};
  list.seen.arena = &scratch;
  bool sound = list.domain.type && list_values(declarer, &list, list.domain, first->span);
  for (const Clause *clause = first + 1; clause < end; clause++) {
    Domain more = read_value(declarer->resolver, clause);
    sound = sound && more.type && list_values(declarer, &list, more, clause->span);
  }
  arena_release(&scratch);
  list.domain.count = (uint32_t)list.values.count;
  list.domain.listed = list.values.items;
  return sound ? list.domain : (Domain){0};
}

static void add_parameter(Declarer *declarer, uint32_t input, Parameter parameter) {
  Resolver *resolver = declarer->resolver;
  if (spec_parameter(resolver->spec, input, parameter.word))
    resolver_report(resolver, CODE_SYNTAX, resolver_token(resolver, parameter.token)->span,
                    "The input already has this parameter.");
  else if (declarer->signatures[input].parameters.count == PARAMETERS_MOST)
    resolver_report(resolver, CODE_LIMIT, resolver_token(resolver, parameter.token)->span,
                    "An input may have %d parameters.", PARAMETERS_MOST);
  else
    ARRAY_PUSH(resolver->arena, &declarer->signatures[input].parameters, parameter);
}

static void read_domains(Declarer *declarer, const Line *line) {
  Resolver *resolver = declarer->resolver;
  Specification *spec = resolver->spec;
  const Clause *clause = spec->tree->clauses.items + line->first_clause;
  const Clause *end = spec->tree->clauses.items + line->end_clause;
  uint32_t token = line->first;
  uint32_t input = NONE; // The last one before the token.
  for (const Clause *next = clause; clause < end; clause = next) {
    uint32_t word = resolver->meanings[clause->owner];
    while (next < end && next->owner == clause->owner && next->kind == clause->kind)
      next++;
    if (clause->kind == CLAUSE_ASSIGNMENT) {
      if (spec->words.items[word].token == clause->owner)
        spec->words.items[word].initial = (uint32_t)(clause - spec->tree->clauses.items);
      continue;
    }
    Domain domain = read_domain(declarer, clause, next);
    if (spec->words.items[word].token == clause->owner && !line->broken)
      spec->words.items[word].domain = domain;
    for (; token < clause->owner; token++)
      if (resolver_token(resolver, token)->role == ROLE_INPUT)
        input = resolver->meanings[token];
    if (line->kind == LINE_INPUTS)
      add_parameter(declarer, input, (Parameter){word, clause->owner, domain});
  }
}

// Reports at the word's declaration, and leaves it without values.
static void refuse_word(Resolver *resolver, Word *word, const char *message) {
  resolver->line = word->line;
  resolver_report(resolver, CODE_LIMIT, resolver_token(resolver, word->token)->span, "%s", message);
  word->domain = (Domain){0};
}

static void check_sizes(Resolver *resolver) {
  Specification *spec = resolver->spec;
  uint64_t readings = 0;
  uint64_t settings = 1;
  for (size_t at = 0; at < spec->words.count; at++) {
    Word *word = &spec->words.items[at];
    uint32_t count = word->domain.count;
    if (word->kind == WORD_DOUBT) {
      if (count > DOUBT_MOST_READINGS || readings + count > LISTED_MOST_IN_ALL)
        refuse_word(resolver, word,
                    arena_format(resolver->arena,
                                 "A doubt may have %d readings, and all doubts together %d.",
                                 DOUBT_MOST_READINGS, LISTED_MOST_IN_ALL));
      readings += word->domain.count;
    } else if (word->kind == WORD_OPTION && count) {
      if (word->rank >= OPTIONS_MOST_DECLARED || settings * count > SETTINGS_MOST)
        refuse_word(resolver, word,
                    arena_format(resolver->arena,
                                 "This option passes the limit of %d options, with %d settings in "
                                 "all. Fix some with a `doubt` of one reading.",
                                 OPTIONS_MOST_DECLARED, SETTINGS_MOST));
      else
        settings *= count;
    }
  }
}

// 0 if a parameter has an error or there are too many.
static uint32_t count_instances(Resolver *resolver, const Signature *signature, uint64_t *total) {
  uint64_t count = 1;
  for (size_t at = 0; at < signature->parameters.count && count; at++) {
    const Parameter *parameter = &signature->parameters.items[at];
    count *= parameter->domain.count;
    if (*total + count <= INSTANCES_MOST)
      continue;
    resolver->line = resolver->spec->words.items[parameter->word].line;
    resolver_report(resolver, CODE_LIMIT, resolver_token(resolver, parameter->token)->span,
                    "With this parameter the inputs have more than %d instances. List only the "
                    "values that matter, as in `amount : 49, 50, 51`.",
                    INSTANCES_MOST);
    return 0;
  }
  *total += signature->parameters.count ? count : 0;
  return (uint32_t)count;
}

// False if another input has that name, or it is too long to write in an answer or to keep.
static bool add_instance(Declarer *declarer, uint32_t input, uint32_t rank, Buffer *name) {
  Resolver *resolver = declarer->resolver;
  Specification *spec = resolver->spec;
  const Signature *signature = &spec->signatures[input];
  name->bytes.count = 0;
  buffer_add(name, spec->names.inputs.texts.items[input]);
  uint32_t stride = signature->instance_count;
  for (size_t at = 0; at < signature->parameters.count; at++) {
    const Domain *domain = &signature->parameters.items[at].domain;
    stride /= domain->count;
    buffer_add_byte(name, at ? ',' : '(');
    spec_add_value(name, spec, domain->type, domain_value(domain, rank / stride % domain->count));
  }
  buffer_add_string(name, signature->parameters.count ? ")" : "");
  declarer->instance_bytes += name->bytes.count;
  return name->bytes.count <= NAME_MOST_BYTES && declarer->instance_bytes <= TEXT_MOST_BYTES &&
         names_add(resolver->arena, &spec->instances, buffer_text(name)) ==
             signature->first_instance + rank;
}

static void refuse_input(Resolver *resolver, uint32_t input) {
  const Tree *tree = resolver->spec->tree;
  for (resolver->line = 0;; resolver->line++) {
    const Line *line = &tree->lines.items[resolver->line];
    for (uint32_t at = line->first; line->kind == LINE_INPUTS && at < line->end; at++) {
      if (tree->tokens.items[at].role != ROLE_INPUT || resolver->meanings[at] != input)
        continue;
      resolver_report(resolver, CODE_SYNTAX, tree->tokens.items[at].span,
                      "An instance of this input is spelled like another, or passes the limit of "
                      "%d bytes for one and %d MiB for all. Rename it or its values.",
                      NAME_MOST_BYTES, TEXT_MOST_BYTES >> 20);
      return;
    }
  }
}

static void list_instances(Declarer *declarer) {
  Resolver *resolver = declarer->resolver;
  Specification *spec = resolver->spec;
  Buffer name = {.arena = resolver->arena};
  uint64_t total = 0;
  bool sound = true;
  for (uint32_t input = 0; input < names_count(&spec->names.inputs) && sound; input++) {
    Signature *signature = &declarer->signatures[input];
    signature->first_instance = names_count(&spec->instances);
    signature->instance_count = count_instances(resolver, signature, &total);
    for (uint32_t rank = 0; rank < signature->instance_count && sound; rank++)
      sound = add_instance(declarer, input, rank, &name);
    if (!sound) {
      signature->instance_count = 0;
      refuse_input(resolver, input);
    }
  }
}

void resolve_words(Resolver *resolver) {
  Specification *spec = resolver->spec;
  const Tree *tree = spec->tree;
  Declarer declarer = {
      resolver, ARENA_NEW(resolver->arena, Signature, names_count(&spec->names.inputs)), 0, 0};
  spec->signatures = declarer.signatures;
  for (resolver->line = 0; resolver->line < tree->lines.count; resolver->line++) {
    const Line *line = &tree->lines.items[resolver->line];
    for (uint32_t at = line->first; at < line->end; at++)
      if (tree->tokens.items[at].role == ROLE_DECLARED)
        add_word(resolver, at, kind_declared_by(line));
  }
  for (resolver->line = 0; resolver->line < tree->lines.count; resolver->line++) {
    const Line *line = &tree->lines.items[resolver->line];
    if (line->first_clause < line->end_clause &&
        tree->clauses.items[line->first_clause].kind == CLAUSE_VALUE)
      read_domains(&declarer, line);
  }
  check_sizes(resolver);
  list_instances(&declarer);
}
