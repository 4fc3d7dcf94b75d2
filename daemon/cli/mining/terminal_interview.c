#include "cli/mining/terminal_interview.h"

#include "cli/display.h"
#include "cli/mining/terminal_screen.h"
#include "syntax/characters.h"

typedef struct {
  Invocation *invocation;
  const char *path;
  Arena memory; // Owns the interview.
  Interview interview;
  bool over;
  ExitCode code; // Once it is over.
} TerminalInterview;

// One screen. Its arena is released before the next.
typedef struct {
  Arena *arena;
  ModelFile file;
  InterviewSettings settings;
  Screen screen;
} ShownScreen;

static void end(TerminalInterview *terminal, ExitCode code) {
  terminal->over = true;
  terminal->code = code;
}

static size_t error_count(const Source *source) {
  size_t count = 0;
  for (size_t at = 0; at < source->diagnostics.count; at++)
    count += code_traits(source->diagnostics.items[at].code)->severity == SEVERITY_ERROR;
  return count;
}

// Makes the patch in a file that was edited after the screen was shown, unless it no longer fits.
static bool transplant(Arena *arena, const Source *source, const Patch *patch, Text *text) {
  Edits edits;
  if (!patch_edits(arena, &source->tree, patch, &edits))
    return false;
  *text = edits_apply(arena, source->tree.text, &edits);
  return error_count(source_read(arena, *text)) <= error_count(source);
}

static void report_unsaved(Invocation *invocation, Arena *arena, const Patch *patch) {
  for (size_t at = 0; at < patch->count; at++) {
    Text lines = patch->items[at].after;
    while (lines.length && character_ends_line((unsigned char)lines.bytes[lines.length - 1]))
      lines.length--;
    if (lines.length)
      complain(invocation, "not saved: %s", printable(arena, lines));
  }
}

// Starts from what the file holds now, so whatever someone else saved meanwhile stays.
static bool save(TerminalInterview *terminal, const ShownScreen *shown, const ScreenReply *reply) {
  Invocation *invocation = terminal->invocation;
  Arena *arena = shown->arena;
  Text shown_text = shown->file.source->tree.text;
  Text text = edits_apply(arena, shown_text, &reply->edits);
  Patch patch = patch_of(arena, shown_text, &reply->edits);
  ModelFile file;
  bool fits = model_file_reload(invocation, arena, terminal->path, &file);
  if (fits && !text_equal(file.source->tree.text, shown_text) &&
      !transplant(arena, file.source, &patch, &text)) {
    complain(invocation, "%s was edited meanwhile, and that reply no longer fits it", file.name);
    if (reply->kind >= REPLY_UNDO) // No answer is lost, so the next screen can offer it anew.
      return false;
    fits = false;
  }
  if (fits && model_file_save(invocation, &file, text))
    return true;
  report_unsaved(invocation, arena, &patch);
  end(terminal, EXIT_TROUBLE);
  return false;
}

static void take(TerminalInterview *terminal, const ShownScreen *shown, const ScreenReply *reply) {
  if (reply->edits.count == 0 || save(terminal, shown, reply))
    terminal->interview = interview_keep(&terminal->memory, &reply->next);
}

static void find_screen(TerminalInterview *terminal, ShownScreen *shown) {
  progress_start(&terminal->invocation->progress, "Choosing a question");
  shown->screen =
      interview_screen(shown->arena, shown->file.source, &terminal->interview, &shown->settings);
  progress_stop(&terminal->invocation->progress);
}

static void take_name(TerminalInterview *terminal, ShownScreen *shown, Text name) {
  shown->settings.typed = name;
  find_screen(terminal, shown);
  const ScreenReply *reply = screen_reply(&shown->screen, REPLY_OUTPUT);
  if (reply && text_equal(reply->name, name))
    take(terminal, shown, reply);
  else if (shown->screen.note)
    stream_print(&terminal->invocation->messages, "%s\n", shown->screen.note);
}

static void finish(TerminalInterview *terminal, const ShownScreen *shown) {
  Invocation *invocation = terminal->invocation;
  const Source *source = shown->file.source;
  NamedModel oracle;
  Status status =
      questions_oracle(shown->arena, source, shown->settings.effort, (Setting){0}, &oracle);
  if (status != STATUS_RESOLVED) {
    end(terminal, display_obstacle(invocation, &shown->file, status));
    return;
  }
  stream_print(&invocation->messages, "\n");
  display_summary(invocation, &invocation->messages, &shown->file, status, shown->screen.count);
  bool falls_short = shown->screen.unconfirmed && shown->settings.confirms;
  ExitCode code = falls_short ? EXIT_NO_VERDICT : EXIT_OK;
  end(terminal, display_oracle(invocation, source, &oracle) ? code : EXIT_TROUBLE);
}

// Returns the exit code for quitting here.
static ExitCode show(Invocation *invocation, const ShownScreen *shown) {
  Stream *stream = &invocation->messages;
  const Screen *screen = &shown->screen;
  Status status = screen->found.status;
  if (screen->note)
    stream_styled(stream, STYLE_DOUBT, "%s\n", screen->note);
  if (screen->kind == SCREEN_OBSTACLE && status == STATUS_OPEN) {
    complain(invocation, "%s is still open, but only questions that you skipped were found",
             shown->file.name);
    return EXIT_NO_VERDICT;
  }
  if (screen->kind == SCREEN_OBSTACLE)
    return display_obstacle(invocation, &shown->file, status);
  if (screen->kind == SCREEN_CONFLICT) {
    ExitCode code = display_obstacle(invocation, &shown->file, status);
    stream_print(stream, "%s\n", screen->message);
    return code;
  }
  if (screen->kind == SCREEN_CORRECTION) {
    stream_print(stream, "%s ", screen->message);
  } else if (screen->kind != SCREEN_DONE || screen->unconfirmed) {
    stream_styled(stream, STYLE_STRONG, "\n%s", screen->heading);
    if (screen->progress.text)
      stream_print(stream, " (%s)", screen->progress.text);
    stream_print(stream, "\n%s\n",
                 screen_text(shown->arena, screen, &shown->file.source->named.names,
                             shown->file.name, true));
  }
  return status == STATUS_CONFLICT ? EXIT_REFUTED : EXIT_NO_VERDICT;
}

// With nothing but quitting to choose, nobody is kept waiting.
static bool has_way_on(const Screen *screen) {
  if (screen->kind == SCREEN_DONE)
    return screen_reply(screen, REPLY_UNSKIP);
  if (screen->kind == SCREEN_OBSTACLE && screen->found.status == STATUS_UNDECIDED)
    return false;
  return screen->replies.count > 0;
}

static void play_round(TerminalInterview *terminal, ShownScreen *shown) {
  Invocation *invocation = terminal->invocation;
  const Screen *screen = &shown->screen;
  find_screen(terminal, shown);
  ExitCode code = show(invocation, shown);
  TypedReply typed = has_way_on(screen)
                         ? terminal_read_reply(invocation, shown->arena, screen, &shown->file)
                         : (TypedReply){.quits = true};
  if (typed.reply) {
    take(terminal, shown, typed.reply);
  } else if (typed.name.length) {
    take_name(terminal, shown, typed.name);
  } else if (typed.quits && (screen->kind == SCREEN_OFFER || screen->kind == SCREEN_DONE)) {
    finish(terminal, shown);
  } else if (typed.quits) {
    if (screen->rows.count)
      stream_print(&invocation->messages,
                   "Your answers are in %s. Run the same command to go on.\n", shown->file.name);
    end(terminal, code);
  }
}

ExitCode terminal_interview_run(Invocation *invocation, const char *path) {
  TerminalInterview terminal = {.invocation = invocation, .path = path};
  InterviewSettings settings = {invocation_effort(invocation), invocation_policy(invocation),
                                .confirms = flag_given(invocation, FLAG_CONFIRM)};
  if (!flag_given(invocation, FLAG_STRATEGY))
    settings.policy.strategy = STRATEGY_STEPWISE;
  while (!terminal.over) {
    Arena arena = {0};
    ShownScreen shown = {.arena = &arena, .settings = settings};
    if (model_file_reload(invocation, &arena, path, &shown.file))
      play_round(&terminal, &shown);
    else
      end(&terminal, EXIT_TROUBLE);
    arena_release(&arena);
  }
  arena_release(&terminal.memory);
  return terminal.code;
}
