// Estimates how many prompts an expert has yet to answer.
#pragma once

#include "engine/engine.h"

// For an open model with about 2^bits candidates. It is at least 1.
double estimate_prompts(const Engine *engine, double bits);
