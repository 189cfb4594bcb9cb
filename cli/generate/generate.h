/* Documents made from the tables of commands and flags, so that they cannot go stale. Each goes to
 * standard output; `commands` ends with NULL. */
#ifndef SINUS_CLI_GENERATE_H
#define SINUS_CLI_GENERATE_H

#include "../arguments.h"

void generate_manual(const struct command *const *commands);

void generate_bash(const struct command *const *commands);
void generate_zsh(const struct command *const *commands);
void generate_fish(const struct command *const *commands);

#endif
