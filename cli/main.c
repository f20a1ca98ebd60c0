#include <cblas.h>
#include <gsl/gsl_errno.h>
#include <malloc.h>
#include <stdlib.h>

#include <string.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/terminal.h"
#include "corrfit/version.h"

static const Command *const COMMANDS[] = {
    &EVAL_COMMAND,     &GEN_COMMAND,    &LINEST_COMMAND,    &FIT_COMMAND,    &COMPARE_COMMAND,
    &SIMPLIFY_COMMAND, &SEARCH_COMMAND, &EXPORT_COMMAND,    &LIST_COMMAND,   &INSPECT_COMMAND,
    &REDUCE_COMMAND,   &GAS_COMMAND,    &TWO_PHASE_COMMAND, &NETWORK_COMMAND};

/* Takes the command's one or two words off the front. */
static const Command *take_command(Job *job, Strings *words) {
    const char *first = words->items[0], *family = pool_printf(job->pool, "%s ", first);
    const char *both = words->count > 1 ? pool_printf(job->pool, "%s%s", family, words->items[1]) : family;
    Strings names = {0}, members = {0};
    for (size_t i = 0; i < COUNT(COMMANDS); i++) {
        const char *name = COMMANDS[i]->name;
        size_t taken = same_text(name, first) ? 1 : same_text(name, both) ? 2 : 0;
        if (taken) {
            *words = (Strings){words->items + taken, words->count - taken};
            return COMMANDS[i];
        }
        PUSH(job->pool, names, pool_string(job->pool, name, strcspn(name, " ")));
        if (starts_with(name, family))
            PUSH(job->pool, members, name + strlen(family));
    }
    if (members.count)
        return FAIL_NULL(job, "%s takes %s as its next word; see `corrfit %s%s --help`", first,
                         phrase_list(job->pool, members, "or", members.count), family, members.items[0]);
    const char *hint = did_you_mean(job->pool, first, names);
    return FAIL_NULL(job, "there is no command %s%s", excerpt(job->pool, first),
                     *hint ? hint : "; see `corrfit --help`");
}

static bool is_help(const char *word) {
    return same_text(word, "help") || same_text(word, "--help") || same_text(word, "-h");
}

/* For `corrfit pipeline --help`. False if the word starts no command of two words. */
static bool help_of_family(const char *word, Text *out) {
    for (size_t i = 0; i < COUNT(COMMANDS); i++)
        if (starts_with(COMMANDS[i]->name, pool_printf(out->pool, "%s ", word))) {
            text_add(out, out->length ? "\n" : "");
            help_of_command(COMMANDS[i], out);
        }
    return out->length;
}

/* Rows that scroll past on the terminal show the progress themselves. */
static void run_with_progress(Call *call) {
    bool scrolls =
        call->command->writes_rows && !call->arguments.values[OPT_OUTPUT].count && isatty(STDOUT_FILENO);
    ProgressBar *bar = scrolls ? NULL : progress_start(call->job->pool, call->job->watch);
    call->command->run(call);
    progress_stop(bar);
}

static void run_command(Call *call, Strings words, Output *help) {
    bool allowed[OPT_COUNT];
    command_allows(call->command, allowed);
    if (!arguments_parse(call->job, call->command->name, allowed, words, &call->arguments))
        return;
    if (option_text(&call->arguments, OPT_HELP))
        help_of_command(call->command, &help->pending);
    else if (call_prepare(call))
        run_with_progress(call);
    call_finish(call);
}

static void run(Call *call, Strings words) {
    Output *help = output_to_stream(call->job, words.count ? STDOUT_FILENO : STDERR_FILENO, "standard output");
    const char *first = words.count ? words.items[0] : "help";
    bool asks_help = is_help(first);
    Strings rest = asks_help && words.count ? (Strings){words.items + 1, words.count - 1} : words;
    if (same_text(first, "--version"))
        text_add(&help->pending, "corrfit " CF_VERSION "\n");
    else if (!rest.count)
        help_of_program(COMMANDS, COUNT(COMMANDS), &help->pending);
    else if (words.count == 2 && (asks_help || is_help(words.items[1])) &&
             help_of_family(rest.items[0], &help->pending))
        ;
    else if ((call->command = take_command(call->job, &rest)) && asks_help)
        help_of_command(call->command, &help->pending);
    else if (call->command)
        run_command(call, rest, help);
    output_flush(help);
    if (!words.count)
        job_set_error(call->job, STATUS_BAD_INPUT, "a command is missing");
}

/* Runs before OpenBLAS starts, if that is linked in: it would start threads that only spin. */
__attribute__((constructor(101))) static void forestall_threads(void) {
    setenv("OPENBLAS_NUM_THREADS", "1", 1);
}

int main(int argc, char **argv) {
    gsl_set_error_handler_off();
    /* Freed memory is kept for reuse; fresh pages cost more than most steps of an iteration. */
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    openblas_set_num_threads(1); /* its threads would change the order of sums */
    Job *job = job_new();
    Call call = {.job = job, .words = {(const char **)argv + 1, (size_t)argc - 1}};
    run(&call, call.words);
    print_messages(job, call.notes);
    int status = (int)job->status;
    job_free(job);
    return status;
}
