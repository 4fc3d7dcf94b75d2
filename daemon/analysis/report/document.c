#include "analysis/report/document.h"

#include "analysis/report/markup.h"
#include "analysis/wording.h"
#include "syntax/print.h"

enum { MOST_LISTED = 12 };

typedef struct {
  Arena *arena;
  Markup out;
  const Report *report;
  const Source *source;
  bool numbered;
} Writer;

static const struct {
  const char *title, *meaning;
} SECTIONS[] = {
    [POINT_OPEN] = {"Still open", "Several readings agree with every answer so far."},
    [POINT_UNDECIDED] = {"Undecided", "The work limit came before it was known which readings "
                                      "are left. A larger budget may tell."},
    [POINT_SETTLED] = {"Settled", "One reading is left. It is confirmed if it would stay so "
                                  "without any one answer. Assumptions are taken as given."},
    [POINT_NO_DIFFERENCE] = {"Makes no difference",
                             "No response depends on which of the readings that are left holds."},
};

static const char *shown(Arena *arena, Text text) {
  Buffer buffer = {.arena = arena};
  show_text(&buffer, text);
  return buffer_text(&buffer).bytes;
}

static void add_place(Writer *writer, uint32_t line) {
  if (writer->numbered)
    markup_words(&writer->out, " (line %u)", writer->source->tree.lines.items[line].number);
}

static void add_line(Writer *writer, uint32_t line) {
  markup_code(&writer->out, report_line_text(writer->arena, writer->source, line));
  add_place(writer, line);
}

// `lines` has the line of each of the numbers, or is NULL if they are lines.
static void add_lines(Writer *writer, const char *first_label, const char *label,
                      const Indices *numbers, const Indices *lines) {
  for (size_t at = 0; at < numbers->count && at <= MOST_LISTED; at++) {
    markup_item(&writer->out, at ? label : first_label);
    if (at == MOST_LISTED)
      markup_words(&writer->out, "%zu more", numbers->count - at);
    else
      add_line(writer, lines ? lines->items[numbers->items[at]] : numbers->items[at]);
  }
}

static void add_picks(Writer *writer, const char *label, const Point *point, const Indices *picks) {
  Arena *arena = writer->arena;
  // A bare `no` would read as a reply to the label.
  const char *subject =
      point->doubt == NONE
          ? ""
          : arena_format(arena, "%s = ", report_point_name(arena, writer->source, point));
  if (picks->count)
    markup_item(&writer->out, label);
  for (size_t at = 0; at < picks->count && at < MOST_LISTED; at++) {
    markup_words(&writer->out, "%s", at ? ", " : "");
    const char *pick = report_pick_text(arena, writer->source, picks->items[at]);
    markup_code(&writer->out, arena_format(arena, "%s%s", subject, pick));
  }
  if (picks->count > MOST_LISTED)
    markup_words(&writer->out, " and %zu more", picks->count - MOST_LISTED);
}

static bool is_assumed(const Source *source, const ReportEntry *entry) {
  for (size_t at = 0; at < entry->answers.count; at++)
    if (source->named.model.answers.items[entry->answers.items[at]].kind != ANSWER_ASSUME)
      return false;
  return entry->answers.count > 0;
}

static void add_confirmation(Writer *writer, const ReportEntry *entry) {
  const Source *source = writer->source;
  Markup *out = &writer->out;
  markup_item(out, "Confirmed");
  if (entry->confirmed == CERTAINTY_UNKNOWN) {
    markup_words(out, "not known, as the work limit came first");
  } else if (entry->confirmed == CERTAINTY_YES) {
    markup_words(out, "%s", is_assumed(source, entry) ? "taken as given" : "yes");
  } else if (entry->answers.count == 1) {
    markup_words(out, "no, nothing else backs this answer");
  } else {
    markup_words(out, "no, it falls without ");
    uint32_t line = source->answer_lines.items[entry->rests_on];
    if (writer->numbered)
      markup_words(out, "line %u", source->tree.lines.items[line].number);
    else
      add_line(writer, line);
  }
}

static void add_evidence(Writer *writer, const ReportEntry *entry) {
  const char *label = entry->status == POINT_SETTLED ? "Decided by" : "Narrowed by";
  add_lines(writer, label, "With", &entry->answers, &writer->source->answer_lines);
  if (!entry->answers.count) {
    markup_item(&writer->out, label);
    markup_words(&writer->out, "%s",
                 entry->explained ? "the model itself" : "not found, as the work limit came first");
  }
  add_confirmation(writer, entry);
}

static void add_entry(Writer *writer, const ReportEntry *entry) {
  const Point *point = &entry->point;
  Markup *out = &writer->out;
  markup_block(out, BLOCK_HEADING);
  markup_code(out, report_point_name(writer->arena, writer->source, point));
  add_place(writer, point->lines.items[0]);
  Text wording = point_wording(writer->arena, writer->source, point);
  if (wording.length) {
    markup_block(out, BLOCK_QUOTE);
    markup_words(out, "“%s”", shown(writer->arena, wording));
  }
  Indices others = {point->lines.items + 1, point->lines.count - 1, 0};
  add_lines(writer, "Or", "Or", &others, NULL);
  add_picks(writer, entry->status == POINT_SETTLED ? "Right" : "Left", point, &entry->left);
  if (entry->left.count) {
    add_picks(writer, "Ruled out", point, &entry->ruled_out);
  } else {
    markup_item(out, "Left");
    markup_words(out, "none, as this choice no longer arises");
  }
  if (entry->ruled_out.count)
    add_evidence(writer, entry);
  add_lines(writer, "Skipped", "Skipped", &entry->skips, &writer->source->skip_lines);
}

static void add_section(Writer *writer, const char *title, const char *meaning) {
  markup_block(&writer->out, BLOCK_SECTION);
  markup_words(&writer->out, "%s", title);
  markup_block(&writer->out, BLOCK_PARAGRAPH);
  markup_words(&writer->out, "%s", meaning);
}

static void add_skips(Writer *writer) {
  const Indices *lines = &writer->source->skip_lines;
  if (lines->count)
    add_section(writer, "Skipped", "The expert did not know the response to the last input.");
  for (size_t at = 0; at < lines->count; at++) {
    markup_block(&writer->out, BLOCK_ITEM);
    add_line(writer, lines->items[at]);
    Text remark = tree_wording(writer->arena, &writer->source->tree, lines->items[at]);
    if (remark.length)
      markup_words(&writer->out, " “%s”", shown(writer->arena, remark));
  }
}

static void add_matches(Writer *writer) {
  const Names *paths = &writer->report->matches;
  if (names_count(paths))
    add_section(writer, "Matching files", "These merged files have the behaviour that is left.");
  for (uint32_t at = 0; at < names_count(paths); at++) {
    markup_block(&writer->out, BLOCK_ITEM);
    markup_code(&writer->out, shown(writer->arena, paths->texts.items[at]));
  }
}

static const char *standing_text(const Report *report) {
  if (report->status == STATUS_OPEN)
    return "The model is open: the answers so far allow more than one behaviour.";
  if (report->status != STATUS_RESOLVED)
    return "The work limit came before it was known whether the model is resolved.";
  if (report->confirmed == CERTAINTY_YES)
    return "The model is resolved and confirmed: one behaviour is left, and it is right even if "
           "one answer is wrong.";
  return report->confirmed == CERTAINTY_NO
             ? "The model is resolved, but not confirmed: one behaviour is left, and a single "
               "wrong answer could have made it wrong."
             : "The model is resolved: one behaviour is left. The work limit came before it was "
               "known whether it is confirmed.";
}

static void add_summary(Writer *writer) {
  const Report *report = writer->report;
  Markup *out = &writer->out;
  markup_block(out, BLOCK_PARAGRAPH);
  markup_words(out, "%s", standing_text(report));
  markup_item(out, "Doubts and uncertain lines");
  markup_words(out, "%s", report->entries.count ? report_tally(writer->arena, report) : "none");
  markup_item(out, "Answers");
  markup_words(out, "%zu, leaving %s", writer->source->answer_lines.count,
               count_phrase(writer->arena, report->count));
}

Text report_document(Arena *arena, const Report *report, DocumentStyle style) {
  const char *title = arena_format(arena, "What the answers decide%s%s",
                                   style.name.length ? " in " : "", shown(arena, style.name));
  Writer writer = {arena, markup_start(arena, style.html, title), report, report->source,
                   style.numbered};
  markup_block(&writer.out, BLOCK_TITLE);
  markup_words(&writer.out, "%s", title);
  add_summary(&writer);
  add_matches(&writer);
  for (size_t status = 0; status < POINT_STATUS_COUNT; status++) {
    if (report->status_counts[status])
      add_section(&writer, SECTIONS[status].title, SECTIONS[status].meaning);
    for (size_t at = 0; at < report->entries.count; at++)
      if (report->entries.items[at].status == status)
        add_entry(&writer, &report->entries.items[at]);
  }
  add_skips(&writer);
  return markup_finish(&writer.out);
}
