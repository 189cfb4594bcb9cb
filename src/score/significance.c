#include "score/significance.h"

#include <math.h>

/* The continued fraction of the incomplete beta function (DLMF 8.17.22), by Lentz's method. */
static double beta_fraction(double a, double b, double x) {
    const double tiny = 1e-300;
    double value = 1, above = 1, below = 0;
    for (int term = 1; term < 100000; term++) {
        double m = floor(term / 2.0);
        double d = term % 2 ? -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
                            : m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m));
        below = 1 + d * below;
        below = 1 / (fabs(below) < tiny ? tiny : below);
        above = 1 + d / above;
        above = fabs(above) < tiny ? tiny : above;
        value *= above * below;
        if (fabs(above * below - 1) < 1e-14) {
            break;
        }
    }
    return 1 / value;
}

/* The share of the beta distribution that lies below x. */
static double beta_below(double a, double b, double x) {
    if (x <= 0 || x >= 1) {
        return x >= 1;
    }
    double front = exp(lgamma(a + b) - lgamma(a) - lgamma(b) + a * log(x) + b * log1p(-x));
    return x < (a + 1) / (a + b + 2) ? front * beta_fraction(a, b, x) / a
                                     : 1 - front * beta_fraction(b, a, 1 - x) / b;
}

static double beta_quantile(double a, double b, double share) {
    double low = 0, high = 1;
    for (int bit = 0; bit < 48; bit++) {
        double middle = (low + high) / 2;
        *(beta_below(a, b, middle) < share ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

struct interval clopper_pearson(size_t successes, size_t trials) {
    const double tail = 0.025;
    if (trials == 0) {
        return (struct interval){NAN, NAN};
    }
    double hits = (double)successes, misses = (double)(trials - successes);
    return (struct interval){hits > 0 ? beta_quantile(hits, misses + 1, tail) : 0,
                             misses > 0 ? beta_quantile(hits + 1, misses, 1 - tail) : 1};
}

struct spread spread_of(const double *values, size_t count) {
    double sum = 0, squares = 0;
    for (size_t i = 0; i < count; i++) {
        sum += values[i];
    }
    double mean = sum / (double)count;
    for (size_t i = 0; i < count; i++) {
        squares += (values[i] - mean) * (values[i] - mean);
    }
    return (struct spread){mean, count > 1 ? sqrt(squares / (double)(count - 1)) : NAN};
}

struct t_test t_test_of(const double *values, size_t count) {
    struct spread spread = spread_of(values, count);
    double t = spread.mean / spread.deviation * sqrt((double)count);
    double freedom = (double)count - 1;
    return (struct t_test){t, isnan(t) ? NAN
                                       : beta_below(freedom / 2, 0.5, freedom / (freedom + t * t))};
}
