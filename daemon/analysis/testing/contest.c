#include "analysis/testing/contest.h"

// The current trace in one setting. Contenders share it if they differ only in what it gives.
typedef struct {
  Trial *trial;
  Lookout *lookout;
  uint64_t trace; // The latest that it was used for.
  Appraisal appraisal;
} Attempt;

typedef struct {
  uint64_t failures, doubts;
} Score;

typedef struct {
  uint32_t setting;
  Score score;
  Coverage *coverage;
  Attempt *attempt;
} Contender;

struct Contest {
  Arena *arena;
  const Source *source;
  Setting fixed;
  Attempt *attempts; // For each setting. The others are forks of that of `fixed`.
  Indices active;    // The settings of the current trace's attempts.
  ARRAY(Contender) contenders;
  uint64_t trace;
  uint32_t open, ever_open; // A bit for each option that this trace, or any, does not give.
};

Contest *contest_open(Arena *arena, const Source *source, const Engine *engine, Setting fixed,
                      Status *status) {
  const Machine *machine = &source->named.model.machine;
  Trial *trial = engine_trial(arena, engine, status, fixed);
  if (!trial)
    return NULL;
  Contest contest = {arena, source, fixed,
                     .attempts = ARENA_NEW(arena, Attempt, machine->setting_count)};
  contest.attempts[fixed.number] =
      (Attempt){.trial = trial, .lookout = lookout_open(arena, engine, machine)};
  const Coverage *coverage = coverage_open(arena, source, engine);
  for (uint32_t setting = 0; setting < machine->setting_count; setting++)
    if (setting_covers(&source->named.names, fixed, setting))
      ARRAY_PUSH(arena, &contest.contenders,
                 (Contender){.setting = setting, .coverage = coverage_fork(coverage)});
  return ARENA_COPY(arena, &contest, 1);
}

// The setting that has the values that `given` names, and otherwise those of `rest`.
static uint32_t overlay(const Vocabulary *names, Setting given, uint32_t rest) {
  uint32_t number = 0;
  for (size_t at = 0; at < names->options.count; at++) {
    const OptionNames *option = &names->options.items[at];
    number += option_rank(option, given.named >> at & 1U ? given.number : rest) * option->stride;
  }
  return number;
}

static Attempt *start_attempt(Contest *contest, Setting setting) {
  Attempt *attempt = &contest->attempts[setting.number];
  if (attempt->trace == contest->trace)
    return attempt;
  if (!attempt->trial) {
    const Attempt *first = &contest->attempts[contest->fixed.number];
    attempt->trial = trial_fork(first->trial, setting);
    attempt->lookout = first->lookout ? lookout_fork(first->lookout) : NULL;
  }
  attempt->trace = contest->trace;
  attempt->appraisal =
      (Appraisal){.setting = {setting.number, contest->open & ~contest->fixed.named}};
  trial_restart(attempt->trial);
  if (attempt->lookout)
    lookout_start(attempt->lookout, setting);
  ARRAY_PUSH(contest->arena, &contest->active, setting.number);
  return attempt;
}

void contest_start(Contest *contest, Setting given) {
  const Vocabulary *names = &contest->source->named.names;
  contest->trace++;
  contest->active.count = 0;
  contest->open = (uint32_t)((UINT64_C(1) << names->options.count) - 1) & ~given.named;
  contest->ever_open |= contest->open;
  for (size_t at = 0; at < contest->contenders.count; at++) {
    Contender *contender = &contest->contenders.items[at];
    Setting setting = {.number = overlay(names, given, contender->setting)};
    contender->attempt = start_attempt(contest, setting);
    coverage_start(contender->coverage, setting);
  }
}

void contest_step(Contest *contest, PlacedStep step) {
  bool is_foreign = step.output == names_count(&contest->source->named.names.outputs);
  for (size_t at = 0; at < contest->active.count; at++) {
    Attempt *attempt = &contest->attempts[contest->active.items[at]];
    if (attempt->lookout)
      lookout_step(attempt->lookout, step.input, step.output, step.line);
    if ((!trial_step(attempt->trial, step.input, step.output) || is_foreign) &&
        !attempt->appraisal.refused.line)
      attempt->appraisal.refused = step;
  }
  for (size_t at = 0; at < contest->contenders.count; at++)
    coverage_step(contest->contenders.items[at].coverage, step.input, step.output);
}

// A candidate for which a step cannot happen neither gives the trace nor refutes it.
static void rule_attempt(Arena *arena, Attempt *attempt) {
  Appraisal *appraisal = &attempt->appraisal;
  appraisal->verdict = trial_verdict(arena, attempt->trial);
  if (attempt->lookout)
    appraisal->impossible = lookout_find(attempt->lookout, &appraisal->verdict);
  if (appraisal->impossible.kind == IMPOSSIBLE_UNDECIDED)
    appraisal->verdict.kind = VERDICT_UNDECIDED;
  else if (appraisal->impossible.kind != IMPOSSIBLE_NOWHERE)
    appraisal->verdict.kind = VERDICT_INCONCLUSIVE;
}

static bool is_better(Score left, Score right) {
  return left.failures != right.failures ? left.failures < right.failures
                                         : left.doubts < right.doubts;
}

static const Contender *leader(const Contest *contest) {
  const Contender *best = contest->contenders.items;
  for (size_t at = 1; at < contest->contenders.count; at++)
    if (is_better(contest->contenders.items[at].score, best->score))
      best = &contest->contenders.items[at];
  return best;
}

// Of equal scores, a failure that comes later explains more of the trace.
static bool explains_better(const Contender *left, const Contender *right) {
  if (is_better(left->score, right->score) || is_better(right->score, left->score))
    return is_better(left->score, right->score);
  const Verdict *verdict = &left->attempt->appraisal.verdict;
  return verdict->kind == VERDICT_FAIL &&
         verdict->wrong_step > right->attempt->appraisal.verdict.wrong_step;
}

static void drop_stragglers(Contest *contest, uint64_t fewest_failures) {
  size_t kept = 0;
  for (size_t at = 0; at < contest->contenders.count; at++)
    if (contest->contenders.items[at].score.failures < fewest_failures + CONTEST_MOST_BEHIND)
      contest->contenders.items[kept++] = contest->contenders.items[at];
  contest->contenders.count = kept;
}

Appraisal contest_rule(Arena *arena, Contest *contest) {
  for (size_t at = 0; at < contest->active.count; at++)
    rule_attempt(arena, &contest->attempts[contest->active.items[at]]);
  const Contender *best = leader(contest);
  Score before = best->score;
  bool is_first = true;
  for (size_t at = 0; at < contest->contenders.count; at++) {
    Contender *contender = &contest->contenders.items[at];
    VerdictKind kind = contender->attempt->appraisal.verdict.kind;
    bool was_leading = contender->score.failures == before.failures;
    contender->score.failures += kind == VERDICT_FAIL;
    contender->score.doubts += kind != VERDICT_FAIL && kind != VERDICT_PASS;
    if (was_leading && (is_first || explains_better(contender, best)))
      best = contender;
    is_first &= !was_leading;
  }
  Appraisal appraisal = best->attempt->appraisal;
  appraisal.is_borrowed = appraisal.verdict.kind == VERDICT_PASS && is_better(before, best->score);
  if (appraisal.is_borrowed)
    appraisal.verdict.kind = VERDICT_INCONCLUSIVE;
  if (appraisal.verdict.kind == VERDICT_INCONCLUSIVE)
    appraisal.verdict.kept =
        test_with_options_named(&contest->source->named.model.machine, appraisal.verdict.kept);
  drop_stragglers(contest, best->score.failures);
  return appraisal;
}

Fit contest_best(const Contest *contest) {
  const Vocabulary *names = &contest->source->named.names;
  const Contender *best = leader(contest);
  Fit fit = {{best->setting, contest->ever_open},
             best->score.failures,
             best->score.doubts,
             .coverage = best->coverage};
  for (size_t at = 0; at < contest->contenders.count; at++) {
    const Contender *other = &contest->contenders.items[at];
    fit.equals +=
        other != best && !is_better(best->score, other->score) &&
        setting_covers(names, (Setting){best->setting, ~fit.setting.named}, other->setting);
  }
  return fit;
}
