#include "report/page/packing.h"

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
enum { digit_bits = 6 };

static char *encode_group(const uint32_t *numbers, char *digits) {
    uint64_t all = 0;
    for (size_t i = 0; i < packing_group; i++) {
        all |= numbers[i];
    }
    unsigned width = 0;
    while (all >> width) {
        width++;
    }
    *digits++ = alphabet[width];
    uint64_t waiting = 0;
    for (size_t i = 0, bits = 0; i < packing_group; i++) {
        waiting = waiting << width | numbers[i];
        for (bits += width; bits >= digit_bits; bits -= digit_bits) {
            *digits++ = alphabet[waiting >> (bits - digit_bits) & 63];
        }
    }
    return digits;
}

size_t packing_encode(const uint32_t *numbers, size_t count, char *digits) {
    char *next = digits;
    for (size_t i = 0; i < count; i += packing_group) {
        next = encode_group(numbers + i, next);
    }
    return (size_t)(next - digits);
}
