/* Main and Lorentz: O(n log n). As the text is halved again and again, each run crosses some
 * middle. */
#include "text/repetitions/runs.h"

void find_by_main_lorentz(struct runs *runs) {
    const size_t length = runs->text.length;
    for (size_t half = 1; half < length; half *= 2) {
        for (size_t middle = half; middle < length && !runs->has_failed; middle += 2 * half) {
            runs_add_touching(runs, middle - half, middle, min_size(middle + half, length));
        }
    }
    runs_sort(runs);
}
