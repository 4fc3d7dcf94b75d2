#include "engine/search/rival.h"

#include <string.h>

#include "engine/diagrams/ties.h"
#include "engine/search/find.h"
#include "engine/search/product.h"
#include "engine/solver/replay.h"
#include "engine/solver/symmetry.h"
#include "engine/twins/merging.h"
#include "model/compare.h"

enum { SUSPECTS_TRIED = 4, TIED_GUESSES = 6 };

// While much is uncertain, almost any other candidate differs.
static bool try_luck(Operation *operation, uint32_t *chosen) {
  const Engine *engine = operation->engine;
  Candidate other = {engine->witness.machine, chosen};
  if (find_candidate(&engine->space, &operation->random, &operation->budget, chosen) !=
      EXISTENCE_SOME)
    return false;
  // Two equivalent candidates can be slow to compare, and the product does that better.
  uint64_t limit = budget_narrow(&operation->budget, operation->budget.limit / 20);
  Test test = candidates_distinguish(&operation->scratch, engine->witness, other, &(Tests){0},
                                     &operation->budget);
  budget_restore(&operation->budget, limit);
  return test.length > 0;
}

// A difference too rare for luck usually shows on one of the first suspect tests.
static bool try_suspects(Operation *operation, const Space *space, const RivalProduct *product,
                         uint32_t *chosen) {
  const Engine *engine = operation->engine;
  for (size_t at = 0; at < product->suspects.count && at < SUSPECTS_TRIED; at++) {
    Test test = trail_test(&operation->scratch, &product->trail, product->suspects.items[at]);
    Answer other =
        answer_of(ANSWER_REJECT, test, candidate_run(&operation->scratch, engine->witness, test));
    if (find_candidate_with(space, other, &operation->random, &operation->budget, chosen) ==
        EXISTENCE_SOME)
      return true;
  }
  return false;
}

// A rival must leave any set of nodes that holds node 0, for a node that can lead to DIFFERS.
static void add_cut(Encoder *encoder, const RivalProduct *product, const bool *inside,
                    const bool *risky, Arena *scratch, Budget *budget) {
  Indices leaving = {0};
  bool *added = ARENA_NEW(scratch, bool, product->machine->transition_count);
  for (size_t at = 0; at < product->edges.count; at++) {
    ProductEdge edge = product->edges.items[at];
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
static bool exclude_unless_rival(Encoder *encoder, const RivalProduct *product, const bool *risky,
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
static Existence ask_solver(Operation *operation, const Space *space, const RivalProduct *product,
                            uint32_t *chosen) {
  const bool *risky = product_differing(&operation->scratch, product, NULL);
  Encoder encoder = encoder_start(&operation->scratch, &space->picks);
  memcpy(chosen, operation->engine->witness.chosen,
         product->machine->choices.count * sizeof *chosen);
  encode_open_choices(&encoder);
  if (!encode_diagrams(&encoder, &space->diagrams, &operation->budget) ||
      !encode_twins_in_order(&encoder, space->twins, &operation->budget))
    return EXISTENCE_UNDECIDED;
  Solver *solver = solver_open(&encoder);
  Existence existence = EXISTENCE_SOME;
  while (existence == EXISTENCE_SOME &&
         exclude_unless_rival(&encoder, product, risky, chosen, &operation->budget)) {
    budget_spend(&operation->budget, 8 * product->edges.count);
    existence = replay_solve(solver, &encoder, space, &operation->budget, chosen);
  }
  solver_close(solver);
  return existence;
}

static bool has_open_choice(const Picks *picks) {
  for (size_t at = 0; at < picks->uncertain_choices.count; at++)
    if (picks->degree[picks->uncertain_choices.items[at]] > 1)
      return true;
  return false;
}

static Existence find_rival_by_product(Operation *operation, Sharpener *sharpen, Candidate *rival) {
  const Engine *engine = operation->engine;
  uint32_t *chosen = NULL;
  bool tied = false;
  // With ties, the product can be large while only a few bits are open, so luck gets more tries.
  for (int guess = 0; guess < (tied ? TIED_GUESSES : 1); guess++) {
    chosen = guess_candidate(&operation->scratch, &engine->space, &operation->random);
    *rival = (Candidate){engine->witness.machine, chosen};
    if (try_luck(operation, chosen))
      return EXISTENCE_SOME;
    tied = tied || has_tied_pair(&engine->model.machine);
  }
  Space sharper = {0};
  bool sharpened = tied && sharpen && sharpen(operation, &sharper);
  const Space *space = sharpened ? &sharper : &engine->space;
  const bool *live =
      sharpened ? picks_live_transitions(&operation->scratch, &space->picks) : engine->live;
  RivalProduct product = {0};
  if (!product_build(&operation->scratch, engine->witness, live, &operation->budget, &product))
    return EXISTENCE_UNDECIDED;
  if (product.suspects.count == 0)
    return EXISTENCE_NONE;
  return try_suspects(operation, space, &product, chosen)
             ? EXISTENCE_SOME
             : ask_solver(operation, space, &product, chosen);
}

Existence search_for_rival(Operation *operation, Sharpener *sharpen, Candidate *rival) {
  const Engine *engine = operation->engine;
  if (!has_open_choice(&engine->space.picks))
    return EXISTENCE_NONE;
  if (!space_is_for_merging(&engine->space))
    return find_rival_by_product(operation, sharpen, rival);
  uint32_t *chosen = operation_copy_witness(operation, &operation->scratch);
  *rival = (Candidate){engine->witness.machine, chosen};
  uint64_t limit = budget_narrow(&operation->budget, merging_share(&operation->budget));
  Existence existence =
      merging_find_rival(engine->space.folding, engine->witness, &operation->budget, chosen);
  budget_restore(&operation->budget, limit);
  if (existence != EXISTENCE_UNDECIDED)
    return existence;
  Engine unfolded = *engine;
  unfolded.space.folding = NULL;
  operation->engine = &unfolded;
  existence = find_rival_by_product(operation, sharpen, rival);
  operation->engine = engine;
  return existence;
}
