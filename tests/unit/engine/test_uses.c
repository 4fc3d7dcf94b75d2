// What the engine says of uses and of goals, against a list of all candidates.
#include <criterion/criterion.h>
#include <math.h>

#include "engine/diagrams/unroll.h"
#include "specimen.h"

TestSuite(uses, .timeout = 120);

enum { USES = 24 };

static Use *random_uses(Specimen *specimen) {
  const Machine *machine = &specimen->model.machine;
  Random *random = &specimen->random;
  Use *uses = ARENA_NEW(&specimen->arena, Use, USES);
  for (Use *use = uses; use < uses + USES; use++) {
    Condition condition =
        transition_condition(machine, random_below(random, machine->transition_count));
    use->pick = random_below(random, 2) ? random_below(random, machine->choices.pick_count) : NONE;
    use->condition = random_below(random, 8) ? ARENA_COPY(&specimen->arena, &condition, 1) : NULL;
  }
  return uses;
}

static size_t count_having_any(const Candidates *candidates, const Use *uses, size_t count) {
  size_t users = 0;
  for (size_t at = 0; at < candidates->count; at++) {
    const ChoiceTable *choices = &candidates->items[at].machine->choices;
    const uint32_t *chosen = candidates->items[at].chosen;
    bool any = false;
    for (const Use *use = uses; use < uses + count; use++)
      any |= (use->pick == NONE || chosen[choices->choice_of[use->pick]] == use->pick) &&
             (!use->condition || condition_holds(choices, *use->condition, chosen));
    users += any;
  }
  return users;
}

static bool check_usages(Specimen *specimen) {
  Census census = engine_census(&specimen->arena, specimen->engine, 0);
  const Use *uses = random_uses(specimen);
  const Usage *usages = engine_usages(&specimen->arena, specimen->engine, &census, uses, USES);
  size_t total = specimen->candidates.count;
  REQUIRE((usages != NULL) == (total > 0));
  for (size_t at = 0; usages && at < USES; at++) {
    size_t users = count_having_any(&specimen->candidates, &uses[at], 1);
    REQUIRE((usages[at].standing == STANDING_RULED_OUT) == (users == 0));
    REQUIRE((usages[at].standing == STANDING_CERTAIN) == (users == total));
    REQUIRE(usages[at].share_kind == COUNT_EXACT);
    REQUIRE(fabs(usages[at].share - (double)users / (double)total) < 1e-9);
  }
  return total > 1;
}

Test(uses, standings_and_shares) {
  for_each_model(check_usages);
}

static bool check_blame(Specimen *specimen) {
  Use *uses = random_uses(specimen);
  size_t count = 0;
  for (size_t at = 0; at < USES && count <= specimen->seed % 3; at++)
    if (count_having_any(&specimen->candidates, &uses[at], 1) == 0)
      uses[count++] = uses[at];
  Blame blame = engine_blame_use(&specimen->arena, specimen->engine, uses, count);
  REQUIRE(blame.minimal);
  for (size_t left_out = 0; left_out <= blame.answers.count; left_out++) {
    Candidates left = candidates_after(specimen, &blame.answers, left_out);
    REQUIRE((count_having_any(&left, uses, count) == 0) == (left_out == blame.answers.count));
  }
  return count > 1 && blame.answers.count > 0 && specimen->candidates.count > 0;
}

Test(uses, those_ruled_out_are_blamed_on_a_minimal_set_of_answers) {
  for_each_model(check_blame);
}

// For each transition, the fewest transitions with which some candidate ends in it, or NONE.
static uint32_t *shortest_ways(Specimen *specimen) {
  const Machine *machine = &specimen->model.machine;
  uint32_t *shortest = indices_unset(&specimen->arena, machine->transition_count);
  for (size_t at = 0; at < specimen->candidates.count; at++) {
    uint32_t *lengths = indices_unset(&specimen->arena, machine->pair_count);
    Indices pairs = {0};
    for (uint32_t pair = machine_start_pair(machine); pair < machine->pair_count; pair++) {
      lengths[pair] = 1;
      ARRAY_PUSH(&specimen->arena, &pairs, pair);
    }
    for (size_t head = 0; head < pairs.count; head++) {
      uint32_t length = lengths[pairs.items[head]];
      uint32_t taken =
          machine_taken(machine, specimen->candidates.items[at].chosen, pairs.items[head]);
      shortest[taken] = length < shortest[taken] ? length : shortest[taken];
      for (uint32_t input = 0; input < machine->input_count; input++) {
        uint32_t next = machine_pair(machine, machine->transitions[taken].target, input);
        if (lengths[next] == NONE) {
          lengths[next] = length + 1;
          ARRAY_PUSH(&specimen->arena, &pairs, next);
        }
      }
    }
  }
  return shortest;
}

static bool goes_along(Candidate candidate, const Indices *way) {
  const Machine *machine = candidate.machine;
  for (size_t at = 0; at < way->count; at++) {
    uint32_t pair = machine->transitions[way->items[at]].pair;
    bool follows =
        at ? pair / machine->input_count == machine->transitions[way->items[at - 1]].target
           : pair >= machine_start_pair(machine);
    if (!follows || machine_taken(machine, candidate.chosen, pair) != way->items[at])
      return false;
  }
  return true;
}

static void require_way(Specimen *specimen, const bool *goals, uint32_t length) {
  Way way = engine_way(&specimen->arena, specimen->engine, goals);
  REQUIRE(!way.undecided && way.transitions.count == (length == NONE ? 0 : length));
  if (way.transitions.count == 0)
    return;
  bool vouched = false;
  for (size_t at = 0; at < specimen->candidates.count; at++)
    vouched |= goes_along(specimen->candidates.items[at], &way.transitions);
  REQUIRE(vouched && goals[way.transitions.items[length - 1]]);
}

static bool check_ways(Specimen *specimen) {
  uint32_t count = specimen->model.machine.transition_count;
  const uint32_t *shortest = shortest_ways(specimen);
  bool any_long = false;
  for (uint32_t goal = 0; goal < count; goal++) {
    bool *goals = ARENA_NEW(&specimen->arena, bool, count);
    uint32_t other = goal % 2 ? goal : random_below(&specimen->random, count);
    goals[goal] = goals[other] = true;
    uint32_t length = shortest[goal] < shortest[other] ? shortest[goal] : shortest[other];
    require_way(specimen, goals, length);
    any_long |= length != NONE && length > 3;
  }
  return any_long;
}

Test(uses, a_way_is_shortest_and_one_candidate_goes_all_of_it) {
  for_each_model(check_ways);
}

static bool check_reached(Specimen *specimen) {
  const uint32_t *shortest = shortest_ways(specimen);
  Indices asked = {0};
  for (uint32_t at = specimen->model.machine.transition_count; at--;)
    if (random_below(&specimen->random, 4))
      ARRAY_PUSH(&specimen->arena, &asked, at);
  const bool *reached = engine_reached(&specimen->arena, specimen->engine, &asked);
  for (size_t at = 0; at < asked.count; at++)
    REQUIRE(reached[at] == (shortest[asked.items[at]] != NONE));
  return specimen->candidates.count > 1;
}

Test(uses, a_transition_is_reached_if_some_candidate_takes_it) {
  for_each_model(check_reached);
}
