#include "cli/arguments.h"

#include <string.h>
#include <unistd.h>

#include "cli/commands/commands.h"
#include "syntax/suggest.h"

const char *arguments_read_command(Invocation *invocation, const char *word) {
  Arena *arena = invocation->arena;
  Names known = {0};
  for (size_t at = 0; command_at(at); at++)
    names_add(arena, &known, text_of(command_at(at)->name));
  invocation->command = command_at(names_find(&known, text_of(word)));
  if (invocation->command)
    return NULL;

  names_add(arena, &known, text_of("--help"));
  names_add(arena, &known, text_of("--version"));
  const char *shown = printable(arena, text_of(word));
  const char *advice = suggest_sentence(arena, &known, text_of(word));
  if (strcmp(word, "-v") == 0 || strcmp(word, "-V") == 0)
    advice = " Did you mean `--version`?";
  else if (!*advice && word[0] == '-')
    advice = " Flags come after the command.";
  else if (!*advice && access(word, F_OK) == 0)
    advice = arena_format(arena, " Did you mean `nfsm check %s`?", shown);
  return arena_format(arena, "there is no command `%s`.%s", shown, advice);
}

static bool is_spelling(const Flag *flag, Text name) {
  return text_equal(name, text_of(flag->name)) ||
         (flag->short_name && text_equal(name, text_of(flag->short_name)));
}

static FlagId find_flag(const Command *command, Text name) {
  for (FlagId id = 0; id < FLAG_COUNT; id++)
    if (command_takes(command, id) && is_spelling(flag_get(id), name))
      return id;
  return FLAG_COUNT;
}

static const char *unknown_flag(Invocation *invocation, Text name) {
  Arena *arena = invocation->arena;
  Names known = {0};
  for (FlagId id = 0; id < FLAG_COUNT; id++)
    if (command_takes(invocation->command, id))
      names_add(arena, &known, text_of(flag_get(id)->name));
  const char *advice = is_spelling(flag_get(FLAG_OUTPUT), name)
                           ? " To keep what it prints, use `> PATH`."
                           : suggest_sentence(arena, &known, name);
  return arena_format(arena, "%s has no flag `%s`.%s", invocation->command->name,
                      printable(arena, name), advice);
}

// Reads the flag at `*at`, and moves on to its value if that is a word of its own.
static const char *read_flag(Invocation *invocation, char *const *words, size_t *at) {
  Arena *arena = invocation->arena;
  const char *word = words[*at];
  Text name = {word, strcspn(word, "=")};
  FlagId id = find_flag(invocation->command, name);
  if (id == FLAG_COUNT)
    return unknown_flag(invocation, name);

  const Flag *flag = flag_get(id);
  const char *value = word[name.length] ? word + name.length + 1 : NULL;
  if (flag->takes == TAKES_NOTHING) {
    invocation->flags[id].text = word;
    return value ? arena_format(arena, "%s takes no value.", flag->name) : NULL;
  }
  if (!value && words[*at + 1] && strncmp(words[*at + 1], "--", 2) != 0)
    value = words[++*at];
  if (!value || !*value)
    return arena_format(arena, "%s needs a value: %s %s.", flag->name, flag->name,
                        flag->placeholder);
  if (flag->takes == TAKES_NAMES && flag_given(invocation, id))
    return arena_format(arena, "give %s once, with commas between the names.", flag->name);
  if (flag->takes == TAKES_VALUES && flag_given(invocation, id))
    value = arena_format(arena, "%s,%s", invocation->flags[id].text, value);
  return flag_read(arena, flag, value, &invocation->flags[id]);
}

static const char *check_operands(Invocation *invocation) {
  const Command *command = invocation->command;
  Arena *arena = invocation->arena;
  if (invocation->operands.count < command->fewest_operands)
    return arena_format(arena, "%s needs %s.", command->name,
                        command->needs ? command->needs : "a file");
  if (invocation->operands.count <= command->most_operands)
    return NULL;
  const char *extra = invocation->operands.items[command->most_operands];
  return arena_format(arena, "`%s` is one argument too many.", printable(arena, text_of(extra)));
}

static const char *check_files(const Invocation *invocation) {
  const char *expert = invocation->flags[FLAG_EXPERT].text;
  size_t dashes = expert && is_standard_stream(expert);
  size_t count = invocation->command->reads_one_file ? 1 : invocation->operands.count;
  for (size_t at = 0; at < count; at++) {
    if (!*invocation->operands.items[at])
      return "an empty argument stands where a file should.";
    dashes += is_standard_stream(invocation->operands.items[at]);
  }
  return dashes > 1 ? "`-` can stand for only one file." : NULL;
}

static const char *check_rivals(const Invocation *invocation) {
  const char *first = NULL;
  for (FlagId id = 0; id < FLAG_COUNT; id++) {
    if (!(invocation->command->rivals & FLAG_BIT(id)) || !flag_given(invocation, id))
      continue;
    if (first)
      return arena_format(invocation->arena, "give either %s or %s.", first, flag_get(id)->name);
    first = flag_get(id)->name;
  }
  return NULL;
}

static const char *check_whole(Invocation *invocation) {
  const char *problem = check_operands(invocation);
  if (!problem)
    problem = check_files(invocation);
  return problem ? problem : check_rivals(invocation);
}

const char *arguments_read(Invocation *invocation, char *const *words) {
  for (FlagId id = 0; id < FLAG_COUNT; id++)
    invocation->flags[id].number = flag_get(id)->fallback;
  bool flags_ended = false;
  for (size_t at = 0; words[at] && !flag_given(invocation, FLAG_HELP); at++) {
    const char *problem = NULL;
    if (flags_ended || words[at][0] != '-' || !words[at][1])
      ARRAY_PUSH(invocation->arena, &invocation->operands, words[at]);
    else if (strcmp(words[at], "--") == 0)
      flags_ended = true;
    else
      problem = read_flag(invocation, words, &at);
    if (problem)
      return problem;
  }
  return flag_given(invocation, FLAG_HELP) ? NULL : check_whole(invocation);
}
