/* Whole numbers as short text, which unpack() in web/recording_data.js reads.
 *
 * The digits are those of base 64. Each group of 12 numbers is one digit for the bits of the
 * widest, and then all 12 at that width, which fills whole digits. */
#ifndef SINUS_REPORT_PAGE_PACKING_H
#define SINUS_REPORT_PAGE_PACKING_H

#include <stddef.h>
#include <stdint.h>

enum { packing_group = 12, packing_most_digits = 1 + 2 * 32 /* of a group */ };

/* `count` is a multiple of the group. Returns the number of digits; no NUL follows them. */
size_t packing_encode(const uint32_t *numbers, size_t count, char *digits);

#endif
