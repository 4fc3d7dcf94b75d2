// `nfsm responses`: the plausible responses to one test.
#include "analysis/asking/questions.h"
#include "analysis/lookup.h"
#include "cli/commands/commands.h"
#include "cli/display.h"
#include "shapes/shapes.h"

// The operands after FILE.
static const char *read_test(Invocation *invocation, const Source *source, Test *test) {
  size_t length = invocation->operands.count - 1;
  Text *inputs = ARENA_NEW(invocation->arena, Text, length);
  for (size_t at = 0; at < length; at++)
    inputs[at] = text_of(invocation->operands.items[at + 1]);
  return lookup_test(invocation->arena, source, inputs, length, test);
}

static void print_partition(Invocation *invocation, const Vocabulary *names,
                            const Partition *partition) {
  size_t count = partition->question.options.count;
  stream_styled(&invocation->results, STYLE_STRONG, "%s%zu plausible response%s:\n",
                partition->truncated ? "The first " : "", count, plural(count));
  display_options(invocation, names, &partition->question);
  if (partition->truncated)
    complain(invocation, "there are more responses; raise --limit or shorten the test");
}

static ExitCode run(Invocation *invocation) {
  ModelFile file;
  if (!model_file_load(invocation, invocation->arena, invocation->operands.items[0], &file))
    return EXIT_TROUBLE;
  Test test = {0};
  const char *problem = file.source->valid ? read_test(invocation, file.source, &test) : NULL;
  if (problem) {
    complain(invocation, "%s: %s", file.name, problem);
    return EXIT_TROUBLE;
  }
  if (file.source->valid && !model_file_setting(invocation, &file, &test.setting))
    return EXIT_TROUBLE;
  progress_start(&invocation->progress, "Finding the responses");
  Partition partition =
      questions_responses(invocation->arena, file.source, invocation_effort(invocation), test,
                          invocation->flags[FLAG_LIMIT].number);
  progress_stop(&invocation->progress);

  const Vocabulary *names = &file.source->named.names;
  bool found = partition.question.options.count > 0;
  if (flag_given(invocation, FLAG_JSON))
    display_json(invocation, shape_responses(names, &partition));
  else if (found)
    print_partition(invocation, names, &partition);
  if (found)
    return EXIT_OK;
  if (partition.undecided)
    return display_obstacle(invocation, &file, STATUS_UNDECIDED);
  return display_obstacle(invocation, &file, file.source->valid ? STATUS_CONFLICT : STATUS_INVALID);
}

const Command command_responses = {
    .name = "responses",
    .synopsis = "FILE INPUT... [FLAGS]",
    .summary = "List the plausible responses to a test, and what each would leave",
    .details = "Give each input as one argument. Put -- before inputs that start with a dash.\n",
    .example = "card-pin.nfsm bad_pin bad_pin reset bad_pin",
    .fewest_operands = 2,
    .most_operands = SIZE_MAX,
    .needs = "a file and the inputs of a test",
    .reads_one_file = true,
    .flags = FLAG_BIT(FLAG_SET) | FLAG_BIT(FLAG_LIMIT) | FLAG_BIT(FLAG_JSON),
    .run = run,
};
