#include "pipeline/network/weight.h"

/* A large network gets fewer damped steps, since each costs more and some pipe always swings. */
enum { FREE_STEPS = 10, LEAST_STEPS = 18, MOST_STEPS = 200, SEGMENT_STEPS = 100000 };

double weights_follow(Weight *weights, Stretches *segments, int step) {
    double *heads = segments->of[GAS_HEAD], largest = 0;
    bool is_frozen = (size_t)step >= larger(LEAST_STEPS, smaller(MOST_STEPS, SEGMENT_STEPS / segments->count));
    for (size_t i = 0; i < segments->count; i++) {
        Weight *weight = &weights[i];
        double due = heads[i] - weight->held, limit = weight->limit;
        if (step < FREE_STEPS)
            limit = fmax(fabs(due), 0.02 * fabs(heads[i]));
        else if (is_frozen)
            limit = 0;
        else if (due * weight->owed < 0)
            limit /= 2;
        else if (fabs(due) > limit)
            limit *= 1.2;
        double change = fmax(-limit, fmin(due, limit));
        *weight = (Weight){weight->held + change, limit, due - change};
        heads[i] = isnan(heads[i]) ? NAN : weight->held;
        largest = fmax(largest, is_frozen ? 0 : fabs(due));
    }
    return largest;
}

double weight_doubt(const Weight *weights, const Stretches *segments, size_t i) {
    return fabs(weights[i].owed) > 1e-6 ? fabs(weights[i].owed) / 2 * segments->of[GAS_MEAN_PRESSURE][i] : 0;
}
