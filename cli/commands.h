/* The commands, each defined in the file of its name. */
#ifndef SINUS_CLI_COMMANDS_H
#define SINUS_CLI_COMMANDS_H

#include "arguments.h"

extern const struct command command_analyze;
extern const struct command command_cohort;
extern const struct command command_beats;
extern const struct command command_stream;
extern const struct command command_info;
extern const struct command command_convert;
extern const struct command command_simulate;
extern const struct command command_score;
extern const struct command command_train;
extern const struct command command_crossval;
extern const struct command command_predict;
extern const struct command command_bench;
extern const struct command command_enroll;
extern const struct command command_identify;
extern const struct command command_gallery;
extern const struct command command_download;

#endif
