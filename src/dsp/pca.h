/* Principal components. */
#ifndef SINUS_DSP_PCA_H
#define SINUS_DSP_PCA_H

#include <stdbool.h>
#include <stddef.h>

enum { pca_most_components = 64 };

/* `rows` is `count` x `size` and has mean 0 in each column. `axes` gets `components` x `size`
 * values: unit vectors by falling variance, each with its largest entry positive, as in
 * scikit-learn. False when memory runs out. */
bool pca_axes(const float *rows, size_t count, size_t size, size_t components, float *axes);

#endif
