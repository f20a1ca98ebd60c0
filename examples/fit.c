/* Fits a power law to Colebrook's equation for smooth pipes, and judges it beside Blasius's.
 *
 *     cc fit.c $(pkg-config --cflags --libs corrfit) */
#include <corrfit/corrfit.h>
#include <stdio.h>

static int report(const cf_result *result) {
    if (cf_status(result) != CF_OK)
        fprintf(stderr, "%s\n", cf_error(result));
    return (int)cf_status(result);
}

int main(void) {
    const char *rows[] = {"--grid", "Re=4e3:1e5:50:log", "--let", "eD = 0", NULL};
    cf_result *fit = cf_fit("colebrook = a*Re^b", NULL, rows);
    int status = report(fit);
    if (!status) {
        printf("b = %.4f ± %.4f\n", cf_number(fit, "parameters.1.value"), cf_number(fit, "parameters.1.se"));
        const char *candidates[] = {cf_text(fit, "formula"), "blasius", NULL};
        cf_result *comparison = cf_compare(candidates, "colebrook", NULL, rows);
        status = report(comparison);
        if (!status)
            printf("best: %s, within %.2f %%\n", cf_text(comparison, "candidates.0.name"),
                   cf_number(comparison, "candidates.0.deviation.max_abs_pct"));
        cf_free(comparison);
    }
    cf_free(fit);
    return status;
}
