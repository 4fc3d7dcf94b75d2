#include "analysis/fixes/remedy.h"

#include "analysis/fixes/amend.h"
#include "analysis/fixes/repair/changes.h"
#include "analysis/fixes/repair/suspects.h"
#include "syntax/print.h"

enum { MOST_ADDITIONS_SHOWN = 4, MOST_STEPS_SHOWN = 8, CONTRADICTION_BUDGET = 20 };

uint32_t remedy_failing_step(const Model *model, uint32_t answer, Effort effort) {
  Model alone = {.machine = model->machine, .answers = {&model->answers.items[answer], 1, 1}};
  return suspects_failing_step(&alone, effort);
}

static void spell_transition(Buffer *text, const NamedModel *named, Transition transition,
                             void (*spell)(Buffer *, Text)) {
  const Vocabulary *names = &named->names;
  uint32_t input_count = named->model.machine.input_count;
  spell(text, names->states.texts.items[transition.pair / input_count]);
  buffer_add_string(text, " -> ");
  spell(text, names->states.texts.items[transition.target]);
  buffer_add_string(text, " : ");
  spell(text, names->inputs.texts.items[transition.pair % input_count]);
  buffer_add_string(text, " / ");
  spell(text, names->outputs.texts.items[transition.output]);
}

static const char *addition_title(Arena *arena, const NamedModel *named, const Repair *repair,
                                  bool pins) {
  size_t count = repair->additions.count;
  Buffer title = {.arena = arena};
  buffer_add_string(&title, "Add ");
  for (size_t at = 0; at < count && at < MOST_ADDITIONS_SHOWN; at++) {
    show_separator(&title, at, count, " and ");
    buffer_add_byte(&title, '`');
    spell_transition(&title, named, repair->additions.items[at], show_name);
    buffer_add_byte(&title, '`');
  }
  if (count > MOST_ADDITIONS_SHOWN)
    buffer_format(&title, " and %zu more", count - MOST_ADDITIONS_SHOWN);
  buffer_add_string(&title, pins ? ", writing out `?` first" : "");
  return buffer_text(&title).bytes;
}

// A missing pair loses the transition that it implies. No candidate needs that one: otherwise
// fewer additions would have done.
static Action addition_of(Arena *arena, const Source *source, const Repair *repair) {
  const NamedModel *named = &source->named;
  const Machine *machine = &named->model.machine;
  Amendment amendment = {.arena = arena, .source = source};
  bool new_output = false;
  for (size_t at = 0; at < repair->additions.count; at++)
    new_output |= vocabulary_is_foreign(&named->names, repair->additions.items[at].output);
  if (new_output && !amend_pin(&amendment, PART_OUTPUT))
    return (Action){0};
  const char *title = addition_title(arena, named, repair, amendment.edits.count > 0);
  const uint32_t *anchors = amend_anchors(arena, source);
  for (size_t at = 0; at < repair->additions.count; at++) {
    Transition added = repair->additions.items[at];
    uint32_t sibling =
        source->spec.alternatives.items[machine->first[added.pair + 1] - 1].first_mention;
    uint32_t line = sibling == NONE ? anchors[added.pair / machine->input_count]
                                    : source->spec.mentions.items[sibling].line;
    Buffer text = {.arena = arena};
    spell_transition(&text, named, added, print_name);
    amend_add_after(&amendment, &source->tree.lines.items[line], buffer_text(&text));
  }
  return (Action){title, amend_finish(&amendment)};
}

static const char *message_of(Arena *arena, const Remedy *remedy) {
  size_t count = remedy->repair.additions.count;
  switch (remedy->repair.outcome) {
  case REPAIR_FOUND:
    if (!remedy->addition.title)
      return "The repair needs a new output, and writing out each `?` first would make the text "
             "too long.";
    return count == 1 ? "One more transition makes the answers consistent."
                      : arena_format(arena,
                                     "%zu more transitions make the answers consistent. With the "
                                     "known states and outputs, no fewer do.",
                                     count);
  case REPAIR_CONTRADICTORY:
    return "No added transition can help: the answers contradict each other, whatever the machine.";
  case REPAIR_IMPOSSIBLE:
    return "No added transition can help: no machine with these states, outputs and initial "
           "states agrees with all the answers.";
  default:
    return "The work limit came before a repair was found or ruled out.";
  }
}

static void add_transitions(Arena *arena, const Source *source, const Engine *engine,
                            Remedy *remedy) {
  const Vocabulary *names = &source->named.names;
  // `-` may always be added, and it follows the model's own outputs unless it is one of them.
  remedy->repair = engine_repair(
      arena, engine, names->own_output_count + (names->silent == names->own_output_count));
  if (remedy->repair.outcome == REPAIR_FOUND)
    remedy->addition = addition_of(arena, source, &remedy->repair);
  remedy->message = message_of(arena, remedy);
}

// What the engine would add is in the terms of the machine, so only its contradictions count here.
static void change_rule(Arena *arena, const Source *source, const Engine *engine, Effort effort,
                        Remedy *remedy) {
  Arena scratch = {0};
  engine = engine_with_effort(&scratch, engine, effort_at_most(effort, CONTRADICTION_BUDGET));
  Repair repair = engine_repair(&scratch, engine, source->named.names.own_output_count);
  arena_release(&scratch);
  if (repair.outcome == REPAIR_CONTRADICTORY) {
    remedy->repair.outcome = REPAIR_CONTRADICTORY;
    remedy->message =
        "No change to a rule can help: the answers contradict each other, whatever the machine.";
    return;
  }
  remedy->addition = changes_search(arena, source, &remedy->blame.answers, effort);
  remedy->repair.outcome = remedy->addition.title ? REPAIR_FOUND : REPAIR_UNDECIDED;
  remedy->message =
      remedy->addition.title
          ? "One change to the rules makes the answers consistent. Others may too."
          : "No small change to one rule was found that fits all the answers. Retract "
            "one, or change the rules by hand.";
}

Remedy remedy_find(Arena *arena, const Source *source, Effort effort) {
  Remedy remedy = {.repair.outcome = REPAIR_UNDECIDED};
  Arena scratch = {0};
  const Engine *engine = engine_open(&scratch, &source->named.model, effort);
  remedy.consistent = engine_existence(engine) == EXISTENCE_SOME;
  remedy.message = remedy.consistent ? "Some candidate agrees with all the answers."
                                     : message_of(arena, &remedy);
  if (engine_existence(engine) == EXISTENCE_NONE) {
    remedy.blame = engine_blame_conflict(arena, engine);
    if (source->spec.has_rules)
      change_rule(arena, source, engine, effort, &remedy);
    else
      add_transitions(arena, source, engine, &remedy);
  }
  arena_release(&scratch);
  return remedy;
}

const char *remedy_outcome_name(const Remedy *remedy) {
  static const char *const NAMES[] = {[REPAIR_FOUND] = "found",
                                      [REPAIR_CONTRADICTORY] = "contradictory",
                                      [REPAIR_IMPOSSIBLE] = "impossible",
                                      [REPAIR_UNDECIDED] = "undecided"};
  return remedy->consistent ? "consistent" : NAMES[remedy->repair.outcome];
}

Action remedy_retraction(Arena *arena, const Source *source, uint32_t answer) {
  const Line *line = source_answer_line(source, answer);
  Buffer title = {.arena = arena};
  buffer_format(&title, "Retract line %u: `", line->number);
  source_show_answer(&title, source, answer, MOST_STEPS_SHOWN);
  buffer_add_byte(&title, '`');
  Amendment amendment = {.arena = arena, .source = source};
  amend_restate(&amendment, line, text_of(""));
  return (Action){buffer_text(&title).bytes, amend_finish(&amendment)};
}
