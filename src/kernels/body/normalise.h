/* The passes of batch normalisation. Each reads its rows in the order of memory. */

INLINE void add_to(float *sums, vec v) {
    vec_store(sums, vec_add(vec_load(sums), v));
}

INLINE vec centred(const struct normalisation *n, size_t row, size_t column) {
    fetch_ahead(n->x + row * n->width + column);
    vec x = vec_load_up_to(n->x + row * n->width + column, n->width - column);
    return vec_sub(x, vec_load(n->mean + column));
}

INLINE struct activated normalised(const struct normalisation *n, enum activation activation,
                                   vec deviation, size_t column) {
    return apply(activation, vec_add_product(vec_load(n->shift + column), deviation,
                                             vec_load(n->scale + column)));
}

static void add_moments(const struct normalisation *normalisation, float *sums, float *squares) {
    const struct normalisation n = *normalisation;
    for (size_t row = 0; row < n.rows; row++) {
        for (size_t column = 0; column < n.width; column += lanes) {
            vec deviation = centred(&n, row, column);
            add_to(sums + column, deviation);
            add_to(squares + column, vec_mul(deviation, deviation));
        }
    }
}

INLINE void normalise_rows(struct normalisation n, enum activation activation, float *y) {
    for (size_t row = 0; row < n.rows; row++, y += n.width) {
        for (size_t column = 0; column < n.width; column += lanes) {
            vec value = normalised(&n, activation, centred(&n, row, column), column).value;
            fetch_ahead(y + column);
            vec_store_up_to(y + column, value, n.width - column);
        }
    }
}

static void normalise(const struct normalisation *normalisation, float *y) {
    UNROLLED for (int constant = activation_linear; constant < activation_count; constant++) {
        if ((int)normalisation->activation == constant) {
            normalise_rows(*normalisation, constant, y);
        }
    }
}

/* Working the slopes out again is cheaper than fetching them from memory. */
INLINE void add_gradient_rows(struct normalisation n, enum activation activation, float *dy,
                              float *sums, float *products) {
    for (size_t row = 0; row < n.rows; row++, dy += n.width) {
        for (size_t column = 0; column < n.width; column += lanes) {
            vec deviation = centred(&n, row, column);
            fetch_ahead(dy + column);
            vec gradient = vec_load_up_to(dy + column, n.width - column);
            if (activation != activation_linear) {
                gradient = vec_mul(gradient, normalised(&n, activation, deviation, column).slope);
                vec_store_up_to(dy + column, gradient, n.width - column);
            }
            add_to(sums + column, gradient);
            add_to(products + column, vec_mul(gradient, deviation));
        }
    }
}

static void add_gradient_moments(const struct normalisation *normalisation, float *dy, float *sums,
                                 float *products) {
    UNROLLED for (int constant = activation_linear; constant < activation_count; constant++) {
        if ((int)normalisation->activation == constant) {
            add_gradient_rows(*normalisation, constant, dy, sums, products);
        }
    }
}

static void normalise_backward(const struct normalisation *normalisation, const float *dy,
                               const float *level, const float *tilt, float *dx) {
    const struct normalisation n = *normalisation;
    for (size_t row = 0; row < n.rows; row++, dy += n.width, dx += n.width) {
        for (size_t column = 0; column < n.width; column += lanes) {
            size_t left = n.width - column;
            fetch_ahead(dy + column);
            fetch_ahead(dx + column);
            vec gradient = vec_sub(vec_load_up_to(dy + column, left), vec_load(level + column));
            gradient = vec_sub_product(gradient, centred(&n, row, column), vec_load(tilt + column));
            vec_store_up_to(dx + column, vec_mul(gradient, vec_load(n.scale + column)), left);
        }
    }
}
