#include "analysis/report/report.h"

#include "analysis/usage.h"
#include "syntax/print.h"

enum { LINE_MOST_BYTES = 1000 };

bool report_pick_is_used(const Source *source, const Census *census, uint32_t pick) {
  Usage usage = census->usage[pick];
  if (usage.standing != STANDING_UNCERTAIN)
    return usage.standing == STANDING_CERTAIN;
  bool has_condition =
      pick < source->spec.alternatives.count && usage_of_alternative(source, pick).condition;
  return (usage.share_kind == COUNT_EXACT && usage.share > 0) ||
         (census->complete && !has_condition);
}

static void mark_forks(const ChoiceTable *choices, Selector selector, bool *consulted) {
  for (uint32_t at = selector.first; at < selector.end; at++) {
    Fork fork = choices->forks[at];
    const uint32_t *exits = choices->exits + fork.first_exit;
    for (uint32_t rank = 1; rank < choice_degree(choices, fork.choice); rank++)
      consulted[fork.choice] |= exits[rank] != exits[0];
  }
}

// For each choice, false only if no candidate comes to a step that turns on it.
static bool *find_consulted(Arena *scratch, const Source *source, const Usage *usage) {
  const Machine *machine = &source->named.model.machine;
  bool *usable = ARENA_NEW(scratch, bool, machine->transition_count);
  for (uint32_t at = 0; at < machine->transition_count; at++) {
    uint32_t alternative = source->map.alternative_of[at];
    usable[at] = alternative == NONE || usage[alternative].standing != STANDING_RULED_OUT;
  }
  Access access = machine_access(scratch, machine, usable);
  bool *consulted = ARENA_NEW(scratch, bool, machine->choices.count);
  for (uint32_t pair = 0; pair < machine->pair_count; pair++)
    if (pair >= machine_start_pair(machine) || access.by[pair / machine->input_count] != NONE)
      mark_forks(&machine->choices, machine->selectors[pair], consulted);
  return consulted;
}

static ReportEntry judge_point(Arena *arena, const Report *report, const Census *census,
                               const bool *consulted, Point point) {
  const uint32_t *first_pick = report->source->named.model.machine.choices.first_pick;
  ReportEntry entry = {.point = point, .confirmed = CERTAINTY_UNKNOWN, .rests_on = NONE};
  bool has_rivals = false, matters = false, is_proved = true;
  for (size_t at = 0; at < point.choices.count; at++) {
    uint32_t choice = point.choices.items[at];
    size_t left = 0, used = 0;
    for (uint32_t pick = first_pick[choice]; pick < first_pick[choice + 1]; pick++) {
      bool stands = census->usage[pick].standing != STANDING_RULED_OUT;
      Indices *picks = stands ? &entry.left : &entry.ruled_out;
      ARRAY_PUSH(arena, picks, pick);
      left += stands;
      used += report_pick_is_used(report->source, census, pick);
    }
    has_rivals |= left > 1;
    matters |= left > 1 && consulted[choice];
    is_proved &= left < 2 || used > 1;
  }
  if (!has_rivals && entry.left.count)
    entry.status = POINT_SETTLED;
  else if (!matters || (is_proved && report->status == STATUS_RESOLVED))
    entry.status = POINT_NO_DIFFERENCE;
  else
    entry.status = is_proved ? POINT_OPEN : POINT_UNDECIDED;
  return entry;
}

Report report_outline(Arena *arena, const Source *source, Effort effort) {
  const Engine *engine = engine_open(arena, &source->named.model, effort);
  Census census = usage_census(arena, source, engine, PRECISION_QUICK);
  Arena scratch = {0};
  Report report = {.source = source,
                   .engine = engine,
                   .status =
                       census.usage ? engine_decide(&scratch, engine).status : STATUS_CONFLICT,
                   .count = census.count,
                   .confirmed = CERTAINTY_UNKNOWN};
  if (report.status != STATUS_CONFLICT) {
    const bool *consulted = find_consulted(&scratch, source, census.usage);
    Points points = points_find(arena, source);
    for (size_t at = 0; at < points.count; at++) {
      ReportEntry entry = judge_point(arena, &report, &census, consulted, points.items[at]);
      // Until a candidate is known, what is left may yet be ruled out too.
      if (engine_existence(engine) != EXISTENCE_SOME)
        entry.status = POINT_UNDECIDED;
      report.status_counts[entry.status]++;
      ARRAY_PUSH(arena, &report.entries, entry);
    }
  }
  arena_release(&scratch);
  return report;
}

const char *point_status_name(PointStatus status) {
  static const char *const NAMES[] = {[POINT_OPEN] = "open",
                                      [POINT_UNDECIDED] = "undecided",
                                      [POINT_SETTLED] = "settled",
                                      [POINT_NO_DIFFERENCE] = "no-difference"};
  return NAMES[status];
}

const char *report_tally(Arena *arena, const Report *report) {
  static const char *const PHRASES[] = {[POINT_OPEN] = "still open",
                                        [POINT_UNDECIDED] = "undecided",
                                        [POINT_SETTLED] = "settled",
                                        [POINT_NO_DIFFERENCE] = "making no difference"};
  Buffer text = {.arena = arena};
  for (size_t status = 0; status < POINT_STATUS_COUNT; status++)
    if (report->status_counts[status])
      buffer_format(&text, "%s%zu %s", text.bytes.count ? ", " : "", report->status_counts[status],
                    PHRASES[status]);
  return buffer_text(&text).bytes;
}

const char *report_pick_text(Arena *arena, const Source *source, uint32_t pick) {
  const Specification *spec = &source->spec;
  Buffer text = {.arena = arena};
  if (pick < spec->alternatives.count) {
    spec_show_mention(&text, spec,
                      &spec->mentions.items[spec->alternatives.items[pick].first_mention]);
    return buffer_text(&text).bytes;
  }
  const ChoiceTable *choices = &source->named.model.machine.choices;
  uint32_t choice = choices->choice_of[pick];
  const Domain *domain = &spec->words.items[spec->doubts.items[choice - spec->cases.count]].domain;
  Buffer value = {.arena = arena};
  spec_add_value(&value, spec, domain->type,
                 domain_value(domain, pick - choices->first_pick[choice]));
  show_text(&text, buffer_text(&value));
  return buffer_text(&text).bytes;
}

const char *report_line_text(Arena *arena, const Source *source, uint32_t line) {
  const Tree *tree = &source->tree;
  const Token *tokens = tree->tokens.items;
  Buffer text = {.arena = arena};
  for (uint32_t at = tree->lines.items[line].first; at < tree->lines.items[line].end; at++) {
    if (tokens[at].kind == TOKEN_COMMENT)
      continue;
    if (text.bytes.count && tokens[at - 1].span.end < tokens[at].span.start) {
      buffer_add_byte(&text, ' ');
      if (text.bytes.count > LINE_MOST_BYTES) {
        buffer_add_string(&text, "…");
        break;
      }
    }
    show_text(&text, span_text(tree->text, tokens[at].span));
  }
  return buffer_text(&text).bytes;
}

const char *report_point_name(Arena *arena, const Source *source, const Point *point) {
  return point->doubt == NONE ? report_line_text(arena, source, point->lines.items[0])
                              : shown_number(arena, &source->spec.word_names, point->doubt);
}
