// From failed tests to findings: reruns, shrinking, and grouping by cause.
#include <stdlib.h>
#include <string.h>

#include "analysis/testing/live.h"

enum { MOST_FINDINGS = 20, MOST_SHRUNK = 60, MOST_EXCUSES = 20, MOST_GUESS_STEPS = 50000000 };

// A guess at a cause: one pair of the common ground leads to another state.
typedef struct {
  uint32_t pair, target;
} TransferFault;

typedef struct {
  LiveRun *live;
  Arena arena;
  Candidate common;
  PendingFailure *pending; // Shortest first. One that is in a finding has no tests left.
  size_t count;
  bool broke_down;
} Examiner;

static bool rerun(Examiner *examiner, Finding *finding) {
  Implementation implementation = live_implementation(examiner->live);
  const Test *test = &finding->failure.test;
  uint32_t *outputs = ARENA_NEW(&examiner->arena, uint32_t, test->length);
  finding->reruns = finding->repeats = 0;
  while (!examiner->broke_down && finding->reruns < LIVE_RERUNS) {
    examiner->broke_down = implementation.run(implementation.context, test, 1, &outputs) == 0;
    if (examiner->broke_down)
      break;
    finding->reruns++;
    finding->repeats +=
        memcmp(outputs, finding->failure.observed, test->length * sizeof *outputs) == 0;
  }
  return finding->repeats == LIVE_RERUNS;
}

// Shrinking a flaky failure would only follow chance.
static Finding look_into(Examiner *examiner, Failure failure) {
  LiveRun *live = examiner->live;
  Finding finding = {.failure = failure};
  if (!rerun(examiner, &finding))
    return finding;
  examiner->broke_down = !failure_shrink(live->arena, &live->settings, &live->common.machine,
                                         live_implementation(live), &finding.failure);
  finding.is_shrunk = !examiner->broke_down;
  if (finding.failure.test.length < failure.test.length)
    finding.is_shrunk &= rerun(examiner, &finding) || !finding_is_flaky(&finding);
  return finding;
}

static bool explains(Candidate common, TransferFault fault, Failure failure) {
  uint32_t state = candidate_initial(common, 0);
  for (size_t at = 0; at < failure.test.length; at++) {
    Transition step = candidate_step(common, state, failure.test.inputs[at]);
    if (step.output != failure.observed[at])
      return false;
    state = step.pair == fault.pair ? fault.target : step.target;
  }
  return true;
}

static uint64_t count_explained(const Examiner *examiner, TransferFault fault, uint64_t *work) {
  uint64_t tests = 0;
  for (size_t at = 0; at < examiner->count; at++) {
    const PendingFailure *waiting = &examiner->pending[at];
    *work += waiting->failure.test.length;
    if (waiting->tests && explains(examiner->common, fault, waiting->failure))
      tests += waiting->tests;
  }
  return tests;
}

// A wrong target shows at later steps, and so with many symptoms. This finds the one that would
// give this failure and the most others. Its pair is NONE if none gives more than `to_beat` tests.
static TransferFault guess_detour(const Examiner *examiner, Failure failure, uint64_t to_beat) {
  Candidate common = examiner->common;
  TransferFault best = {NONE, NONE};
  uint64_t work = 0;
  uint32_t state = candidate_initial(common, 0);
  for (size_t at = 0; at + 1 < failure.test.length; at++) {
    Transition step = candidate_step(common, state, failure.test.inputs[at]);
    for (TransferFault fault = {step.pair, 0};
         fault.target < common.machine->state_count && work < MOST_GUESS_STEPS; fault.target++) {
      work += failure.test.length;
      uint64_t tests =
          explains(common, fault, failure) ? count_explained(examiner, fault, &work) : 0;
      if (tests > to_beat) {
        to_beat = tests;
        best = fault;
      }
    }
    state = step.target;
  }
  return best;
}

// Takes the leads that the likelier cause explains: a wrong output, or a wrong target.
static uint64_t gather(Examiner *examiner, Failure failure) {
  uint64_t symptom = failure_symptom(&examiner->live->settings, failure), alike = 0, tests = 0;
  bool *is_alike = ARENA_NEW(&examiner->arena, bool, examiner->count);
  for (size_t at = 0; at < examiner->count; at++) {
    const PendingFailure *waiting = &examiner->pending[at];
    is_alike[at] =
        waiting->tests && failure_symptom(&examiner->live->settings, waiting->failure) == symptom;
    alike += is_alike[at] ? waiting->tests : 0;
  }
  TransferFault fault = examiner->common.machine ? guess_detour(examiner, failure, alike)
                                                 : (TransferFault){NONE, NONE};
  for (size_t at = 0; at < examiner->count; at++) {
    PendingFailure *waiting = &examiner->pending[at];
    if (fault.pair == NONE ? is_alike[at] : explains(examiner->common, fault, waiting->failure)) {
      tests += waiting->tests;
      waiting->tests = 0;
    }
  }
  return tests;
}

static void add_finding(LiveRun *live, Finding finding) {
  uint64_t symptom = failure_symptom(&live->settings, finding.failure);
  for (size_t at = 0; at < live->findings.count; at++) {
    Finding *known = &live->findings.items[at];
    if (failure_symptom(&live->settings, known->failure) == symptom &&
        finding_is_flaky(known) == finding_is_flaky(&finding)) {
      known->tests += finding.tests;
      return;
    }
  }
  ARRAY_PUSH(live->arena, &live->findings, finding);
}

// A slip in a probe picks a wrong setting, in which other tests then fail every time.
static void recheck_probes(Examiner *examiner) {
  LiveRun *live = examiner->live;
  Implementation implementation = live_implementation(live);
  for (size_t at = 0; at < live->probes.count && !examiner->broke_down; at++) {
    const Test *probe = &live->probes.items[at].test;
    uint32_t *outputs = ARENA_NEW(live->arena, uint32_t, probe->length);
    examiner->broke_down = implementation.run(implementation.context, probe, 1, &outputs) == 0;
    Finding finding = {0};
    if (examiner->broke_down || !failure_find(&live->settings, *probe, outputs, &finding.failure))
      continue;
    rerun(examiner, &finding);
    finding.reruns++; // The first run, which gave another response.
    add_finding(live, finding);
  }
}

static int by_length(const void *left, const void *right) {
  Test one = ((const PendingFailure *)left)->failure.test,
       other = ((const PendingFailure *)right)->failure.test;
  if (one.length != other.length)
    return one.length < other.length ? -1 : 1;
  return indices_compare(&(Indices){(uint32_t *)one.inputs, one.length, 0},
                         &(Indices){(uint32_t *)other.inputs, other.length, 0});
}

void live_examine(LiveRun *live) {
  if (live->pending.count == 0)
    return;
  Examiner examiner = {.live = live, .count = live->pending.count};
  examiner.pending = ARENA_COPY(&examiner.arena, live->pending.items, live->pending.count);
  qsort(examiner.pending, examiner.count, sizeof *examiner.pending, by_length);
  bool has_common = live->common.machine.state_count > 0;
  if (has_common)
    examiner.common = candidate_first(&examiner.arena, &live->common.machine);
  live->excuses_left = MOST_EXCUSES;
  recheck_probes(&examiner);
  size_t examined = 0;
  for (size_t at = 0; at < examiner.count; at++) {
    PendingFailure *waiting = &examiner.pending[at];
    if (!waiting->tests || examined == MOST_SHRUNK || live->findings.count >= MOST_FINDINGS) {
      live->unexamined += waiting->tests;
      continue;
    }
    examined++;
    atomic_store(live->percent, (unsigned)(1 + 99 * at / examiner.count));
    Finding finding = has_common ? look_into(&examiner, waiting->failure)
                                 : (Finding){.failure = waiting->failure};
    finding.tests = gather(&examiner, finding.failure);
    finding.tests += waiting->tests;
    waiting->tests = 0;
    add_finding(live, finding);
  }
  live->broke_down |= examiner.broke_down;
  arena_release(&examiner.arena);
}
