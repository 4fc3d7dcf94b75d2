#include "analysis/testing/setting_ranking.h"

// The current trace in one setting. Contenders share it if they differ only in what it gives.
typedef struct {
  TraceChecker *checker;
  ImpossibleFinder *finder;
  uint64_t trace; // The latest that it was used for.
  RankedVerdict ranked;
} Attempt;

typedef struct {
  uint64_t failures, inconclusive;
} Score;

typedef struct {
  uint32_t setting;
  Score score;
  Coverage *coverage;
  Attempt *attempt;
} RankedSetting;

struct SettingRanking {
  Arena *arena;
  const Source *source;
  Setting fixed;
  Attempt *attempts; // For each setting. The others are forks of that of `fixed`.
  Indices active;    // The settings of the current trace's attempts.
  ARRAY(RankedSetting) entrants;
  uint64_t trace;
  uint32_t open, ever_open; // A bit for each option that this trace, or any, does not give.
};

SettingRanking *setting_ranking_open(Arena *arena, const Source *source, const Engine *engine,
                                     Setting fixed, Status *status) {
  const Machine *machine = &source->named.model.machine;
  TraceChecker *checker = engine_trace_checker(arena, engine, status, fixed);
  if (!checker)
    return NULL;
  SettingRanking ranking = {arena, source, fixed,
                            .attempts = ARENA_NEW(arena, Attempt, machine->setting_count)};
  ranking.attempts[fixed.number] =
      (Attempt){.checker = checker, .finder = impossible_open(arena, engine, machine)};
  const Coverage *coverage = coverage_open(arena, source, engine);
  for (uint32_t setting = 0; setting < machine->setting_count; setting++)
    if (setting_covers(&source->named.names, fixed, setting))
      ARRAY_PUSH(arena, &ranking.entrants,
                 (RankedSetting){.setting = setting, .coverage = coverage_fork(coverage)});
  return ARENA_COPY(arena, &ranking, 1);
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

static Attempt *start_attempt(SettingRanking *ranking, Setting setting) {
  Attempt *attempt = &ranking->attempts[setting.number];
  if (attempt->trace == ranking->trace)
    return attempt;
  if (!attempt->checker) {
    const Attempt *first = &ranking->attempts[ranking->fixed.number];
    attempt->checker = trace_checker_fork(first->checker, setting);
    attempt->finder = first->finder ? impossible_fork(first->finder) : NULL;
  }
  attempt->trace = ranking->trace;
  attempt->ranked =
      (RankedVerdict){.setting = {setting.number, ranking->open & ~ranking->fixed.named}};
  trace_checker_restart(attempt->checker);
  if (attempt->finder)
    impossible_start(attempt->finder, setting);
  ARRAY_PUSH(ranking->arena, &ranking->active, setting.number);
  return attempt;
}

void setting_ranking_start(SettingRanking *ranking, Setting given) {
  const Vocabulary *names = &ranking->source->named.names;
  ranking->trace++;
  ranking->active.count = 0;
  ranking->open = (uint32_t)((UINT64_C(1) << names->options.count) - 1) & ~given.named;
  ranking->ever_open |= ranking->open;
  for (size_t at = 0; at < ranking->entrants.count; at++) {
    RankedSetting *entrant = &ranking->entrants.items[at];
    Setting setting = {.number = overlay(names, given, entrant->setting)};
    entrant->attempt = start_attempt(ranking, setting);
    coverage_start(entrant->coverage, setting);
  }
}

void setting_ranking_step(SettingRanking *ranking, PlacedStep step) {
  bool is_foreign = step.output == names_count(&ranking->source->named.names.outputs);
  for (size_t at = 0; at < ranking->active.count; at++) {
    Attempt *attempt = &ranking->attempts[ranking->active.items[at]];
    if (attempt->finder)
      impossible_step(attempt->finder, step.input, step.output, step.line);
    if ((!trace_checker_step(attempt->checker, step.input, step.output) || is_foreign) &&
        !attempt->ranked.refused.line)
      attempt->ranked.refused = step;
  }
  for (size_t at = 0; at < ranking->entrants.count; at++)
    coverage_step(ranking->entrants.items[at].coverage, step.input, step.output);
}

// A candidate for which a step cannot happen neither gives the trace nor refutes it.
static void rule_attempt(Arena *arena, Attempt *attempt) {
  RankedVerdict *ranked = &attempt->ranked;
  ranked->verdict = trace_checker_verdict(arena, attempt->checker);
  if (attempt->finder)
    ranked->impossible = impossible_find(attempt->finder, &ranked->verdict);
  if (ranked->impossible.kind == IMPOSSIBLE_UNDECIDED)
    ranked->verdict.kind = VERDICT_UNDECIDED;
  else if (ranked->impossible.kind != IMPOSSIBLE_NOWHERE)
    ranked->verdict.kind = VERDICT_INCONCLUSIVE;
}

static bool is_better(Score left, Score right) {
  return left.failures != right.failures ? left.failures < right.failures
                                         : left.inconclusive < right.inconclusive;
}

static const RankedSetting *leader(const SettingRanking *ranking) {
  const RankedSetting *best = ranking->entrants.items;
  for (size_t at = 1; at < ranking->entrants.count; at++)
    if (is_better(ranking->entrants.items[at].score, best->score))
      best = &ranking->entrants.items[at];
  return best;
}

// Of equal scores, a failure that comes later explains more of the trace.
static bool explains_better(const RankedSetting *left, const RankedSetting *right) {
  if (is_better(left->score, right->score) || is_better(right->score, left->score))
    return is_better(left->score, right->score);
  const Verdict *verdict = &left->attempt->ranked.verdict;
  return verdict->kind == VERDICT_FAIL &&
         verdict->wrong_step > right->attempt->ranked.verdict.wrong_step;
}

static void drop_stragglers(SettingRanking *ranking, uint64_t fewest_failures) {
  size_t kept = 0;
  for (size_t at = 0; at < ranking->entrants.count; at++)
    if (ranking->entrants.items[at].score.failures < fewest_failures + RANKING_MOST_BEHIND)
      ranking->entrants.items[kept++] = ranking->entrants.items[at];
  ranking->entrants.count = kept;
}

RankedVerdict setting_ranking_judge(Arena *arena, SettingRanking *ranking) {
  for (size_t at = 0; at < ranking->active.count; at++)
    rule_attempt(arena, &ranking->attempts[ranking->active.items[at]]);
  const RankedSetting *best = leader(ranking);
  Score before = best->score;
  bool is_first = true;
  for (size_t at = 0; at < ranking->entrants.count; at++) {
    RankedSetting *entrant = &ranking->entrants.items[at];
    VerdictKind kind = entrant->attempt->ranked.verdict.kind;
    bool was_leading = entrant->score.failures == before.failures;
    entrant->score.failures += kind == VERDICT_FAIL;
    entrant->score.inconclusive += kind != VERDICT_FAIL && kind != VERDICT_PASS;
    if (was_leading && (is_first || explains_better(entrant, best)))
      best = entrant;
    is_first &= !was_leading;
  }
  RankedVerdict ranked = best->attempt->ranked;
  ranked.is_borrowed = ranked.verdict.kind == VERDICT_PASS && is_better(before, best->score);
  if (ranked.is_borrowed)
    ranked.verdict.kind = VERDICT_INCONCLUSIVE;
  if (ranked.verdict.kind == VERDICT_INCONCLUSIVE)
    ranked.verdict.kept =
        test_with_options_named(&ranking->source->named.model.machine, ranked.verdict.kept);
  drop_stragglers(ranking, best->score.failures);
  return ranked;
}

BestSetting setting_ranking_best(const SettingRanking *ranking) {
  const Vocabulary *names = &ranking->source->named.names;
  const RankedSetting *best = leader(ranking);
  BestSetting fit = {{best->setting, ranking->ever_open},
                     best->score.failures,
                     best->score.inconclusive,
                     .coverage = best->coverage};
  for (size_t at = 0; at < ranking->entrants.count; at++) {
    const RankedSetting *other = &ranking->entrants.items[at];
    fit.equals +=
        other != best && !is_better(best->score, other->score) &&
        setting_covers(names, (Setting){best->setting, ~fit.setting.named}, other->setting);
  }
  return fit;
}
