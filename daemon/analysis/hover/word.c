// The hover on a doubt, an option, a variable, a parameter or a group: what is declared of it, and
// for a doubt where each reading stands.
#include "analysis/hover/page.h"
#include "analysis/usage.h"
#include "syntax/print.h"

enum { MOST_LISTED = 12 };

static const char *shown_value(Page *page, const Domain *domain, uint32_t rank) {
  Buffer value = {.arena = page->text.arena};
  spec_print_value(&value, &page->source->spec, domain->type, domain_value(domain, rank));
  Buffer code = {.arena = page->text.arena};
  show_text(&code, buffer_text(&value));
  return buffer_text(&code).bytes;
}

static void add_quoted(Page *page, Text text) {
  Buffer code = {.arena = page->text.arena};
  show_text(&code, text);
  page_code(page, buffer_text(&code).bytes);
}

static void add_values(Page *page, const Domain *domain) {
  if (domain->type == TYPE_NUMBER && !domain->listed && domain->count > 2) {
    page_code(page, arena_format(page->text.arena, "%s..%s", shown_value(page, domain, 0),
                                 shown_value(page, domain, domain->count - 1)));
    return;
  }
  for (uint32_t rank = 0; rank < domain->count; rank++)
    if (!page_item(page, shown_value(page, domain, rank), rank, domain->count, MOST_LISTED, " or "))
      break;
}

// In a list that must be cut short, the readings that are left come first.
static void add_readings(Page *page, uint32_t doubt) {
  const Domain *domain = &page->source->spec.words.items[doubt].domain;
  uint32_t first_pick = usage_reading_pick(page->source, doubt, 0);
  size_t listed = 0;
  page_paragraph(page, "");
  for (int late = 0; late <= 1; late++)
    for (uint32_t rank = 0; rank < domain->count && listed < MOST_LISTED; rank++) {
      bool gone = page->census.usage[first_pick + rank].standing == STANDING_RULED_OUT;
      if ((gone && domain->count > MOST_LISTED) != late)
        continue;
      buffer_add_string(&page->text, listed++ ? "\n- " : "- ");
      page_code(page, shown_value(page, domain, rank));
      buffer_add_string(&page->text, ": ");
      page_standing(page, (Use){first_pick + rank, NULL}, false);
    }
  if (domain->count > listed)
    buffer_format(&page->text, "\n- and %zu more", domain->count - listed);
}

static void add_initial_value(Page *page, const Word *variable) {
  const Tree *tree = &page->source->tree;
  buffer_add_string(&page->text, " It starts at ");
  if (variable->initial == NONE)
    page_code(page, shown_value(page, &variable->domain, 0));
  else
    add_quoted(
        page,
        span_text(tree->text, tree->terms.items[tree->clauses.items[variable->initial].root].span));
  buffer_add_byte(&page->text, '.');
}

// Inputs may share a parameter's name, each with values of its own.
static void add_parameter(Page *page, uint32_t word) {
  const Specification *spec = &page->source->spec;
  size_t listed = 0;
  for (uint32_t input = 0; input < names_count(&spec->names.inputs); input++) {
    const Parameter *parameter = spec_parameter(spec, input, word);
    if (!parameter || parameter->domain.count == 0 || listed++ >= MOST_LISTED)
      continue;
    buffer_add_string(&page->text, listed == 1 ? "\n\n- Of " : "\n- Of ");
    page_code(page, shown_number(page->text.arena, &spec->names.inputs, input));
    buffer_add_string(&page->text, ": ");
    add_values(page, &parameter->domain);
  }
  if (listed > MOST_LISTED)
    buffer_format(&page->text, "\n- and %zu more", listed - MOST_LISTED);
}

void page_add_word(Page *page, const Cursor *cursor) {
  static const char *const TITLES[] = {[WORD_DOUBT] = "Doubt ",
                                       [WORD_OPTION] = "Option ",
                                       [WORD_VARIABLE] = "Variable ",
                                       [WORD_PARAMETER] = "Parameter "};
  const Specification *spec = &page->source->spec;
  uint32_t number = spec->meanings[cursor->token];
  const Word *word = &spec->words.items[number];
  page_paragraph(page, TITLES[word->kind]);
  page_code(page, shown_number(page->text.arena, &spec->word_names, number));
  if (word->kind == WORD_PARAMETER) {
    add_parameter(page, number);
    return;
  }
  Text wording = tree_wording(page->text.arena, spec->tree, word->line);
  if (wording.length) {
    buffer_add_string(&page->text, ": ");
    add_quoted(page, wording);
  }
  if (spec->faulty[word->line] || word->domain.count == 0)
    return;
  if (page->census.usage) {
    add_readings(page, number);
    return;
  }
  page_paragraph(page, "It is ");
  add_values(page, &word->domain);
  buffer_add_byte(&page->text, '.');
  if (word->kind == WORD_VARIABLE)
    add_initial_value(page, word);
  else if (word->kind == WORD_OPTION)
    buffer_add_string(&page->text, " Each implementation chooses, and all values are right.");
}

void page_add_group(Page *page, uint32_t scope) {
  Arena *arena = page->text.arena;
  const Specification *spec = &page->source->spec;
  if (scope == spec_any_scope(spec)) {
    page_paragraph(page, "Every state. Its own lines and those of its groups come first.");
    return;
  }
  page_paragraph(page, "Group ");
  page_code(page, shown_number(arena, &spec->names.states, scope));
  Indices members = {0};
  for (uint32_t place = 0; place < spec_any_scope(spec); place++)
    if (spec->parents[place] == scope)
      ARRAY_PUSH(arena, &members, place);
  buffer_add_string(&page->text, members.count ? " of " : "");
  for (size_t at = 0; at < members.count; at++)
    if (!page_item(page, shown_number(arena, &spec->names.states, members.items[at]), at,
                   members.count, MOST_LISTED, " and "))
      break;
  buffer_add_byte(&page->text, '.');
  if (!page->source->valid)
    return;
  buffer_add_string(&page->text, " As a target it means ");
  page_code(page, shown_number(arena, &spec->names.states, spec->entries[scope]));
  buffer_add_byte(&page->text, '.');
}
