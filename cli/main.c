#include <cblas.h>
#include <gsl/gsl_errno.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/command.h"
#include "corrfit/version.h"

static const Command *const COMMANDS[] = {&EVAL_COMMAND, &GEN_COMMAND,     &LINEST_COMMAND,
                                          &FIT_COMMAND,  &COMPARE_COMMAND, &SIMPLIFY_COMMAND,
                                          &LIST_COMMAND, &INSPECT_COMMAND, &REDUCE_COMMAND};

static const Command *command_named(Job *job, const char *name) {
    Strings names = {0};
    for (size_t i = 0; i < COUNT(COMMANDS); i++) {
        if (same_text(name, COMMANDS[i]->name))
            return COMMANDS[i];
        PUSH(job->pool, names, COMMANDS[i]->name);
    }
    const char *hint = did_you_mean(job->pool, name, names);
    return FAIL_NULL(job, "there is no command %s%s", excerpt(job->pool, name),
                     *hint ? hint : "; see `corrfit --help`");
}

static void run_command(Call *call, Strings words, Output *help) {
    bool allowed[OPT_COUNT];
    command_allows(call->command, allowed);
    if (!arguments_parse(call->job, call->command->name, allowed, words, &call->arguments))
        return;
    if (option_text(&call->arguments, OPT_HELP))
        help_of_command(call->command, &help->pending);
    else if (call_prepare(call))
        call->command->run(call);
    call_finish(call);
}

static void run(Call *call, Strings words) {
    Output *help = output_to_stream(call->job, words.count ? STDOUT_FILENO : STDERR_FILENO, "standard output");
    const char *first = words.count ? words.items[0] : "help";
    bool asks_help = same_text(first, "help") || same_text(first, "--help") || same_text(first, "-h");
    if (same_text(first, "--version"))
        text_add(&help->pending, "corrfit " CF_VERSION "\n");
    else if (asks_help && words.count < 2)
        help_of_program(COMMANDS, COUNT(COMMANDS), &help->pending);
    else if ((call->command = command_named(call->job, words.items[asks_help])) && asks_help)
        help_of_command(call->command, &help->pending);
    else if (call->command)
        run_command(call, (Strings){words.items + 1, words.count - 1}, help);
    output_flush(help);
    if (!words.count)
        job_set_error(call->job, STATUS_BAD_INPUT, "a command is missing");
}

int main(int argc, char **argv) {
    gsl_set_error_handler_off();
    openblas_set_num_threads(1); /* its threads would change the order of sums */
    Job *job = job_new();
    Call call = {.job = job};
    run(&call, (Strings){(const char **)argv + 1, (size_t)argc - 1});
    for (size_t i = 0; job->status == STATUS_OK && isatty(STDERR_FILENO) && i < call.notes.count; i++)
        fprintf(stderr, "note: %s\n", call.notes.items[i]);
    for (size_t i = 0; i < job->warnings.count; i++)
        fprintf(stderr, "warning: %s\n", printable(job->pool, job->warnings.items[i].message));
    if (job->status != STATUS_OK)
        fprintf(stderr, "error: %s\n", job->error);
    int status = (int)job->status;
    job_free(job);
    return status;
}
