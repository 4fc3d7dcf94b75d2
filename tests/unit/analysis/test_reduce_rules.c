// Reducing rules, and the actions on doubts, against enumeration of every candidate.
#include "analysis/analysis.h"
#include "analysis/fixes/doubts.h"
#include "analysis/fixes/fixes.h"
#include "analysis/fixes/reduce.h"
#include "syntax/print.h"
#include "tests/unit/texts.h"

TestSuite(reduce_rules, .fini = release, .timeout = 120);

enum { ROUNDS = 1500, MOST_CANDIDATES = 400, WALKS = 30, WALK_STEPS = 8 };

static const char *reduced(const char *text) {
  Reduction reduction = reduce_source(&arena, read_valid(text), (Effort){0});
  return edits_apply(&arena, text_of(text), &reduction.edits).bytes;
}

Test(reduce_rules, keeps_the_users_words) {
  static const char *const CASES[][2] = {
      {"doubt d = 1..5 # why\np->p : a / x(d)\nreject a/x(2)",
       "doubt d = 1 | 3..5 # why\np->p : a / x(d)\nreject a/x(2)"},
      {"doubt d = u | v # why\np->p : a [d == u] / x\np->p : a [else] / y\nexpect a/y",
       "# doubt d = v # why\np->p : a / y\nexpect a/y"},
      {"inputs a(n : 1..3)\np->p : a [n <= 2] / x\np->p : a [n >= 2] / y\nexpect a(2)/y",
       "inputs a(n : 1..3)\np->p : a [n < 2] / x\np->p : a [n >= 2] / y\nexpect a(2)/y"},
      // Without the first line, `a(1)` and `a(2)` would choose together.
      {"inputs a(n : 1..2)\np->p : a [n == 1] / x\np->p : a / y | z\nreject a(1)/x",
       "inputs a(n : 1..2)\np->p : a [n == 1] / x\np->p : a / y | z\nreject a(1)/x"},
  };
  for (size_t at = 0; at < LENGTH_OF(CASES); at++)
    ASSERT_SAME(reduced(CASES[at][0]), CASES[at][1]);
}

#define PICK(random, table) (table)[random_below(random, LENGTH_OF(table))]

static void add_transition(Buffer *text, Random *random) {
  static const char *const SOURCES[] = {"p", "p", "q", "g", "*", "p, r"};
  static const char *const TARGETS[] = {"p",     "q",           "r",       "g", "(stay)",
                                        "p | q", "q | (never)", "(never)", "?"};
  static const char *const INPUTS[] = {"a", "a", "a, b", "b", "b [k == 1]", "b [k >= n or f]"};
  static const char *const GUARDS[] = {"",
                                       " [else]",
                                       " [else]",
                                       " [f]",
                                       " [not f and n < d]",
                                       " [n <= 1]",
                                       " [n >= 1]",
                                       " [o]",
                                       " [m == u]",
                                       " [m != v and (o or d == 2)]",
                                       " [f && d > 1]",
                                       " [not (m == w or n == 0)]"};
  static const char *const OUTPUTS[] = {"x",        "y",        "-",         "x | y",
                                        "x | z(d)", "z(n + 1)", "z(m == u)", "?"};
  static const char *const ENDS[] = {"", "", " { n = n + 1 }", " { n = d } # @"};
  const char *input = PICK(random, INPUTS);
  buffer_format(text, "%s -> ", PICK(random, SOURCES));
  buffer_format(text, "%s : %s", PICK(random, TARGETS), input);
  buffer_format(text, "%s / ", strchr(input, '[') ? "" : PICK(random, GUARDS));
  buffer_add_string(text, PICK(random, OUTPUTS));
  buffer_format(text, "%s\n", PICK(random, ENDS));
}

// The answers are what one candidate does.
static void add_answers(Buffer *text, Random *random, const Source *source) {
  const Machine *machine = &source->named.model.machine;
  uint32_t *chosen = ARENA_NEW(&arena, uint32_t, machine->choices.count);
  for (uint32_t at = 0; at < machine->choices.count; at++)
    chosen[at] = machine->choices.first_pick[at] +
                 random_below(random, choice_degree(&machine->choices, at));
  for (uint32_t left = random_below(random, 8); left > 0; left--) {
    uint32_t inputs[4];
    for (size_t at = 0; at < LENGTH_OF(inputs); at++)
      inputs[at] = random_below(random, machine->input_count);
    Test test = {inputs, LENGTH_OF(inputs), {random_below(random, 2), 1}};
    Answer answer =
        answer_of(ANSWER_EXPECT, test, candidate_run(&arena, (Candidate){machine, chosen}, test));
    print_answer(text, &source->named.names, &answer);
    buffer_add_byte(text, '\n');
  }
}

static bool is_small(const Source *source) {
  const ChoiceTable *choices = &source->named.model.machine.choices;
  double size = 1;
  for (uint32_t at = 0; at < choices->count; at++)
    size *= choice_degree(choices, at);
  return size <= MOST_CANDIDATES;
}

// NULL if it is invalid or large.
static const Source *draw_source(uint64_t seed) {
  static const char *const EXTRAS[] = {"",
                                       "",
                                       "observe state\n",
                                       "otherwise never\n",
                                       "initial p | q\n",
                                       "outputs x y z\n",
                                       "assume [m != w]\n",
                                       "assume [not (f and d == 2)]\n"};
  Random random = {seed};
  Buffer text = {.arena = &arena};
  buffer_add_string(&text, "doubt f = yes | no # @\ndoubt d = 1..2\ndoubt m = u | v | w\n"
                           "option o = no | yes\nvar n : 0..2 = 0\ninputs a b(k : 0, 1)\n"
                           "group g = p, q\n");
  buffer_add_string(&text, PICK(&random, EXTRAS));
  for (uint32_t left = 2 + random_below(&random, 5); left > 0; left--)
    add_transition(&text, &random);
  const Source *bare = source_read(&arena, buffer_text(&text));
  if (!bare->valid || !is_small(bare))
    return NULL;
  add_answers(&text, &random, bare);
  return read_valid(buffer_text(&text).bytes);
}

// Of the responses to fixed walks in every setting, and to every test of three steps.
static uint64_t fingerprint(const Source *source, const uint64_t *hashes, Candidate candidate) {
  const Machine *machine = &source->named.model.machine;
  Random random = {1};
  uint64_t digest = 0;
  for (uint32_t walk = 0; walk < WALKS * machine->setting_count; walk++) {
    uint32_t state = candidate_initial(candidate, walk / WALKS);
    for (uint32_t step = 0, code = walk % WALKS; step < WALK_STEPS; step++, code /= 3) {
      Transition taken =
          candidate_step(candidate, state, step < 3 ? code % 3 : random_below(&random, 3));
      digest = random_mix(digest + hashes[taken.output]);
      state = taken.target;
    }
  }
  return digest;
}

static bool next_candidate(const ChoiceTable *choices, uint32_t *chosen) {
  for (uint32_t at = 0; at < choices->count; at++) {
    if (++chosen[at] < choices->first_pick[at + 1])
      return true;
    chosen[at] = choices->first_pick[at];
  }
  return false;
}

typedef struct {
  size_t candidates;
  uint64_t digest; // Of the set of fingerprints.
} Behaviours;

static Behaviours enumerate(const Source *source) {
  const Model *model = &source->named.model;
  const Names *outputs = &source->named.names.outputs;
  uint64_t *hashes = ARENA_NEW(&arena, uint64_t, names_count(outputs));
  for (uint32_t at = 0; at < names_count(outputs); at++)
    hashes[at] = names_hash(outputs->texts.items[at]);
  const ChoiceTable *choices = &model->machine.choices;
  uint32_t *chosen = ARENA_COPY(&arena, choices->first_pick, choices->count);
  Candidate candidate = {&model->machine, chosen};
  KeyMap seen = {.arena = &arena};
  Behaviours all = {0};
  do {
    bool agrees = true;
    for (size_t at = 0; at < model->answers.count && agrees; at++)
      agrees = candidate_agrees(candidate, &model->answers.items[at]);
    if (!agrees)
      continue;
    uint64_t print = fingerprint(source, hashes, candidate);
    uint32_t fresh = (uint32_t)seen.count;
    all.digest += key_map_add(&seen, print, fresh) == fresh ? print : 0;
    all.candidates++;
  } while (next_candidate(choices, chosen));
  return all;
}

static size_t count_comments(const char *text) {
  size_t count = 0;
  for (; *text; text++)
    count += *text == '@';
  return count;
}

static Behaviours assert_alike(const Source *source, Behaviours before, const char *result) {
  const char *text = source->tree.text.bytes;
  Behaviours after = enumerate(read_valid(result));
  cr_assert(before.digest == after.digest && count_comments(text) == count_comments(result),
            "%s\nbecame\n%s", text, result);
  return after;
}

Test(reduce_rules, keeps_the_behaviours_and_is_idempotent) {
  int changed = 0;
  int oracles = 0;
  for (uint64_t seed = 0; seed < ROUNDS; seed++, release()) {
    const Source *source = draw_source(seed);
    if (!source)
      continue;
    const char *text = source->tree.text.bytes;
    Behaviours before = enumerate(source);
    const char *result = reduced(text);
    assert_alike(source, before, result);
    cr_assert_str_eq(reduced(result), result, "%s\nbecame\n%s\nand then\n%s", text, result,
                     reduced(result));
    changed += strcmp(result, text) != 0;
    if (analysis_run(&arena, source, (Effort){0}, PRECISION_QUICK, 0).status != STATUS_RESOLVED)
      continue;
    Text oracle;
    cr_assert(oracle_text(&arena, source, (Effort){0}, &oracle), "%s", text);
    cr_assert_eq(assert_alike(source, before, oracle.bytes).candidates, 1, "%s", oracle.bytes);
    oracles++;
  }
  cr_expect(changed > ROUNDS / 5 && oracles > ROUNDS / 20, "%d reduced, %d oracles", changed,
            oracles);
}

static const char *applied(const Source *source, const Action *action) {
  return edits_apply(&arena, source->tree.text, &action->edits).bytes;
}

Test(reduce_rules, fixes_and_naming_keep_the_behaviours) {
  int fixes = 0;
  int namings = 0;
  for (uint64_t seed = 0; seed < ROUNDS / 5; seed++, release()) {
    const Source *source = draw_source(seed);
    Behaviours before = source ? enumerate(source) : (Behaviours){0};
    if (before.candidates == 0)
      continue;
    Analysis analysis = analysis_run(&arena, source, (Effort){0}, PRECISION_QUICK, 0);
    Fixer fixer = {.arena = &arena, .source = source, .usage = analysis.usage};
    for (size_t at = 0; at < analysis.diagnostics.count; at++)
      fixes_add(&fixer, &analysis.diagnostics.items[at]);
    // One widens the model on purpose, and the other changes the settings.
    for (const Fix *fix = fixer.fixes.items; fix && fix < fixer.fixes.items + fixer.fixes.count;
         fix++, fixes++)
      if (strstr(fix->action.title, "any target") || strstr(fix->action.title, "unused option"))
        read_valid(applied(source, &fix->action));
      else
        assert_alike(source, before, applied(source, &fix->action));
    for (size_t token = 0; token < source->tree.tokens.count; token++) {
      Actions actions =
          doubts_actions(&arena, source, analysis.usage, source->tree.tokens.items[token].span);
      for (size_t at = 0; at < actions.count; at++) {
        const char *result = applied(source, &actions.items[at]);
        bool names = strcmp(actions.items[at].title, "Name this doubt") == 0;
        namings += names;
        if (names)
          assert_alike(source, before, result);
        else
          read_valid(result);
      }
    }
  }
  cr_expect(fixes > 100 && namings > 20, "%d fixes, %d namings", fixes, namings);
}
