#include "syntax/source.h"

#include "syntax/groups.h"
#include "syntax/reading.h"

static void check_one_initial(Arena *arena, Source *source) {
  const Line *first = NULL;
  for (size_t at = 0; at < source->tree.lines.count; at++) {
    const Line *line = &source->tree.lines.items[at];
    if (line->kind != LINE_INITIAL)
      continue;
    if (!first)
      first = line;
    else
      diagnostics_add(arena, &source->diagnostics, CODE_SYNTAX, line->span,
                      "Line %u already gives the initial state. If it is uncertain, write one "
                      "line: `initial idle | busy`.",
                      first->number);
  }
}

static void check_some_transition(Arena *arena, Source *source) {
  const Tree *tree = &source->tree;
  for (size_t at = 0; at < tree->lines.count; at++)
    if (tree->lines.items[at].kind == LINE_TRANSITION)
      return;
  diagnostics_add(arena, &source->diagnostics, CODE_SYNTAX,
                  tree->lines.count ? tree->lines.items[0].span : (Span){0, 0},
                  "The model has no transition. Write one such as `idle -> busy : start / ok`.");
}

static bool has_steps(const Line *line) {
  return line_kind_answers(line->kind) || line->kind == LINE_TEST;
}

static size_t count_steps(const Tree *tree, const Line *line) {
  size_t count = 0;
  for (uint32_t token = line->first; token < line->end; token++)
    count += tree->tokens.items[token].role == ROLE_INPUT;
  return count;
}

static void check_step_limits(Arena *arena, Source *source) {
  size_t total = 0;
  for (size_t at = 0; at < source->tree.lines.count && total <= ANSWERS_MOST_STEPS; at++) {
    const Line *line = &source->tree.lines.items[at];
    size_t steps = has_steps(line) ? count_steps(&source->tree, line) : 0;
    total += steps;
    if (steps > ANSWER_MOST_STEPS)
      diagnostics_add(arena, &source->diagnostics, CODE_LIMIT, line->span,
                      "This line has %zu steps. Shorten it to %d or fewer.", steps,
                      ANSWER_MOST_STEPS);
    else if (total > ANSWERS_MOST_STEPS)
      diagnostics_add(arena, &source->diagnostics, CODE_LIMIT, line->span,
                      "With this line, answers and tests pass the limit of %d steps in all. "
                      "Delete some.",
                      ANSWERS_MOST_STEPS);
  }
}

// The meanings of the line's tokens that have this role. That of a `?` is NONE, or ANY_OUTPUT.
static const uint32_t *read_steps(Arena *arena, const Source *source, const Line *line, Role role,
                                  size_t length) {
  uint32_t *numbers = ARENA_NEW(arena, uint32_t, length);
  size_t step = 0;
  for (uint32_t token = line->first; token < line->end; token++)
    if (source->tree.tokens.items[token].role == role)
      numbers[step++] = source->meanings[token];
  return numbers;
}

static Test read_test(Arena *arena, const Source *source, const Line *line) {
  size_t length = count_steps(&source->tree, line);
  return (Test){.inputs = read_steps(arena, source, line, ROLE_INPUT, length), .length = length};
}

static Answer read_answer(Arena *arena, const Source *source, const Line *line) {
  Test test = read_test(arena, source, line);
  return answer_of(line->kind == LINE_EXPECT ? VERDICT_EXPECT : VERDICT_REJECT, test,
                   read_steps(arena, source, line, ROLE_OUTPUT, test.length));
}

static void read_answers_and_tests(Arena *arena, Source *source) {
  Model *model = &source->named.model;
  for (uint32_t at = 0; at < source->tree.lines.count; at++) {
    const Line *line = &source->tree.lines.items[at];
    if (line->kind == LINE_TEST) {
      ARRAY_PUSH(arena, &model->tests, read_test(arena, source, line));
      ARRAY_PUSH(arena, &source->test_lines, at);
    } else if (has_steps(line)) {
      ARRAY_PUSH(arena, &model->answers, read_answer(arena, source, line));
      ARRAY_PUSH(arena, &source->answer_lines, at);
    }
  }
}

static bool is_sound(const Source *source, const Line *line) {
  for (uint32_t at = line->first; at < line->end; at++) {
    const Token *token = &source->tree.tokens.items[at];
    if (token->kind == TOKEN_NAME && token->role != ROLE_KEYWORD && source->meanings[at] == NONE)
      return false;
  }
  return !line->broken;
}

static bool salvage_machine(Arena *arena, const Source *source, Machine *machine) {
  for (size_t at = 0; at < source->tree.lines.count; at++)
    if (!has_steps(&source->tree.lines.items[at]) &&
        !is_sound(source, &source->tree.lines.items[at]))
      return false;
  Source copy = *source;
  copy.diagnostics = (Diagnostics){0};
  copy.mentions = (Source){0}.mentions;
  check_one_initial(arena, &copy);
  check_some_transition(arena, &copy);
  if (!diagnostics_have_error(&copy.diagnostics))
    read_machine(arena, &copy);
  *machine = copy.named.model.machine;
  return !diagnostics_have_error(&copy.diagnostics);
}

bool source_salvage(Arena *arena, const Source *source, uint32_t skipped_line, Model *model) {
  *model = (Model){.machine = source->named.model.machine};
  if (!source->valid && !salvage_machine(arena, source, &model->machine))
    return false;
  for (uint32_t at = 0; at < source->tree.lines.count; at++) {
    const Line *line = &source->tree.lines.items[at];
    if (at != skipped_line && has_steps(line) && line->kind != LINE_TEST && is_sound(source, line))
      ARRAY_PUSH(arena, &model->answers, read_answer(arena, source, line));
  }
  return true;
}

const Source *source_read(Arena *arena, Text text) {
  Source *source = ARENA_NEW(arena, Source, 1);
  source->tree = tree_parse(arena, text, &source->diagnostics);
  read_names(arena, source);
  check_one_initial(arena, source);
  check_step_limits(arena, source);
  if (!diagnostics_have_error(&source->diagnostics))
    check_some_transition(arena, source);
  if (!diagnostics_have_error(&source->diagnostics))
    read_machine(arena, source);
  source->valid = !diagnostics_have_error(&source->diagnostics);
  if (source->valid) {
    read_answers_and_tests(arena, source);
    read_warnings(arena, source);
  }
  diagnostics_finish(arena, &source->diagnostics);
  return source;
}

size_t source_mentions_end(const Source *source, size_t start) {
  size_t end = start;
  while (end < source->mentions.count &&
         source->mentions.items[end].line == source->mentions.items[start].line)
    end++;
  return end;
}

const uint32_t *source_state_homes(Arena *arena, const Source *source) {
  const Token *tokens = source->tree.tokens.items;
  uint32_t *homes = indices_unset(arena, source->named.model.machine.state_count);
  for (uint32_t token = 0; token < source->tree.tokens.count; token++) {
    if (tokens[token].kind != TOKEN_NAME || part_of_role(tokens[token].role) > PART_TARGET)
      continue;
    uint32_t *home = &homes[source->meanings[token]];
    if (*home == NONE || (tokens[token].role == ROLE_SOURCE && tokens[*home].role != ROLE_SOURCE))
      *home = token;
  }
  return homes;
}

const Line *source_answer_line(const Source *source, size_t answer) {
  return &source->tree.lines.items[source->answer_lines.items[answer]];
}
