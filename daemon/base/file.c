#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/temporary.h"

enum { READ_SIZE = 4096, MOST_LINKS = 40 };

const char *file_cause(Arena *arena, int error) {
  static const struct {
    int error;
    const char *advice;
  } known[] = {{ENOENT, "check the path"},
               {ENOTDIR, "check the path"},
               {EEXIST, "move it away or choose another name"},
               {EACCES, "check its permissions and those of its folders"},
               {ENOSPC, "free some space or write elsewhere"},
               {EDQUOT, "free some space or write elsewhere"},
               {EFBIG, "raise the limit on a file's size (ulimit -f) or write elsewhere"}};
  if (error == EISDIR)
    return "it is a folder; name a file in it";
  for (size_t at = 0; at < LENGTH_OF(known); at++)
    if (known[at].error == error)
      return arena_format(arena, "%s; %s", strerror(error), known[at].advice);
  return arena_format(arena, "%s", strerror(error));
}

static const char *system_cause(Arena *arena) {
  return file_cause(arena, errno);
}

static const char *too_large(Arena *arena, size_t limit) {
  return arena_format(arena, "it is larger than the limit of %zu bytes", limit);
}

const char *file_read_descriptor(Arena *arena, int descriptor, size_t limit, Text *bytes) {
  struct stat status;
  if (fstat(descriptor, &status) != 0)
    return system_cause(arena);
  if (S_ISDIR(status.st_mode))
    return file_cause(arena, EISDIR);
  size_t known_size = S_ISREG(status.st_mode) ? (size_t)status.st_size : 0;
  if (known_size > limit)
    return too_large(arena, limit);

  Buffer buffer = {.arena = arena};
  ARRAY_RESERVE(arena, &buffer.bytes, known_size + READ_SIZE);
  for (ssize_t count = -1; count != 0;) {
    ARRAY_RESERVE(arena, &buffer.bytes, READ_SIZE);
    count = read(descriptor, buffer.bytes.items + buffer.bytes.count,
                 buffer.bytes.capacity - buffer.bytes.count);
    if (count < 0 && errno != EINTR)
      return system_cause(arena);
    buffer.bytes.count += count > 0 ? (size_t)count : 0;
    if (buffer.bytes.count > limit)
      return too_large(arena, limit);
  }
  *bytes = buffer_text(&buffer);
  return NULL;
}

const char *file_read(Arena *arena, const char *path, size_t limit, Text *bytes) {
  int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  if (descriptor < 0)
    return system_cause(arena);
  const char *cause = file_read_descriptor(arena, descriptor, limit, bytes);
  close(descriptor);
  return cause;
}

bool file_same(const char *left, const char *right) {
  struct stat one, other;
  return stat(left, &one) == 0 && stat(right, &other) == 0 && one.st_dev == other.st_dev &&
         one.st_ino == other.st_ino;
}

// With its final slash, so that a name can follow.
static const char *folder_of(Arena *arena, const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? arena_string(arena, path, (size_t)(slash - path) + 1) : "./";
}

// Unlike realpath, this also follows a link whose target does not exist yet.
static const char *follow_links(Arena *arena, const char *path) {
  char target[PATH_MAX];
  for (int links = 0; links < MOST_LINKS; links++) {
    ssize_t length = readlink(path, target, sizeof target);
    if (length <= 0)
      break;
    path = arena_format(arena, "%s%.*s", target[0] == '/' ? "" : folder_of(arena, path),
                        (int)length, target);
  }
  return path;
}

const char *file_folder(Arena *arena, const char *path) {
  return folder_of(arena, follow_links(arena, path));
}

const char *file_check_writable(Arena *arena, const char *path) {
  struct stat status;
  if (stat(path, &status) == 0) {
    if (S_ISDIR(status.st_mode))
      return file_cause(arena, EISDIR);
    // The mode is tested too, because access() lets root write anything.
    if (access(path, W_OK) != 0 || !(status.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)))
      return "it is read-only; make it writable or work on a copy";
    if (!S_ISREG(status.st_mode))
      return NULL;
  } else if (errno != ENOENT) {
    return system_cause(arena);
  }
  if (access(file_folder(arena, path), W_OK | X_OK) == 0)
    return NULL;
  return errno == ENOENT ? "its folder does not exist; create it first"
                         : "its folder is read-only; make it writable or work elsewhere";
}

static bool write_all(int descriptor, Text bytes) {
  for (size_t done = 0; done < bytes.length;) {
    ssize_t count = write(descriptor, bytes.bytes + done, bytes.length - done);
    if (count < 0 && errno != EINTR)
      return false;
    done += count > 0 ? (size_t)count : 0;
  }
  return true;
}

static bool write_pieces(int descriptor, PieceSource pieces) {
  for (Text piece; (piece = pieces.next(pieces.context)).length > 0;)
    if (!write_all(descriptor, piece))
      return false;
  return true;
}

static const char *write_in_place(Arena *arena, const char *path, PieceSource pieces) {
  int descriptor = open(path, O_WRONLY | O_CLOEXEC);
  if (descriptor < 0)
    return system_cause(arena);
  const char *cause = write_pieces(descriptor, pieces) ? NULL : system_cause(arena);
  return close(descriptor) != 0 && !cause ? system_cause(arena) : cause;
}

static bool copy_permissions(int descriptor, const struct stat *old) {
  // Only root may give a file away, but a member of its group can still keep the group.
  bool group_kept = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                    fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
  mode_t mode = old->st_mode & 07777;
  if (!group_kept) // Another group gets no more than everyone has.
    mode &= ~(mode_t)S_IRWXG | (mode & S_IRWXO) << 3;
  // Some file systems have no modes to set.
  return fchmod(descriptor, mode) == 0 || errno == EPERM || errno == ENOTSUP;
}

static bool holds(Arena *arena, const char *path, Text expected) {
  Text found = {0};
  return !file_read(arena, path, expected.length, &found) && text_equal(found, expected);
}

typedef struct {
  const char *path;
  bool must_be_new;
  const struct stat *old; // NULL if there is no file yet.
  const Text *expected;
} Destination;

static const char *fill_and_keep(Arena *arena, Temporary *temporary, Destination to,
                                 PieceSource pieces) {
  int descriptor = temporary->descriptor;
  if ((to.old && !copy_permissions(descriptor, to.old)) || !write_pieces(descriptor, pieces) ||
      fsync(descriptor) != 0)
    return system_cause(arena);
  // Compared last, to leave another writer the least time to slip in.
  if (to.expected && !holds(arena, to.path, *to.expected))
    return "something else has changed it since it was read";
  bool kept = to.must_be_new ? temporary_keep_as(temporary, to.path)
                             : temporary_replace(temporary, to.path);
  return kept ? NULL : system_cause(arena);
}

static const char *write_whole(Arena *arena, Destination to, PieceSource pieces) {
  // Ctrl-C waits until the temporary file is gone, one way or the other.
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  Temporary temporary = {.arena = arena, .folder = folder_of(arena, to.path)};
  bool is_open = temporary_open(&temporary, to.old ? 0600 : 0666);
  const char *cause = is_open ? fill_and_keep(arena, &temporary, to, pieces) : system_cause(arena);
  if (is_open)
    temporary_close(&temporary);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  return cause;
}

const char *file_write_pieces(Arena *arena, const char *path, PieceSource pieces,
                              const Text *expected) {
  const char *cause = file_check_writable(arena, path);
  if (cause)
    return cause;
  struct stat old;
  bool exists = stat(path, &old) == 0;
  if (exists && !S_ISREG(old.st_mode))
    return write_in_place(arena, path, pieces);
  Destination to = {
      .path = follow_links(arena, path), .old = exists ? &old : NULL, .expected = expected};
  return write_whole(arena, to, pieces);
}

static Text take_all(void *context) {
  Text *left = context;
  Text all = *left;
  left->length = 0;
  return all;
}

const char *file_write(Arena *arena, const char *path, Text bytes, const Text *expected) {
  return file_write_pieces(arena, path, (PieceSource){take_all, &bytes}, expected);
}

const char *file_create(Arena *arena, const char *path, Text bytes) {
  const char *cause = file_check_writable(arena, path);
  return cause ? cause
               : write_whole(arena, (Destination){.path = path, .must_be_new = true},
                             (PieceSource){take_all, &bytes});
}
