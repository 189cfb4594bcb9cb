#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "commands.h"
#include "console.h"
#include "generate/generate.h"

static const struct command *const commands[] = {
    &command_analyze,
    &command_cohort,
    &command_beats,
    &command_stream,
    &command_info,
    &command_convert,
    &command_simulate,
    &command_score,
    &command_train,
    &command_crossval,
    &command_predict,
    &command_bench,
    &command_enroll,
    &command_identify,
    &command_gallery,
    &command_download,
    NULL,
};

static void print_overview(FILE *stream) {
    fputs("Usage: sinus COMMAND [options]\n\n"
          "Findings from a single-lead ECG. A research tool, not a medical device.\n\n"
          "Commands:\n",
          stream);
    for (const struct command *const *command = commands; *command; command++) {
        fprintf(stream, "  %-9s %s\n", (*command)->name, (*command)->summary);
    }
    fputs("\nExample:\n  sinus simulate -o demo.hea && sinus analyze demo.hea\n\n"
          "`sinus COMMAND --help` lists a command's options.\n"
          "`sinus --generate man|bash|zsh|fish` prints the manual page or a shell's completions.\n",
          stream);
}

static int run_command(const struct command *command, char **words, size_t count) {
    struct arguments arguments;
    sinus_error error;
    if (arguments_parse(command, words, count, &arguments, &error) != SINUS_OK) {
        fprintf(stderr, "sinus: %s; see `sinus %s --help`\n", error.message, command->name);
        return exit_bad_usage;
    }
    if (arguments.help) {
        arguments_print_help(command, stdout);
        return exit_done;
    }
    return command->run(&arguments);
}

static sinus_status generate(const char *what, sinus_error *error) {
    static const struct {
        const char *name;
        void (*print)(const struct command *const *commands);
    } generators[] = {{"man", generate_manual},
                      {"bash", generate_bash},
                      {"zsh", generate_zsh},
                      {"fish", generate_fish}};
    for (size_t i = 0; i < COUNT_OF(generators); i++) {
        if (strcmp(what, generators[i].name) == 0) {
            generators[i].print(commands);
            return SINUS_OK;
        }
    }
    return FAIL_ARGUMENT(error, "--generate takes one of man, bash, zsh and fish");
}

static int dispatch(char **words, size_t count) {
    if (count == 0) {
        print_overview(stderr);
        return exit_bad_usage;
    }
    if (!strcmp(words[0], "--help") || !strcmp(words[0], "-h") || !strcmp(words[0], "help")) {
        print_overview(stdout);
        return exit_done;
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("sinus %s\n", sinus_version());
        return exit_done;
    }
    for (const struct command *const *command = commands; *command; command++) {
        if (strcmp(words[0], (*command)->name) == 0) {
            return run_command(*command, words + 1, count - 1);
        }
    }
    sinus_error error;
    if (strcmp(words[0], "--generate") == 0) {
        return console_exit_status(generate(count == 2 ? words[1] : "", &error), &error);
    }
    return console_exit_status(
        FAIL_ARGUMENT(&error, "no command '%s'; see `sinus --help`", words[0]), &error);
}

int main(int argc, char **argv) {
    int exit_status = dispatch(argv + 1, argc > 0 ? (size_t)argc - 1 : 0);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        sinus_error error;
        return console_exit_status(FAIL_FILE(&error, "standard output", "write"), &error);
    }
    return exit_status;
}
