/* Within a generation the archive does not change, and each brood has its own random stream and is merged in
 * its turn. So the result does not depend on the threads. */
#include "fit/search/evolve.h"

#include <string.h>

#include "core/parallel.h"
#include "fit/search/moves.h"

enum {
    BROODS = 32,
    TRIALS = 24,
    MOST_OFFSPRING = 48,
    PER_CELL = 8,
    SIZE_CLASS = 4,
    SIZE_CLASSES = LARGEST_SIZE / SIZE_CLASS + 1,
    SPARE_CONSTANTS = 2,
    SPARE_CALLS = 1,
    FIRST_GENERATIONS = 3,
    FINALISTS = 3,
    TRIED_SLOTS = 1 << 22,
    PROOF_BOXES = 300
};

/* Best first. */
typedef struct {
    Specimen *members[PER_CELL];
    size_t count;
    double bar; /* the best score among the cells that cost no more */
} Cell;

typedef struct {
    Breeder breeder;
    Specimen offspring[MOST_OFFSPRING];
    uint64_t tried[TRIALS];
    size_t offspring_count, tried_count;
} Brood;

typedef struct {
    Pool *pool;
    const ScreenRows *rows;
    const SearchLimits *limits;
    size_t constants, calls; /* the numbers of classes */
    size_t most_size;
    Cell *cells;
    LIST(Cell *) occupied;
    double *odds;   /* cumulative, of each occupied cell as a parent */
    uint8_t *tries; /* by hash */
    Brood *broods;
    size_t generation;
    bool has_exact;
} Archive;

static Cell *cell_for(const Archive *archive, ShapeCost cost) {
    if (cost.constants >= archive->constants || cost.calls >= archive->calls || cost.size > archive->most_size)
        return NULL;
    return &archive
                ->cells[(cost.constants * archive->calls + cost.calls) * SIZE_CLASSES + cost.size / SIZE_CLASS];
}

/* The member that the specimen would displace: its twin, or else the last. PER_CELL if it earns no place. */
static size_t place_in(const Cell *cell, const Specimen *specimen) {
    for (size_t i = 0; i < cell->count; i++)
        if (cell->members[i]->hash == specimen->hash)
            return specimen->score < cell->members[i]->score - 1e-3 ? i : PER_CELL;
    for (size_t i = 0; i < cell->count; i++) /* the same function in another guise */
        if (fabs(specimen->error / cell->members[i]->error - 1) < 3e-4 && specimen->error > EXACT)
            return specimen->cost.clutter < cell->members[i]->cost.clutter ? i : PER_CELL;
    return cell->count < PER_CELL                                 ? cell->count
           : specimen->score < cell->members[PER_CELL - 1]->score ? PER_CELL - 1
                                                                  : PER_CELL;
}

static void admit(Archive *archive, const Specimen *specimen) {
    Cell *cell = cell_for(archive, specimen->cost);
    size_t at = place_in(cell, specimen);
    if (at == PER_CELL)
        return;
    if (!cell->count)
        PUSH(archive->pool, archive->occupied, cell);
    Specimen *slot = at < cell->count ? cell->members[at] : NEW(archive->pool, Specimen, 1);
    cell->count += at == cell->count;
    *slot = *specimen;
    archive->has_exact |= slot->error <= EXACT && slot->cost.constants <= archive->limits->most_constants &&
                          slot->cost.calls <= archive->limits->most_calls;
    for (; at && cell->members[at - 1]->score > slot->score; at--)
        cell->members[at] = cell->members[at - 1];
    cell->members[at] = slot;
}

/* Cells near the front breed most, but none is forgotten. */
static void rate_cells(Archive *archive) {
    const size_t strides[] = {1, SIZE_CLASSES, SIZE_CLASSES * archive->calls},
                 counts[] = {SIZE_CLASSES, archive->calls, archive->constants};
    for (size_t i = 0; i < strides[2] * archive->constants; i++) {
        Cell *cell = &archive->cells[i];
        cell->bar = cell->count ? cell->members[0]->score : INFINITY;
        for (size_t axis = 0; axis < COUNT(strides); axis++)
            if (i / strides[axis] % counts[axis])
                cell->bar = fmin(cell->bar, cell[-(ptrdiff_t)strides[axis]].bar);
    }
    for (size_t i = 0; i < archive->occupied.count; i++) {
        const Cell *cell = archive->occupied.items[i];
        const Specimen *best = cell->members[0];
        archive->odds[i] = (i ? archive->odds[i - 1] : 0) +
                           (0.02 + exp(2 * (cell->bar - best->score))) / (3 + (double)best->cost.constants);
    }
}

static const Specimen *pick_parent(const Archive *archive, const Breeder *breeder) {
    double place = gsl_rng_uniform(breeder->random) * archive->odds[archive->occupied.count - 1];
    size_t i = 0;
    while (i + 1 < archive->occupied.count && archive->odds[i] <= place)
        i++;
    const Cell *cell = archive->occupied.items[i];
    return cell->members[pick(breeder, pick(breeder, cell->count) + 1)];
}

static uint8_t *tries_of(const Archive *archive, uint64_t hash) {
    return &archive->tries[(hash >> 8) % TRIED_SLOTS];
}

/* A huge power only mimics an exponential. */
static bool has_moderate_exponents(const Shape *shape) {
    for (size_t t = 0; t < shape->term_count; t++)
        for (size_t k = 0; k < shape->terms[t].factor_count; k++)
            if (fabs(shape->terms[t].factors[k].exponent) > 20)
                return false;
    return true;
}

/* Fits the shape, and keeps it if it earns a place. False if it has no value. */
static bool try_shape(const Archive *archive, Brood *brood, Specimen *specimen) {
    const Cell *cell = cell_for(archive, specimen->cost = shape_cost(&specimen->shape));
    double charge = score_for(archive->limits, FOR_ACCURACY, 1, specimen->cost);
    double hope = cell && cell->count ? exp(fmin(cell->members[cell->count - 1]->score, cell->bar + 1) - charge)
                                      : INFINITY;
    specimen->error =
        fmax(screen_fit(brood->breeder.screen, &specimen->shape, brood->breeder.target, hope), EXACT);
    specimen->score = log(specimen->error) + charge;
    specimen->hash = shape_hash(&specimen->shape);
    if (isfinite(specimen->error) && has_moderate_exponents(&specimen->shape) && cell &&
        brood->offspring_count < MOST_OFFSPRING && place_in(cell, specimen) < PER_CELL &&
        shape_is_whole(&specimen->shape, archive->rows->box, archive->rows->variable_count, PROOF_BOXES))
        brood->offspring[brood->offspring_count++] = *specimen;
    return isfinite(specimen->error);
}

/* Constants near plain values are fixed there, one by one; and so is any exponent while the shape is too dear.
 */
static void simplify(const Archive *archive, Brood *brood, Specimen *specimen) {
    const Breeder *b = &brood->breeder;
    do {
        bool is_too_dear = !cell_for(archive, specimen->cost);
        double reach = is_too_dear ? 1 : chance(b, 0.5) ? 0.02 : 0.1;
        if (!isfinite(screen_evaluate(b->screen, &specimen->shape, b->target)) ||
            !breed_plainer(b, &specimen->shape, reach, is_too_dear) || !shape_tidy(&specimen->shape))
            return;
    } while (try_shape(archive, brood, specimen));
}

static void run_trial(const Archive *archive, Brood *brood) {
    const Breeder *b = &brood->breeder;
    Specimen child;
    bool is_seed = archive->generation < FIRST_GENERATIONS || !archive->occupied.count || chance(b, 0.02);
    if (!is_seed)
        child = *pick_parent(archive, b);
    double before = is_seed ? INFINITY : child.error;
    if (!(is_seed ? breed_seed : breed_change)(b, &child.shape) || !shape_tidy(&child.shape))
        return;
    if (!is_seed && chance(b, 0.35) &&
        !(isfinite(screen_fit(b->screen, &child.shape, b->target, 0)) && breed_change(b, &child.shape) &&
          shape_tidy(&child.shape)))
        return;
    /* A shape that was tried gets another start ever more rarely. */
    uint64_t hash = shape_hash(&child.shape);
    if (shape_cost(&child.shape).constants >= archive->rows->count ||
        !chance(b, 1 / pow(1 + *tries_of(archive, hash), 2)))
        return;
    brood->tried[brood->tried_count++] = hash;
    if (try_shape(archive, brood, &child) && child.error < 1.5 * before)
        simplify(archive, brood, &child);
}

static void run_brood(void *context, size_t index) {
    const Archive *archive = context;
    Brood *brood = &archive->broods[index];
    brood->offspring_count = brood->tried_count = 0;
    for (size_t trial = 0; trial < TRIALS; trial++)
        run_trial(archive, brood);
}

/* Returns the evaluations so far. */
static size_t run_generation(Archive *archive, size_t threads) {
    size_t spent = 0;
    rate_cells(archive);
    parallel_for(BROODS, threads, run_brood, archive);
    for (const Brood *brood = archive->broods; brood < archive->broods + BROODS; brood++) {
        for (size_t i = 0; i < brood->offspring_count; i++)
            admit(archive, &brood->offspring[i]);
        for (size_t i = 0; i < brood->tried_count; i++)
            if (*tries_of(archive, brood->tried[i]) < UINT8_MAX)
                ++*tries_of(archive, brood->tried[i]);
        spent += brood->breeder.screen->evaluations;
    }
    archive->generation++;
    return spent + archive->generation * BROODS * TRIALS;
}

static const Cell *last_cell(const Archive *archive, size_t constants, size_t calls) {
    return cell_for(archive, (ShapeCost){constants, calls}) + SIZE_CLASSES - 1;
}

static void add_finalists(const Archive *archive, size_t constants, size_t calls, Specimens *finalists) {
    const Cell *last = last_cell(archive, constants, calls);
    double cheaper = fmin(constants ? last_cell(archive, constants - 1, calls)->bar : INFINITY,
                          calls ? last_cell(archive, constants, calls - 1)->bar : INFINITY);
    size_t taken[SIZE_CLASSES] = {0};
    for (size_t rank = 0; rank < FINALISTS; rank++) {
        const Specimen *best = NULL;
        for (size_t i = 0; i < SIZE_CLASSES; i++) {
            const Cell *cell = last - (SIZE_CLASSES - 1 - i);
            if (taken[i] < cell->count && (!best || cell->members[taken[i]]->score < best->score))
                best = cell->members[taken[i]];
        }
        if (!best || best->score > fmin(cheaper + 0.05, last->bar + 0.4))
            return;
        taken[best->cost.size / SIZE_CLASS]++;
        PUSH(archive->pool, *finalists, best);
    }
}

/* The briefest at each number of constants and calls, if it is briefer than all that are cheaper. */
static void add_brief_finalists(const Archive *archive, Specimens *finalists) {
    const SearchLimits *limits = archive->limits;
    double bars[MOST_CONSTANTS + 1];
    for (size_t calls = 0; calls <= limits->most_calls; calls++)
        for (size_t constants = 0; constants <= limits->most_constants; constants++) {
            const Cell *cells = cell_for(archive, (ShapeCost){constants, calls});
            const Specimen *best = NULL;
            bars[constants] =
                fmin(calls ? bars[constants] : INFINITY, constants ? bars[constants - 1] : INFINITY);
            for (const Cell *cell = cells; cell < cells + SIZE_CLASSES; cell++)
                for (size_t i = 0; i < cell->count; i++) {
                    double score =
                        score_for(limits, FOR_BREVITY, cell->members[i]->error, cell->members[i]->cost);
                    best = score < bars[constants] ? cell->members[i] : best;
                    bars[constants] = fmin(bars[constants], score);
                }
            if (best)
                PUSH(archive->pool, *finalists, best);
        }
}

Specimens evolve(Job *job, const ScreenRows *rows, const Target *target, const SearchLimits *limits,
                 size_t *spent) {
    Pool *pool = job->pool;
    Archive archive = {pool,
                       rows,
                       limits,
                       smaller(limits->most_constants + SPARE_CONSTANTS, MOST_CONSTANTS) + 1,
                       limits->most_calls + SPARE_CALLS + 1,
                       limits->most_size ? limits->most_size : LARGEST_SIZE,
                       .tries = NEW(pool, uint8_t, TRIED_SLOTS),
                       .broods = NEW(pool, Brood, BROODS)};
    archive.cells = NEW(pool, Cell, archive.constants * archive.calls * SIZE_CLASSES);
    archive.odds = NEW(pool, double, archive.constants *archive.calls *SIZE_CLASSES);
    for (size_t i = 0; i < BROODS; i++) {
        Screen *screen = NEW(pool, Screen, 1);
        screen->k = kernels();
        screen->rows = rows;
        archive.broods[i].breeder = (Breeder){screen, target, random_new(pool, limits->seed, i),
                                              limits->takes_fine_roots ? 0.125 : 0.5};
    }
    size_t effort = limits->effort;
    watch_begin(job->watch, "searching", effort);
    do {
        job->watch->done = *spent = run_generation(&archive, limits->threads);
        /* Once a formula is exact, only a shorter way to write it is left to find. */
        if (archive.has_exact)
            effort = smaller(effort, *spent + limits->effort / 3);
    } while (*spent < effort && !job->watch->is_interrupted);
    rate_cells(&archive);
    Specimens finalists = {0};
    add_brief_finalists(&archive, &finalists);
    for (size_t constants = 0; constants <= limits->most_constants; constants++)
        for (size_t calls = 0; calls <= limits->most_calls; calls++)
            add_finalists(&archive, constants, calls, &finalists);
    return finalists;
}
