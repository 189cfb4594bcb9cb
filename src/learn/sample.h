/* A data set of only some of each label's examples, as "per_label" asks. */
#ifndef SINUS_LEARN_SAMPLE_H
#define SINUS_LEARN_SAMPLE_H

#include "learn/dataset.h"

/* Reads the keys "per_label" and "draw". */
void sample_read(struct fields *data, json_t *labels, struct data_settings *settings);

/* Like dataset_load(). A random draw is the same whatever the recipe's seed. */
sinus_status sample_load(struct dataset *dataset, const struct recipe *recipe,
                         const struct dataset_options *options, sinus_error *error);

#endif
