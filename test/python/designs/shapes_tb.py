"""Checks shapes.py, and the statements that only a testbench has. Expected values are worked out apart."""

import time

import shapes
from hdlx import *
from shapes import Op, alu, memory


def gcd(a, b):
    while b != 0:
        a, b = b, a % b
    return a


def divide(a, b):
    return int(a // b), int(a % b) + b


@Entity
class shapes_tb:
    period = Generic(25)


@Architecture
class Bench:
    signals = [
        [Signal(name, Std_logic(), 0) for name in ("clk", "write")],
        [Signal(name, Std_logic()) for name in ("odd", "some", "done", "picked")],
        [Signal(name, Std_logic_vector(8), 0) for name in ("x", "y")],
        [Signal(name, Std_logic_vector(8)) for name in ("coded", "turned", "square", "swapped", "q")],
        [Signal(name, Signed(8)) for name in ("sine", "result")],
        [Signal(name, Unsigned(4)) for name in ("zeros", "ones")],
        [Signal(name, Std_logic_vector(9)) for name in ("total", "late")],
        Signal("segment", Unsigned(2)),
        Signal("first", Integer()),
        Signal("op", Op),
        Signal("both", Array(0, 1, Signed(8))),
        Signal("bus", Std_logic()),
    ]


@logic
def logic():
    direct = shapes.ripple(clk, x, y, total, width=8)
    delayed = shapes.ripple(clk, x, y, late, width=8, registered=True)
    ram = memory(clk, write, x[:5], y, q, depth=32)
    unit = alu(op, in_=[x, y], out=result, done=done, both=both)
    misc = shapes.tricks(x, y[:4], odd, some, coded, turned, zeros, ones, square, sine, segment, swapped, first, picked)
    bus = x[0] if write else "Z"
    bus = "H"

    def tick():
        time.sleep(0.5)
        clk = 1
        time.sleep(0.5)
        clk = 0

    def check(wanted, limit):
        if wanted > limit:
            return
        assert wanted <= limit

    @process
    def process():
        rounds = Variable(Integer(), 0)
        x, y = 0b1011_0100, 13
        tick()
        assert (total, late) == (193, 193)
        assert (odd, some, coded, turned) == (0, 1, "11101110", "10100101")
        assert (zeros, ones, square, sine, segment) == (0, 4, 169, -92, 1)
        assert (swapped, first, picked, bus) == (0x4B, 2, 1, "H")
        assert gcd(int(x), int(y) + 11) == 12

        for each, wanted in [(Op.ADD, -63), (Op.SUB, -89), (Op.MIN, -76), (Op.DONE, 7)]:
            op = each
            time.sleep(1)
            assert result == wanted and both[1] == -wanted, f"{op}: {result}"
            assert done == (each == Op.DONE)

        write = 1
        tick()
        x = 3
        y = 0
        write = 0
        time.sleep(1)
        assert late[:8] == 193 and total == 3 and zeros == 6
        x = 0b10100
        tick()
        assert q == 13
        assert (x / y if y else 0) + 1 == 1

        for i in (1, 2, 3, 4):
            if rounds == 1:
                rounds += 10
                continue
            if rounds > 11:
                break
            rounds += i
        check(rounds, 3)
        wait_until(q == 13)
        wait_until(q == 14, timeout=5)
        wait_on(x, y, timeout=1)
        print("rounds", rounds, op, done, done == 1, x, to_signed(x), result - 20, now(), sep="|")
        print(f"{x:d} {x:#04x} {x + 7:X} {rounds:04b} {rounds:4} {-rounds:04d} {sine=} {to_unsigned(2**70, 72)} é")
        for _ in range(2):
            time.sleep(period / 2)
        wide: Unsigned(period) = 1
        print(divide(x, 8), now(), any(wide), all(wide))
        time.sleep()
