#include "engine/rival.h"

#include "engine/find.h"
#include "engine/product.h"
#include "engine/symmetry.h"
#include "model/compare.h"

enum { SUSPECTS_TRIED = 4 };

// While much is uncertain, almost any other candidate differs.
static bool try_luck(Call *call, uint32_t *chosen) {
  const Engine *engine = call->engine;
  Candidate other = {engine->witness.machine, chosen};
  if (find_behaviour(&engine->space, &call->random, &call->budget, chosen) != POSSIBLE)
    return false;
  // Two equivalent candidates can be slow to compare, and the product does that better.
  uint64_t limit = budget_narrow(&call->budget, call->budget.limit / 20);
  Test test =
      candidates_distinguish(&call->scratch, engine->witness, other, &(Tests){0}, &call->budget);
  budget_restore(&call->budget, limit);
  return test.length > 0;
}

// A difference too rare for luck usually shows on one of the first suspect tests.
static bool try_suspects(Call *call, const Product *product, uint32_t *chosen) {
  const Engine *engine = call->engine;
  for (size_t at = 0; at < product->suspects.count && at < SUSPECTS_TRIED; at++) {
    Test test = trail_test(&call->scratch, &product->trail, product->suspects.items[at]);
    Answer other =
        answer_of(VERDICT_REJECT, test, candidate_run(&call->scratch, engine->witness, test));
    if (find_candidate_with(&engine->space, other, &call->random, &call->budget, chosen) ==
        POSSIBLE)
      return true;
  }
  return false;
}

// A rival must leave any set of nodes that holds node 0, for a node that can lead to DIFFERS.
static void add_cut(Encoder *encoder, const Product *product, const bool *inside, const bool *risky,
                    Arena *scratch) {
  bool *added = ARENA_NEW(scratch, bool, product->machine->transition_count);
  for (size_t at = 0; at < product->edges.count; at++) {
    Edge edge = product->edges.items[at];
    bool leaves = inside[edge.from] && (edge.to == DIFFERS || (risky[edge.to] && !inside[edge.to]));
    if (leaves && !added[edge.transition]) {
      added[edge.transition] = true;
      encoder_add(encoder, encoder->variable_of[edge.transition]);
    }
  }
  encoder_add(encoder, 0);
}

// If `chosen` is no rival, excludes it, and with it every candidate that fails for the same reason:
// those that stay in the nodes that it reaches, and those that stay in the nodes where it is safe.
static bool exclude_unless_rival(Encoder *encoder, const Product *product, const bool *risky,
                                 const uint32_t *chosen) {
  Arena scratch = {0};
  bool *safe = product_differing(&scratch, product, chosen);
  for (uint32_t node = 0; node < product->node_count; node++)
    safe[node] = !safe[node];
  bool excluded = safe[0];
  if (excluded) {
    add_cut(encoder, product, product_reached(&scratch, product, chosen), risky, &scratch);
    add_cut(encoder, product, safe, risky, &scratch);
  }
  arena_release(&scratch);
  return excluded;
}

// The complete method. Pairs with one live transition need not be encoded: every candidate takes
// their edges, so no cut holds one.
static Outcome ask_solver(Call *call, const Product *product, uint32_t *chosen) {
  const Space *space = &call->engine->space;
  const bool *risky = product_differing(&call->scratch, product, NULL);
  Encoder encoder = encoder_start(&call->scratch, &space->choices);
  Indices uncertain = {0};
  for (uint32_t pair = 0; pair < product->machine->pair_count; pair++) {
    chosen[pair] = call->engine->witness.chosen[pair];
    if (space->choices.degree[pair] > 1) {
      encode_pair(&encoder, pair);
      ARRAY_PUSH(&call->scratch, &uncertain, pair);
    }
  }
  Twins twins = twins_find(&call->scratch, product->machine, &call->budget);
  if (!encode_diagrams(&encoder, &space->diagrams, &call->budget) ||
      !encode_twins_in_order(&encoder, &twins, &call->budget))
    return UNKNOWN;
  Solver *solver = solver_open(&encoder);
  Outcome outcome = POSSIBLE;
  while (outcome == POSSIBLE && exclude_unless_rival(&encoder, product, risky, chosen)) {
    budget_spend(&call->budget, 8 * product->edges.count);
    outcome = solver_solve(solver, 0, &call->budget);
    for (size_t at = 0; at < uncertain.count && outcome == POSSIBLE; at++)
      chosen[uncertain.items[at]] = solver_choice(solver, uncertain.items[at]);
  }
  solver_close(solver);
  return outcome;
}

Outcome find_rival(Call *call, Candidate *rival) {
  const Engine *engine = call->engine;
  uint32_t *chosen = guess_candidate(&call->scratch, &engine->space, &call->random);
  *rival = (Candidate){engine->witness.machine, chosen};
  if (try_luck(call, chosen))
    return POSSIBLE;
  Product product = {0};
  if (!product_build(&call->scratch, engine->witness, &engine->space.choices, &call->budget,
                     &product))
    return UNKNOWN;
  if (product.suspects.count == 0)
    return IMPOSSIBLE;
  return try_suspects(call, &product, chosen) ? POSSIBLE : ask_solver(call, &product, chosen);
}
