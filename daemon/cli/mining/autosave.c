#include "cli/mining/autosave.h"

#include <time.h>

#include "cli/output.h"

// The pause grows with the time that a write takes, so writing stays a small share of any run.
enum { SHORTEST_PAUSE_MS = 50, PAUSE_PER_WRITE = 10 };
// It does nothing by default, so a stray one does no harm.
enum { SIGNAL_TO_WAKE = SIGURG };

static int64_t milliseconds_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

// Call with the mutex held. Unless this is the last write, mining goes on meanwhile.
static void catch_up(Autosave *autosave, bool is_last) {
  if (!autosave->is_behind || autosave->failure)
    return;
  Arena arena = {0};
  size_t count = autosave->answers.count;
  Model model = {.answers = {ARENA_COPY(&arena, autosave->answers.items, count), count, count}};
  autosave->is_behind = false;
  if (!is_last)
    pthread_mutex_unlock(&autosave->mutex);
  AnswerStore snapshot = {
      .file = &autosave->file, .names = autosave->store->names, .model = &model};
  Text bytes = {0};
  const char *cause =
      model_file_write(&arena, &autosave->file, answer_store_text(&arena, &snapshot), &bytes);
  autosave->file.bytes = bytes;
  arena_release(&autosave->last_write);
  autosave->last_write = arena;
  if (!is_last)
    pthread_mutex_lock(&autosave->mutex);
  autosave->failure = cause;
}

// Ends the process as the signal would have. The invocation is the main thread's, so the message
// goes around it.
static void give_in(Autosave *autosave, int number) {
  // Keeps later answers from being shown. It must not wait, as a full pipe may hold the lock.
  ftrylockfile(stderr);
  catch_up(autosave, true);
  pthread_sigmask(SIG_SETMASK, &autosave->blocked_before, NULL);
  if (autosave->failure)
    fprintf(stderr, "nfsm: cannot write %s: %s\n", autosave->file.name, autosave->failure);
  raise(number);
}

static void *keep_saving(void *context) {
  Autosave *autosave = context;
  int64_t pause = SHORTEST_PAUSE_MS;
  for (bool stops = false; !stops;) {
    struct timespec timeout = {(time_t)(pause / 1000), (long)(pause % 1000) * 1000000};
    int number = sigtimedwait(&autosave->awaited, NULL, &timeout);
    int64_t start = milliseconds_now();
    pthread_mutex_lock(&autosave->mutex);
    if (number > 0 && number != SIGNAL_TO_WAKE)
      give_in(autosave, number);
    stops = autosave->is_stopping;
    catch_up(autosave, stops);
    pthread_mutex_unlock(&autosave->mutex);
    pause = SHORTEST_PAUSE_MS + PAUSE_PER_WRITE * (milliseconds_now() - start);
  }
  return NULL;
}

// A signal that would not have ended nfsm, as under nohup, is left alone.
static void block_signals(Autosave *autosave) {
  static const int ENDING[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
  pthread_sigmask(SIG_BLOCK, NULL, &autosave->blocked_before);
  sigemptyset(&autosave->awaited);
  sigaddset(&autosave->awaited, SIGNAL_TO_WAKE);
  for (size_t at = 0; at < LENGTH_OF(ENDING); at++) {
    struct sigaction action;
    if (sigaction(ENDING[at], NULL, &action) == 0 && action.sa_handler == SIG_DFL &&
        !sigismember(&autosave->blocked_before, ENDING[at]))
      sigaddset(&autosave->awaited, ENDING[at]);
  }
  pthread_sigmask(SIG_BLOCK, &autosave->awaited, NULL);
}

void autosave_start(Autosave *autosave, const AnswerStore *store) {
  *autosave = (Autosave){.store = store, .file = *store->file};
  const Answers *own = &store->file->source->named.model.answers;
  autosave->answers =
      (Answers){ARENA_COPY(&autosave->arena, own->items, own->count), own->count, own->count};
  pthread_mutex_init(&autosave->mutex, NULL);
  block_signals(autosave);
  autosave->has_thread = pthread_create(&autosave->thread, NULL, keep_saving, autosave) == 0;
  if (!autosave->has_thread)
    pthread_sigmask(SIG_SETMASK, &autosave->blocked_before, NULL);
}

bool autosave_add(Autosave *autosave, const AnswerChange *change) {
  pthread_mutex_lock(&autosave->mutex);
  answers_apply(&autosave->arena, &autosave->answers, change);
  autosave->is_behind = true;
  if (!autosave->has_thread) // Slow, but as safe.
    catch_up(autosave, false);
  bool works = !autosave->failure;
  pthread_mutex_unlock(&autosave->mutex);
  return works;
}

bool autosave_stop(Autosave *autosave) {
  if (autosave->has_thread) {
    pthread_mutex_lock(&autosave->mutex);
    autosave->is_stopping = true;
    pthread_kill(autosave->thread, SIGNAL_TO_WAKE);
    pthread_mutex_unlock(&autosave->mutex);
    pthread_join(autosave->thread, NULL);
  }
  pthread_sigmask(SIG_SETMASK, &autosave->blocked_before, NULL);
  bool saved = output_check(autosave->store->invocation, autosave->file.path, autosave->failure);
  pthread_mutex_destroy(&autosave->mutex);
  arena_release(&autosave->last_write);
  arena_release(&autosave->arena);
  *autosave = (Autosave){0};
  return saved;
}
