#include "core/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#include "core/pool.h"

enum { MOST_THREADS = 256 };

static _Thread_local bool is_at_work;

typedef struct {
    atomic_size_t next;
    size_t count;
    void (*task)(void *, size_t);
    void *context;
} Queue;

size_t processor_count(void) {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (size_t)CPU_COUNT(&allowed) : 1;
}

static void *work(void *data) {
    Queue *queue = data;
    bool was_at_work = is_at_work;
    is_at_work |= queue->count > 1;
    for (size_t index; (index = atomic_fetch_add(&queue->next, 1)) < queue->count;)
        queue->task(queue->context, index);
    is_at_work = was_at_work;
    return NULL;
}

void parallel_for(size_t count, size_t threads, void (*task)(void *context, size_t index), void *context) {
    Queue queue = {0, count, task, context};
    pthread_t helpers[MOST_THREADS];
    size_t started = 0;
    while (!is_at_work && started + 1 < threads && started + 1 < count && started < MOST_THREADS &&
           pthread_create(&helpers[started], NULL, work, &queue) == 0)
        started++;
    work(&queue);
    while (started)
        pthread_join(helpers[--started], NULL);
}

typedef struct {
    Pass pass;
    size_t rows;
    atomic_size_t next;
    atomic_bool has_ended;
    size_t merged; /* rows */
    pthread_mutex_t lock;
    pthread_cond_t turn;
} Relay;

static void merge_in_turn(Relay *relay, Chunk chunk) {
    pthread_mutex_lock(&relay->lock);
    while (relay->merged != chunk.first)
        pthread_cond_wait(&relay->turn, &relay->lock);
    if (!relay->has_ended && !relay->pass.merge(relay->pass.context, chunk))
        relay->has_ended = true;
    relay->merged += chunk.count;
    pthread_mutex_unlock(&relay->lock);
    pthread_cond_broadcast(&relay->turn);
}

static void take_chunks(void *context, size_t worker) {
    Relay *relay = context;
    for (size_t first;
         !relay->has_ended && (first = atomic_fetch_add(&relay->next, CHUNK_ROWS)) < relay->rows;) {
        Chunk chunk = {first, smaller(relay->rows - first, CHUNK_ROWS), worker};
        relay->pass.work(relay->pass.context, chunk);
        if (relay->pass.merge)
            merge_in_turn(relay, chunk);
    }
}

size_t pass_workers(size_t rows, size_t threads) {
    return larger(smaller(smaller(threads, MOST_THREADS), rows / CHUNK_ROWS), 1);
}

bool pass_run(size_t rows, size_t threads, Pass pass) {
    if (rows && rows <= CHUNK_ROWS) {
        pass.work(pass.context, (Chunk){0, rows});
        return !pass.merge || pass.merge(pass.context, (Chunk){0, rows});
    }
    Relay relay = {pass, rows, .lock = PTHREAD_MUTEX_INITIALIZER, .turn = PTHREAD_COND_INITIALIZER};
    size_t workers = pass_workers(rows, threads);
    parallel_for(workers, workers, take_chunks, &relay);
    return !relay.has_ended;
}
