/* Usage: run_steps STEPS FS LENGTH < ROWS > RESULTS
 *
 * For the comparison with SciPy: passes each row of float32 values through the steps, given as
 * JSON. The results follow two float32 values, their length and width. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "dsp/steps.h"
#include "support/check.h"

int main(int argc, char **argv) {
    require(argc == 4);
    sinus_error error;
    json_t *list;
    struct steps steps;
    struct steps_runner runner;
    size_t length = strtoul(argv[3], NULL, 10);
    require_ok(json_parse(argv[1], strlen(argv[1]), &list, &error), &error);
    require_ok(steps_parse(list, (struct grid){length, 0}, strtod(argv[2], NULL), &steps, &error),
               &error);
    require_ok(steps_runner_init(&runner, &steps, &error), &error);
    float *input = floats_create(length);
    float *output = floats_create(grid_size(steps.output));
    require(input && output);
    const float shape[] = {(float)steps.output.length, (float)steps.output.width};
    fwrite(shape, sizeof shape, 1, stdout);
    while (fread(input, sizeof *input, length, stdin) == length) {
        steps_run(&runner, input, output);
        fwrite(output, sizeof *output, grid_size(steps.output), stdout);
    }
    free(input);
    free(output);
    steps_runner_free(&runner);
    json_decref(list);
    return 0;
}
