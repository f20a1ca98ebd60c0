#include "cli/terminal.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "core/text.h"

enum { TICKS_A_SECOND = 5, BAR_WIDTH = 24 };

static bool is_terminal(int descriptor) {
    const char *kind = getenv("TERM");
    return isatty(descriptor) && !(kind && same_text(kind, "dumb"));
}

bool takes_colour(int descriptor) {
    const char *refusal = getenv("NO_COLOR");
    return is_terminal(descriptor) && !(refusal && *refusal);
}

static void print_message(const char *kind, const char *colour, const char *text) {
    if (takes_colour(STDERR_FILENO))
        fprintf(stderr, "\033[%sm%s:\033[0m %s\n", colour, kind, text);
    else
        fprintf(stderr, "%s: %s\n", kind, text);
}

void print_messages(const Job *job, Strings notes) {
    for (size_t i = 0; job->status == STATUS_OK && isatty(STDERR_FILENO) && i < notes.count; i++)
        print_message("note", "36", printable(job->pool, notes.items[i]));
    for (size_t i = 0; i < job->warnings.count; i++)
        print_message("warning", "1;33", printable(job->pool, job->warnings.items[i].message));
    if (job->status != STATUS_OK)
        print_message("error", "1;31", job->error);
}

struct ProgressBar {
    const Watch *watch;
    pthread_t thread;
    sem_t stop;
};

static void draw(const Watch *watch, int ticks) {
    size_t total = watch->total, done = smaller(watch->done, total);
    const char *task = watch->task;
    char bar[BAR_WIDTH + 1] = {0};
    for (size_t i = 0; i < BAR_WIDTH; i++)
        bar[i] =
            (total > 1 ? (double)i < (double)done / (double)total * BAR_WIDTH : i == (size_t)ticks % BAR_WIDTH)
                ? '#'
                : '.';
    fprintf(stderr, "\r%s [%s] ", task ? task : "working", bar);
    if (total > 1)
        fprintf(stderr, "%3.0f %% ", 100 * (double)done / (double)total);
    fprintf(stderr, "%d s\033[K", ticks / TICKS_A_SECOND);
}

static void *tick(void *context) {
    ProgressBar *bar = context;
    int ticks = 0;
    for (;;) {
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_nsec += 1000000000 / TICKS_A_SECOND;
        until = (struct timespec){until.tv_sec + until.tv_nsec / 1000000000, until.tv_nsec % 1000000000};
        if (sem_timedwait(&bar->stop, &until) == 0)
            break;
        if (++ticks >= TICKS_A_SECOND)
            draw(bar->watch, ticks);
    }
    if (ticks >= TICKS_A_SECOND)
        fputs("\r\033[K", stderr);
    return NULL;
}

ProgressBar *progress_start(Pool *pool, const Watch *watch) {
    ProgressBar *bar = NEW(pool, ProgressBar, 1);
    bar->watch = watch;
    return is_terminal(STDERR_FILENO) && sem_init(&bar->stop, 0, 0) == 0 &&
                   pthread_create(&bar->thread, NULL, tick, bar) == 0
               ? bar
               : NULL;
}

void progress_stop(ProgressBar *bar) {
    if (!bar)
        return;
    sem_post(&bar->stop);
    pthread_join(bar->thread, NULL);
    sem_destroy(&bar->stop);
}
