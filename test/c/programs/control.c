// Statements, calls and state.
#include <stdint.h>

long falls_through(int a, int b) {
    int n = 0;
    switch (a & 7) {
    case 0: n += 1;
    case 1: n += 10; break;
    default: n += 100;
    case 5: case 6: if (b & 1) break; n += 1000; __attribute__((fallthrough));
    case 2: { int t = b; return n + t; }
    }
    return n;
}

long case_ranges(int a, int b) {
    switch ((uint8_t)a) {
    case '0' ... '9': return 1;
    case 0 ... 3: b++;
    case 128 ... 255: return b;
    }
    switch (b) { case INT32_MIN ... -2: return 7; case 2 ... 100000: return 8; }
    return 0;
}

long wide_switch(int a, int b) {
    switch ((long)a * 2) { case 0: return 1; case -4294967296: return 2; case 4294967294: return 3; }
    switch ((unsigned)b) { case 0xFFFFFFFF: return 4; case 1: return 5; }
    switch (b) { case 2: return 6; }
    return 0;
}

long switch_in_loop(int a, int b) {
    long n = 0;
    for (unsigned i = 0, bits = a; i < 8; i++, bits >>= 2) {
        switch (bits & 3) {
        case 0: continue;
        case 1: n += i; break;
        case 2: while (b & 1) { b = (unsigned)b >> 1; if (++n & 4) break; }
        default: n *= 3;
        }
        n++;
    }
    return n;
}

long do_continue(int a, int b) { int n = 0; a &= 15; do { if (a & 1) continue; n += b; } while (a-- > 0); return n; }
long empty_bodies(int a, int b) { unsigned n = a; int i; for (i = 0; n; n >>= 1, i++); while (b++ & 3) {} if (a); else; return i + b; }
long dangling_else(int a, int b) { if (a > 0) if (b > 0) return 1; else return 2; return 3; }
long shadows(int a, int b) { int x = a; { int x = b, a = x + 1; { long b = a * 2; x += b; } b = x; } for (int x = 0; x < 2; x++) b++; return x - b; }

static int first_set(unsigned bits) { for (int i = 0; i < 32; i++) if (bits >> i & 1) return i; return -1; }
long loops_in_calls(int a, int b) { return first_set(a) * 100 + (b && first_set(b) > 2 ? first_set(first_set(b)) : 7); }
long loop_in_condition(int a, int b) { int n = 0; unsigned x = a; while (first_set(x) >= 0 && n < 5) { x &= x - 1; n++; } return n + x; }

static int calls;
static int counted(int value) { calls++; return value; }
long short_circuits(int a, int b) { int x = counted(a & 1) && counted(b & 1); x += counted(a & 2) || counted(b & 2); return calls * 4 + x; }

static int next_id(void) { static int id = 40; return id++; }
long shares_a_static(int a, int b) { int x = next_id(); if (a & 1) x += next_id(); return x; }

long unrolled_exit(int a, int b) {
    int i;
#pragma unroll
    for (i = 0; i < 32; i++) { if (a >> i & 1) break; if (b >> i & 1) continue; b += i; }
    return i * 1000L + b;
}

long partly_unrolled(int a, int b) {
#pragma GCC unroll 3
    for (int i = a & 15; i > 0; i--) b = b * 3 + i;
    return b;
}

static int later(int);
long declared_first(int a, int b) { return later(a) - later(b); }
static int later(int x) { if (x < 0) { x = -x; if (x & 1) return 3; } switch (x & 3) { case 1: return x; case 2: x++; } return x >> 1; }
