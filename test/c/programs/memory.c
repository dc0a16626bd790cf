// Arrays, structs and pointers.
#include <stddef.h>
#include <stdint.h>

typedef struct { int16_t x, y; } point;
typedef struct shape { point corners[3]; struct { uint8_t r, g; } paint; } shape;
typedef int matrix[2][2];

static const shape shapes[] = {{{{1, 2}, {3, 4}}, {5, 6}}, [2] = {.paint.g = 9, .corners[1] = {7, -8}}, 1, 2, 3, 4, 5, 6, 7};
static const signed char cube[2][3][2] = {1, -2, 3, {4}, {5, 6}, {{7}, {8, 9}}};

long tables(int a, int b) {
    const shape *s = &shapes[a & 3];
    return s->corners[(unsigned)b % 3].y * 100 + s->paint.g + cube[a & 1][(unsigned)b % 3][b & 1] + sizeof shapes / sizeof *shapes;
}

static point add(point p, point q) { p.x += q.x; return (point){p.x, p.y + q.y}; }
long by_value(int a, int b) { point p = {a, b}, q = add(p, add(p, p)); p = (point){p.y, p.x}; return add(q, p).x + p.y * 3 + (a & 1 ? p : q).y; }
long copies(int a, int b) { shape s[2] = {shapes[a & 3]}; s[1] = s[0]; s[b & 1].corners[2].x = a; s[0] = s[s[1].paint.r & 1]; return s[0].corners[2].x + s[1].corners[0].y; }

static void multiply(matrix out, const matrix l, const matrix r) {
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++) {
            out[i][j] = 0;
            for (int k = 0; k < 2; k++) out[i][j] += l[i][k] * r[k][j];
        }
}
long matrices(int a, int b) { matrix m = {{a, 1}, {b, 2}}, n, o; multiply(n, m, m); multiply(o, n, m); int (*row)[2] = o + 1; return o[0][1] ^ (*row)[0]; }

static void reverse(uint8_t *low, size_t count) { for (uint8_t *high = low + count - 1; low < high; low++, high--) { uint8_t t = *low; *low = *high; *high = t; } }
long walks(int a, int b) { uint8_t v[5] = {a, a >> 8, b, 4}, w[2] = {b}; reverse(v + (a & 1), 4); reverse(w, 2); return v[0] | v[3] << 8 | 1[w] << 16; }

static void divide(int a, int *quotient, int *rest) { *quotient = a / 10; if (rest != NULL) *rest = a % 10; }
long optional_output(int a, int b) { int q, r; divide(a, &q, &r); divide(b, &b, NULL); return q + r * 7 + b; }
long aliases(int a, int b) { int *p = &a, *q = p, **r = &q; *p += 1; **r *= b; p = &b; ++*p; (*q)--; return a - b; }

static int *find(int *from, int *to, int wanted) { for (; from != to; ++from) if (*from == wanted) return from; return 0; }
long finds(int a, int b) { int v[] = {0, 1, 2, 3}; int *p = find(v, v + 4, a & 7); if (!p) return -1; *p++ = b; return p - v + v[2]; }

typedef struct { int *data; unsigned size; } span;
static long total(span s) { long sum = 0; while (s.size--) sum += *s.data++; return sum; }
long spans(int a, int b) { int v[3] = {a, b, 5}; return total((span){v, 3}) * total((span){&b, 1}); }

static struct { int items[4]; uint8_t head; } ring;
long ring_buffer(int a, int b) { ring.items[ring.head++ % 4] = a; return ring.items[b & 3] + ring.head; }

static int stack[4], *top = stack;
long stack_pointer(int a, int b) { if (top == stack + 4) top = stack; *top++ = a; return top[-1] + stack[0] + (top - stack); }

long odd_targets(int a, int b) {
    int v[4] = {0}, *p = v, *rows[2] = {v, v + 2};
    point s[2] = {0}, *q = s;
    *++p = a; *(unsigned *)p += 1; *&v[0] = b; *--p ^= 2; (*rows)[2] = 5; *rows[1] += 1; *(p + 3) = -*p; *p++ -= 1;
    q++->x = a; (*q).y = ++q[-1].x; (&s[0])->y = -q->y--; (a) = (b) = 3; a = b ? v[1] += 1 : 2;
    return v[0] + v[1] * 3L + v[2] * 5 + v[3] * 7L + s[0].x + s[0].y * 2 + s[1].y + a;
}

static long dot(int n, const int x[n], const int rows[n - 1][2]) { long sum = 0; while (n--) sum += (long)x[n] * rows[n / 2][n % 2]; return sum; }
long sized_by_parameter(int a, int b) { int x[3] = {a, b, 3}, rows[2][2] = {{b, 2}, {a}}; return dot(3, x, rows); }
