#include "engine/counting/count.h"

#include <assert.h>
#include <limits.h>
#include <math.h>

#include "engine/search/frontier.h"

enum {
  PILOT_WIDTH = 256,
  QUICK_PARTS = 300, // A quick count may take one such part of the budget.
  RESCALE_BITS = 200,
};

// A big product, which gathers small factors in a word before it multiplies.
typedef struct {
  mpz_t big;
  unsigned long word;
} Factors;

static void factors_reset(Factors *factors) {
  mpz_set_ui(factors->big, 1);
  factors->word = 1;
}

static void factors_multiply(Factors *factors, uint32_t factor) {
  unsigned long product = 0;
  if (__builtin_mul_overflow(factors->word, factor, &product)) {
    mpz_mul_ui(factors->big, factors->big, factors->word);
    product = factor;
  }
  factors->word = product;
}

typedef struct {
  const CubeSearch *search;
  ComponentTally tally;
  double scale; // The `bits` of a cube whose mass is 1.
  mpz_t sum;    // Of the cubes' sizes. It is the count if all were visited.
  Factors size;
} Tallying;

static void tallying_start(Tallying *tallying, Arena *arena, const CubeSearch *search,
                           bool with_marginals) {
  *tallying = (Tallying){.search = search, .tally = {.kind = COUNT_AT_MOST}, .scale = -INFINITY};
  mpz_inits(tallying->sum, tallying->size.big, NULL);
  if (!with_marginals)
    return;
  tallying->tally.marginals = ARENA_NEW(arena, Marginal, search->variable_count);
  for (uint32_t at = 0; at < search->variable_count; at++) {
    uint32_t degree = search->variables[at].degree;
    tallying->tally.marginals[at] = (Marginal){.mass = ARENA_NEW(arena, double, degree),
                                               .seen = ARENA_NEW(arena, bool, degree)};
  }
}

static void tallying_end(Tallying *tallying) {
  mpz_clears(tallying->sum, tallying->size.big, NULL);
}

// Weights span more than a double does, so the scale follows the heaviest cubes.
static void rescale(Tallying *tallying, double scale) {
  double factor = exp2(tallying->scale - scale);
  tallying->scale = scale;
  tallying->tally.mass *= factor;
  for (uint32_t at = 0; tallying->tally.marginals && at < tallying->search->variable_count; at++) {
    Marginal *marginal = &tallying->tally.marginals[at];
    marginal->free_mass *= factor;
    for (uint32_t value = 0; value < tallying->search->variables[at].degree; value++)
      marginal->mass[value] *= factor;
  }
}

static void add_to_marginal(Marginal *marginal, uint32_t value, double mass) {
  *(value == NONE ? &marginal->free_mass : &marginal->mass[value]) += mass;
  *(value == NONE ? &marginal->seen_free : &marginal->seen[value]) = true;
}

static bool add_cube(void *context, const Cube *cube) {
  Tallying *tallying = context;
  const CubeSearch *search = tallying->search;
  if (cube->bits > tallying->scale + RESCALE_BITS)
    rescale(tallying, cube->bits);
  double mass = exp2(cube->bits - tallying->scale);
  tallying->tally.mass += mass;
  factors_reset(&tallying->size);
  for (uint32_t at = 0; at < search->variable_count; at++)
    factors_multiply(&tallying->size, cube->cells[at] == NONE ? search->variables[at].degree : 1);
  mpz_addmul_ui(tallying->sum, tallying->size.big, tallying->size.word);
  for (uint32_t at = 0; tallying->tally.marginals && at < search->variable_count; at++)
    add_to_marginal(&tallying->tally.marginals[at], cube->cells[at], mass);
  return true;
}

// The count of one component, made in attempts that each replace a less precise one.
typedef struct {
  Arena arena;
  CubeSearch search;
  Counting counting;
  Tallying best;
} Attempts;

static Tallying begin_attempt(Attempts *attempts) {
  Tallying attempt;
  tallying_start(&attempt, &attempts->arena, &attempts->search,
                 attempts->counting.visitor.visit != NULL);
  return attempt;
}

static void end_attempt(Attempts *attempts, Tallying *attempt, CountKind kind) {
  attempt->tally.kind = kind;
  bool is_better = kind != COUNT_AT_MOST && attempt->tally.mass > 0;
  tallying_end(is_better ? &attempts->best : attempt);
  if (is_better)
    attempts->best = *attempt;
}

static Sweep attempt_sweep(Attempts *attempts, size_t width) {
  Tallying attempt = begin_attempt(attempts);
  Sweep sweep = frontier_sweep(&attempts->search, width, attempts->counting.random,
                               attempts->counting.budget, (CubeVisitor){add_cube, &attempt});
  CountKind kind = sweep.thinned ? COUNT_ESTIMATE : COUNT_EXACT;
  end_attempt(attempts, &attempt, sweep.finished ? kind : COUNT_AT_MOST);
  return sweep;
}

static void attempt_whole_tree(Attempts *attempts, uint64_t most_steps) {
  Tallying attempt = begin_attempt(attempts);
  bool finished = search_descend(&attempts->search, (Descent){NONE, 0, NULL, most_steps},
                                 attempts->counting.budget, (CubeVisitor){add_cube, &attempt});
  end_attempt(attempts, &attempt, finished ? COUNT_EXACT : COUNT_AT_MOST);
}

// A narrow sweep says what the whole tree would cost. If that is too much, a wider sweep follows,
// and wider ones still for as long as no cube survives.
static void count_component(Attempts *attempts) {
  const ComponentTally *tally = &attempts->best.tally;
  Budget *budget = attempts->counting.budget;
  uint64_t allowance = attempts->counting.allowance;
  allowance = allowance < budget_left(budget) / 3 ? allowance : budget_left(budget) / 3;
  size_t width = frontier_affordable_width(&attempts->search, 8 * allowance, PILOT_WIDTH);
  Sweep sweep = attempt_sweep(attempts, width);
  if (!sweep.finished || !sweep.thinned)
    return;
  if (sweep.whole_steps <= 1.5 * (double)allowance)
    attempt_whole_tree(attempts, 2 * allowance);
  if (tally->kind != COUNT_EXACT && allowance > 3 * sweep.steps) {
    width *= (size_t)(allowance / 2 / sweep.steps + 1);
    sweep = attempt_sweep(attempts, width);
  }
  while (tally->kind == COUNT_AT_MOST && sweep.finished && 16 * sweep.steps < budget_left(budget))
    sweep = attempt_sweep(attempts, width = width < INT_MAX / 4 ? 4 * width : width);
}

// The count so far is `factors` times 2 to the power of `estimated_bits`.
typedef struct {
  CountKind kind;
  Factors factors;
  double estimated_bits;
} Total;

static Total total_start(CountKind kind) {
  Total total = {.kind = kind};
  mpz_init(total.factors.big);
  factors_reset(&total.factors);
  return total;
}

static void total_add_component(Total *total, const Tallying *counted) {
  const CubeSearch *search = counted->search;
  double bits = 0;
  for (uint32_t at = 0; at < search->variable_count; at++)
    bits += search->variables[at].bits;
  CountKind kind = counted->tally.kind;
  if (kind > total->kind)
    total->kind = kind;
  if (kind == COUNT_EXACT)
    mpz_mul(total->factors.big, total->factors.big, counted->sum);
  else if (kind == COUNT_ESTIMATE)
    total->estimated_bits += fmax(0, bits + fmin(0, counted->scale + log2(counted->tally.mass)));
}

Count count_of_number(Arena *arena, CountKind kind, const mpz_t number) {
  long exponent = 0;
  double mantissa = mpz_get_d_2exp(&exponent, number);
  char *digits = ARENA_NEW(arena, char, mpz_sizeinbase(number, 10) + 2);
  return (Count){kind, mpz_get_str(digits, 10, number), (double)exponent + log2(mantissa)};
}

static Count total_end(Arena *arena, Total *total) {
  mpz_ptr number = total->factors.big;
  mpz_mul_ui(number, number, total->factors.word);
  if (total->kind == COUNT_ESTIMATE) {
    enum { MANTISSA_BITS = 30 };
    double shift = fmax(0, floor(total->estimated_bits) - MANTISSA_BITS);
    mpz_mul_ui(number, number, (unsigned long)lround(exp2(total->estimated_bits - shift)));
    mpz_mul_2exp(number, number, (mp_bitcnt_t)shift);
  }
  Count count = count_of_number(arena, total->kind, number);
  mpz_clear(number);
  return count;
}

// Multiplies in halves, since a word at a time would be quadratic in a million uncertain choices.
// NOLINTNEXTLINE(misc-no-recursion): the depth is logarithmic.
static void multiply_degrees(mpz_t product, const uint32_t *degrees, size_t count) {
  enum { FEW = 256 };
  Total part = total_start(COUNT_EXACT);
  if (count > FEW) {
    multiply_degrees(part.factors.big, degrees, count / 2);
    multiply_degrees(part.factors.big, degrees + count / 2, count - count / 2);
  }
  for (size_t at = 0; count <= FEW && at < count; at++)
    factors_multiply(&part.factors, degrees[at]);
  mpz_mul_ui(part.factors.big, part.factors.big, part.factors.word);
  mpz_mul(product, product, part.factors.big);
  mpz_clear(part.factors.big);
}

// A bound must not rest on an estimate, so components without an exact count are taken as free.
static void multiply_free_choices(Total *total, const Space *space, const CountKind *kinds,
                                  Arena *scratch) {
  const Picks *picks = &space->picks;
  Indices degrees = {0};
  for (size_t at = 0; at < picks->uncertain_choices.count; at++) {
    uint32_t choice = picks->uncertain_choices.items[at];
    if (picks->degree[choice] > 1 && space->variable_of[choice] == NONE)
      ARRAY_PUSH(scratch, &degrees, picks->degree[choice]);
  }
  for (size_t at = 0; at < space->components.count && total->kind == COUNT_AT_MOST; at++) {
    const Indices *choices = &space->components.items[at].choices;
    for (size_t variable = 0; kinds[at] != COUNT_EXACT && variable < choices->count; variable++)
      ARRAY_PUSH(scratch, &degrees, picks->degree[choices->items[variable]]);
  }
  multiply_degrees(total->factors.big, degrees.items, degrees.count);
}

Count count_space(Arena *arena, const Space *space, Counting counting) {
  assert(!space->deferred);
  Arena scratch = {0};
  Total total = total_start(COUNT_EXACT);
  CountKind *kinds = ARENA_NEW(&scratch, CountKind, space->components.count);
  for (size_t at = 0; at < space->components.count; at++) {
    Attempts attempts = {.counting = counting};
    attempts.search =
        search_prepare(&attempts.arena, space, &space->components.items[at], counting.budget);
    attempts.best = begin_attempt(&attempts);
    count_component(&attempts);
    kinds[at] = attempts.best.tally.kind;
    total_add_component(&total, &attempts.best);
    if (counting.visitor.visit)
      counting.visitor.visit(counting.visitor.context, &attempts.search, &attempts.best.tally);
    tallying_end(&attempts.best);
    arena_release(&attempts.arena);
  }
  multiply_free_choices(&total, space, kinds, &scratch);
  arena_release(&scratch);
  return total_end(arena, &total);
}

Count count_at_most(Arena *arena, const Picks *picks) {
  Total total = total_start(COUNT_AT_MOST);
  multiply_degrees(total.factors.big, picks->degree, picks->machine->choices.count);
  return total_end(arena, &total);
}

Count count_zero(void) {
  return (Count){COUNT_EXACT, "0", 0};
}

uint64_t count_allowance(const Budget *budget, unsigned precision) {
  unsigned level = precision < PRECISION_FINEST ? precision : PRECISION_FINEST;
  return budget->limit / QUICK_PARTS << (3 * level);
}
