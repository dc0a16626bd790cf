// Names that VHDL, its libraries or the generated code have a use for.
#define RESET 3
#define Done 0x80000001u
enum { IDLE, FSM, signal };

static int wrap(int value, int width) { return (signed char)(value * width); }
static int _element_(int index) { int items[2] = {index, 1}; return items[index & 1]; }

long reset(int a, int b) { return a * RESET + (b ^ Done); }
long result(int a, int b) { int result = a, RESULT = b, a_v = 1, true = 2; return result - RESULT + a_v + true; }
long Resize(int a, int b) { return (short)a + (long)b; }
long shift_left(int a, int b) { return a << (b & 7); }
long to_integer(int a, int b) { return a >> (b & 7); }
long positive(int a, int b) { return wrap(a, b) + (short)(a / 3); }
long natural(int a, int b) { return _element_(a) + _element_(b); }
long boolean(int a, int b) { return 1 + (a < b ? a : b); }
long integer(int a, int b) { switch (a & 3) { case IDLE: b++; case FSM: b++; break; case signal: b--; } return b; }
long fsm(int a, int b) { int idle = 0, loop_18 = b; for (int loop = 0; loop < (a & 3); loop++) idle += loop_18; return idle; }
long rtl(int a, int b) { int größe = a, $x = b, __ = 1; return größe + $x + __; }

typedef unsigned char octet;
#define TWICE(x) ((x) * 2 - (x) + sizeof(x))
static long hiding(int octet) { return TWICE(octet); }
long hidden_types(int a, int b) { long sum = (octet)-a; { short octet = b; sum += TWICE(octet); } return sum + hiding(a) + (octet)-b; }
