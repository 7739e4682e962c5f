/* Makes an engine of a textbook algorithm. The algorithm only lists occurrences, and the adapter
 * adds the modes, case, boundaries and lines. */
#ifndef TRAWL_CLASSIC_ADAPTER_H
#define TRAWL_CLASSIC_ADAPTER_H

#include "base/engine.h"
#include "classic/classic.h"

/* The patterns are literals. An algorithm for one word is run once for each. NULL when out of
 * memory. */
struct engine *classic_build(struct arena *arena, const struct classic *algorithm,
                             const struct patterns *patterns);

#endif
