/* The scalar form of the kernel that finds a line. */
#include "kernels/kernels.h"
#include "kernels/lines.h"

struct extent find_line_scalar(const uint8_t *text, size_t length, struct extent part) {
    return (struct extent){line_start(text, 0, part.start), line_end(text, part.end, length)};
}
