#include <string.h>

#include "cli/command.h"

void command_allows(const Command *command, bool *allowed) {
    for (int option = OPT_END; option < OPT_COUNT; option++)
        allowed[option] = option >= FIRST_COMMON_OPTION ||
                          (option >= FIRST_FIGURE_OPTION ? command->kinds != NULL
                                                         : option >= FIRST_ROW_OPTION && command->takes_rows);
    for (const Option *option = command->options; option && *option; option++)
        allowed[*option] = true;
}

static void add_options(const bool *allowed, int first, int end, const char *heading, Text *out) {
    for (int option = first; option < end; option++) {
        const OptionSpec *spec = &OPTIONS[option];
        if (!allowed[option])
            continue;
        if (heading)
            text_addf(out, "\n%s:\n", heading);
        heading = NULL;
        const char *form =
            pool_printf(out->pool, "%s%s%s %s", spec->short_name ? spec->short_name : "",
                        spec->short_name ? ", " : "", spec->name, spec->value ? spec->value : "");
        text_addf(out, "  %-26s %s%s\n", form, spec->help, spec->repeats ? " (repeatable)" : "");
    }
}

void help_of_command(const Command *command, Text *out) {
    bool allowed[OPT_COUNT];
    command_allows(command, allowed);
    text_addf(out, "Usage: corrfit %s %s\n\n%s\n\nExample:\n  %s\n", command->name, command->usage,
              command->description, command->example);
    add_options(allowed, OPT_END + 1, FIRST_ROW_OPTION, "Options", out);
    add_options(allowed, FIRST_ROW_OPTION, FIRST_FIGURE_OPTION,
                command->takes_rows ? "Rows"
                : allowed[OPT_LET]  ? "Substitution"
                                    : "Reading",
                out);
    add_options(allowed, FIRST_FIGURE_OPTION, FIRST_COMMON_OPTION, "Figures", out);
    for (const char *const *kind = command->kinds; kind && *kind; kind++)
        text_addf(out, "%s%s%s", kind == command->kinds ? "  The kinds: " : "", *kind, kind[1] ? ", " : "\n");
    add_options(allowed, FIRST_COMMON_OPTION, OPT_COUNT, "Output", out);
}

void help_of_program(const Command *const *commands, size_t count, Text *out) {
    text_add(out, "Usage: corrfit COMMAND [FORMULA]... [OPTION]...\n\nDerives and judges engineering "
                  "correlations. Friction factors are Darcy everywhere.\n\nCommands:\n");
    for (size_t i = 0; i < count; i++)
        text_addf(out, "  %-19s %s\n", commands[i]->name, commands[i]->summary);
    text_add(out,
             "\nExample:\n  corrfit compare haaland chen --against colebrook\n\n"
             "`corrfit COMMAND --help` gives a command's options, and `corrfit --version` the version.\n"
             "Exit status: 0 done, perhaps with warnings; 1 no trustworthy result; 2 bad usage or input.\n");
}
