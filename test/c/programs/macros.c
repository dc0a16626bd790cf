// The preprocessor.
#include "macros.h"
#include "macros.h"
#include <assert.h>

#define SQUARE(x) x * x
#define GLUE(a, b) a##b
#define FIRST(x, ...) (x)
#define SWAP(a, b) \
    do { int t = a; a = b; b = t; } while (0)
#define OPERATIONS(X) X(ADD, +) X(SUB, -) X(XOR, ^)
#define NAME(name, sign) OP_##name,
#define CASE(name, sign) case OP_##name: return a sign b;
#define TWICE(f) f f

enum { OPERATIONS(NAME) OP_COUNT };
static_assert(OP_COUNT == 3, "three operations");

long textual(int a, int b) { return SQUARE(a + 1) + GLUE(0x, 1F) + FIRST(b, 2, 3) + (a & MASK(WIDTH)) + clamp(b, -5, 5) + __LINE__; }
long statements(int a, int b) { if (a > b) SWAP(a, b); else TWICE(a++;) return a * 2L - b; }
long x_macros(int a, int b) { switch ((unsigned)a % OP_COUNT) { OPERATIONS(CASE) } return 0; }

long conditions(int a, int b) {
#if WIDTH > 16 || !defined MASK
    return don't;
#elif -1 < 0u || defined(NOTHING) && 1 / NOTHING
#error never
#elif UINT32_MAX + 1 > 0 && (WIDTH & 4)
#undef WIDTH
#define WIDTH 3
#define a (a + WIDTH)
    return a;
#undef a
#else
    return b;
#endif
}
