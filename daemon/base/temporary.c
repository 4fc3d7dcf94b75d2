#define _GNU_SOURCE // For O_TMPFILE and leases.
#include "base/temporary.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/buffer.h"

// With the writer's process and a number. Every released version names them so.
#define NAME_START ".nfsm-"
#define NAME_FORMAT NAME_START "%ld-%ld.tmp"

enum { MOST_NAMES = 1000, ABANDONED_SECONDS = 24 * 60 * 60 };

// The only way to link a file without a name that needs no privilege.
static const char *descriptor_path(const Temporary *temporary) {
  return arena_format(temporary->arena, "/proc/self/fd/%d", temporary->descriptor);
}

static bool link_unnamed(const Temporary *temporary, const char *path) {
  return linkat(AT_FDCWD, descriptor_path(temporary), AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

static bool open_unnamed(Temporary *temporary, mode_t mode) {
#ifdef O_TMPFILE
  temporary->descriptor = open(temporary->folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, mode);
  if (temporary->descriptor >= 0 && access(descriptor_path(temporary), F_OK) != 0) {
    close(temporary->descriptor);
    temporary->descriptor = -1;
  }
#endif
  return temporary->descriptor >= 0;
}

// Not mkstemp, which would keep the umask from deciding a new file's mode.
static int create(const char *path, mode_t mode) {
  return open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
}

// Links the open file to a free name, or else creates it there with the mode.
static bool take_name(Temporary *temporary, mode_t mode) {
  bool is_open = temporary->descriptor >= 0;
  for (long number = 0; number < MOST_NAMES; number++) {
    const char *path =
        arena_format(temporary->arena, "%s" NAME_FORMAT, temporary->folder, (long)getpid(), number);
    if (!is_open)
      temporary->descriptor = create(path, mode);
    if (is_open ? link_unnamed(temporary, path) : temporary->descriptor >= 0) {
      temporary->path = path;
      return true;
    }
    if (errno != EEXIST)
      break;
  }
  return false;
}

bool temporary_open(Temporary *temporary, mode_t mode) {
  temporary->descriptor = -1;
  temporary->path = NULL;
  return open_unnamed(temporary, mode) || take_name(temporary, mode);
}

static bool rename_to(Temporary *temporary, const char *path) {
  if (rename(temporary->path, path) != 0)
    return false;
  temporary->path = NULL;
  return true;
}

bool temporary_keep_as(Temporary *temporary, const char *path) {
  if (!temporary->path)
    return link_unnamed(temporary, path);
  // An empty file claims the name. A hard link would too, but not on every file system.
  int claim = create(path, 0600);
  if (claim < 0)
    return false;
  close(claim);
  if (rename_to(temporary, path))
    return true;
  int error = errno;
  unlink(path);
  errno = error;
  return false;
}

bool temporary_replace(Temporary *temporary, const char *path) {
  if (temporary->path)
    return rename_to(temporary, path);
  // A link replaces nothing, so the file needs a name of its own between two calls.
  return link_unnamed(temporary, path) ||
         (errno == EEXIST && take_name(temporary, 0) && rename_to(temporary, path));
}

void temporary_close(const Temporary *temporary) {
  if (temporary->path)
    unlink(temporary->path);
  close(temporary->descriptor);
}

// 0 unless nfsm would spell a name just so.
static pid_t writer_of(const char *name) {
  if (strncmp(name, NAME_START, strlen(NAME_START)) != 0)
    return 0;
  char *rest = NULL;
  long process = strtol(name + strlen(NAME_START), &rest, 10);
  long number = *rest ? strtol(rest + 1, NULL, 10) : -1;
  if (process <= 0 || process > INT_MAX || number < 0 || number >= MOST_NAMES)
    return 0;
  char spelled[NAME_MAX + 1];
  snprintf(spelled, sizeof spelled, NAME_FORMAT, process, number);
  return strcmp(name, spelled) == 0 ? (pid_t)process : 0;
}

// In a container, one run after another may well have the same number.
static bool has_ended(pid_t writer) {
  return writer == getpid() || (kill(writer, 0) != 0 && errno == ESRCH);
}

// A process's number means nothing in another container or on another host. But a lease is refused
// while anyone has the file open for writing. Where there are no leases, age must tell.
static bool is_idle(int descriptor, const struct stat *status) {
#ifdef F_SETLEASE
  // If someone broke the lease, the default signal would end this process.
  if (fcntl(descriptor, F_SETSIG, SIGURG) == 0 && fcntl(descriptor, F_SETLEASE, F_RDLCK) == 0)
    return true;
  if (errno == EAGAIN)
    return false;
#endif
  return difftime(time(NULL), status->st_mtime) > ABANDONED_SECONDS;
}

static void remove_if_stale(int folder, const char *name) {
  pid_t writer = writer_of(name);
  struct stat status;
  if (!writer || !has_ended(writer) || fstatat(folder, name, &status, AT_SYMLINK_NOFOLLOW) != 0 ||
      !S_ISREG(status.st_mode) || status.st_uid != geteuid() || status.st_nlink != 1)
    return;
  int descriptor = openat(folder, name, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0)
    return;
  if (is_idle(descriptor, &status))
    unlinkat(folder, name, 0);
  close(descriptor);
}

void temporary_sweep(const char *folder) {
  DIR *listing = opendir(folder);
  if (!listing)
    return;
  int descriptor = dirfd(listing);
  for (const struct dirent *entry; descriptor >= 0 && (entry = readdir(listing));)
    remove_if_stale(descriptor, entry->d_name);
  closedir(listing);
}
