// `nfsm suite`: a complete conformance suite for the oracle.
#include "analysis/testing/conformance.h"
#include "cli/commands/commands.h"
#include "cli/display.h"
#include "cli/output.h"
#include "formats/trace/traces.h"
#include "shapes/shapes.h"
#include "syntax/print.h"

enum { MOST_STEPS = 10000000, PIECE_BYTES = 1 << 16 };

// The suite's text, which is made a piece at a time because it can be far larger than the suite.
typedef struct {
  const Conformance *found;
  bool is_json;
  Text heading; // Until it is taken.
  size_t next_test;
  Arena arena; // Owns the latest piece.
} SuiteText;

// JSON Lines has no heading, so each test says if the guarantee is weakened.
static cJSON *shape_test(const Conformance *found, const Answer *test) {
  cJSON *shape = shape_steps(found->names, test->test, test->outputs);
  if (found->suite.inseparable)
    json_set(shape, "complete", cJSON_CreateFalse());
  return shape;
}

static Text next_piece(void *context) {
  SuiteText *text = context;
  arena_release(&text->arena);
  Buffer piece = {.arena = &text->arena};
  buffer_add(&piece, text->heading);
  text->heading.length = 0;
  while (text->next_test < text->found->suite.leaves.count && piece.bytes.count < PIECE_BYTES) {
    Answer test = conformance_test(&text->arena, text->found, text->next_test++);
    if (text->is_json)
      buffer_add_json(&piece, shape_test(text->found, &test));
    else
      print_answer(&piece, text->found->names, &test);
    buffer_add_byte(&piece, '\n');
  }
  return buffer_text(&piece);
}

static bool deliver(Invocation *invocation, const Conformance *found, bool is_json) {
  Text guarantee = conformance_guarantee(invocation->arena, found, "# ");
  // JSON Lines has no comments.
  SuiteText text = {
      .found = found, .is_json = is_json, .heading = is_json ? text_of("") : guarantee};
  bool written = output_write_pieces(invocation, (PieceSource){next_piece, &text});
  arena_release(&text.arena);
  if (written && is_json)
    stream_write(&invocation->messages, guarantee);
  return written;
}

static ExitCode run(Invocation *invocation) {
  TraceFormat format = traces_format_of_path(output_path(invocation)); // As `judge` will read it.
  if (format == TRACES_CSV)
    return refuse_usage(invocation, "suite writes no tables; end the name in .txt or .jsonl.");
  ModelFile file;
  if (!model_file_load(invocation, invocation->arena, invocation->operands.items[0], &file))
    return EXIT_TROUBLE;
  Setting setting = {0};
  if (file.source->valid && !model_file_setting(invocation, &file, &setting))
    return EXIT_TROUBLE;
  progress_start(&invocation->progress, "Building the suite");
  Conformance found = conformance_suite(
      invocation->arena, file.source, invocation_effort(invocation), setting,
      (SuiteMethod)invocation->flags[FLAG_METHOD].number,
      (uint32_t)invocation->flags[FLAG_EXTRA_STATES].number, MOST_STEPS, "--extra-states");
  progress_stop(&invocation->progress);
  if (found.status != STATUS_RESOLVED)
    return display_no_oracle(invocation, &file, found.status);
  if (found.refusal) {
    complain(invocation, "%s: %s", file.name, found.refusal);
    return EXIT_TROUBLE;
  }
  bool is_json = flag_given(invocation, FLAG_JSON) || format == TRACES_JSON;
  return deliver(invocation, &found, is_json) ? EXIT_OK : EXIT_TROUBLE;
}

const Command command_suite = {
    .name = "suite",
    .synopsis = "MODEL [--extra-states K] [FLAGS]",
    .summary = "Print a complete conformance suite for the oracle",
    .details = "Prints `expect` lines, or JSON Lines with --json or -o NAME.jsonl.\n"
               "They catch every faulty implementation that has at most K states more than\n"
               "the minimised oracle.\n"
               "Each extra state multiplies the size by about the number of inputs.\n",
    .example = "card-pin.truth.nfsm --extra-states 1 -o suite.txt",
    .fewest_operands = 1,
    .most_operands = 1,
    .flags = FLAG_BIT(FLAG_SET) | FLAG_BIT(FLAG_EXTRA_STATES) | FLAG_BIT(FLAG_METHOD) |
             FLAG_BIT(FLAG_OUTPUT) | FLAG_BIT(FLAG_JSON),
    .run = run,
};
