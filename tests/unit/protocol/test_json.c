#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "protocol/json.h"
#include "protocol/rpc.h"

TestSuite(json, .timeout = 20);

static cJSON *parse(const char *text) {
  return json_parse(text, strlen(text));
}

// Takes the value.
static void expect_printed(cJSON *value, const char *expected) {
  cr_assert_not_null(value, "no value for %s", expected);
  Bytes printed = json_print(value);
  cr_assert_str_eq(printed.data, expected, "%s, not %s", printed.data, expected);
  bytes_release(&printed);
  cJSON_Delete(value);
}

Test(json, keeps_nuls_and_stray_bytes_on_the_way_in) {
  static const char TEXT[] = "\"a\\u0000b\0c\xE9\\\\u0000\"";
  static const char EXPECTED[] = "a\0b\0c\xE9\\u0000";
  cJSON *value = json_parse(TEXT, sizeof TEXT - 1);
  Bytes bytes = json_bytes(value);
  cr_assert_eq(bytes.length, sizeof EXPECTED - 1);
  cr_assert_arr_eq(bytes.data, EXPECTED, bytes.length);
  bytes_release(&bytes);
  cJSON_Delete(value);
}

Test(json, prints_only_valid_utf8) {
  expect_printed(json_string("a\0\xFF\xC0\x80é\xED\xA0\x80", 10),
                 "\"a\\u0000\\ufffd\\ufffd\\ufffdé\\ufffd\\ufffd\\ufffd\"");
  expect_printed(parse("\"\xFF\""), "\"\\ufffd\"");
}

Test(json, replaces_only_lone_surrogates) {
  expect_printed(parse("\"\\ud83d \\ude00 \\ud83d\\ud83d\\ude00\""),
                 "\"\uFFFD \uFFFD \uFFFD\U0001F600\"");
}

Test(json, refuses_what_is_not_one_value) {
  const char *texts[] = {"",       "{} x", "{}{}",  "\"\\u12g4\"", "\"\\u12", "01",
                         "[1.,2]", "[-]",  "\"\\",  "{\"a\":",     "[1,]",    "{\"a\":1,}",
                         "{1:2}",  "nul",  "truer", "-01",         "\"a",     "\"\\ud83d\\u12\""};
  for (size_t index = 0; index < LENGTH_OF(texts); index++)
    cr_assert_null(parse(texts[index]), "%s", texts[index]);
  cr_assert_null(json_parse("{}\0x", 4));
  expect_printed(parse(" [0, -1.5e+2, true]\r\n"), "[0,-150,true]");
}

Test(json, forgives_a_mark_and_control_characters) {
  expect_printed(parse("\xEF\xBB\xBF\f{\"a\tb\": [null, false, 0e1, -0.5]}"),
                 "{\"a\\tb\":[null,false,0,-0.5]}");
}

Test(json, counts_every_value_once) {
  const char *text = "{\"a\": [[], \",\", {}], \"b\": null}";
  bool crowded = false;
  cr_assert_null(json_parse_at_most(text, strlen(text), 5, &crowded));
  cr_assert(crowded);
  expect_printed(json_parse_at_most(text, strlen(text), 6, &crowded),
                 "{\"a\":[[],\",\",{}],\"b\":null}");
  cr_assert_not(crowded);
}

Test(json, nests_a_thousand_deep) {
  char deep[2002];
  memset(deep, '[', sizeof deep / 2);
  memset(deep + sizeof deep / 2, ']', sizeof deep / 2);
  cr_assert_null(json_parse(deep, sizeof deep));
  cJSON *value = json_parse(deep + 1, sizeof deep - 2);
  cr_assert(cJSON_IsArray(value));
  cJSON_Delete(value);
}

Test(json, refuses_deep_nesting) {
  static char deep[20000];
  memset(deep, '[', sizeof deep / 2);
  memset(deep + sizeof deep / 2, ']', sizeof deep / 2);
  cr_assert_null(json_parse(deep, sizeof deep));
}

Test(json, finds_members_by_exact_path) {
  cJSON *value = parse("{\"a\":{\"B\":1,\"bb\":2,\"b\":3,\"c\":null,\"d\":1.5}}");
  int64_t integer = 0;
  cr_assert(json_integer(json_get(value, "a.b"), 0, 3, &integer));
  cr_assert_eq(integer, 3);
  cr_assert_not(json_integer(json_get(value, "a.b"), 0, 2, &integer));
  cr_assert_not(json_integer(json_get(value, "a.d"), 0, 3, &integer));
  cr_assert_null(json_get(value, "a.c"));
  cr_assert_null(json_get(value, "a.b.c"));
  cJSON_Delete(value);
}

static void expect_echo(const char *id, const char *echo) {
  char text[200];
  snprintf(text, sizeof text,
           "{\"params\":[\"\\\"1\",-2,{\"id\":3}],\"id\": %s,\"jsonrpc\":\"2.0\",\"method\":\"m\"}",
           id);
  cJSON *value = parse(text);
  RpcMessage request = rpc_read(value);
  cr_assert_eq(request.kind, RPC_REQUEST);
  snprintf(text, sizeof text, "{\"jsonrpc\":\"2.0\",\"id\":%s,\"result\":null}", echo);
  expect_printed(rpc_result(request.id, NULL), text);
  cJSON_Delete(value);
}

Test(json, echoes_ids_exactly) {
  const char *ids[] = {"0", "123456789012345678901234567890", "-1.50", "\"\\ud83d\\u0000\"",
                       "null"};
  for (size_t index = 0; index < LENGTH_OF(ids); index++)
    expect_echo(ids[index], ids[index]);
  expect_echo("\"a\nb\"", "\"a\\u000ab\"");
}

Test(json, tells_the_kinds_of_message_apart) {
  const struct {
    const char *text;
    RpcKind kind;
  } cases[] = {
      {"{\"jsonrpc\":\"2.0\",\"method\":\"m\",\"params\":null}", RPC_NOTIFICATION},
      {"{\"jsonrpc\":\"2.0\",\"id\":1,\"result\":null}", RPC_RESPONSE},
      {"{\"jsonrpc\":\"2.0\",\"id\":null,\"error\":{}}", RPC_RESPONSE},
      {"{\"jsonrpc\":\"2.0\",\"id\":1}", RPC_INVALID},
      {"{\"jsonrpc\":\"2.0\",\"id\":[],\"method\":\"m\"}", RPC_INVALID},
      {"{\"jsonrpc\":\"2.0\",\"id\":1,\"METHOD\":\"m\"}", RPC_INVALID},
      {"{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"m\",\"params\":3}", RPC_INVALID},
      {"{\"id\":1,\"method\":\"m\"}", RPC_INVALID},
      {"42", RPC_INVALID},
  };
  for (size_t index = 0; index < LENGTH_OF(cases); index++) {
    cJSON *value = parse(cases[index].text);
    cr_assert_eq(rpc_read(value).kind, cases[index].kind, "%s", cases[index].text);
    cJSON_Delete(value);
  }
}
