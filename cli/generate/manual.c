/* The manual page, in the man macros of roff. */
#include "generate.h"

/* Left alone, roff would set hyphens and quotes that a shell does not accept. */
static void print_roff(const char *before, const char *text, const char *after) {
    fputs(before, stdout);
    for (const char *at = text; *at; at++) {
        if (*at == '-') {
            fputs("\\-", stdout);
        } else if (*at == '\\' || *at == '\'' || *at == '`') {
            printf("\\(%s", *at == '\\' ? "rs" : *at == '`' ? "ga" : "aq");
        } else if (*at == '.' && (at == text || at[-1] == '\n')) {
            fputs("\\&.", stdout);
        } else {
            putchar(*at);
        }
    }
    fputs(after, stdout);
}

static void print_flag(const struct flag *flag) {
    print_roff("\\fB\\-\\-", flag->name, "\\fR");
    if (*flag->value) {
        print_roff(" \\fI", flag->value, "\\fR");
    }
}

static void print_command(const struct command *command) {
    print_roff(".SS ", command->name, "\n");
    print_roff("\\fBsinus ", command->name, "\\fR ");
    print_roff("\\fI", command->operands, *command->operands ? "\\fR " : "\\fR");
    for (const struct flag *flag = NULL; (flag = flag_next(command, flag));) {
        if (flag_is_required(command, flag)) {
            print_flag(flag);
            putchar(' ');
        }
    }
    print_roff("[\\fIoptions\\fR]\n.PP\n", command->summary, ".\n");
    if (command->details) {
        print_roff("", command->details, "\n");
    }
    for (const struct flag *flag = NULL; (flag = flag_next(command, flag));) {
        puts(".TP");
        if (flag_has_short_form(flag)) {
            printf("\\fB\\-%c\\fR, ", flag->name[0]);
        }
        print_flag(flag);
        print_roff("\n", flag->help, "\n");
    }
    print_roff(".PP\nExample:\n.RS\n.EX\n", command->example, "\n.EE\n.RE\n");
}

void generate_manual(const struct command *const *commands) {
    printf(".TH SINUS 1 \"\" \"sinus %s\"\n.nh\n.ad l\n", sinus_version());
    puts(".SH NAME\nsinus \\- findings from a single-lead ECG\n"
         ".SH SYNOPSIS\n\\fBsinus\\fR \\fICOMMAND\\fR [\\fIoptions\\fR]\n.br\n"
         "\\fBsinus \\-\\-version\\fR\n.br\n"
         "\\fBsinus \\-\\-generate\\fR \\fIman|bash|zsh|fish\\fR\n"
         ".SH DESCRIPTION\n"
         "sinus finds the beats, rhythms and heart-rate variability of an ECG, and trains the\n"
         "networks that do so. It is a research tool, not a medical device.\n.PP\n"
         "Results go to standard output; progress and warnings go to standard error.\n"
         "\\fB\\-\\-generate\\fR prints this page, or the completions for a shell.\n"
         ".SH COMMANDS");
    for (; *commands; commands++) {
        print_command(*commands);
    }
    puts(".SH EXIT STATUS\n.TP\n0\nDone, also with no beats or no match.\n"
         ".TP\n1\nAn input could not be used.\n.TP\n2\nWrong usage.");
}
