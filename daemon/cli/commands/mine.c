// `nfsm mine`: questions to a person, a machine or a program, until the oracle is found.
#include "analysis/drafting/merge_heading.h"
#include "cli/commands/commands.h"
#include "cli/mining/dialogue.h"
#include "cli/mining/hearing.h"
#include "cli/mining/working_copy.h"
#include "cli/output.h"
#include "cli/report.h"
#include "shapes/report.h"
#include "shapes/shapes.h"

static bool write_oracle(Invocation *invocation, const Hearing *hearing, const NamedModel *flat) {
  Text text = safekeeping_text(invocation->arena, &hearing->keeping);
  return report_oracle(invocation, source_read(invocation->arena, text), flat);
}

static void report_saved(Invocation *invocation, const Hearing *hearing) {
  size_t added = hearing_answers(hearing).count;
  if (added > 0 && !hearing->keeping.failed)
    complain(invocation, "added %zu answer%s to %s", added, plural(added), hearing->file.name);
}

static Certainty find_confirmed(Invocation *invocation, const Hearing *hearing) {
  if (hearing->status != STATUS_RESOLVED)
    return hearing->status == STATUS_UNDECIDED ? CERTAINTY_UNKNOWN : CERTAINTY_NO;
  if (hearing->mining.confirmed == CERTAINTY_YES)
    return CERTAINTY_YES;
  Arena *arena = invocation->arena;
  const Engine *engine = engine_open(arena, &hearing->mining.model, invocation_effort(invocation));
  return engine_confirmation(arena, engine).confirmed;
}

// For a resolved model that was to be confirmed.
static ExitCode report_unconfirmed(Invocation *invocation, const Hearing *hearing) {
  if (hearing->mining.confirmed == CERTAINTY_UNKNOWN || hearing->model.skips.count == 0)
    return report_obstacle(invocation, &hearing->file, STATUS_UNDECIDED);
  complain(invocation, "%s is not confirmed, and its `skip` lines leave no cross-check to ask",
           hearing->file.name);
  return EXIT_NO_VERDICT;
}

static void add_matches(Invocation *invocation, const Hearing *hearing, cJSON *result) {
  Source mined = *hearing->file.source;
  mined.named.model.answers = hearing->mining.model.answers;
  Names paths = merge_heading_matches(invocation->arena, &mined, invocation_effort(invocation));
  shape_add_matches(result, &paths);
}

// `oracle` is NULL unless the model is resolved.
static bool print_outcome(Invocation *invocation, const Hearing *hearing,
                          const NamedModel *oracle) {
  if (flag_given(invocation, FLAG_JSON)) {
    cJSON *result = hearing_to_json(hearing);
    json_set(result, "machine", oracle ? shape_machine(oracle) : NULL);
    if (oracle)
      add_matches(invocation, hearing, result);
    // Deciding this can take as long as the mining did.
    if (flag_given(invocation, FLAG_CONFIRM))
      json_set(result, "confirmed", shape_certainty(find_confirmed(invocation, hearing)));
    json_set(result, "corrections", hearing_corrections_to_json(hearing));
    report_json(invocation, result);
    return !oracle || !output_path(invocation) || write_oracle(invocation, hearing, oracle);
  }
  if (!oracle)
    return true;
  bool confirmed = hearing->mining.confirmed == CERTAINTY_YES;
  stream_styled(&invocation->messages, STYLE_GOOD, "Resolved%s after %zu question%s.",
                confirmed ? " and confirmed" : "", hearing->asked, plural(hearing->asked));
  stream_print(&invocation->messages, "%s\n", output_path(invocation) ? "" : " The oracle:\n");
  return write_oracle(invocation, hearing, oracle);
}

static ExitCode mine_with_machine(Invocation *invocation) {
  Hearing hearing;
  ExitCode code = hearing_prepare(invocation, &hearing);
  if (code != EXIT_OK)
    return code;
  bool saves = flag_given(invocation, FLAG_SAVE);
  bool has_file = flag_given(invocation, FLAG_EXPERT);
  if (saves && !model_file_can_save(invocation, hearing.file.path))
    return EXIT_TROUBLE;

  bool confirms = flag_given(invocation, FLAG_CONFIRM);
  hearing_hold(&hearing, confirms ? ASK_UNTIL_CONFIRMED : ASK_UNTIL_RESOLVED);
  if (saves && has_file)
    report_saved(invocation, &hearing);
  bool resolved = hearing.status == STATUS_RESOLVED;
  NamedModel oracle = {0};
  if (resolved)
    oracle = named_candidate(invocation->arena, &hearing.file.source->named.names,
                             hearing.mining.next.decision.oracle, 0);
  bool printed = print_outcome(invocation, &hearing, resolved ? &oracle : NULL);
  code = printed ? hearing_exit_code(&hearing) : EXIT_TROUBLE;
  if (code == EXIT_OK && resolved && confirms && hearing.mining.confirmed != CERTAINTY_YES)
    code = report_unconfirmed(invocation, &hearing);
  safekeeping_end(&hearing.keeping,
                  code == EXIT_OK && resolved && stream_flush(&invocation->results));
  return code == EXIT_OK && !resolved ? EXIT_NO_VERDICT : code;
}

static ExitCode run(Invocation *invocation) {
  const char *problem = hearing_check_flags(invocation);
  if (problem)
    return refuse_usage(invocation, problem);
  bool has_machine = hearing_is_asked_for(invocation);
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
  return dialogue_run(invocation, path);
}

const Command command_mine = {
    .name = "mine",
    .synopsis = "FILE [--expert MACHINE | --expert-command CMD] [FLAGS]",
    .summary = "Ask questions until one behaviour is left, and print that oracle",
    .details =
        "Asks you in the terminal and adds each answer to FILE at once, so you can quit\n"
        "and resume at any time. With another expert, FILE changes only with --save.\n"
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
