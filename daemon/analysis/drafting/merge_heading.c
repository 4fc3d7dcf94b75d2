#include "analysis/drafting/merge_heading.h"

#include <string.h>

#include "analysis/wording.h"
#include "engine/engine.h"
#include "syntax/characters.h"
#include "syntax/print.h"
#include "syntax/text.h"

// Stored models have these, so they must stay readable.
#define ONE_OF_LINE "# One of these is right as a whole. The initial state says which."
#define STATE_START "# If it is "
#define FILE_START "#   "

const char *merge_missing_inputs(Arena *arena, const Merge *merge, const MergedFile *file) {
  const Indices *missing = &file->missing_inputs;
  if (!missing->count)
    return NULL;
  Names lacked = {0};
  for (size_t at = 0; at < missing->count; at++)
    names_add(arena, &lacked, merge->named.names.inputs.texts.items[missing->items[at]]);
  return lacked_inputs_text(arena, &lacked);
}

// Comments get names only through show_name, whose escapes keep them on their line.
static void add_state_line(Buffer *text, const Vocabulary *names, uint32_t state) {
  buffer_add_string(text, STATE_START);
  show_name(text, names->states.texts.items[state]);
  buffer_add_byte(text, ':');
}

static void add_file_line(Buffer *text, const Merge *merge, const MergedFile *file) {
  buffer_add_string(text, FILE_START);
  show_name(text, text_of(merge->contributors.items[file->contributor].label));
  buffer_add_string(text, ": ");
  show_name(text, text_of(file->path));
  Arena scratch = {0};
  const char *missing = merge_missing_inputs(&scratch, merge, file);
  buffer_format(text, "%s%s\n", missing ? " " : "", missing ? missing : "");
  arena_release(&scratch);
}

void merge_heading_add(Buffer *text, const Merge *merge) {
  bool is_one_of = merge->kind == MERGE_ONE_OF;
  buffer_add_string(text,
                    is_one_of ? ONE_OF_LINE "\n" : "# Each of these may be right in places.\n");
  for (size_t at = 0; at < merge->contributors.count; at++) {
    const UnionMember *member = &merge->members[at];
    const Machine *own = &member->machine;
    for (uint32_t start = own->first[machine_start_pair(own)];
         is_one_of && start < own->transition_count; start++) {
      add_state_line(text, &merge->named.names, member->places[own->transitions[start].target]);
      buffer_add_byte(text, '\n');
    }
    const Indices *files = &merge->contributors.items[at].files;
    for (size_t file = 0; file < files->count; file++)
      add_file_line(text, merge, &merge->files.items[files->items[file]]);
  }
}

// Empty unless the line is just a comment.
static Text comment_at(const Tree *tree, size_t number) {
  const Line *line = &tree->lines.items[number];
  return line->kind == LINE_COMMENT ? text_trimmed(span_text(tree->text, line->whole))
                                    : text_of("");
}

// Whether the transition of the start pair is proved to be some candidate's.
static bool can_start(const Source *source, uint32_t transition, Effort effort) {
  Arena scratch = {0};
  Model model = source->named.model;
  Machine *machine = &model.machine;
  uint32_t pair = machine_start_pair(machine);
  Answer starts_there = {.kind = ANSWER_ASSUME,
                         .assumed = {machine->selectors[pair], transition - machine->first[pair]}};
  model.answers.capacity = model.answers.count; // Spare room belongs to the original.
  ARRAY_PUSH(&scratch, &model.answers, starts_there);
  bool can = engine_existence(engine_open(&scratch, &model, effort)) == EXISTENCE_SOME;
  arena_release(&scratch);
  return can;
}

// The line of each state in which a candidate starts. Several are left only if an uncertain file
// has turned out to behave like another.
static Names find_state_lines(Arena *arena, const Source *source, Effort effort) {
  const Machine *machine = &source->named.model.machine;
  const Engine *engine = engine_open(arena, &source->named.model, effort);
  Census census = engine_census(arena, engine, PRECISION_QUICK);
  Names lines = {0};
  uint32_t pair = machine_start_pair(machine);
  for (uint32_t at = machine->first[pair]; census.usage && at < machine->first[pair + 1]; at++) {
    uint32_t pick = source->map.alternative_of[at];
    Standing standing = pick == NONE ? STANDING_CERTAIN : census.usage[pick].standing;
    if (standing == STANDING_RULED_OUT ||
        (standing == STANDING_UNCERTAIN && !census.complete && !can_start(source, at, effort)))
      continue;
    Buffer line = {.arena = arena};
    add_state_line(&line, &source->named.names, machine->transitions[at].target);
    names_add(arena, &lines, buffer_text(&line));
  }
  return lines;
}

// A label is bare, so the path follows the first colon.
static Text read_path(Arena *arena, Text line) {
  const char *colon = memchr(line.bytes, ':', line.length);
  Text rest = colon ? text_trimmed(text_from(line, (size_t)(colon - line.bytes) + 1)) : text_of("");
  bool is_quoted = text_starts_with(rest, "\"");
  const char *letters = ESCAPE_LETTERS;
  Buffer path = {.arena = arena};
  for (size_t at = is_quoted; at < rest.length && rest.bytes[at] != (is_quoted ? '"' : ' '); at++) {
    const char *escape = rest.bytes[at] == '\\' && at + 1 < rest.length
                             ? memchr(letters, rest.bytes[at + 1], sizeof ESCAPE_LETTERS - 1)
                             : NULL;
    buffer_add(&path, (Text){escape ? &ESCAPED_BYTES[escape - letters] : &rest.bytes[at], 1});
    at += escape != NULL;
  }
  return buffer_text(&path);
}

// Each run of lines for states is followed by the lines of their files.
static Names read_paths(Arena *arena, const Tree *tree, size_t first, const Names *state_lines) {
  Names paths = {0};
  bool matches = false, follows_file = true;
  for (size_t at = first; at < tree->lines.count; at++) {
    Text line = comment_at(tree, at);
    if (text_starts_with(line, STATE_START)) {
      matches = (matches && !follows_file) || names_find(state_lines, line) != NONE;
      follows_file = false;
    } else if (text_starts_with(line, FILE_START)) {
      Text path = matches ? read_path(arena, line) : text_of("");
      if (path.length && text_is_clean(path))
        names_add(arena, &paths, path);
      follows_file = true;
    } else if (line.length == 0) {
      break;
    }
  }
  return paths;
}

Names merge_heading_matches(Arena *arena, const Source *source, Effort effort) {
  const Tree *tree = &source->tree;
  size_t first = 0;
  while (first < tree->lines.count && !text_is(comment_at(tree, first), ONE_OF_LINE))
    first++;
  if (first == tree->lines.count || !source->valid)
    return (Names){0};
  Arena scratch = {0};
  Names state_lines = find_state_lines(&scratch, source, effort);
  Names paths = read_paths(arena, tree, first + 1, &state_lines);
  arena_release(&scratch);
  return paths;
}
