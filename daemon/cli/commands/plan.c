// `nfsm plan`: the tree of questions, as JSON or as a questionnaire.
#include "cli/commands/commands.h"
#include "cli/display.h"
#include "cli/output.h"
#include "cli/planning/plan_join.h"
#include "cli/planning/questionnaire.h"

static const char *check_usage(const Invocation *invocation) {
  if (flag_given(invocation, FLAG_JOIN))
    return invocation->operands.count > 1 ? NULL : "--join needs the plans of the parts.";
  return invocation->operands.count > 1 ? "plan takes one model. To join plans, add --join." : NULL;
}

static Workers crew_of(Invocation *invocation) {
  return (Workers){(uint32_t)invocation->flags[FLAG_JOBS].number, &invocation->progress.reached};
}

static void grow(Invocation *invocation, Plan *plan) {
  while (plan_is_growing(plan)) {
    size_t paths = plan->nodes.count - plan->level_start;
    progress_start(&invocation->progress,
                   arena_format(invocation->arena, "Planning %zu path%s at depth %u", paths,
                                plural(paths), plan->depth));
    plan_grow(invocation->arena, plan, crew_of(invocation));
    progress_stop(&invocation->progress);
  }
}

static ExitCode summarise(Invocation *invocation, const ModelFile *file, const Plan *plan) {
  size_t ends[PLAN_END_COUNT] = {0};
  size_t skipped = 0;
  for (size_t at = 0; at < plan->nodes.count; at++) {
    const PlanNode *node = &plan->nodes.items[at];
    ends[node->end]++;
    skipped += node->end == PLAN_END_UNDECIDED && node->status == STATUS_OPEN &&
               plan->named->model.skips.count;
  }
  size_t paths = plan->nodes.count - ends[PLAN_END_NONE];
  complain(invocation,
           "%s: %zu question%s, of which an expert answers at most %u. %zu of %zu path%s resolved.",
           file->name, ends[PLAN_END_NONE], plural(ends[PLAN_END_NONE]), plan->depth,
           ends[PLAN_END_RESOLVED], paths, paths == 1 ? " ends" : "s end");
  if (ends[PLAN_END_DEPTH])
    complain(invocation, "--depth %u cut %zu path%s short.", plan->depth, ends[PLAN_END_DEPTH],
             plural(ends[PLAN_END_DEPTH]));
  if (ends[PLAN_END_SIZE])
    complain(invocation,
             "--max-size %u cut %zu path%s short at depth %u. One more level needs --max-size %zu.",
             plan->settings.max_size, ends[PLAN_END_SIZE], plural(ends[PLAN_END_SIZE]), plan->depth,
             plan->size + ends[PLAN_END_SIZE]);
  if (!ends[PLAN_END_UNDECIDED])
    return EXIT_OK;
  if (skipped)
    complain(invocation, "on %zu path%s, the only questions found are those of `skip` lines.",
             skipped, plural(skipped));
  size_t starved = ends[PLAN_END_UNDECIDED] - skipped;
  if (starved)
    complain(invocation, "the budget ran out on %zu path%s. Try a --budget above %u.", starved,
             plural(starved), plan->settings.budget);
  return EXIT_NO_VERDICT;
}

static Text page_text(Invocation *invocation, const ModelFile *file, const Plan *plan) {
  progress_start(&invocation->progress, "Wording the questions");
  PlanPrompts prompts = plan_prompts(invocation->arena, plan, crew_of(invocation));
  progress_stop(&invocation->progress);
  return questionnaire_text(invocation->arena, file, &prompts);
}

static ExitCode deliver(Invocation *invocation, const ModelFile *file, const Plan *plan) {
  if (plan->nodes.items->status == STATUS_CONFLICT)
    return display_obstacle(invocation, file, STATUS_CONFLICT);
  if (plan->too_large) {
    complain(invocation, "%s: the plan would pass the limit of %d MiB. Try --depth %u.", file->name,
             PLAN_MOST_BYTES >> 20, plan->depth - 1);
    return EXIT_TROUBLE;
  }
  Text text = output_is_page(invocation) ? page_text(invocation, file, plan)
                                         : plan_file_text(invocation->arena, plan);
  return output_write(invocation, text) ? summarise(invocation, file, plan) : EXIT_TROUBLE;
}

static ExitCode run(Invocation *invocation) {
  const char *problem = check_usage(invocation);
  if (problem)
    return refuse_usage(invocation, problem);
  ModelFile file;
  ExitCode code = model_file_load_valid(invocation, invocation->operands.items[0], &file);
  if (code != EXIT_OK)
    return code;
  PlanSettings settings = {.policy = invocation_policy(invocation),
                           .budget = invocation_effort(invocation).budget,
                           .depth = (uint32_t)invocation->flags[FLAG_DEPTH].number,
                           .max_size = (uint32_t)invocation->flags[FLAG_MAX_SIZE].number};
  Plan plan = plan_start(invocation->arena, file.source, settings);
  if (!flag_given(invocation, FLAG_JOIN))
    grow(invocation, &plan);
  else if (!plan_join(invocation, &file, &plan))
    return EXIT_TROUBLE;
  return deliver(invocation, &file, &plan);
}

const Command command_plan = {
    .name = "plan",
    .synopsis = "MODEL [--join PLAN...] [FLAGS]",
    .summary = "Prepare an absent expert's questions, for every possible answer",
    .details = "Writes JSON or, with --html or -o NAME.html, a questionnaire that works offline.\n"
               "The result is the same for any --jobs, and when joined from the plans of the\n"
               "parts that `split` wrote. Joining needs one version of nfsm and of its solver.\n"
               "Exits with 3 if the budget ran out on some path.\n",
    .example = "card-pin.nfsm -o questions.html",
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .flags = FLAG_BIT(FLAG_DEPTH) | FLAG_BIT(FLAG_MAX_SIZE) | FLAG_BIT(FLAG_JOBS) |
             FLAG_BIT(FLAG_JOIN) | FLAG_BIT(FLAG_HTML) | FLAG_BIT(FLAG_JSON) |
             FLAG_BIT(FLAG_OUTPUT) | FLAG_BIT(FLAG_STRATEGY) | FLAG_BIT(FLAG_MAX_OPTIONS) |
             FLAG_BIT(FLAG_SEED),
    .rivals = FLAG_BIT(FLAG_JSON) | FLAG_BIT(FLAG_HTML),
    .run = run,
};
