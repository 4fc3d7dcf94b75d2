#include "protocol/uri.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"

static bool is_escape(const char *at) {
  return at[0] == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2]);
}

// An escaped delimiter is part of a name and a bare one is not, so those stay escaped.
static Bytes unescaped(const char *uri) {
  Bytes key = {0};
  bytes_add_string(&key, "");
  for (const char *at = uri; *at; at++) {
    bool escaped = is_escape(at);
    char byte = *at;
    if (escaped) {
      byte = (char)strtol((char[]){at[1], at[2], '\0'}, NULL, 16);
      at += 2;
    }
    if (byte == '%' || byte == '\0' || (escaped && strchr("/?#", byte))) {
      char escape[sizeof "%00"];
      (void)snprintf(escape, sizeof escape, "%%%02x", (unsigned char)byte);
      bytes_add_string(&key, escape);
    } else {
      bytes_add(&key, &byte, 1);
    }
  }
  return key;
}

static void lower_case(char *start, const char *end) {
  for (char *at = start; at < end; at++)
    *at = (char)tolower((unsigned char)*at);
}

static void lower_scheme_and_host(char *key) {
  char *colon = key + strcspn(key, ":/?#");
  if (*colon != ':')
    return;
  lower_case(key, colon);
  if (strncmp(colon, "://", strlen("://")) != 0)
    return;
  char *host = colon + strlen("://");
  char *end = host + strcspn(host, "/?#");
  char *user_end = memchr(host, '@', (size_t)(end - host));
  lower_case(user_end ? user_end : host, end);
}

// Leaves `file:/path`, with any drive letter in lower case.
static void shorten_local_file(Bytes *key) {
  static const char *const STARTS[] = {"file://localhost/", "file:///", "file:/"};
  size_t scheme = strlen("file:");
  for (size_t index = 0; index < LENGTH_OF(STARTS); index++) {
    size_t length = strlen(STARTS[index]);
    if (strncmp(key->data, STARTS[index], length) != 0)
      continue;
    char *drive = key->data + length;
    if (drive[0] == '/') // It is the start of a host, or of a path that would pass for one.
      return;
    if (drive[0] && drive[1] == ':' && (drive[2] == '/' || drive[2] == '\0'))
      lower_case(drive, drive + 1);
    bytes_replace(key, scheme, length, "/", 1);
    return;
  }
}

Bytes uri_key(const char *uri) {
  Bytes key = unescaped(uri);
  lower_scheme_and_host(key.data);
  shorten_local_file(&key);
  return key;
}
