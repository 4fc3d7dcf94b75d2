#include "protocol/bytes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *memory_checked(void *memory) {
  if (!memory) {
    (void)fputs("nfsm: out of memory\n", stderr);
    abort();
  }
  return memory;
}

void bytes_replace(Bytes *bytes, size_t start, size_t end, const char *data, size_t length) {
  size_t tail = bytes->length - end;
  size_t total = start + length + tail;
  if (!bytes->data || total >= bytes->capacity) {
    bytes->capacity = total + total / 2 + 1;
    bytes->data = memory_checked(realloc(bytes->data, bytes->capacity));
  }
  memmove(bytes->data + start + length, bytes->data + end, tail);
  if (length > 0)
    memcpy(bytes->data + start, data, length);
  bytes->length = total;
  bytes->data[total] = '\0';
}

void bytes_add(Bytes *bytes, const char *data, size_t length) {
  bytes_replace(bytes, bytes->length, bytes->length, data, length);
}

void bytes_add_string(Bytes *bytes, const char *string) {
  bytes_add(bytes, string, strlen(string));
}

void bytes_release(Bytes *bytes) {
  free(bytes->data);
  *bytes = (Bytes){0};
}
