/* Kernels that pass over their data once. */

static void multiply(float *values, const float *factors, size_t count) {
    for (size_t i = 0; i < count; i += lanes) {
        size_t left = count - i;
        fetch_ahead(factors + i);
        vec result = vec_mul(vec_load_up_to(values + i, left), vec_load_up_to(factors + i, left));
        vec_store_up_to(values + i, result, left);
    }
}

static void add(float *sums, const float *a, const float *b, size_t count) {
    for (size_t i = 0; i < count; i += lanes) {
        size_t left = count - i;
        vec result = vec_add(vec_load_up_to(a + i, left), vec_load_up_to(b + i, left));
        vec_store_up_to(sums + i, result, left);
    }
}

static void add_scaled(float *sums, const float *values, float scale, size_t count) {
    for (size_t i = 0; i < count; i += lanes) {
        size_t left = count - i;
        vec result = vec_add_product(vec_load_up_to(sums + i, left),
                                     vec_load_up_to(values + i, left), vec_all(scale));
        vec_store_up_to(sums + i, result, left);
    }
}

static void maximum(float *largest, const float *a, const float *b, size_t count) {
    for (size_t i = 0; i < count; i += lanes) {
        size_t left = count - i;
        vec first = vec_load_up_to(a + i, left);
        vec second = vec_load_up_to(b + i, left);
        vec lead = vec_sub(first, second);
        /* The sum is `second` itself, unless the lead is NaN. */
        vec_store_up_to(largest + i,
                        vec_if_positive(lead, first, vec_add(second, vec_at_least(lead, 0))), left);
    }
}

static void claim(const float *values, const float *largest, float *unclaimed, float *claimed,
                  size_t count) {
    for (size_t i = 0; i < count; i += lanes) {
        size_t left = count - i;
        vec short_by = vec_sub(vec_load_up_to(largest + i, left), vec_load_up_to(values + i, left));
        vec offered = vec_load_up_to(unclaimed + i, left);
        vec taken = vec_if_positive(short_by, vec_all(0), offered);
        vec_store_up_to(unclaimed + i, vec_sub(offered, taken), left);
        vec_store_up_to(claimed + i, vec_add(vec_load_up_to(claimed + i, left), taken), left);
    }
}

static void sum_rows(const float *values, size_t rows, size_t width, float scale, float *sums) {
    for (size_t column = 0; column < width; column += lanes) {
        size_t left = width - column;
        /* Four sums, so that no addition waits for the one before. */
        vec parts[4] = {vec_all(0), vec_all(0), vec_all(0), vec_all(0)};
        size_t row = 0;
        for (; row + 4 <= rows; row += 4) {
            UNROLLED for (size_t i = 0; i < 4; i++) {
                parts[i] =
                    vec_add(parts[i], vec_load_up_to(values + (row + i) * width + column, left));
            }
        }
        vec sum = vec_add(vec_add(parts[0], parts[1]), vec_add(parts[2], parts[3]));
        for (; row < rows; row++) {
            sum = vec_add(sum, vec_load_up_to(values + row * width + column, left));
        }
        vec_store_up_to(sums + column, vec_mul(sum, vec_all(scale)), left);
    }
}

static void spread_row(const float *row, size_t rows, size_t width, float scale, float *values) {
    for (size_t copy = 0; copy < rows; copy++) {
        for (size_t column = 0; column < width; column += lanes) {
            size_t left = width - column;
            vec value = vec_mul(vec_load_up_to(row + column, left), vec_all(scale));
            vec_store_up_to(values + copy * width + column, value, left);
        }
    }
}

static void scale_rows(const float *from, size_t rows, size_t width, const float *factors,
                       const float *terms, float *to) {
    for (size_t row = 0; row < rows; row++, from += width, to += width) {
        for (size_t column = 0; column < width; column += lanes) {
            size_t left = width - column;
            fetch_ahead(from + column);
            fetch_ahead(to + column);
            vec term = terms ? vec_load_up_to(terms + column, left) : vec_all(0);
            vec factor = vec_load_up_to(factors + column, left);
            vec_store_up_to(to + column,
                            vec_add_product(term, vec_load_up_to(from + column, left), factor),
                            left);
        }
    }
}

/* Kingma and Ba (2015), with the decoupled weight decay of Loshchilov and Hutter (2019). */
static void adam(const struct adam_step *step, const float *gradients, float *means, float *squares,
                 float *weights, size_t count) {
    const struct adam_step s = *step;
    for (size_t i = 0; i < count; i += lanes) {
        size_t left = count - i;
        vec gradient = vec_load_up_to(gradients + i, left);
        vec mean = vec_load_up_to(means + i, left);
        vec square = vec_load_up_to(squares + i, left);
        vec weight = vec_load_up_to(weights + i, left);
        mean = vec_add_product(mean, vec_sub(gradient, mean), vec_all(1 - s.beta1));
        square = vec_add_product(square, vec_sub(vec_mul(gradient, gradient), square),
                                 vec_all(1 - s.beta2));
        vec direction = vec_div(mean, vec_add(vec_sqrt(square), vec_all(s.epsilon)));
        weight = vec_sub_product(weight, weight, vec_all(s.decay));
        vec_store_up_to(weights + i, vec_sub_product(weight, direction, vec_all(s.rate)), left);
        vec_store_up_to(means + i, mean, left);
        vec_store_up_to(squares + i, square, left);
    }
}
