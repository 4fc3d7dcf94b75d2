#include "cli/mining/program_expert.h"

#include "cli/display.h"
#include "cli/mining/program_protocol.h"

static const char *ask(Arena *arena, ProgramExpert *program, Test test, uint32_t *outputs) {
  const FlagValue *flags = program->invocation->flags;
  ChildTimeout timeout = {(unsigned)flags[FLAG_EXPERT_TIMEOUT].number,
                          flag_get(FLAG_EXPERT_TIMEOUT)->name};
  Text received = {0};
  const char *problem = program->child.guard
                            ? NULL
                            : child_start(arena, &program->child, flags[FLAG_EXPERT_COMMAND].text);
  if (!problem)
    problem = child_exchange(arena, &program->child,
                             program_protocol_request(arena, program->names, test, true), timeout,
                             &received);
  return problem ? problem
                 : program_protocol_read(arena, program->invocation->arena, program->names, test,
                                         received, outputs);
}

static bool respond(void *context, const NextQuestion *next, uint32_t *outputs) {
  ProgramExpert *program = context;
  Test test = next->question.test;
  Arena arena = {0};
  const char *problem = ask(&arena, program, test, outputs);
  if (problem)
    program->failure = arena_format(program->invocation->arena, "asked `%s`, the expert program %s",
                                    shown_steps(&arena, program->names, test, NULL), problem);
  arena_release(&arena);
  return !problem;
}

Expert program_expert(ProgramExpert *program) {
  return (Expert){.respond = respond, .context = program};
}

void program_expert_stop(ProgramExpert *program) {
  child_stop(&program->child, !program->failure);
}
