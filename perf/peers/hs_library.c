#include "peers/hs_library.h"

#include "harness/loaded.h"

const struct hs_library *system_hyperscan(void) {
#define HS_LINKED(name) .name = hs_##name,
    static const struct hs_library library = {EACH_HS_CALL(HS_LINKED)};
    return &library;
}

#ifdef HAVE_LIBHS

const struct hs_library *our_libhs(void) {
    static struct hs_library library;
    if (library.scan == NULL) {
#define HS_LOADED(name) load_call(LIBHS_PATH, "hs_" #name, (void *)&library.name);
        EACH_HS_CALL(HS_LOADED)
    }
    return &library;
}

#endif
