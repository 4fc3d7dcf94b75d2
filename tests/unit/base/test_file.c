#include <criterion/criterion.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"

static Arena arena;
static char folder[] = "/tmp/nfsm-test-XXXXXX";
static const char *model, *link_path;

static void make_folder(void) {
  cr_assert_not_null(mkdtemp(folder));
  model = arena_format(&arena, "%s/model", folder);
  link_path = arena_format(&arena, "%s/link", folder);
  cr_assert_null(file_write(&arena, model, text_of("old"), NULL));
}

// The folder can go only if no temporary file was left in it.
static void remove_folder(void) {
  unlink(model);
  unlink(link_path);
  arena_release(&arena);
  if (rmdir(folder) != 0)
    abort();
}

TestSuite(file, .init = make_folder, .fini = remove_folder, .timeout = 30);

static const char *contents(void) {
  Text bytes = {0};
  cr_assert_null(file_read(&arena, model, 100, &bytes));
  return bytes.bytes;
}

static bool says(const char *cause, const char *words) {
  return cause && strstr(cause, words);
}

Test(file, writing_keeps_the_mode_and_links) {
  cr_assert(chmod(model, 0640) == 0 && symlink("model", link_path) == 0);
  cr_assert_null(file_write(&arena, link_path, text_of("new"), &(Text){"old", 3}));
  cr_assert_str_eq(contents(), "new");
  struct stat status;
  cr_assert(lstat(link_path, &status) == 0 && S_ISLNK(status.st_mode));
  cr_assert(stat(model, &status) == 0 && (status.st_mode & 0777) == 0640);
  cr_assert(file_same(model, link_path));
}

Test(file, a_dangling_link_gets_its_target) {
  cr_assert(unlink(model) == 0 && symlink("model", link_path) == 0);
  cr_assert_null(file_write(&arena, link_path, text_of("new"), NULL));
  cr_assert_str_eq(contents(), "new");
}

Test(file, a_changed_file_is_left_alone) {
  cr_assert(says(file_write(&arena, model, text_of("new"), &(Text){"ol", 2}), "changed"));
  cr_assert(says(file_write(&arena, model, text_of("new"), &(Text){"odd", 3}), "changed"));
  cr_assert_str_eq(contents(), "old");
}

Test(file, a_read_only_file_is_left_alone) {
  cr_assert_eq(chmod(model, 0444), 0);
  cr_assert(says(file_write(&arena, model, text_of("new"), NULL), "read-only"));
  cr_assert_str_eq(contents(), "old");
}

Test(file, a_write_that_fails_half_way_changes_nothing) {
  struct rlimit before;
  cr_assert_eq(getrlimit(RLIMIT_FSIZE, &before), 0);
  signal(SIGXFSZ, SIG_IGN);
  cr_assert_eq(setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, before.rlim_max}), 0);
  const char *cause = file_write(&arena, model, text_of("much too long"), NULL);
  cr_assert_eq(setrlimit(RLIMIT_FSIZE, &before), 0);
  cr_assert(says(cause, "too large"));
  cr_assert_str_eq(contents(), "old");
}

static Text die_after_one_piece(void *context) {
  bool *has_begun = context;
  if (*has_begun)
    raise(SIGKILL);
  *has_begun = true;
  return text_of("half");
}

Test(file, a_kill_half_way_leaves_no_file) {
  pid_t writer = fork();
  if (writer == 0) {
    file_write_pieces(&arena, model, (PieceSource){die_after_one_piece, &(bool){false}}, NULL);
    _exit(0);
  }
  int status = 0;
  cr_assert(waitpid(writer, &status, 0) == writer && WIFSIGNALED(status));
  cr_assert_str_eq(contents(), "old");
  cr_assert_neq(access(arena_format(&arena, "%s/.nfsm-%d-0.tmp", folder, (int)writer), F_OK), 0);
}

Test(file, creating_takes_only_a_free_name) {
  cr_assert(says(file_create(&arena, model, text_of("new")), "exists"));
  cr_assert_str_eq(contents(), "old");
  cr_assert(unlink(model) == 0 && symlink("model", link_path) == 0);
  cr_assert(says(file_create(&arena, link_path, text_of("new")), "exists"));
  cr_assert_null(file_create(&arena, model, text_of("new")));
  cr_assert_str_eq(contents(), "new");
}

Test(file, reading_names_the_cause_of_a_refusal) {
  Text bytes = {0};
  cr_assert_null(file_read(&arena, model, 3, &bytes));
  cr_assert(says(file_read(&arena, model, 2, &bytes), "limit of 2 bytes"));
  cr_assert(says(file_read(&arena, "/dev/zero", 9999, &bytes), "limit"));
  cr_assert(says(file_read(&arena, folder, 9, &bytes), "folder"));
  cr_assert(says(file_read(&arena, link_path, 9, &bytes), "No such file"));
}
