#include "cli/flags.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/asking/plan.h"
#include "analysis/asking/questions.h"
#include "analysis/drafting/mutate.h"
#include "base/share.h"
#include "cli/stream.h"
#include "model/suite.h"
#include "protocol/json.h"

static const char *const strategies[] = {
    [STRATEGY_BEST] = "best", [STRATEGY_PAPER] = "paper", [STRATEGY_STEPWISE] = "stepwise", NULL};
static const char *const faults[] = {
    [FAULTS_OUTPUT] = "output", [FAULTS_TRANSFER] = "transfer", [FAULTS_BOTH] = "both", NULL};
static const char *const observed[] = {
    [OBSERVE_AS_FITS] = "auto", [OBSERVE_STATE] = "state", [OBSERVE_OUTPUTS] = "outputs", NULL};
static const char *const methods[] = {"s", "hsi", NULL};

enum { PROCESSES_MOST = 64 };
enum { SIZE_MOST = 1000000 }; // Small enough that a product of three fits in 64 bits.

static const Flag flags[FLAG_COUNT] = {
    [FLAG_STATES] = {.name = "--states",
                     .takes = TAKES_NUMBER,
                     .placeholder = "N",
                     .fallback = 10,
                     .least = 1,
                     .most = SIZE_MOST,
                     .help = "How many states"},
    [FLAG_INPUTS] = {.name = "--inputs",
                     .takes = TAKES_NUMBER,
                     .placeholder = "N",
                     .fallback = 3,
                     .least = 1,
                     .most = SIZE_MOST,
                     .help = "How many inputs"},
    [FLAG_OUTPUTS] = {.name = "--outputs",
                      .takes = TAKES_NUMBER,
                      .placeholder = "N",
                      .fallback = 2,
                      .least = 1,
                      .most = SIZE_MOST,
                      .help = "How many outputs"},
    [FLAG_ONE_OF] = {.name = "--one-of", .help = "One file is right as a whole: mix none of them"},
    [FLAG_FAULTS] = {.name = "--faults",
                     .takes = TAKES_CHOICE,
                     .placeholder = "KIND",
                     .fallback = FAULTS_BOTH,
                     .choices = faults,
                     .help = "What may be wrong"},
    [FLAG_AT_STATES] = {.name = "--states",
                        .takes = TAKES_NAMES,
                        .placeholder = "A,B",
                        .help = "Only at these states"},
    [FLAG_AT_INPUTS] = {.name = "--inputs",
                        .takes = TAKES_NAMES,
                        .placeholder = "A,B",
                        .help = "Only at these inputs"},
    [FLAG_DEGREE] = {.name = "--degree",
                     .takes = TAKES_NUMBER,
                     .placeholder = "N",
                     .fallback = 2,
                     .least = 1,
                     .most = SIZE_MOST,
                     .help = "How many transitions an uncertain pair has"},
    [FLAG_SHARE] = {.name = "--share",
                    .takes = TAKES_SHARE,
                    .placeholder = "SHARE",
                    .fallback = SHARE_WHOLE,
                    .help = "The share of the pairs that are uncertain"},
    [FLAG_TRUTH] = {.name = "--truth",
                    .takes = TAKES_PATH,
                    .placeholder = "PATH",
                    .help = "Write the true machine to this file"},
    [FLAG_EXPERT] = {.name = "--expert",
                     .takes = TAKES_PATH,
                     .placeholder = "MACHINE",
                     .help = "Let this deterministic machine answer"},
    [FLAG_DEPTH] = {.name = "--depth",
                    .takes = TAKES_NUMBER,
                    .placeholder = "N",
                    .fallback = PLAN_DEPTH_DEFAULT,
                    .most = PLAN_SIZE_MOST,
                    .help = "The most questions that the expert answers"},
    [FLAG_MAX_SIZE] = {.name = "--max-size",
                       .takes = TAKES_NUMBER,
                       .placeholder = "N",
                       .fallback = PLAN_SIZE_DEFAULT,
                       .least = 1,
                       .most = PLAN_SIZE_MOST,
                       .help = "The most questions in the whole plan"},
    [FLAG_JOBS] = {.name = "--jobs",
                   .takes = TAKES_NUMBER,
                   .placeholder = "N",
                   .most = JOBS_MOST,
                   .help = "How many threads, or 0 for one a processor"},
    [FLAG_JOIN] = {.name = "--join", .help = "Build on the plans named after MODEL"},
    [FLAG_HTML] = {.name = "--html", .help = "Write one page for a web browser"},
    [FLAG_EXPERT_COMMAND] = {.name = "--expert-command",
                             .takes = TAKES_PATH,
                             .placeholder = "CMD",
                             .help = "Let this shell command answer, in JSON lines"},
    [FLAG_EXPERT_TIMEOUT] = {.name = "--expert-timeout",
                             .takes = TAKES_NUMBER,
                             .placeholder = "N",
                             .fallback = 30,
                             .least = 1,
                             .most = SIZE_MOST,
                             .help = "Seconds that the command may take for each test"},
    [FLAG_SAVE] = {.name = "--save", .help = "Add the machine's or the command's answers to FILE"},
    [FLAG_COMMAND] = {.name = "--command",
                      .takes = TAKES_PATH,
                      .placeholder = "CMD",
                      .help = "The shell command to test, which answers in JSON lines"},
    [FLAG_TIMEOUT] = {.name = "--timeout",
                      .takes = TAKES_NUMBER,
                      .placeholder = "N",
                      .fallback = 30,
                      .least = 1,
                      .most = SIZE_MOST,
                      .help = "Seconds that the command may take for each test"},
    [FLAG_PROCESSES] = {.name = "--jobs",
                        .takes = TAKES_NUMBER,
                        .placeholder = "N",
                        .fallback = 1,
                        .least = 1,
                        .most = PROCESSES_MOST,
                        .help = "How many copies of the command run at once"},
    [FLAG_EXTRA_STATES] = {.name = "--extra-states",
                           .takes = TAKES_NUMBER,
                           .placeholder = "K",
                           .most = SUITE_MOST_EXTRA_STATES,
                           .help = "How many more states an implementation may have"},
    [FLAG_METHOD] = {.name = "--method",
                     .takes = TAKES_CHOICE,
                     .placeholder = "NAME",
                     .choices = methods,
                     .help = "How to build the suite"},
    [FLAG_RANDOM] = {.name = "--random",
                     .takes = TAKES_NUMBER,
                     .placeholder = "N",
                     .most = SIZE_MOST,
                     .help = "How many long random walks follow the suite"},
    [FLAG_SAVE_FAILURES] = {.name = "--save-failures",
                            .takes = TAKES_PATH,
                            .placeholder = "PATH",
                            .help = "Write the shrunk failures to this file"},
    [FLAG_REPLAY] = {.name = "--replay",
                     .takes = TAKES_PATH,
                     .placeholder = "PATH",
                     .help = "Run the tests of this file, and not the suite"},
    [FLAG_TO] = {.name = "--to",
                 .takes = TAKES_FORMAT,
                 .placeholder = "FORMAT",
                 .use = FORMATS_WRITTEN,
                 .help = "The format to write"},
    [FLAG_ORACLE] = {.name = "--oracle", .help = "Write the oracle of a resolved model"},
    [FLAG_SET] = {.name = "--set",
                  .takes = TAKES_VALUES,
                  .placeholder = "OPTION=VALUE",
                  .help = "Give an option of the model this value"},
    [FLAG_OUTPUT] = {.name = "--output",
                     .short_name = "-o",
                     .takes = TAKES_PATH,
                     .placeholder = "PATH",
                     .help = "Write the result to this file"},
    [FLAG_STRATEGY] = {.name = "--strategy",
                       .takes = TAKES_CHOICE,
                       .placeholder = "NAME",
                       .fallback = STRATEGY_BEST,
                       .choices = strategies,
                       .help = "How to choose questions"},
    [FLAG_MAX_OPTIONS] = {.name = "--max-options",
                          .takes = TAKES_NUMBER,
                          .placeholder = "N",
                          .fallback = OPTIONS_DEFAULT,
                          .least = OPTIONS_FEWEST,
                          .most = OPTIONS_MOST,
                          .help = "The most responses that a question may have"},
    [FLAG_SEED] = {.name = "--seed",
                   .takes = TAKES_NUMBER,
                   .placeholder = "N",
                   .most = JSON_LARGEST_INTEGER,
                   .help = "Another seed gives other random choices"},
    [FLAG_RESOLVED] = {.name = "--resolved", .help = "Fail if a model is still open"},
    [FLAG_CONFIRM] = {.name = "--confirm",
                      .help = "Go on until the oracle rests on no single answer"},
    [FLAG_CONFIRMED] = {.name = "--confirmed",
                        .help = "Fail unless a model is resolved and confirmed"},
    [FLAG_CHECK] = {.name = "--check", .help = "Change nothing, and fail if a file would change"},
    [FLAG_LIMIT] = {.name = "--limit",
                    .takes = TAKES_NUMBER,
                    .placeholder = "N",
                    .fallback = RESPONSES_DEFAULT,
                    .least = 1,
                    .most = RESPONSES_MOST,
                    .help = "The most responses to list"},
    [FLAG_STDIO] = {.name = "--stdio", .help = "Use standard input and output (the default)"},
    [FLAG_SOCKET] = {.name = "--socket",
                     .takes = TAKES_PATH,
                     .placeholder = "PATH",
                     .help = "Serve many clients on a private Unix socket"},
    [FLAG_CLIENT_PROCESS] = {.name = "--clientProcessId",
                             .takes = TAKES_NUMBER,
                             .placeholder = "N",
                             .least = 1,
                             .most = INT32_MAX,
                             .help = "Exit when this process ends"},
    [FLAG_FROM] = {.name = "--from",
                   .takes = TAKES_FORMAT,
                   .placeholder = "FORMAT",
                   .use = FORMATS_READ,
                   .help = "Read the model in this format, whatever its name"},
    [FLAG_OBSERVE] = {.name = "--observe",
                      .takes = TAKES_CHOICE,
                      .placeholder = "WHAT",
                      .fallback = OBSERVE_AS_FITS,
                      .choices = observed,
                      .help = "What a test sees of an imported model"},
    [FLAG_JSON] = {.name = "--json", .help = "Print the result as JSON"},
    [FLAG_JUNIT] = {.name = "--junit", .help = "Print the verdicts as JUnit XML"},
    [FLAG_TESTS] = {.name = "--tests", .help = "Print the inconclusive traces as `test` lines"},
    [FLAG_BUDGET] = {.name = "--budget",
                     .takes = TAKES_NUMBER,
                     .placeholder = "N",
                     .fallback = BUDGET_DEFAULT,
                     .least = 1,
                     .most = BUDGET_MOST,
                     .help = "Millions of steps that one operation may take"},
    [FLAG_STATISTICS] = {.name = "--statistics", .help = "Show where the budget went"},
    [FLAG_HELP] = {.name = "--help", .short_name = "-h", .help = "Show this help"},
};

const Flag *flag_get(FlagId id) {
  return &flags[id];
}

static const char *range_of(Arena *arena, const Flag *flag) {
  if (flag->takes == TAKES_NUMBER)
    return arena_format(arena, "%" PRIu64 " to %" PRIu64, flag->least, flag->most);
  if (flag->takes == TAKES_SHARE)
    return "0 to 1, or 0% to 100%";
  if (flag->takes == TAKES_FORMAT)
    return format_names(arena, flag->use);
  Buffer list = {.arena = arena};
  for (size_t at = 0; flag->choices[at]; at++) {
    if (at > 0)
      buffer_add_string(&list, flag->choices[at + 1] ? ", " : " or ");
    buffer_add_string(&list, flag->choices[at]);
  }
  return buffer_text(&list).bytes;
}

const char *flag_describe_values(Arena *arena, const Flag *flag) {
  if (flag->takes == TAKES_NUMBER && flag->fallback < flag->least)
    return range_of(arena, flag);
  if (flag->takes == TAKES_NUMBER)
    return arena_format(arena, "%s; default %" PRIu64, range_of(arena, flag), flag->fallback);
  if (flag->takes == TAKES_SHARE)
    return arena_format(arena, "%s; default %g", range_of(arena, flag),
                        (double)flag->fallback / SHARE_WHOLE);
  if (flag->takes == TAKES_CHOICE)
    return arena_format(arena, "%s; default %s", range_of(arena, flag),
                        flag->choices[flag->fallback]);
  return flag->takes == TAKES_FORMAT ? range_of(arena, flag) : NULL;
}

static bool read_number(const Flag *flag, const char *text, uint64_t *number) {
  if (!*text || text[strspn(text, "0123456789")])
    return false;
  errno = 0;
  *number = strtoull(text, NULL, 10);
  return errno == 0 && *number >= flag->least && *number <= flag->most;
}

static bool read_share(const char *text, uint64_t *number) {
  char *end = NULL;
  double share = strtod(text, &end);
  if (end == text || end != text + strspn(text, "0123456789."))
    return false;
  bool is_percentage = strcmp(end, "%") == 0;
  if (is_percentage)
    share /= 100;
  if ((*end && !is_percentage) || share > 1)
    return false;
  *number = (uint64_t)lround(share * SHARE_WHOLE);
  return true;
}

static bool read_choice(const Flag *flag, const char *text, uint64_t *number) {
  for (*number = 0; flag->choices[*number]; ++*number)
    if (strcmp(flag->choices[*number], text) == 0)
      return true;
  return false;
}

static bool names_format(const Flag *flag, const char *text) {
  const Format *format = format_named(text);
  return format && format_serves(format, flag->use);
}

const char *flag_read(Arena *arena, const Flag *flag, const char *text, FlagValue *value) {
  value->text = text;
  bool is_number = flag->takes == TAKES_NUMBER;
  if ((is_number && !read_number(flag, text, &value->number)) ||
      (flag->takes == TAKES_SHARE && !read_share(text, &value->number)) ||
      (flag->takes == TAKES_FORMAT && !names_format(flag, text)) ||
      (flag->takes == TAKES_CHOICE && !read_choice(flag, text, &value->number)))
    return arena_format(arena, "%s takes %s%s, not `%s`.", flag->name,
                        is_number ? "a whole number from " : "", range_of(arena, flag),
                        printable(arena, text_of(text)));
  return NULL;
}
