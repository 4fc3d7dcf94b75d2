#include "cli/planning/plan_join.h"

#include <string.h>

#include "cli/display.h"

typedef struct {
  Invocation *invocation;
  const ModelFile *model;
  Plan *plan;
  PlanFile *files; // For each operand after the model.
  size_t file_count;
  Names parts; // The fingerprints of the parts, in the order of the options.
} Join;

static const char *file_name(const Join *join, size_t file) {
  return input_name(join->invocation->arena, join->invocation->operands.items[file + 1]);
}

static const char *name_of_stored(const Join *join, const Plan *stored) {
  size_t file = 0;
  while (&join->files[file].plan != stored)
    file++;
  return file_name(join, file);
}

static bool accept(const Join *join, size_t file, const char *problem) {
  if (problem)
    complain(join->invocation, "%s %s", file_name(join, file), problem);
  return !problem;
}

static bool read_files(Join *join) {
  bool good = true;
  for (size_t at = 0; at < join->file_count; at++)
    good &= accept(join, at,
                   plan_file_read(join->invocation->arena, join->invocation->operands.items[at + 1],
                                  join->plan, &join->files[at]));
  return good;
}

static bool solver_differs(const PlanFile *file, const char *version) {
  return file->solver && strcmp(file->solver, version) != 0;
}

// Names a part that it clashes with, or else this run, which chooses the first question.
static const char *other_solver(const Join *join, const PlanFile *file) {
  size_t other = 0;
  while (other < join->file_count && !solver_differs(&join->files[other], file->solver))
    other++;
  bool is_part = other < join->file_count;
  return arena_format(join->invocation->arena,
                      "was made with CryptoMiniSat %s, but %s has %s, whose questions may differ. "
                      "Split, plan and join with one version.",
                      file->solver, is_part ? file_name(join, other) : "this run",
                      is_part ? join->files[other].solver : engine_solver_version());
}

// Returns NULL, or why the file is the plan of no part that still needs one.
static const char *attach_part(Join *join, const PlanFile *file) {
  Arena *arena = join->invocation->arena;
  uint32_t part = names_find(&join->parts, text_of(file->fingerprint));
  if (strcmp(file->maker, NFSM_VERSION) != 0)
    return arena_format(arena, "was made by nfsm %s, whose questions may differ from those of %s",
                        file->maker, NFSM_VERSION);
  if (solver_differs(file, engine_solver_version()))
    return other_solver(join, file);
  if (part == NONE)
    return arena_format(arena,
                        "is not the plan of a part of %s. It belongs to another model, or to a "
                        "split made before the model changed or with other flags.",
                        join->model->name);
  PlanNode *node = &join->plan->nodes.items[part + 1];
  if (node->stored)
    return arena_format(arena, "is a second plan of part %u, after %s", part + 1,
                        name_of_stored(join, node->stored));
  node->stored = &file->plan;
  if (!file->solver)
    join->plan->solver = NULL;
  return file->misfit;
}

static bool attach_parts(Join *join) {
  Arena *arena = join->invocation->arena;
  const Plan *plan = join->plan;
  for (uint32_t node = 1; node < plan->nodes.count; node++)
    names_add(arena, &join->parts, text_of(plan_fingerprint(arena, plan, node)));
  bool good = true;
  for (size_t at = 0; at < join->file_count; at++)
    good &= accept(join, at, attach_part(join, &join->files[at]));
  for (uint32_t node = 1; node < plan->nodes.count; node++) {
    if (plan->nodes.items[node].stored)
      continue;
    Answer answer = plan_answer(plan, node);
    complain(join->invocation, "the plan of " PART_NAME " is missing (expect %s)", node,
             shown_steps(arena, &plan->named->names, answer.test, answer.outputs));
    good = false;
  }
  return good;
}

static bool attach(Join *join, Workers workers) {
  Arena *arena = join->invocation->arena;
  Plan *plan = join->plan;
  if (join->file_count == 1 &&
      strcmp(join->files->fingerprint, plan_fingerprint(arena, plan, 0)) == 0) {
    plan->nodes.items->stored = &join->files->plan;
    plan->maker = join->files->maker;
    plan->solver = join->files->solver;
    return accept(join, 0, join->files->misfit);
  }
  progress_start(&join->invocation->progress, "Finding the first question");
  plan_grow(arena, plan, workers);
  progress_stop(&join->invocation->progress);
  // The caller explains a conflict.
  return plan->nodes.items->status == STATUS_CONFLICT || attach_parts(join);
}

bool plan_join(Invocation *invocation, const ModelFile *model, Plan *plan) {
  Join join = {.invocation = invocation,
               .model = model,
               .plan = plan,
               .file_count = invocation->operands.count - 1};
  join.files = ARENA_NEW(invocation->arena, PlanFile, join.file_count);
  Workers alone = {.jobs = 1};
  if (!read_files(&join) || !attach(&join, alone))
    return false;
  while (plan_is_growing(plan))
    plan_grow(invocation->arena, plan, alone);
  if (plan->too_short)
    complain(invocation,
             "%s stops too early. Join with --depth %u, or plan it again with a greater --depth "
             "or --max-size.",
             name_of_stored(&join, plan->too_short), plan->depth);
  return !plan->too_short;
}
