#include "cli/statistics.h"

#include <inttypes.h>

static const char *const NAMES[ACTIVITY_COUNT] = {
    [ACTIVITY_OTHER] = "Suites, merges and fixes",  [ACTIVITY_PROPAGATING] = "Propagating answers",
    [ACTIVITY_FINDING] = "Finding a candidate",     [ACTIVITY_COUNTING] = "Counting",
    [ACTIVITY_CHOOSING] = "Choosing questions",     [ACTIVITY_RESPONDING] = "Listing responses",
    [ACTIVITY_PROVING] = "Proving the status",      [ACTIVITY_CONFIRMING] = "Confirming",
    [ACTIVITY_EXPLAINING] = "Explaining conflicts", [ACTIVITY_TRACING] = "Finding ways to lines",
    [ACTIVITY_JUDGING] = "Judging traces",
};

static void print_row(Stream *stream, const char *name, const ActivityTotals *totals,
                      uint64_t all_steps) {
  uint64_t steps = totals->steps;
  stream_print(stream, "%-24s %13" PRIu64 " %5.0f%% %13" PRIu64 " %12" PRIu64 " %7" PRIu64 "\n",
               name, steps, all_steps ? 100 * (double)steps / (double)all_steps : 0,
               (uint64_t)totals->solver_steps, (uint64_t)totals->solver_calls,
               (uint64_t)totals->overruns);
}

void statistics_print(Stream *stream, const Statistics *statistics) {
  ActivityTotals all = {0};
  for (size_t at = 0; at < ACTIVITY_COUNT; at++) {
    all.steps += statistics->of[at].steps;
    all.solver_steps += statistics->of[at].solver_steps;
    all.solver_calls += statistics->of[at].solver_calls;
    all.overruns += statistics->of[at].overruns;
  }
  stream_styled(stream, STYLE_STRONG, "%-24s %13s %6s %13s %12s %7s\n", "Activity", "Steps",
                "Share", "Solver steps", "Solver calls", "Ran out");
  for (size_t at = 0; at < ACTIVITY_COUNT; at++)
    if (statistics->of[at].steps || statistics->of[at].overruns)
      print_row(stream, NAMES[at], &statistics->of[at], all.steps);
  print_row(stream, "Total", &all, all.steps);
}
