// Keeps the client's diagnostics and status up to date. A review takes one version of a document
// through parsing, a quick analysis, and finer counts while the client has no other job.
#pragma once

#include "server/jobs/job.h"

typedef struct Review Review;

// It stops and replaces the review of the version before, which may be NULL.
Review *review_start(Jobs *jobs, Snapshot *snapshot, Review *earlier);
// Nothing more is published. The review frees itself when its work has stopped.
void review_stop(Review *review);
