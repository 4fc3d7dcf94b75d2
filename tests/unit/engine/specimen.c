#include "specimen.h"

#include <criterion/criterion.h>
#include <stdlib.h>

#include "engine/search/opener.h"
#include "tied_cases.h"

enum { MODELS = 600 };

static Case case_for(Specimen *specimen) {
  Case (*const flat[])(Arena *, Random *) = {case_twins, case_tiny, case_blank,
                                             case_tiny,  case_tiny, case_tiny};
  if (specimen->flat)
    return flat[specimen->seed % LENGTH_OF(flat)](&specimen->arena, &specimen->random);
  return (specimen->seed % 4 ? case_tied : case_tied_twins)(&specimen->arena, &specimen->random);
}

// Small models would never run out of room by themselves.
static const Engine *open_deferring(Specimen *specimen) {
  Opener opener;
  opener_start(&opener, &specimen->arena, &specimen->model.machine, (Effort){0});
  opener.narrowing.space.room = random_below(&specimen->random, 2);
  const Engine *engine = opener_open(&opener, &specimen->arena, &specimen->model);
  opener_close(&opener);
  return engine;
}

static bool check_one(Specimen specimen, bool (*check)(Specimen *)) {
  specimen.random = (Random){random_mix(specimen.seed)};
  specimen.model = case_for(&specimen).model;
  specimen.candidates = enumerate(&specimen.arena, &specimen.model);
  specimen.engine = specimen.defers ? open_deferring(&specimen)
                                    : engine_open(&specimen.arena, &specimen.model, (Effort){0});
  bool checked = check(&specimen);
  arena_release(&specimen.arena);
  return checked;
}

static void for_each(bool flat, bool (*check)(Specimen *)) {
  size_t checked = 0;
  const char *more = getenv("NFSM_TEST_MODELS");
  uint64_t models = more ? strtoull(more, NULL, 10) : MODELS;
  for (uint64_t seed = 0; seed < models; seed++)
    checked += check_one((Specimen){.seed = seed, .flat = flat}, check);
  for (uint64_t seed = 0; seed < models / 2; seed++)
    check_one((Specimen){.seed = seed, .flat = flat, .defers = true}, check);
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
  cr_assert_fail("%s%s seed %llu: %s", specimen->defers ? "deferring " : "",
                 specimen->flat ? "flat" : "tied", (unsigned long long)specimen->seed, condition);
}

Candidates candidates_after(Specimen *specimen, const Indices *answers, size_t left_out) {
  Model model = {.machine = specimen->model.machine};
  for (size_t at = 0; at < answers->count; at++)
    if (at != left_out)
      ARRAY_PUSH(&specimen->arena, &model.answers,
                 specimen->model.answers.items[answers->items[at]]);
  return enumerate(&specimen->arena, ARENA_COPY(&specimen->arena, &model, 1));
}
