// Writing `.nfsm` text, and showing names to people. Everything is added to the caller's buffer.
#pragma once

#include "base/buffer.h"
#include "syntax/named.h"

// The name as the language spells it: bare if it can be, else in quotes.
void print_name(Buffer *buffer, Text name);
// The same in an expression, where numbers, keywords and names with `+` or `-` take quotes too.
void print_word(Buffer *buffer, Text name);
// "expect", "reject" or "assume".
const char *answer_kind_name(AnswerKind kind);

// `fast and mode == eco`: the options that the setting names. Nothing if it names none.
void print_setting(Buffer *buffer, const Vocabulary *names, Setting setting);
// `expect [setting] a/0 b/?`, without a line end. It ends at a step that cannot happen. It is not
// for an assumption, and prints only the first part.
void print_answer(Buffer *buffer, const Vocabulary *names, const Answer *answer);
// `test a b` or `skip a b`, without a line end.
void print_test(Buffer *buffer, const Vocabulary *names, const char *keyword, Test test);
// `p -> q : a / 0`, without a line end.
void print_transition(Buffer *buffer, const NamedModel *named, uint32_t transition);
// The parts of a flat model's file, in whole lines. The start pair gives the `initial` line.
void print_declarations(Buffer *buffer, const NamedModel *named);
void print_pair(Buffer *buffer, const NamedModel *named, uint32_t pair);
void print_answers_and_tests(Buffer *buffer, const NamedModel *named);
// A whole file that reads back as the same model, with its answers and tests.
void print_model(Buffer *buffer, const NamedModel *named);

// For messages and terminals: like print_name, but control characters and invalid bytes are shown
// as escapes, so the result may not read back.
void show_name(Buffer *buffer, Text name);
// The same as a string in the arena.
const char *shown_name(Arena *arena, Text name);
const char *shown_number(Arena *arena, const Names *names, uint32_t number);
// Any text, without quotes. Only what is unsafe to show is escaped.
void show_text(Buffer *buffer, Text text);
// What goes before an item in "a, b or c". `last` is " or " or " and ".
void show_separator(Buffer *buffer, size_t index, size_t count, const char *last);
// The same as print_setting, between two texts. Nothing if the setting names no option.
void show_guard(Buffer *buffer, const Vocabulary *names, Setting setting, const char *before,
                const char *after);
// `a/0 b/?`, or just `a b` if `outputs` is NULL.
void show_steps(Buffer *buffer, const Vocabulary *names, Test test, const uint32_t *outputs);
// One input or output of a step. With rules, `pay(50)` and `(never)` need no quotes.
void show_step_name(Buffer *buffer, Text name, bool has_rules);
// The same as a string in the arena.
const char *shown_input(Arena *arena, const Vocabulary *names, uint32_t input);
const char *shown_output(Arena *arena, const Vocabulary *names, uint32_t output);

// `p -> q : a / 0`, or `initial q`.
void show_transition(Buffer *buffer, const NamedModel *named, uint32_t transition);
