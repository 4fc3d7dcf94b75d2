#include "engine/search/frontier.h"

#include <math.h>
#include <string.h>

enum {
  MOST_LEVEL_BYTES = 2 << 20,
  // A level is thinned early when it is this many times too wide, which bounds its memory.
  OVERFLOW_FACTOR = 4,
  FEWEST_CUBES = 4,
};

typedef struct {
  Cubes cubes;
  ARRAY(double) stands_for; // For each cube, how many of the whole level it represents.
} Level;

typedef struct {
  const CubeSearch *search;
  size_t width;
  Random *random;
  CubeVisitor visitor;
  Arena arena;
  ARRAY(double) priorities;
  Sweep sweep;
} Frontier;

// A cube's priority is a guess at how many solutions it stands for.
static double *prioritise(Frontier *frontier, const Cubes *cubes) {
  ARRAY_RESERVE(&frontier->arena, &frontier->priorities, cubes->count);
  double *priorities = frontier->priorities.items;
  double most = -INFINITY;
  for (size_t at = 0; at < cubes->count; at++) {
    priorities[at] = cubes_at(cubes, at)->bits + cubes_at(cubes, at)->promise;
    most = priorities[at] > most ? priorities[at] : most;
  }
  // The floor leaves every cube a chance.
  for (size_t at = 0; at < cubes->count; at++)
    priorities[at] = exp2f((float)(priorities[at] - most)) + 1e-12;
  return priorities;
}

// Keeping each cube with chance min(1, priority / threshold) keeps about `width` of them.
static double find_threshold(const double *priorities, size_t count, size_t width) {
  double threshold = INFINITY;
  for (size_t sure_before = SIZE_MAX;;) {
    size_t sure = 0;
    double rest = 0;
    for (size_t at = 0; at < count; at++) {
      bool is_sure = priorities[at] >= threshold;
      sure += is_sure;
      rest += is_sure ? 0 : priorities[at];
    }
    if (sure >= width || (sure_before != SIZE_MAX && sure <= sure_before + width / 32))
      return threshold;
    threshold = rest / (double)(width - sure);
    sure_before = sure;
  }
}

// One random offset serves all cubes, so that the survivors are spread evenly over the tree.
static void thin(Frontier *frontier, Level *level) {
  Cubes *cubes = &level->cubes;
  const double *priorities = prioritise(frontier, cubes);
  double threshold = find_threshold(priorities, cubes->count, frontier->width);
  double credit = random_fraction(frontier->random) * threshold;
  size_t kept = 0;
  for (size_t at = 0; at < cubes->count; at++) {
    if (priorities[at] < threshold) {
      credit += priorities[at];
      if (credit < threshold)
        continue;
      credit -= threshold;
      double gain = threshold / priorities[at];
      cubes_at(cubes, at)->bits += log2f((float)gain);
      level->stands_for.items[at] *= gain;
    }
    memmove(cubes_at(cubes, kept), cubes_at(cubes, at), cubes->size);
    level->stands_for.items[kept++] = level->stands_for.items[at];
  }
  cubes->count = level->stands_for.count = kept;
  frontier->sweep.thinned = true;
}

// Hands the solved cubes among the newest ones to the visitor, and keeps the others.
static void take_in(Frontier *frontier, Level *level, double stands_for) {
  Cubes *cubes = &level->cubes;
  for (size_t at = level->stands_for.count; at < cubes->count;) {
    Cube *cube = cubes_at(cubes, at);
    if (cube->waiting) {
      ARRAY_PUSH(&frontier->arena, &level->stands_for, stands_for);
      at++;
    } else {
      frontier->visitor.visit(frontier->visitor.context, cube);
      frontier->sweep.whole_steps += stands_for * frontier->search->variable_count;
      memmove(cube, cubes_at(cubes, --cubes->count), cubes->size);
    }
  }
}

static bool expand(Frontier *frontier, const Level *level, Level *next, Budget *budget) {
  next->cubes.count = next->stands_for.count = 0;
  for (size_t at = 0; at < level->cubes.count; at++) {
    uint64_t steps = search_branch(frontier->search, cubes_at(&level->cubes, at), &next->cubes);
    frontier->sweep.steps += steps;
    frontier->sweep.whole_steps += (double)steps * level->stands_for.items[at];
    take_in(frontier, next, level->stands_for.items[at]);
    if (!budget_spend(budget, steps))
      return false;
    if (next->cubes.count > OVERFLOW_FACTOR * frontier->width)
      thin(frontier, next);
  }
  if (next->cubes.count > frontier->width)
    thin(frontier, next);
  return true;
}

static size_t clamp_width(size_t width, size_t most) {
  width = width < most ? width : most;
  return width > FEWEST_CUBES ? width : FEWEST_CUBES;
}

Sweep frontier_sweep(const CubeSearch *search, size_t width, Random *random, Budget *budget,
                     CubeVisitor visitor) {
  if (!search->ready)
    return (Sweep){.finished = false};
  Frontier frontier = {.search = search,
                       .width = clamp_width(width, MOST_LEVEL_BYTES / search->cube_size),
                       .random = random,
                       .visitor = visitor,
                       .sweep = {.finished = true}};
  Level levels[2] = {{.cubes = {.arena = &frontier.arena, .size = search->cube_size}}};
  levels[1] = levels[0];
  search_assign(search, search->root, NONE, 0, &levels[0].cubes);
  take_in(&frontier, &levels[0], 1);
  for (size_t now = 0; levels[now].cubes.count && frontier.sweep.finished; now = !now)
    frontier.sweep.finished = expand(&frontier, &levels[now], &levels[!now], budget);
  arena_release(&frontier.arena);
  return frontier.sweep;
}

size_t frontier_affordable_width(const CubeSearch *search, uint64_t steps, size_t most) {
  uint64_t per_level = 8 + search->root->waiting + search->cube_size / 32;
  return clamp_width((size_t)(steps / per_level / search->variable_count), most);
}
