/* The grok definitions that need no file, under the names that Logstash's users know. */
#ifndef TRAWL_GROK_BUILT_IN_H
#define TRAWL_GROK_BUILT_IN_H

struct grok_built_in {
    const char *name, *regex;
};

/* The last has no name. */
extern const struct grok_built_in grok_built_ins[];

#endif
