/* Literal extraction: a few short sequences of byte classes, called needles, of which every match
 * of a regex holds one.
 *
 *   \w+\s+Holmes       has the needle   Holmes
 *   (?i)дом|AKIA\d+    has              \xD0[\x94\xB4]\xD0[\x9E\xBE]..., [Aa][Kk][Ii][Aa][0-9]
 *
 * Of all the places where a regex could be cut, the one with the rarest needles is taken. What
 * comes before a needle is its lead. */
#ifndef TRAWL_REGEX_PREFILTER_NEEDLES_H
#define TRAWL_REGEX_PREFILTER_NEEDLES_H

#include "regex/prefilter/shared_grams.h"

enum { LONGEST_NEEDLE = 32, FIRST_CLASS_ID = 256 };

struct byte_class {
    struct byte_set bytes;
    float share; /* of a text's positions at which it is expected */
    uint8_t some_byte;
};

struct needle {
    uint16_t classes[LONGEST_NEEDLE]; /* each a byte, or the id of a class */
    const struct node *tail; /* for literals: what every match has from the needle's start on */
    uint32_t pattern;
    float rate;   /* the share of positions at which it is expected */
    float rarest; /* the share of its rarest class */
    uint8_t length;
    bool is_whole; /* it spells a match from start to end, so far as the regex has been read */
    bool is_exact; /* any text that fits its classes matches that part of the regex */
};

struct needles {
    const struct needle *items; /* if they are exact, the most preferred first */
    size_t count;
    const struct byte_class *classes;
    double rate;                    /* of them all; 1 or more if there are none */
    double sharing_rate;            /* what they may add to that, since other rules spell them */
    uint32_t least_lead, most_lead; /* in bytes */
    bool are_exact;                 /* they are the matches, all of them and no others */
    const struct tree *through_needles; /* each regex, cut off where its needles end */
};

struct needle_options {
    size_t most_per_pattern; /* and a few more for each alternative, for literals */
    double most_rate;        /* of needles that are of use, so that it can give up early */
    bool wants_literals;     /* so that a class is at most a letter in both cases */
    uint32_t lead_limit;     /* that each lead must be shorter than; 0 for none */
    const struct shared_grams *shared; /* of the set that the regex is a rule of; or NULL */
};

/* The trees are simplified, and those without a root are passed over. The needles go in `passing`,
 * and the trees in the forest, which notes if memory runs out. */
struct needles find_needles(struct forest *forest, struct arena *passing, const struct tree *trees,
                            size_t count, struct needle_options options);

/* The class at one offset. Past a needle's end, it is all bytes. */
struct byte_class needle_class(const struct needles *needles, const struct needle *needle,
                               size_t offset);

/* That class's share alone. */
float needle_share(const struct needles *needles, const struct needle *needle, size_t offset);

/* Spells the first few for people, such as "Holmes", "[Aa]b". */
void describe_needles(const struct needles *needles, char *out, size_t size);

#endif
