/* Hyperscan's API as a table, so that the same code drives Hyperscan and libhs in one program. */
#ifndef TRAWL_PERF_PEERS_HS_LIBRARY_H
#define TRAWL_PERF_PEERS_HS_LIBRARY_H

#include <hs/hs.h>

#define EACH_HS_CALL(apply)                                                                        \
    apply(compile_multi) apply(compile_ext_multi) apply(compile_lit_multi)                         \
        apply(free_compile_error) apply(free_database) apply(database_size) apply(alloc_scratch)   \
            apply(free_scratch) apply(scan) apply(open_stream) apply(scan_stream)                  \
                apply(close_stream)

struct hs_library {
#define HS_MEMBER(name) __typeof__(hs_##name) *(name);
    EACH_HS_CALL(HS_MEMBER)
};

const struct hs_library *system_hyperscan(void);

/* That of this build, loaded on first use. It is defined only with HAVE_LIBHS. */
const struct hs_library *our_libhs(void);

#endif
