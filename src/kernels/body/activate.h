/* Activations with their derivatives, by polynomials good to about 2e-7. */

struct activated {
    vec value, slope;
};

/* `terms` run from the highest power down. */
INLINE vec polynomial(vec x, const float *terms, size_t count) {
    vec sum = vec_all(terms[0]);
    UNROLLED for (size_t i = 1; i < count; i++) {
        sum = vec_add_product(vec_all(terms[i]), sum, x);
    }
    return sum;
}

/* The polynomials below are minimax fits over the range of r. */

/* 2 to the power of x = k + r, for x up to 126. */
INLINE vec binary_exponential(vec x) {
    static const float terms[] = {0.00132647424F, 0.00967151765F, 0.0555073358F,
                                  0.240222424F,   0.693147004F,   1};
    x = vec_at_least(x, -115);
    vec k = vec_round(x);
    return vec_ldexp(polynomial(vec_sub(x, k), terms, COUNT_OF(terms)), k);
}

/* x = k pi + r, and an odd k negates sin r and cos r. Pi is split so that the first product with k
 * is exact. */
INLINE struct activated sine(vec x) {
    static const float odd[] = {2.60005049e-6F, -1.98066133e-4F, 8.33301712e-3F, -0.166666567F, 1};
    static const float even[] = {2.31943341e-5F, -1.38559251e-3F, 0.0416639894F, -0.499999315F, 1};
    const float pi_head = 3.140625F;
    vec k = vec_round(vec_mul(x, vec_all((float)M_1_PI)));
    vec r = vec_sub_product(x, k, vec_all(pi_head));
    r = vec_sub_product(r, k, vec_all((float)(M_PI - pi_head)));
    /* The bound matters only where x is so large that rounding has lost its phase. */
    r = vec_at_most(vec_at_least(r, -1.6F), 1.6F);
    vec square = vec_mul(r, r);
    return (struct activated){
        vec_mul(vec_negate_if_odd(r, k), polynomial(square, odd, COUNT_OF(odd))),
        vec_negate_if_odd(polynomial(square, even, COUNT_OF(even)), k)};
}

/* x times the normal distribution function, whose tail is formula 26.2.17 of Abramowitz and
 * Stegun (1964). */
INLINE struct activated gelu(vec x) {
    static const float terms[] = {1.330274429F, -1.821255978F, 1.781477937F, -0.356563782F,
                                  0.319381530F};
    const float log2_density_at_zero = -1.325748065F;
    vec density = binary_exponential(
        vec_sub_product(vec_all(log2_density_at_zero), vec_mul(x, x), vec_all((float)M_LOG2E / 2)));
    vec t = vec_div(vec_all(1), vec_add_product(vec_all(1), vec_abs(x), vec_all(0.2316419F)));
    vec tail = vec_mul(vec_mul(density, t), polynomial(t, terms, COUNT_OF(terms)));
    vec below = vec_if_positive(x, vec_sub(vec_all(1), tail), tail);
    return (struct activated){vec_mul(x, below), vec_add_product(below, x, density)};
}

INLINE struct activated sigmoid(vec x) {
    vec odds = binary_exponential(vec_at_most(vec_mul(x, vec_all((float)-M_LOG2E)), 115));
    vec value = vec_div(vec_all(1), vec_add(vec_all(1), odds));
    return (struct activated){value, vec_sub_product(value, value, value)};
}

INLINE struct activated apply(enum activation activation, vec x) {
    const float leak = 0.2F; /* as in Keras */
    switch (activation) {
    case activation_relu:
        return (struct activated){vec_at_least(x, 0), vec_if_positive(x, vec_all(1), vec_all(0))};
    case activation_gelu:
        return gelu(x);
    case activation_swish: {
        struct activated gate = sigmoid(x);
        return (struct activated){vec_mul(x, gate.value),
                                  vec_add_product(gate.value, x, gate.slope)};
    }
    case activation_sigmoid:
        return sigmoid(x);
    case activation_sin:
        return sine(x);
    case activation_cos: {
        struct activated wave = sine(x);
        return (struct activated){wave.slope, vec_sub(vec_all(0), wave.value)};
    }
    case activation_leaky_relu: {
        vec slope = vec_if_positive(x, vec_all(1), vec_all(leak));
        return (struct activated){vec_mul(x, slope), slope};
    }
    case activation_relu6: {
        vec rising = vec_if_positive(vec_sub(vec_all(6), x), vec_all(1), vec_all(0));
        return (struct activated){vec_at_most(vec_at_least(x, 0), 6),
                                  vec_if_positive(x, rising, vec_all(0))};
    }
    default:
        return (struct activated){x, vec_all(1)};
    }
}

/* `count` whole vectors that lie `stride` apart. */
INLINE void activate_run(enum activation activation, float *values, float *slopes, size_t count,
                         size_t stride) {
    for (size_t at = 0; at < count * stride; at += stride) {
        struct activated result = apply(activation, vec_load(values + at));
        vec_store(values + at, result.value);
        if (slopes) {
            vec_store(slopes + at, result.slope);
        }
    }
}

/* Each activation gets a loop of its own, and another that spends nothing on slopes. */
static void activate_vectors(enum activation activation, float *values, float *slopes, size_t count,
                             size_t stride) {
    UNROLLED for (int constant = activation_linear; constant < activation_count; constant++) {
        if ((int)activation == constant && slopes) {
            activate_run(constant, values, slopes, count, stride);
        } else if ((int)activation == constant) {
            activate_run(constant, values, NULL, count, stride);
        }
    }
}

enum { activated_rows = 64 }; /* at a time, so that they stay in the nearest cache */

/* Rows that are narrower than a vector are packed together, so that no lane is idle. */
static void activate_narrow(enum activation activation, float *values, float *slopes, size_t rows,
                            size_t width, size_t stride) {
    float packed[2][(activated_rows + 1) * lanes];
    for (size_t row = 0; row < rows; row++) {
        vec_store(packed[0] + row * width, vec_load_first(values + row * stride, width));
    }
    vec_store(packed[0] + rows * width, vec_all(0));
    activate_vectors(activation, packed[0], slopes ? packed[1] : NULL,
                     divide_up(rows * width, lanes), lanes);
    for (size_t row = 0; row < rows; row++) {
        size_t at = row * stride;
        vec_store_first(values + at, vec_load_first(packed[0] + row * width, width), width);
        if (slopes) {
            vec_store_first(slopes + at, vec_load_first(packed[1] + row * width, width), width);
        }
    }
}

static void activate(enum activation activation, float *values, float *slopes, size_t rows,
                     size_t width, size_t stride) {
    if (width == stride) {
        size_t vectors = rows * width / lanes;
        activate_vectors(activation, values, slopes, vectors, lanes);
        values += vectors * lanes;
        slopes = slopes ? slopes + vectors * lanes : NULL;
        width = rows * width % lanes;
        rows = 1;
    }
    for (size_t row = 0; row < rows; row += activated_rows) {
        size_t count = size_min(activated_rows, rows - row);
        for (size_t column = 0; column < width; column += lanes) {
            size_t at = row * stride + column;
            float *slope = slopes ? slopes + at : NULL;
            if (column + lanes <= width) {
                activate_vectors(activation, values + at, slope, count, stride);
            } else {
                activate_narrow(activation, values + at, slope, count, width - column, stride);
            }
        }
    }
}
