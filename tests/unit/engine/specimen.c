#include "specimen.h"

#include <criterion/criterion.h>
#include <stdlib.h>

#include "tied_cases.h"

enum { MODELS = 600 };

static Case case_for(Specimen *specimen) {
  if (specimen->flat)
    return (specimen->seed % 6 ? case_tiny : case_twins)(&specimen->arena, &specimen->random);
  return (specimen->seed % 4 ? case_tied : case_tied_twins)(&specimen->arena, &specimen->random);
}

static void for_each(bool flat, bool (*check)(Specimen *)) {
  size_t checked = 0;
  const char *more = getenv("NFSM_TEST_MODELS");
  uint64_t models = more ? strtoull(more, NULL, 10) : MODELS;
  for (uint64_t seed = 0; seed < models; seed++) {
    Specimen specimen = {.random = {random_mix(seed)}, .seed = seed, .flat = flat};
    specimen.model = case_for(&specimen).model;
    specimen.candidates = enumerate(&specimen.arena, &specimen.model);
    specimen.engine = engine_open(&specimen.arena, &specimen.model, (Effort){0});
    checked += check(&specimen);
    arena_release(&specimen.arena);
  }
  cr_assert_geq(checked, models / 20, "only %zu %s models", checked, flat ? "flat" : "tied");
}

void for_each_flat_model(bool (*check)(Specimen *)) {
  for_each(true, check);
}

void for_each_tied_model(bool (*check)(Specimen *)) {
  for_each(false, check);
}

void for_each_model(bool (*check)(Specimen *)) {
  for_each_flat_model(check);
  for_each_tied_model(check);
}

void fail_specimen(const Specimen *specimen, const char *condition) {
  cr_assert_fail("%s seed %llu: %s", specimen->flat ? "flat" : "tied",
                 (unsigned long long)specimen->seed, condition);
}

Candidates candidates_after(Specimen *specimen, const Indices *answers, size_t left_out) {
  Model model = {.machine = specimen->model.machine};
  for (size_t at = 0; at < answers->count; at++)
    if (at != left_out)
      ARRAY_PUSH(&specimen->arena, &model.answers,
                 specimen->model.answers.items[answers->items[at]]);
  return enumerate(&specimen->arena, ARENA_COPY(&specimen->arena, &model, 1));
}
