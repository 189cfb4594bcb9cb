/* Confidence intervals and tests. */
#ifndef SINUS_SCORE_SIGNIFICANCE_H
#define SINUS_SCORE_SIGNIFICANCE_H

#include <stddef.h>

struct interval {
    double low, high;
};

/* The exact 95% interval of a share (Clopper and Pearson 1934). NaN without trials. */
struct interval clopper_pearson(size_t successes, size_t trials);

struct spread {
    double mean;
    double deviation; /* of a sample; NaN for a single value */
};

struct spread spread_of(const double *values, size_t count);

/* Student's t for a mean of zero, with its two-sided p. Given the differences of pairs, this is the
 * paired test. Both are NaN for a single value, or if all are zero. */
struct t_test {
    double t, p;
};

struct t_test t_test_of(const double *values, size_t count);

#endif
