// Saves a machine's answers to FILE while they come. They come too fast to write the file for each,
// so a thread writes those that have gathered. It also takes the signals that ask nfsm to end, and
// lets them act once all is saved.
#pragma once

#include <pthread.h>
#include <signal.h>

#include "cli/mining/answer_store.h"

// `{0}` is one that is not in use.
typedef struct {
  const AnswerStore *store; // Borrowed, for the file and the names.
  pthread_t thread;
  bool has_thread;
  sigset_t awaited, blocked_before;

  // The thread's, while it runs.
  ModelFile file; // With the bytes that it holds now.
  Arena last_write;

  pthread_mutex_t mutex; // Guards the rest.
  Arena arena;
  Answers answers;
  bool is_behind, is_stopping;
  const char *failure; // After one, it writes no more.
} Autosave;

// No other thread may be running, since it would not leave the signals to this one.
void autosave_start(Autosave *autosave, const AnswerStore *store);
// False once a write has failed.
bool autosave_add(Autosave *autosave, const AnswerChange *change);
// Saves the rest. False after a complaint.
bool autosave_stop(Autosave *autosave);
