#ifndef MACROS_H
#define MACROS_H
#ifdef __cplusplus
extern "C" {
#endif
#include <stdint.h>

#define WIDTH 12
#define MASK(bits) ((1u << (bits)) - 1)
static inline int clamp(int x, int low, int high) { return x < low ? low : x > high ? high : x; }

// Software that the hardware never uses does no harm.
double to_volts(int code);
int log_line(const char *format, ...);
typedef void (*handler)(void *);
static inline float half(float x) { return x / 2.0f; }

#ifdef __cplusplus
}
#endif
#endif
