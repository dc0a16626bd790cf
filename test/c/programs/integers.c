// Promotions, conversions and operators. Each function that is not static is compared with gcc.
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef unsigned char byte;
typedef enum { RED, GREEN = 5, BLUE } colour;
enum balance { DEBT = -1, EVEN };
enum wide { HUGE_ONE = 0x100000000 };

long promotes(int a, int b) { byte x = a, y = b; return (x + y) / 2 + (~x >> 4) + (x - y < 0) + (byte)(x * y); }
long mixed_signs(int a, int b) { return (a < (unsigned)b) + 2 * (a < (long)(unsigned)b) + 4 * (-1 < sizeof a) + 8 * ((short)a < (uint16_t)b); }
long wraps(int a, int b) { return a * b + (a + 1 > a) + -a + (a - INT_MAX) + (long)a * b; }
long divides(int a, int b) { return b == 0 || b == -1 ? 0 : a / b * 1000L + a % b + a / 4 + a % 8 + a / -3 + (unsigned)a / b; }
long shifts(int a, int b) { b &= 31; return (a >> b) ^ ((unsigned)a >> b) ^ (a << b) ^ (1UL << (b + 32)) ^ ((int8_t)a >> b); }
long rotates(int a, int b) { uint32_t x = a; return x << (b & 31) | x >> (-b & 31); }
long single_bits(int a, int b) {
    int8_t small = a;
    return !!(a & 4) + 2 * ((a >> 31) & 1) + 4 * !(small & 0x100) + 8 * ((small >> 9 & 1) == 1) + 16 * ((b & INT_MIN) != 0) +
           32 * (((unsigned)b >> 30 & 4) != 0) + 64 * ((a & 2) == 2) + 128 * ((a & 2) == 1) + 256 * ((a & 8) > 0);
}
long booleans(int a, int b) { bool x = a, y = b & 256; y++; x -= 1; return x + 2 * y + 4 * (bool)(a & 0x100) + sizeof(bool) + ~x; }
long enums(int a, int b) { colour c = a; enum balance d = b; return (c > BLUE) + 2 * (d < EVEN) + 4 * (c - 1 < 0) + sizeof(enum wide) * GREEN; }
long literals(int a, int b) { return (a < 0x80000000) + 2 * (b < 2147483648) + 010 + 0b11 + '\377' + '\x41' + 'ab' + sizeof 'a' + sizeof 1l + (-2147483648 < 0); }
long compounds(int a, int b) { int8_t x = a; uint16_t y = b; x >>= 1; y *= y; x /= 3u; y -= x--; x %= 5; y <<= 3; y |= 1; return x * 65536L + y; }
long wide_product(int a, int b) { return (unsigned __int128)(uint64_t)a * (uint64_t)b >> 64; }
long spellings(int a, int b) { long unsigned int x = a; short signed y = b; char unsigned z = a; register long long int w = b; return x / 3 + y + z + w; }
long casts(int a, int b) { return (a) - b + (byte) - b + (a) * (b) + (colour) + a + ((a) & b) + sizeof(byte) - 1 + sizeof(a) * 2; }
long precedence(int a, int b) { return (a & b == b | a ^ 3 + b << 2 > a) + (a ? b : b ? 1 : 2) + (a || b && !a) + -~a + - -b + (a, b); }

struct padded { char tag; long value; short rest[3]; };
struct flags { unsigned ready : 1, mode : 3; int level : 5; unsigned : 2; bool on : 1; };

long sizes(int a, int b) { struct padded p[2]; return sizeof p + 100 * sizeof p[a++].rest + 10000 * sizeof(struct flags) + sizeof(int *) + _Alignof(struct padded) + a; }
long bit_fields(int a, int b) { struct flags f = {a, b, a, b}; f.mode++; f.level -= 9; return f.ready + 2 * f.mode + 16 * f.level + 1000 * f.on + (f.mode - 8 < 0); }
