// `nfsm mine`: questions to a person, a machine or a program, until the oracle is found.
#include "analysis/drafting/merge_heading.h"
#include "cli/commands/commands.h"
#include "cli/display.h"
#include "cli/mining/mining_run.h"
#include "cli/mining/terminal_interview.h"
#include "cli/mining/working_copy.h"
#include "cli/output.h"
#include "shapes/report.h"
#include "shapes/shapes.h"

static bool write_oracle(Invocation *invocation, const MiningRun *mining, const NamedModel *flat) {
  Text text = answer_store_text(invocation->arena, &mining->store);
  return display_oracle(invocation, source_read(invocation->arena, text), flat);
}

static void report_saved(Invocation *invocation, const MiningRun *mining) {
  size_t added = mining_run_answers(mining).count;
  if (added > 0 && !mining->store.failed)
    complain(invocation, "added %zu answer%s to %s", added, plural(added), mining->file.name);
}

static Certainty find_confirmed(Invocation *invocation, const MiningRun *mining) {
  if (mining->status != STATUS_RESOLVED)
    return mining->status == STATUS_UNDECIDED ? CERTAINTY_UNKNOWN : CERTAINTY_NO;
  if (mining->result.confirmed == CERTAINTY_YES)
    return CERTAINTY_YES;
  Arena *arena = invocation->arena;
  const Engine *engine = engine_open(arena, &mining->result.model, invocation_effort(invocation));
  return engine_confirmation(arena, engine).confirmed;
}

// For a resolved model that was to be confirmed.
static ExitCode report_unconfirmed(Invocation *invocation, const MiningRun *mining) {
  if (mining->result.confirmed == CERTAINTY_UNKNOWN || mining->model.skips.count == 0)
    return display_obstacle(invocation, &mining->file, STATUS_UNDECIDED);
  complain(invocation, "%s is not confirmed, and its `skip` lines leave no cross-check to ask",
           mining->file.name);
  return EXIT_NO_VERDICT;
}

static void add_matches(Invocation *invocation, const MiningRun *mining, cJSON *result) {
  Source mined = *mining->file.source;
  mined.named.model.answers = mining->result.model.answers;
  Names paths = merge_heading_matches(invocation->arena, &mined, invocation_effort(invocation));
  shape_add_matches(result, &paths);
}

// `oracle` is NULL unless the model is resolved.
static bool print_outcome(Invocation *invocation, const MiningRun *mining,
                          const NamedModel *oracle) {
  if (flag_given(invocation, FLAG_JSON)) {
    cJSON *result = mining_run_to_json(mining);
    json_set(result, "machine", oracle ? shape_machine(oracle) : NULL);
    if (oracle)
      add_matches(invocation, mining, result);
    // Deciding this can take as long as the mining did.
    if (flag_given(invocation, FLAG_CONFIRM))
      json_set(result, "confirmed", shape_certainty(find_confirmed(invocation, mining)));
    json_set(result, "corrections", mining_run_corrections_to_json(mining));
    display_json(invocation, result);
    return !oracle || !output_path(invocation) || write_oracle(invocation, mining, oracle);
  }
  if (!oracle)
    return true;
  bool confirmed = mining->result.confirmed == CERTAINTY_YES;
  stream_styled(&invocation->messages, STYLE_GOOD, "Resolved%s after %zu question%s.",
                confirmed ? " and confirmed" : "", mining->asked, plural(mining->asked));
  stream_print(&invocation->messages, "%s\n", output_path(invocation) ? "" : " The oracle:\n");
  return write_oracle(invocation, mining, oracle);
}

static ExitCode mine_with_machine(Invocation *invocation) {
  MiningRun mining;
  ExitCode code = mining_run_prepare(invocation, &mining);
  if (code != EXIT_OK)
    return code;
  bool saves = flag_given(invocation, FLAG_SAVE);
  bool has_file = flag_given(invocation, FLAG_EXPERT);
  if (saves && !model_file_can_save(invocation, mining.file.path))
    return EXIT_TROUBLE;

  bool confirms = flag_given(invocation, FLAG_CONFIRM);
  mining_run_ask(&mining, confirms ? ASK_UNTIL_CONFIRMED : ASK_UNTIL_RESOLVED);
  if (saves && has_file)
    report_saved(invocation, &mining);
  bool resolved = mining.status == STATUS_RESOLVED;
  NamedModel oracle = {0};
  if (resolved)
    oracle = named_candidate(invocation->arena, &mining.file.source->named.names,
                             mining.result.next.decision.oracle, 0);
  bool printed = print_outcome(invocation, &mining, resolved ? &oracle : NULL);
  code = printed ? mining_run_exit_code(&mining) : EXIT_TROUBLE;
  if (code == EXIT_OK && resolved && confirms && mining.result.confirmed != CERTAINTY_YES)
    code = report_unconfirmed(invocation, &mining);
  answer_store_end(&mining.store,
                   code == EXIT_OK && resolved && stream_flush(&invocation->results));
  return code == EXIT_OK && !resolved ? EXIT_NO_VERDICT : code;
}

static ExitCode run(Invocation *invocation) {
  const char *problem = mining_run_check_flags(invocation);
  if (problem)
    return refuse_usage(invocation, problem);
  bool has_machine = mining_run_is_asked_for(invocation);
  if (!has_machine && flag_given(invocation, FLAG_JSON))
    return refuse_usage(
        invocation,
        "--json needs --expert or --expert-command. Tools can ask through `nfsm serve`.");
  bool saves = !has_machine || flag_given(invocation, FLAG_SAVE);
  ExitCode code = saves ? working_copy_adopt(invocation) : EXIT_OK;
  if (code != EXIT_OK)
    return code;
  if (has_machine)
    return mine_with_machine(invocation);
  const char *path = invocation->operands.items[0];
  ModelFile file;
  if (!model_file_can_save(invocation, path) ||
      !model_file_load(invocation, invocation->arena, path, &file))
    return EXIT_TROUBLE;
  return terminal_interview_run(invocation, path);
}

const Command command_mine = {
    .name = "mine",
    .synopsis = "FILE [--expert MACHINE | --expert-command CMD] [FLAGS]",
    .summary = "Ask questions until one behaviour is left, and print that oracle",
    .details =
        "Asks you in the terminal and adds each answer to FILE at once, so you can quit\n"
        "and resume at any time. With another expert, FILE changes only with --save.\n"
        "For you, though not for another expert, the default strategy is stepwise.\n"
        "CMD reads lines of {\"inputs\": [...]}, and answers each with {\"outputs\": [...]}.\n"
        "If FILE has another format, the answers go to a .nfsm file beside it.\n"
        "--confirm cross-checks, and corrects a wrong answer by asking again.\n"
        "Exits with 3 if questions are left, and with 1 if no candidate is.\n",
    .example = "card-pin.nfsm --expert card-pin.truth.nfsm -o oracle.nfsm",
    .fewest_operands = 1,
    .most_operands = 1,
    .flags = FLAG_BIT(FLAG_EXPERT) | FLAG_BIT(FLAG_EXPERT_COMMAND) | FLAG_BIT(FLAG_EXPERT_TIMEOUT) |
             FLAG_BIT(FLAG_SAVE) | FLAG_BIT(FLAG_CONFIRM) | FLAG_BIT(FLAG_OUTPUT) |
             FLAG_BIT(FLAG_STRATEGY) | FLAG_BIT(FLAG_MAX_OPTIONS) | FLAG_BIT(FLAG_SEED) |
             FLAG_BIT(FLAG_JSON),
    .rivals = FLAG_BIT(FLAG_EXPERT) | FLAG_BIT(FLAG_EXPERT_COMMAND),
    .run = run,
};
