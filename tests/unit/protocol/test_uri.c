#include <criterion/criterion.h>
#include <string.h>

#include "base/array.h"
#include "protocol/uri.h"

TestSuite(uri, .timeout = 20);

static bool same(const char *const *pair) {
  Bytes left = uri_key(pair[0]);
  Bytes right = uri_key(pair[1]);
  bool equal = strcmp(left.data, right.data) == 0;
  bytes_release(&left);
  bytes_release(&right);
  return equal;
}

Test(uri, spellings_of_one_document_share_a_key) {
  const char *const pairs[][2] = {
      {"file:///caf%c3%a9", "file:///caf%C3%A9"},
      {"file:///café", "file:///caf%C3%A9"},
      {"file:///c%3A/m", "file:///c:/m"},
      {"file:///C%3a/m", "file:///c:/m"},
      {"file:///a b+%7e", "file:///a%20b%2B~"},
      {"file:///100%", "file:///100%25"},
      {"file:///a%2fb", "file:///a%2Fb"},
      {"FILE://LocalHost/C:/m", "file:/c:/m"},
      {"file:/m", "file:///m"},
      {"file://Host/m", "file://host/m"},
      {"untitled:a%201", "untitled:a 1"},
      {"", ""},
  };
  for (size_t index = 0; index < LENGTH_OF(pairs); index++)
    cr_expect(same(pairs[index]), "%s and %s", pairs[index][0], pairs[index][1]);
}

Test(uri, different_documents_have_different_keys) {
  const char *const pairs[][2] = {
      {"file:///M", "file:///m"},           {"file:///c:/M", "file:///c:/m"},
      {"file:///C:x", "file:///c:x"},       {"file:///a/C:/m", "file:///a/c:/m"},
      {"file:///a%2Fb", "file:///a/b"},     {"file:///a%23b", "file:///a#b"},
      {"file:///a%3Fb", "file:///a?b"},     {"file:///%2541", "file:///%41"},
      {"file:///a%252Fb", "file:///a%2Fb"}, {"file:///a%00b", "file:///a%00c"},
      {"file://host/m", "file:///host/m"},  {"git:/C:/m", "git:/c:/m"},
      {"ssh://Ann@h/m", "ssh://ann@h/m"},   {"untitled:A", "untitled:a"},
  };
  for (size_t index = 0; index < LENGTH_OF(pairs); index++)
    cr_expect_not(same(pairs[index]), "%s and %s", pairs[index][0], pairs[index][1]);
}
