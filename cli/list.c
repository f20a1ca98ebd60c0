#include "cli/command.h"
#include "correlations/catalogue.h"
#include "report/results/results.h"

static bool run(Call *call) {
    Job *job = call->job;
    if (!call->arguments.operands.count) {
        call_deliver(call, report_catalogue(job, call->catalogue));
        return true;
    }
    const char *name = call->arguments.operands.items[0];
    Definitions visible = catalogue_visible(job->pool, call->catalogue);
    Strings names = {0};
    for (size_t i = 0; i < visible.count; i++)
        PUSH(job->pool, names, visible.items[i]->name);
    size_t index = strings_find(names, name);
    if (index == names.count) {
        const char *hint = did_you_mean(job->pool, name, names);
        return FAIL(job, "the catalogue has no %s%s", excerpt(job->pool, name),
                    *hint ? hint : "; `corrfit list` shows what it has");
    }
    call_deliver(call, report_entry(job, call->catalogue, visible.items[index]));
    return true;
}

const Command LIST_COMMAND = {
    .name = "list",
    .usage = "[NAME]",
    .summary = "show the catalogue of correlations",
    .description = "Lists the catalogue, or shows one entry with its equation, units, range and source.",
    .example = "corrfit list chen",
    .most_operands = 1,
    .run = run};
