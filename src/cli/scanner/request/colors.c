#include "cli/scanner/request/colors.h"

#include <stdlib.h>
#include <string.h>

static struct color color_at(const char *code) {
    return (struct color){code, strspn(code, "0123456789;")};
}

/* `color` is NULL for a name that stands alone. An unknown name is passed over. */
static void apply(struct colors *colors, const char *name, const struct color *color) {
    const struct {
        const char *name;
        struct color *place;
    } places[] = {
        {"mt", &colors->selected_match}, {"mt", &colors->context_match},
        {"ms", &colors->selected_match}, {"mc", &colors->context_match},
        {"sl", &colors->selected_line},  {"cx", &colors->context_line},
        {"fn", &colors->name},           {"ln", &colors->line_number},
        {"bn", &colors->offset},         {"se", &colors->separator},
    };
    for (size_t i = 0; i < sizeof places / sizeof *places && color != NULL; i++) {
        if (strncmp(name, places[i].name, 2) == 0) {
            *places[i].place = *color;
        }
    }
    colors->swaps_lines_under_invert |= strncmp(name, "rv", 2) == 0;
    colors->leaves_line_uncleared |= strncmp(name, "ne", 2) == 0;
}

struct colors colors_from_environment(void) {
    const char *older = getenv("GREP_COLOR");
    const bool has_older =
        older != NULL && older[0] != '\0' && older[color_at(older).length] == '\0';
    const struct color match = color_at(has_older ? older : "01;31");
    struct colors colors = {.selected_match = match,
                            .context_match = match,
                            .name = color_at("35"),
                            .line_number = color_at("32"),
                            .offset = color_at("32"),
                            .separator = color_at("36"),
                            .pattern = color_at("33")};
    for (const char *setting = getenv("GREP_COLORS"); setting != NULL;) {
        const size_t name_length = strcspn(setting, "=:");
        const bool has_color = setting[name_length] == '=';
        const struct color color = color_at(setting + name_length + has_color);
        const char *end = color.code + color.length;
        if ((has_color && name_length == 0) || (*end != ':' && *end != '\0')) {
            break;
        }
        if (name_length == 2) {
            apply(&colors, setting, has_color ? &color : NULL);
        }
        setting = *end == ':' ? end + 1 : NULL;
    }
    return colors;
}
