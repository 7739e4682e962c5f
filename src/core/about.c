/* What the library says about itself. */
#include "plan/plan.h"

const char *trawl_isa_name(size_t index) {
    const struct tier *tier = tier_at(index);
    return tier != NULL ? tier->name : NULL;
}

const char *trawl_engine_name(size_t index) {
    const struct engine_kind *kind = engine_kind_at(index);
    return kind != NULL ? kind->name : NULL;
}

const char *trawl_engine_accepts(size_t index) {
    const struct engine_kind *kind = engine_kind_at(index);
    return kind != NULL ? kind->accepts : NULL;
}

const char *trawl_engine_worst_case(size_t index) {
    const struct engine_kind *kind = engine_kind_at(index);
    return kind != NULL ? kind->worst_case : NULL;
}

const char *trawl_status_message(trawl_status status) {
    switch (status) {
    case TRAWL_OK:
        return "success";
    case TRAWL_STOPPED:
        return "stopped by the callback";
    case TRAWL_ERROR_ARGUMENT:
        return "invalid argument";
    case TRAWL_ERROR_MEMORY:
        return "out of memory";
    case TRAWL_ERROR_LIMIT:
        return "over a limit (in a stream, TRAWL_LIMIT_STREAM_BYTES)";
    case TRAWL_ERROR_UNSUPPORTED:
        return "not supported";
    case TRAWL_ERROR_SYNTAX:
        return "malformed pattern";
    case TRAWL_ERROR_VERIFY:
        return "the engine and the scalar reference disagree";
    }
    return "unknown status";
}

const char *trawl_version(void) {
    return TRAWL_VERSION_STRING;
}
