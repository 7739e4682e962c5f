/* Takes threads over the unsettled end of a stream's text, for the matches that no later byte can
 * change. A look passes there only if it would whatever followed. See base/early.h. */
#ifndef TRAWL_REGEX_AUTOMATA_SURE_ENDS_H
#define TRAWL_REGEX_AUTOMATA_SURE_ENDS_H

#include "base/early.h"
#include "regex/automata/walk.h"

struct unsettled {
    struct text text;
    size_t from; /* where the threads are */
    uint64_t base;
    const struct program *program;
    const struct forward *starters; /* of that program; NULL if no more threads start */
    uint32_t first_pattern;         /* added to the program's numbers */
    const struct thread *threads;   /* by start */
    size_t thread_count;
    struct stepper *stepper;
    struct buffer *room; /* for threads */
    struct arena *arena; /* of the room */
};

/* These two return false when out of memory. */
bool list_sure_ends(const struct unsettled *unsettled, struct early *early);

/* Notes the first match that is possible, and not among the sure ones from `first_sure` on. */
bool note_first_doubt(const struct unsettled *unsettled, struct early *early, size_t first_sure);

#endif
