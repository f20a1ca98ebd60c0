#include "report/results/linest_block.h"

const char *const LINEST_LABELS[LINEST_ROWS] = {"coefficient", "standard error", "R², se of y", "F, df",
                                                "SS reg, SS resid"};

LinestBlock linest_block(Pool *pool, const Fit *fit) {
    size_t width = larger(fit->count + !fit->model->has_intercept, 2);
    LinestBlock block = {width, {0}, NEW(pool, double, LINEST_ROWS *width)};
    const double statistics[3][2] = {{fit->r2, fit->se_y},
                                     {fit->f_statistic, (double)fit->df},
                                     {fit->ss_total - fit->ss_resid, fit->ss_resid}};
    for (size_t k = 0; k < width; k++) {
        const Estimate *estimate = k < fit->count ? &fit->estimates[fit->count - 1 - k] : NULL;
        PUSH(pool, block.labels, estimate ? estimate->name : fit->model->has_intercept ? "" : "intercept");
        block.cells[k] = estimate ? estimate->value : fit->model->has_intercept ? NAN : 0;
        block.cells[width + k] = estimate ? estimate->se : NAN;
        for (size_t row = 2; row < LINEST_ROWS; row++)
            block.cells[row * width + k] = k < 2 ? statistics[row - 2][k] : NAN;
    }
    return block;
}
