#include "harness/loaded.h"

#include <dlfcn.h>
#include <string.h>

/* Without RTLD_DEEPBIND, a library's calls to itself could reach another that has the same names.
 */
void load_call(const char *path, const char *name, void *pointer) {
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL | RTLD_DEEPBIND);
    void *call = library != NULL ? dlsym(library, name) : NULL;
    if (call == NULL) {
        give_up("%s", dlerror());
    }
    memcpy(pointer, (const void *)&call, sizeof call);
}

#define EACH_TRAWL_CALL(apply)                                                                     \
    apply(builder_new) apply(builder_set_mode) apply(builder_set_syntax) apply(builder_set_starts) \
        apply(builder_add) apply(builder_build) apply(builder_free) apply(matcher_free)            \
            apply(scan)

static struct {
#define TRAWL_MEMBER(name) __typeof__(trawl_##name) *(name);
    EACH_TRAWL_CALL(TRAWL_MEMBER)
} shared;

static void *build(const struct contender *self, const struct workload *workload) {
    (void)self;
#define TRAWL_LOADED(name) load_call(LIBTRAWL_PATH, "trawl_" #name, (void *)&shared.name);
    EACH_TRAWL_CALL(TRAWL_LOADED)
    trawl_builder *builder = shared.builder_new();
    bool is_sound = shared.builder_set_mode(builder, TRAWL_ALL_MATCHES) == TRAWL_OK &&
                    shared.builder_set_syntax(builder, TRAWL_SYNTAX_PERL) == TRAWL_OK &&
                    shared.builder_set_starts(builder, 0) == TRAWL_OK;
    for (struct pattern pattern = {0}; is_sound && next_pattern(workload, &pattern);) {
        is_sound =
            shared.builder_add(builder, pattern.bytes, pattern.length, pattern.flags) == TRAWL_OK;
    }
    trawl_matcher *matcher = NULL;
    if (!is_sound || shared.builder_build(builder, &matcher) != TRAWL_OK) {
        give_up("%s: libtrawl refuses it", workload->name);
    }
    shared.builder_free(builder);
    return matcher;
}

static size_t count(void *matcher, const uint8_t *text, size_t length) {
    size_t matches = 0;
    shared.scan(matcher, text, length, add_one, &matches);
    return matches;
}

static void release(void *matcher) {
    shared.matcher_free(matcher);
}

const struct contender shared_trawl_contender = {
    .name = "libtrawl", .build = build, .count = count, .release = release};
