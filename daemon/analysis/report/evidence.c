// Which answers decide each point of a report, and whether one of them stands alone.
#include <string.h>

#include "analysis/drafting/merge_heading.h"
#include "analysis/report/report.h"
#include "analysis/usage.h"

enum {
  PORTIONS = 10,     // One piece of work may take this part of the budget.
  LEAST_CHARGE = 25, // A watch does not see the first million steps.
  MOST_SKIPS_TRACED = 64,
};

// One budget for many calls of the engine, each of which is charged what its watch saw it spend.
typedef struct {
  Effort whole;
  uint64_t spent; // In hundredths of a million steps.
  Watch meter;
} SharedBudget;

static SharedBudget budget_open(Effort whole) {
  return (SharedBudget){whole, .meter.statistics = whole.watch ? whole.watch->statistics : NULL};
}

static Effort budget_portion(SharedBudget *budget) {
  return (Effort){(budget->whole.budget + PORTIONS - 1) / PORTIONS, &budget->meter};
}

static void budget_charge(SharedBudget *budget) {
  uint64_t percent = atomic_exchange(&budget->meter.percent, 0);
  budget->spent += LEAST_CHARGE + percent * budget_portion(budget).budget;
  uint64_t progress = budget->spent / budget->whole.budget;
  if (budget->whole.watch && progress <= 100)
    atomic_store(&budget->whole.watch->percent, (unsigned)progress);
}

static bool budget_is_left(const SharedBudget *budget) {
  return budget->spent < 100 * (uint64_t)budget->whole.budget &&
         !watch_cancelled(budget->whole.watch);
}

static void explain(Arena *arena, const Source *source, const Engine *engine, ReportEntry *entry) {
  Arena scratch = {0};
  Use *uses = ARENA_NEW(&scratch, Use, entry->ruled_out.count);
  for (size_t at = 0; at < entry->ruled_out.count; at++) {
    uint32_t pick = entry->ruled_out.items[at];
    uses[at] = pick < source->spec.alternatives.count ? usage_of_alternative(source, pick)
                                                      : (Use){pick, NULL};
  }
  Blame blame = engine_blame_use(&scratch, engine, uses, entry->ruled_out.count);
  entry->explained = blame.minimal;
  for (size_t at = 0; blame.minimal && at < blame.answers.count; at++)
    ARRAY_PUSH(arena, &entry->answers, blame.answers.items[at]);
  arena_release(&scratch);
}

// Doubts go first, since the author has named them.
static void explain_all(Arena *arena, Report *report, Effort effort) {
  SharedBudget budget = budget_open(effort);
  const Engine *engine = engine_with_effort(arena, report->engine, budget_portion(&budget));
  for (int round = 0; round < 2; round++) {
    for (size_t at = 0; at < report->entries.count; at++) {
      ReportEntry *entry = &report->entries.items[at];
      if ((entry->point.doubt == NONE) != (round == 1))
        continue;
      entry->explained = entry->ruled_out.count == 0;
      if (!entry->explained && budget_is_left(&budget)) {
        explain(arena, report->source, engine, entry);
        budget_charge(&budget);
      }
    }
  }
}

static Census census_without(Arena *arena, const Source *source, uint32_t answer,
                             SharedBudget *budget) {
  Model *model = ARENA_COPY(arena, &source->named.model, 1);
  Answer *answers = ARENA_COPY(arena, model->answers.items, model->answers.count);
  size_t count = model->answers.count - 1;
  memmove(answers + answer, answers + answer + 1, (count - answer) * sizeof *answers);
  model->answers = (Answers){answers, count, count};
  const Engine *engine = engine_open(arena, model, budget_portion(budget));
  budget_charge(budget);
  Census census = usage_census(arena, source, engine, PRECISION_QUICK);
  budget_charge(budget);
  return census;
}

// The census is that without the answer. Its usage is NULL if there was no budget for it.
static void weigh(const Source *source, const Census *census, uint32_t answer, ReportEntry *entry) {
  for (size_t at = 0; at < entry->ruled_out.count; at++) {
    uint32_t pick = entry->ruled_out.items[at];
    if (census->usage && report_pick_is_used(source, census, pick)) {
      entry->confirmed = CERTAINTY_NO;
      entry->rests_on = answer;
      return;
    }
    if (!census->usage || census->usage[pick].standing != STANDING_RULED_OUT)
      entry->confirmed = CERTAINTY_UNKNOWN;
  }
}

// Only an answer that explains an entry can be one that it cannot spare. `users` has their entries.
static void weigh_answer(Report *report, uint32_t answer, const Indices *users,
                         SharedBudget *budget) {
  Arena scratch = {0};
  Census census = {0};
  for (size_t at = 0; at < users->count; at++) {
    ReportEntry *entry = &report->entries.items[users->items[at]];
    if (entry->confirmed == CERTAINTY_NO)
      continue;
    if (!census.count.digits && budget_is_left(budget))
      census = census_without(&scratch, report->source, answer, budget);
    weigh(report->source, &census, answer, entry);
  }
  arena_release(&scratch);
}

// In a confirmed model, every candidate without one answer behaves like the oracle. So it agrees
// with that answer too, and whatever is ruled out stays so.
static void confirm_all(Report *report, Effort effort) {
  const Answers *answers = &report->source->named.model.answers;
  Arena scratch = {0};
  Indices *users = ARENA_NEW(&scratch, Indices, answers->count);
  bool is_confirmed = report->confirmed == CERTAINTY_YES;
  for (uint32_t at = 0; at < report->entries.count; at++) {
    ReportEntry *entry = &report->entries.items[at];
    if (entry->ruled_out.count && (entry->explained || is_confirmed))
      entry->confirmed = CERTAINTY_YES;
    for (size_t rank = 0; !is_confirmed && rank < entry->answers.count; rank++)
      ARRAY_PUSH(&scratch, &users[entry->answers.items[rank]], at);
  }
  SharedBudget budget = budget_open(effort);
  for (uint32_t answer = 0; answer < answers->count; answer++)
    if (answers->items[answer].kind != ANSWER_ASSUME)
      weigh_answer(report, answer, &users[answer], &budget);
  arena_release(&scratch);
}

// The choice that the skipped step would have told most about, or NONE.
static uint32_t skipped_choice(const Engine *engine, Test test) {
  Arena scratch = {0};
  Question before = engine_partition(&scratch, engine, test, OPTIONS_DEFAULT).question;
  Indices choices = {0};
  for (size_t at = 0; at < before.options.count && !choices.count; at++)
    choices = engine_stakes(&scratch, engine, test, before.options.items[at].outputs);
  uint32_t choice = choices.count ? choices.items[0] : NONE;
  arena_release(&scratch);
  return choice;
}

static void trace_skips(Arena *arena, Report *report, Effort effort) {
  const Tests *skips = &report->source->named.model.skips;
  SharedBudget budget = budget_open(effort);
  const Engine *engine = engine_with_effort(arena, report->engine, budget_portion(&budget));
  for (uint32_t skip = 0;
       skip < skips->count && skip < MOST_SKIPS_TRACED && budget_is_left(&budget); skip++) {
    uint32_t choice = skipped_choice(engine, skips->items[skip]);
    budget_charge(&budget);
    for (size_t at = 0; at < report->entries.count; at++)
      if (indices_contain(&report->entries.items[at].point.choices, choice))
        ARRAY_PUSH(arena, &report->entries.items[at].skips, skip);
  }
}

void report_add_evidence(Arena *arena, Report *report, Effort effort) {
  if (report->status == STATUS_RESOLVED)
    report->matches = merge_heading_matches(arena, report->source, effort);
  effort = effort_at_most(effort, BUDGET_MOST);
  report->confirmed = engine_confirmation(arena, report->engine).confirmed;
  explain_all(arena, report, effort);
  confirm_all(report, effort);
  trace_skips(arena, report, effort);
}
