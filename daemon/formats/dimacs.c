#include "formats/dimacs.h"

#include "engine/engine.h"
#include "syntax/print.h"

static void add_transitions(Buffer *buffer, const NamedModel *named) {
  uint32_t transition_count = named->model.machine.transition_count;
  buffer_format(buffer,
                "c One solution for each candidate. Variables up to %u stand for transitions,\n"
                "c and determine any others.\n",
                transition_count);
  for (uint32_t transition = 0; transition < transition_count; transition++) {
    buffer_format(buffer, "c %u = ", transition + 1);
    show_transition(buffer, named, transition);
    buffer_add_byte(buffer, '\n');
  }
}

// Lines may overlap, so one written alternative can belong to several choices.
static void add_alternative(Buffer *buffer, const Specification *spec,
                            const Alternative *alternative) {
  const Case *found = &spec->cases.items[alternative->choice];
  if (alternative->first_mention != NONE) {
    spec_show_mention(buffer, spec, &spec->mentions.items[alternative->first_mention]);
  } else if (found->scope == NONE) {
    buffer_add_string(buffer, "initial ");
    spec_show_target(buffer, spec, alternative->target);
  } else {
    buffer_add_string(buffer, "what no line covers of ");
    show_name(buffer, spec->names.inputs.texts.items[found->input]);
    buffer_add_string(buffer, " in ");
    spec_show_scope(buffer, spec, found->scope);
  }
  for (size_t at = 0; found->lines.count > 1 && at < found->lines.count; at++)
    buffer_format(buffer, "%s%u", at ? ", " : " # among lines ",
                  spec->tree->lines.items[found->lines.items[at]].number);
}

static void add_picks(Buffer *buffer, const Specification *spec, const ChoiceTable *choices) {
  buffer_format(buffer,
                "c One solution for each candidate. Variables up to %u stand for alternatives\n"
                "c and readings, and determine any others.\n",
                choices->pick_count);
  for (size_t at = 0; at < spec->alternatives.count; at++) {
    buffer_format(buffer, "c %zu = ", at + 1);
    add_alternative(buffer, spec, &spec->alternatives.items[at]);
    buffer_add_byte(buffer, '\n');
  }
  for (size_t at = 0; at < spec->doubts.count; at++) {
    uint32_t word = spec->doubts.items[at];
    const Domain *domain = &spec->words.items[word].domain;
    for (uint32_t rank = 0; rank < domain->count; rank++) {
      buffer_format(buffer, "c %u = doubt ",
                    choices->first_pick[spec_doubt_choice(spec, word)] + rank + 1);
      show_name(buffer, spec->word_names.texts.items[word]);
      buffer_add_string(buffer, " = ");
      spec_print_value(buffer, spec, domain->type, domain_value(domain, rank));
      buffer_add_byte(buffer, '\n');
    }
  }
}

static void add_formula(Buffer *buffer, const Formula *formula) {
  buffer_format(buffer, "p cnf %u %zu\n", formula->variable_count, formula->clause_count);
  for (size_t at = 0; at < formula->literals.count; at++) {
    int32_t literal = formula->literals.items[at];
    buffer_format(buffer, "%d%c", literal, literal ? ' ' : '\n');
  }
}

static const char *encode(Buffer *buffer, const Model *model, Effort effort) {
  Arena scratch = {0};
  Formula formula = {0};
  bool encoded = engine_formula(&scratch, engine_open(&scratch, model, effort), &formula);
  if (encoded)
    add_formula(buffer, &formula);
  arena_release(&scratch);
  return encoded ? NULL : "The work limit came before the formula was complete. Raise the budget.";
}

const char *dimacs_write(Buffer *buffer, const NamedModel *named, Effort effort) {
  add_transitions(buffer, named);
  return encode(buffer, &named->model, effort);
}

const char *dimacs_write_rules(Buffer *buffer, const Source *source, Effort effort) {
  add_picks(buffer, &source->spec, &source->named.model.machine.choices);
  return encode(buffer, &source->named.model, effort);
}
