#include "engine/rival.h"

#include <string.h>

#include "engine/find.h"
#include "engine/merging.h"
#include "engine/product.h"
#include "engine/replay.h"
#include "engine/symmetry.h"
#include "engine/ties.h"
#include "model/compare.h"

enum { SUSPECTS_TRIED = 4, TIED_GUESSES = 6 };

// While much is uncertain, almost any other candidate differs.
static bool try_luck(Call *call, uint32_t *chosen) {
  const Engine *engine = call->engine;
  Candidate other = {engine->witness.machine, chosen};
  if (find_candidate(&engine->space, &call->random, &call->budget, chosen) != POSSIBLE)
    return false;
  // Two equivalent candidates can be slow to compare, and the product does that better.
  uint64_t limit = budget_narrow(&call->budget, call->budget.limit / 20);
  Test test =
      candidates_distinguish(&call->scratch, engine->witness, other, &(Tests){0}, &call->budget);
  budget_restore(&call->budget, limit);
  return test.length > 0;
}

// A difference too rare for luck usually shows on one of the first suspect tests.
static bool try_suspects(Call *call, const Space *space, const Product *product, uint32_t *chosen) {
  const Engine *engine = call->engine;
  for (size_t at = 0; at < product->suspects.count && at < SUSPECTS_TRIED; at++) {
    Test test = trail_test(&call->scratch, &product->trail, product->suspects.items[at]);
    Answer other =
        answer_of(ANSWER_REJECT, test, candidate_run(&call->scratch, engine->witness, test));
    if (find_candidate_with(space, other, &call->random, &call->budget, chosen) == POSSIBLE)
      return true;
  }
  return false;
}

// A rival must leave any set of nodes that holds node 0, for a node that can lead to DIFFERS.
static void add_cut(Encoder *encoder, const Product *product, const bool *inside, const bool *risky,
                    Arena *scratch, Budget *budget) {
  Indices leaving = {0};
  bool *added = ARENA_NEW(scratch, bool, product->machine->transition_count);
  for (size_t at = 0; at < product->edges.count; at++) {
    Edge edge = product->edges.items[at];
    bool leaves = inside[edge.from] && (edge.to == DIFFERS || (risky[edge.to] && !inside[edge.to]));
    if (leaves && !added[edge.transition]) {
      added[edge.transition] = true;
      ARRAY_PUSH(scratch, &leaving, edge.transition);
    }
  }
  encode_any_taken(encoder, &leaving, budget);
}

// If `chosen` is no rival, excludes it, and with it every candidate that fails for the same reason:
// those that stay in the nodes that it reaches, and those that stay in the nodes where it is safe.
static bool exclude_unless_rival(Encoder *encoder, const Product *product, const bool *risky,
                                 const uint32_t *chosen, Budget *budget) {
  Arena scratch = {0};
  bool *safe = product_differing(&scratch, product, chosen);
  for (uint32_t node = 0; node < product->node_count; node++)
    safe[node] = !safe[node];
  bool excluded = safe[0];
  if (excluded) {
    add_cut(encoder, product, product_reached(&scratch, product, chosen), risky, &scratch, budget);
    add_cut(encoder, product, safe, risky, &scratch, budget);
  }
  arena_release(&scratch);
  return excluded;
}

// The complete method.
static Outcome ask_solver(Call *call, const Space *space, const Product *product,
                          uint32_t *chosen) {
  const bool *risky = product_differing(&call->scratch, product, NULL);
  Encoder encoder = encoder_start(&call->scratch, &space->picks);
  memcpy(chosen, call->engine->witness.chosen, product->machine->choices.count * sizeof *chosen);
  encode_open_choices(&encoder);
  if (!encode_diagrams(&encoder, &space->diagrams, &call->budget) ||
      !encode_twins_in_order(&encoder, space->twins, &call->budget))
    return UNKNOWN;
  Solver *solver = solver_open(&encoder);
  Outcome outcome = POSSIBLE;
  while (outcome == POSSIBLE &&
         exclude_unless_rival(&encoder, product, risky, chosen, &call->budget)) {
    budget_spend(&call->budget, 8 * product->edges.count);
    outcome = replay_solve(solver, &encoder, space, &call->budget, chosen);
  }
  solver_close(solver);
  return outcome;
}

// The product lets a choice change at every step, so with ties each pick that is live but that no
// candidate has would swell it. This strikes those that a census proves impossible.
static bool sharpen(Call *call, Space *sharper) {
  enum { BUDGET_PARTS = 8, STEPS_PER_UNIT = 1000000 };
  const Engine *engine = call->engine;
  if (engine->space.components.count == 0)
    return false;
  uint32_t units = (uint32_t)(budget_left(&call->budget) / BUDGET_PARTS / STEPS_PER_UNIT) + 1;
  const Engine *hurried =
      engine_with_effort(&call->scratch, engine, effort_at_most(engine->effort, units));
  Census census = engine_census(&call->scratch, hurried, PRECISION_QUICK);
  Space base = engine->space;
  base.picks = picks_copy(&call->scratch, &base.picks);
  for (uint32_t pick = 0; pick < engine->model.machine.choices.pick_count; pick++)
    if (census.usage[pick].standing == STANDING_RULED_OUT)
      picks_strike(&base.picks, pick);
  return space_narrow(&call->scratch, &base, NULL, 0, &call->budget, sharper) == POSSIBLE;
}

static bool has_open_choice(const Picks *picks) {
  for (size_t at = 0; at < picks->uncertain_choices.count; at++)
    if (picks->degree[picks->uncertain_choices.items[at]] > 1)
      return true;
  return false;
}

static Outcome find_rival_by_product(Call *call, Candidate *rival) {
  const Engine *engine = call->engine;
  uint32_t *chosen = NULL;
  bool tied = false;
  // With ties, the product can be large while only a few bits are open, so luck gets more tries.
  for (int guess = 0; guess < (tied ? TIED_GUESSES : 1); guess++) {
    chosen = guess_candidate(&call->scratch, &engine->space, &call->random);
    *rival = (Candidate){engine->witness.machine, chosen};
    if (try_luck(call, chosen))
      return POSSIBLE;
    tied = tied || has_tied_pair(&engine->model.machine);
  }
  Space sharper = {0};
  bool sharpened = tied && sharpen(call, &sharper);
  const Space *space = sharpened ? &sharper : &engine->space;
  const bool *live =
      sharpened ? picks_live_transitions(&call->scratch, &space->picks) : engine->live;
  Product product = {0};
  if (!product_build(&call->scratch, engine->witness, live, &call->budget, &product))
    return UNKNOWN;
  if (product.suspects.count == 0)
    return IMPOSSIBLE;
  return try_suspects(call, space, &product, chosen) ? POSSIBLE
                                                     : ask_solver(call, space, &product, chosen);
}

Outcome find_rival(Call *call, Candidate *rival) {
  const Engine *engine = call->engine;
  if (!has_open_choice(&engine->space.picks))
    return IMPOSSIBLE;
  if (!space_is_for_merging(&engine->space))
    return find_rival_by_product(call, rival);
  uint32_t *chosen = call_copy_witness(call, &call->scratch);
  *rival = (Candidate){engine->witness.machine, chosen};
  uint64_t limit = budget_narrow(&call->budget, merging_share(&call->budget));
  Outcome outcome =
      merging_find_rival(engine->space.folding, engine->witness, &call->budget, chosen);
  budget_restore(&call->budget, limit);
  if (outcome != UNKNOWN)
    return outcome;
  Engine unfolded = *engine;
  unfolded.space.folding = NULL;
  call->engine = &unfolded;
  outcome = find_rival_by_product(call, rival);
  call->engine = engine;
  return outcome;
}
