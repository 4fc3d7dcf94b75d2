#include "analysis/asking/state.h"

#include <string.h>

static const char DIGITS[] = "0123456789abcdef";

// Writes or reads, so that one list of the fields serves for both.
typedef struct {
  Arena *arena;
  Buffer *written; // NULL when reading.
  Text unread;
  bool failed;
} Packer;

static bool take(Packer *packer, char sign) {
  if (packer->unread.length == 0 || packer->unread.bytes[0] != sign)
    return false;
  packer->unread = text_slice(packer->unread, 1, packer->unread.length);
  return true;
}

static uint32_t take_digit(Packer *packer) {
  bool has_byte = packer->unread.length && packer->unread.bytes[0];
  const char *digit = has_byte ? strchr(DIGITS, packer->unread.bytes[0]) : NULL;
  packer->failed = packer->failed || !digit || !take(packer, *digit);
  return digit ? (uint32_t)(digit - DIGITS) : 0;
}

static uint32_t pack_number(Packer *packer, size_t number) {
  if (packer->written) {
    buffer_format(packer->written, "%zx.", number);
    return (uint32_t)number;
  }
  uint32_t read = 0;
  while (!packer->failed && !take(packer, '.'))
    read = (read & 0xfffffff) << 4 | take_digit(packer);
  return read;
}

// Most texts are the same as in the turn after.
static Text pack_text(Packer *packer, Text text, Text usual) {
  if (packer->written) {
    bool is_usual = text.length == usual.length && (!text.length || text_equal(text, usual));
    for (size_t at = 0; !is_usual && at < text.length; at++) {
      buffer_add_byte(packer->written, DIGITS[(unsigned char)text.bytes[at] >> 4]);
      buffer_add_byte(packer->written, DIGITS[(unsigned char)text.bytes[at] & 15]);
    }
    buffer_add_byte(packer->written, is_usual ? '=' : '.');
    return text;
  }
  if (take(packer, '='))
    return usual;
  Buffer read = {.arena = packer->arena};
  while (!packer->failed && !take(packer, '.')) {
    uint32_t high = take_digit(packer);
    buffer_add_byte(&read, (char)(high << 4 | take_digit(packer)));
  }
  return buffer_text(&read);
}

static Standpoint pack_standpoint(Packer *packer, Standpoint point, const Standpoint *usual) {
  uint32_t stage = pack_number(packer, point.stage);
  packer->failed = packer->failed || stage > STAGE_FINISHED;
  point.stage = packer->failed ? STAGE_ASKING : (Stage)stage;
  point.asked = pack_number(packer, point.asked);
  point.correcting = pack_number(packer, point.correcting);
  point.disputed = pack_number(packer, point.disputed);
  point.note = pack_text(packer, point.note, usual->note);
  point.line_number = pack_number(packer, point.line_number);
  point.statement = pack_text(packer, point.statement, usual->statement);
  point.line_answered = pack_number(packer, point.line_answered);
  point.script = pack_text(packer, point.script, usual->script);
  point.setting.number = pack_number(packer, point.setting.number);
  point.setting.named = pack_number(packer, point.setting.named);
  point.said = pack_text(packer, point.said, usual->said);
  point.rechecking = pack_number(packer, point.rechecking);
  point.suspect = pack_text(packer, point.suspect, usual->suspect);
  point.upheld = pack_text(packer, point.upheld, usual->upheld);
  return point;
}

static Turn pack_turn(Packer *packer, const Turn *turn, const Standpoint *usual) {
  Turn packed = {.before = pack_standpoint(packer, turn->before, usual)};
  packed.is_answer = pack_number(packer, turn->is_answer);
  uint32_t count = pack_number(packer, turn->undoing.count);
  for (uint32_t at = 0; at < count && !packer->failed; at++) {
    Hunk hunk = at < turn->undoing.count ? turn->undoing.items[at] : (Hunk){0};
    hunk.before = pack_text(packer, hunk.before, text_of(""));
    hunk.after = pack_text(packer, hunk.after, text_of(""));
    hunk.offset = pack_number(packer, hunk.offset);
    hunk.remaining = pack_number(packer, hunk.remaining);
    if (!packer->written)
      ARRAY_PUSH(packer->arena, &packed.undoing, hunk);
  }
  return packed;
}

Text interview_pack(Arena *arena, const Interview *interview, size_t most_turns) {
  Packer packer = {.arena = arena, .written = &(Buffer){.arena = arena}};
  pack_standpoint(&packer, interview->now, &(Standpoint){0});
  const Standpoint *usual = &interview->now;
  for (const Turn *turn = interview->latest; turn && most_turns > 0; turn = turn->earlier) {
    pack_turn(&packer, turn, usual);
    usual = &turn->before;
    most_turns--;
  }
  return buffer_text(packer.written);
}

bool interview_unpack(Arena *arena, Text packed, Interview *interview) {
  *interview = (Interview){0};
  if (packed.length == 0)
    return true;
  Packer packer = {.arena = arena, .unread = packed};
  interview->now = pack_standpoint(&packer, interview->now, &(Standpoint){0});
  const Standpoint *usual = &interview->now;
  for (const Turn **link = &interview->latest; packer.unread.length && !packer.failed;) {
    Turn *turn = ARENA_NEW(arena, Turn, 1);
    *turn = pack_turn(&packer, &(Turn){0}, usual);
    usual = &turn->before;
    *link = turn;
    link = &turn->earlier;
  }
  return !packer.failed;
}

Interview interview_keep(Arena *arena, const Interview *interview) {
  Arena scratch = {0};
  Text packed = interview_pack(&scratch, interview, SIZE_MAX);
  arena_release(arena);
  Interview kept;
  interview_unpack(arena, packed, &kept);
  arena_release(&scratch);
  return kept;
}
