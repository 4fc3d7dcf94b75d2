// Any bytes, as traces in every format. How they are cut into chunks must change no verdict.
#include <string.h>

#include "analysis/testing/judge.h"
#include "fuzz.h"

static const char MODEL[] = "initial p | q\n"
                            "p -> p | q : a / 0 | 1\n"
                            "p -> q : b / 0\n"
                            "q -> p : a / 1\n"
                            "q -> p | q : b / 0\n";

typedef struct {
  Judge judge;
  Buffer log;
} Run;

static void hear(void *context, const JudgedTrace *judged) {
  Run *run = context;
  const Verdict *verdict = &judged->verdict;
  REQUIRE(judged->trace.line > 0);
  REQUIRE(judged->trace.problem || verdict->length > 0);
  if (verdict->kind == VERDICT_FAIL)
    REQUIRE(verdict->wrong_step < verdict->length && verdict->allowed.count > 0);
  buffer_format(&run->log, "%llu %s %s\n", (unsigned long long)judged_trace_line(judged),
                judged_trace_verdict(judged),
                judged_trace_reason(run->log.arena, run->judge.names, judged));
}

static Text judge_in_chunks(Arena *arena, const Source *source, const char *path, Text bytes,
                            size_t size) {
  Run run = {.log.arena = arena};
  REQUIRE(judge_open(arena, source, (Effort){0}, (Setting){0}, (VerdictSink){hear, &run, NULL},
                     &run.judge));
  TraceReader *reader = traces_open(arena, path, judge_sink(&run.judge));
  for (size_t at = 0; at < bytes.length; at += size)
    traces_feed(reader, text_slice(bytes, at, at + size < bytes.length ? at + size : bytes.length));
  traces_finish(reader, NULL);
  return buffer_text(&run.log);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const char *const PATHS[] = {NULL, ".jsonl", ".csv"};
  Arena arena = {0};
  Text bytes = {(const char *)data, size};
  const Source *source = source_read(&arena, text_of(MODEL));
  // An encoding that nothing marks is a guess from the bytes at hand.
  Decoded decoded = encoding_decode(&arena, bytes);
  bool is_sure = decoded.encoding.marked && !decoded.problem;
  is_sure |= !decoded.problem && decoded.encoding.charset == CHARSET_UTF8 && size > 0 &&
             !memchr(data, '\0', size);
  for (size_t at = 0; at < LENGTH_OF(PATHS); at++) {
    Text whole = judge_in_chunks(&arena, source, PATHS[at], bytes, size);
    Text cut = judge_in_chunks(&arena, source, PATHS[at], bytes, 1 + size % 7);
    REQUIRE(!is_sure || text_equal(whole, cut));
  }
  arena_release(&arena);
  return 0;
}
