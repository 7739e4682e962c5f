#include "peers/hs_library.h"

#include "harness/workload.h"

#include <dlfcn.h>
#include <string.h>

const struct hs_library *system_hyperscan(void) {
#define HS_LINKED(name) .name = hs_##name,
    static const struct hs_library library = {EACH_HS_CALL(HS_LINKED)};
    return &library;
}

#ifdef HAVE_LIBHS

static void find_call(void *handle, const char *name, void *member) {
    void *call = dlsym(handle, name);
    if (call == NULL) {
        give_up("%s lacks %s", LIBHS_PATH, name);
    }
    memcpy(member, (const void *)&call, sizeof call);
}

/* Both libraries have the same names, and without RTLD_DEEPBIND ours would call into the other. */
const struct hs_library *our_libhs(void) {
    static struct hs_library library;
    if (library.scan == NULL) {
        void *handle = dlopen(LIBHS_PATH, RTLD_NOW | RTLD_LOCAL | RTLD_DEEPBIND);
        if (handle == NULL) {
            give_up("%s", dlerror());
        }
#define HS_LOADED(name) find_call(handle, "hs_" #name, (void *)&library.name);
        EACH_HS_CALL(HS_LOADED)
    }
    return &library;
}

#endif
