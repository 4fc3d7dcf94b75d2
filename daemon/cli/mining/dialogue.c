#include "cli/mining/dialogue.h"

#include "cli/mining/prompt.h"
#include "cli/report.h"
#include "syntax/characters.h"

typedef struct {
  Invocation *invocation;
  const char *path;
  Arena memory; // Owns the interview.
  Interview interview;
  bool over;
  ExitCode code; // Once it is over.
} Dialogue;

// One screen. Its arena is released before the next.
typedef struct {
  Arena *arena;
  ModelFile file;
  InterviewSettings settings;
  Screen screen;
} Round;

static void end(Dialogue *dialogue, ExitCode code) {
  dialogue->over = true;
  dialogue->code = code;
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
static bool save(Dialogue *dialogue, const Round *round, const ScreenReply *reply) {
  Invocation *invocation = dialogue->invocation;
  Arena *arena = round->arena;
  Text shown = round->file.source->tree.text;
  Text text = edits_apply(arena, shown, &reply->edits);
  Patch patch = patch_of(arena, shown, &reply->edits);
  ModelFile file;
  bool fits = model_file_reload(invocation, arena, dialogue->path, &file);
  if (fits && !text_equal(file.source->tree.text, shown) &&
      !transplant(arena, file.source, &patch, &text)) {
    complain(invocation, "%s was edited meanwhile, and that reply no longer fits it", file.name);
    if (reply->kind >= REPLY_UNDO) // No answer is lost, so the next screen can offer it anew.
      return false;
    fits = false;
  }
  if (fits && model_file_save(invocation, &file, text))
    return true;
  report_unsaved(invocation, arena, &patch);
  end(dialogue, EXIT_TROUBLE);
  return false;
}

static void take(Dialogue *dialogue, const Round *round, const ScreenReply *reply) {
  if (reply->edits.count == 0 || save(dialogue, round, reply))
    dialogue->interview = interview_keep(&dialogue->memory, &reply->next);
}

static void find_screen(Dialogue *dialogue, Round *round) {
  progress_start(&dialogue->invocation->progress, "Choosing a question");
  round->screen =
      interview_screen(round->arena, round->file.source, &dialogue->interview, &round->settings);
  progress_stop(&dialogue->invocation->progress);
}

static void take_name(Dialogue *dialogue, Round *round, Text name) {
  round->settings.typed = name;
  find_screen(dialogue, round);
  const ScreenReply *reply = screen_reply(&round->screen, REPLY_OUTPUT);
  if (reply && text_equal(reply->name, name))
    take(dialogue, round, reply);
  else if (round->screen.note)
    stream_print(&dialogue->invocation->messages, "%s\n", round->screen.note);
}

static void finish(Dialogue *dialogue, const Round *round) {
  Invocation *invocation = dialogue->invocation;
  const Source *source = round->file.source;
  NamedModel oracle;
  Status status =
      questions_oracle(round->arena, source, round->settings.effort, (Setting){0}, &oracle);
  if (status != STATUS_RESOLVED) {
    end(dialogue, report_obstacle(invocation, &round->file, status));
    return;
  }
  stream_print(&invocation->messages, "\n");
  report_summary(invocation, &invocation->messages, &round->file, status, round->screen.count);
  bool falls_short = round->screen.unconfirmed && round->settings.confirms;
  ExitCode code = falls_short ? EXIT_NO_VERDICT : EXIT_OK;
  end(dialogue, report_oracle(invocation, source, &oracle) ? code : EXIT_TROUBLE);
}

// Returns the exit code for quitting here.
static ExitCode show(Invocation *invocation, const Round *round) {
  Stream *stream = &invocation->messages;
  const Screen *screen = &round->screen;
  Status status = screen->found.status;
  if (screen->note)
    stream_styled(stream, STYLE_DOUBT, "%s\n", screen->note);
  if (screen->kind == SCREEN_OBSTACLE && status == STATUS_OPEN) {
    complain(invocation, "%s is still open, but only questions that you skipped were found",
             round->file.name);
    return EXIT_NO_VERDICT;
  }
  if (screen->kind == SCREEN_OBSTACLE)
    return report_obstacle(invocation, &round->file, status);
  if (screen->kind == SCREEN_CONFLICT) {
    ExitCode code = report_obstacle(invocation, &round->file, status);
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
                 screen_text(round->arena, screen, &round->file.source->named.names,
                             round->file.name, true));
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

static void play_round(Dialogue *dialogue, Round *round) {
  Invocation *invocation = dialogue->invocation;
  const Screen *screen = &round->screen;
  find_screen(dialogue, round);
  ExitCode code = show(invocation, round);
  Typed typed = has_way_on(screen) ? prompt_read(invocation, round->arena, screen, &round->file)
                                   : (Typed){.quits = true};
  if (typed.reply) {
    take(dialogue, round, typed.reply);
  } else if (typed.name.length) {
    take_name(dialogue, round, typed.name);
  } else if (typed.quits && (screen->kind == SCREEN_OFFER || screen->kind == SCREEN_DONE)) {
    finish(dialogue, round);
  } else if (typed.quits) {
    if (screen->rows.count)
      stream_print(&invocation->messages,
                   "Your answers are in %s. Run the same command to go on.\n", round->file.name);
    end(dialogue, code);
  }
}

ExitCode dialogue_run(Invocation *invocation, const char *path) {
  Dialogue dialogue = {.invocation = invocation, .path = path};
  InterviewSettings settings = {invocation_effort(invocation), invocation_policy(invocation),
                                .confirms = flag_given(invocation, FLAG_CONFIRM)};
  if (!flag_given(invocation, FLAG_STRATEGY))
    settings.policy.strategy = STRATEGY_STEPWISE;
  while (!dialogue.over) {
    Arena arena = {0};
    Round round = {.arena = &arena, .settings = settings};
    if (model_file_reload(invocation, &arena, path, &round.file))
      play_round(&dialogue, &round);
    else
      end(&dialogue, EXIT_TROUBLE);
    arena_release(&arena);
  }
  arena_release(&dialogue.memory);
  return dialogue.code;
}
