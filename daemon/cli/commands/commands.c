#include "cli/commands/commands.h"

static const Command *const commands[] = {
    &command_check,    &command_mine,    &command_report, &command_responses, &command_adequacy,
    &command_suite,    &command_test,    &command_judge,  &command_plan,      &command_split,
    &command_reduce,   &command_convert, &command_fmt,    &command_merge,     &command_mutate,
    &command_generate, &command_serve,
};

const Command *command_at(size_t index) {
  return index < LENGTH_OF(commands) ? commands[index] : NULL;
}

bool command_takes(const Command *command, FlagId id) {
  FlagSet on_files = FLAG_BIT(FLAG_FROM) | FLAG_BIT(FLAG_OBSERVE) | FLAG_BIT(FLAG_STATISTICS);
  FlagSet reading = command->fewest_operands ? on_files : 0;
  return (command->flags | reading | FLAG_BIT(FLAG_BUDGET) | FLAG_BIT(FLAG_HELP)) & FLAG_BIT(id);
}
