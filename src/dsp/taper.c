#include "dsp/taper.h"

#include <math.h>

/* The modified Bessel function of order 0, by its power series. */
static double bessel_i0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-12 * sum; k++) {
        term *= x * x / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

static double weight_at(enum taper taper, double beta, double i, double size) {
    double from_middle = 2 * i / (size - 1) - 1;
    switch (taper) {
    case taper_hann:
        return 0.5 - 0.5 * cos(2 * M_PI * i / size);
    case taper_hamming:
        return 0.54 + 0.46 * cos(M_PI * from_middle);
    case taper_kaiser:
        return bessel_i0(beta * sqrt(1 - from_middle * from_middle)) / bessel_i0(beta);
    default:
        return 1;
    }
}

void taper_fill(enum taper taper, double beta, size_t size, float *weights) {
    for (size_t i = 0; i < size; i++) {
        weights[i] = (float)weight_at(taper, beta, (double)i, (double)size);
    }
}
