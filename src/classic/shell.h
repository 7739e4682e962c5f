/* Makes an engine of a textbook algorithm. */
#ifndef TRAWL_CLASSIC_SHELL_H
#define TRAWL_CLASSIC_SHELL_H

#include "base/engine.h"
#include "classic/classic.h"

/* The patterns are literals. An algorithm for one word is run once for each. NULL when out of
 * memory. */
struct engine *classic_build(struct arena *arena, const struct classic *algorithm,
                             const struct patterns *patterns);

#endif
