/* Atoms: literals of which one must follow a given instruction, in any match that passes it. None
 * holds a newline. */
#ifndef TRAWL_REGEX_ATOMS_H
#define TRAWL_REGEX_ATOMS_H

#include "regex/lead.h"

enum { LONGEST_ATOM = 48 };

struct atom {
    uint8_t bytes[LONGEST_ATOM]; /* of either case, if it is caseless */
    uint8_t length;
    bool is_caseless, is_finished;
    uint32_t pc; /* where the match goes on */
    struct rarity rarity;
};

struct atom_finder {
    const struct program *program;
    struct arena *arena;
    size_t most_atoms;
    size_t budget;       /* instructions that it may yet visit */
    struct buffer found; /* the result */
    struct buffer level, next_level, stack, successors;
    uint32_t *marks, generation; /* by instruction */
    bool has_failed;             /* out of memory */
};

/* Returns the share of positions at which some atom is expected; 1 or more if there are none. */
double atoms_find(struct atom_finder *finder, uint32_t pc);

/* Whether the instruction adds to an atom without multiplying it. */
bool extends_atom(const struct program *program, struct instruction instruction);

#endif
