/* What train and crossval share: a job from the command line, with its progress on show. */
#ifndef SINUS_CLI_TRAINING_JOB_H
#define SINUS_CLI_TRAINING_JOB_H

#include "arguments.h"
#include "learn/job.h"

#define TRAINING_FLAGS                                                                             \
    "split epochs batch rate seed from-model freeze memory checkpoint-every json " READ_FLAGS

/* Starts zeroed. Free `job` after a failure too. */
struct training_job {
    struct job job;
    bool terminal;
    double shown_at;
};

sinus_status training_job_load(struct training_job *training, const struct arguments *arguments,
                               sinus_error *error);

#endif
