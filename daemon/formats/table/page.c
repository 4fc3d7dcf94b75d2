#include "formats/table/page.h"

#include "formats/chart/mermaid.h"
#include "formats/chart/plantuml.h"
#include "formats/table/cell.h"
#include "formats/table/markdown.h"
#include "formats/table/reader.h"
#include "syntax/text.h"

typedef struct {
  PageContent content;
  bool is_flowchart; // Many of them show no state machine, so a table comes before them.
  Span opening;
  size_t end;
} MarkdownBlock;

static uint32_t offset_in(Text page, Text part) {
  return (uint32_t)(part.bytes - page.bytes);
}

static size_t fence_length(Text line) {
  size_t length = 0;
  if (text_starts_with(line, "```") || text_starts_with(line, "~~~"))
    while (length < line.length && line.bytes[length] == line.bytes[0])
      length++;
  return cell_find(text_from(line, length), "`") == line.length - length ? length : 0;
}

static void take_fenced(Text *rest, Text opening, MarkdownBlock *block) {
  for (Text line; markdown_next_line(rest, &line);) {
    if (fence_length(line) == line.length && line.length >= fence_length(opening) &&
        line.bytes[0] == opening.bytes[0])
      break;
    block->is_flowchart |=
        cell_is_one_of(text_slice(line, 0, cell_find(line, " ")), "flowchart graph");
  }
  Text fenced = {opening.bytes, (size_t)(rest->bytes - opening.bytes)};
  if (plantuml_recognises(fenced))
    block->content = PAGE_PLANTUML;
  else if (mermaid_recognises(fenced))
    block->content = PAGE_MERMAID;
}

static Sheet open_table(Arena *arena, Text page, MarkdownBlock table) {
  return sheet_open_markdown(arena, text_slice(page, 0, table.end), table.opening.start);
}

static void take_table(Text page, Text *rest, MarkdownBlock *block) {
  Text line;
  for (Text after = *rest; markdown_next_line(&after, &line) && cell_find(line, "|") < line.length;)
    *rest = after;
  block->end = offset_in(page, *rest);
  Arena scratch = {0};
  if (header_of_markdown(open_table(&scratch, page, *block)).is_convincing)
    block->content = PAGE_TABLE;
  arena_release(&scratch);
}

static void skip_comment(Text *rest, Text opening) {
  *rest = (Text){opening.bytes, (size_t)(rest->bytes - opening.bytes) + rest->length};
  while (rest->length > 0 && !text_starts_with(*rest, "-->"))
    *rest = text_from(*rest, 1);
}

// The next table or diagram that is a state machine.
static bool next_block(Text page, Text *rest, MarkdownBlock *block) {
  for (Text line; markdown_next_line(rest, &line);) {
    uint32_t start = offset_in(page, line);
    *block = (MarkdownBlock){.opening = {start, start + (uint32_t)line.length}};
    Text after = *rest;
    Text below;
    if (fence_length(line))
      take_fenced(rest, line, block);
    else if (text_starts_with(line, "<!--"))
      skip_comment(rest, line);
    else if (line.length > 0 && markdown_next_line(&after, &below) && markdown_is_rule(below))
      take_table(page, rest, block);
    if (block->content != PAGE_NOTHING)
      return true;
  }
  return false;
}

static MarkdownBlock choose_block(Text page) {
  MarkdownBlock block;
  for (Text rest = page; next_block(page, &rest, &block);)
    if (block.content != PAGE_TABLE && !block.is_flowchart)
      return block;
  if (plantuml_recognises(page))
    return (MarkdownBlock){.content = PAGE_PLANTUML};
  for (Text rest = page; next_block(page, &rest, &block);)
    if (block.content == PAGE_TABLE)
      return block;
  return (MarkdownBlock){.content = mermaid_recognises(page) ? PAGE_MERMAID : PAGE_NOTHING};
}

PageContent page_content(Text page) {
  return choose_block(page).content;
}

bool page_recognises(Text page) {
  return page_content(page) == PAGE_TABLE;
}

// The reader of a diagram tells of the other diagrams itself.
static void leave_out_others(Importer *importer, Text page, MarkdownBlock chosen) {
  MarkdownBlock block;
  for (Text rest = page; next_block(page, &rest, &block);)
    if (block.opening.start != chosen.opening.start &&
        (block.content == PAGE_TABLE || chosen.content == PAGE_TABLE))
      importer_warn(importer, block.opening,
                    "The page has several state machines, and this %s is left out. To read it, "
                    "give it a file of its own.",
                    block.content == PAGE_TABLE ? "table" : "diagram");
}

void page_read(Importer *importer, Text page) {
  MarkdownBlock chosen = choose_block(page);
  leave_out_others(importer, page, chosen);
  if (chosen.content == PAGE_TABLE) {
    Sheet sheet = open_table(importer->arena, page, chosen);
    table_read_sheet(importer, sheet, header_of_markdown(sheet));
  } else if (chosen.content == PAGE_MERMAID) {
    mermaid_read(importer, page);
  } else if (chosen.content == PAGE_PLANTUML) {
    plantuml_read(importer, page);
  } else {
    importer_error(importer, (Span){0, 0},
                   "The file has no state diagram. Add one in Mermaid or PlantUML, or a table "
                   "headed `State`, `Event` and `Next state`, or `State` and then each event.");
  }
}
