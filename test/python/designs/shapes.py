"""Designs that use generics, generate statements, arrays, enumerations and helper functions. All synthesise."""

import math

from hdlx import *
from hdlx.components import DFlipFlop, FullAdder


class Op(Enum):
    ADD = 0
    SUB = 1
    MIN = 4
    DONE = 7


def parity(bits):
    result = 0
    for bit in bits:
        result ^= bit
    return result


def gray(value):
    return value ^ (value >> 1)


def rotate_left(value, by=1):
    return concat(value[: len(value) - by], value[len(value) - by :])


def leading_zeros(value):
    for i in reversed(range(len(value))):
        if value[i]:
            return len(value) - 1 - i
    return len(value)


def fold_or(value, count):
    if count == 1:
        return value[0]
    return value[count - 1] | fold_or(value, count - 1)


def address_bits(words):
    bits = 0
    while 2**bits < words:
        bits += 1
    return bits


def squares(count):
    table = []
    for i in range(count):
        table.append(i * i)
    return table


SQUARES = squares(16)
SINE = [round(100 * math.sin(2 * math.pi * i / 16)) for i in range(16)]


@Entity
class ripple:
    generics = [Generic("width", Integer(), 4), Generic("registered", False)]
    inputs = [Input("clk", Std_logic()), Input("a", Unsigned(width)), Input("b", Unsigned(width))]
    outputs = [Output("total", Unsigned(width + 1))]


@Architecture
class Arch:
    entity = ripple
    signals = [Signal("carry", Std_logic_vector(width + 1))]


@logic
def logic():
    carry[0] = 0
    total[-1] = carry[width]
    for i in range(width):
        partial = Signal(Std_logic())
        adder = FullAdder(a[i], b[i], carry[i], partial, carry[i + 1])
        if registered:
            stage = DFlipFlop(clock=clk, d=partial, q=total[i])
        else:
            total[i] = partial


@Entity
class memory:
    depth = Generic(16)
    inputs = [
        Input("clk", Bit()),
        Input("write", Boolean()),
        Input("address", Std_logic_vector(clog2(depth))),
        Input("d", Std_logic_vector(8)),
    ]
    outputs = [Output("q", Std_logic_vector(8))]


@Architecture
class Arch:
    entity = memory
    signals = [Signal("words", Array(0, depth - 1, Std_logic_vector(8)), 0)]


@logic
def logic():
    @process
    def process(clk):
        if rising_edge(clk):
            if write:
                words[address] = d
            q = words[address]


@Entity
class alu:
    inputs = [Input("op", Op), Input("in", Array(0, 1, Signed(8)))]
    outputs = [Output("out", Signed(8)), Output("done", Std_logic()), Output("both", Array(0, 1, Signed(8)))]


@Architecture
class Arch:
    entity = alu


@logic
def logic():
    done = op == Op.DONE
    both = [out, -out]
    match op:
        case Op.ADD:
            out = IN[0] + IN[1]
        case Op.SUB:
            out = IN[0] - IN[1]
        case Op.MIN:
            out = min(IN[0], IN[1])
        case _:
            out = op.value


@Entity
class tricks:
    inputs = [Input("x", Std_logic_vector(8)), Input("n", Unsigned(address_bits(16)))]
    outputs = [
        Output("odd", Std_logic()),
        Output("some", Std_logic()),
        Output("coded", Std_logic_vector(8)),
        Output("turned", Std_logic_vector(8)),
        Output("zeros", Unsigned(4)),
        Output("ones", Unsigned(4)),
        Output("square", Unsigned(8)),
        Output("sine", Signed(8)),
        Output("segment", Std_logic_vector(2)),
        Output("swapped", Unsigned(8)),
        Output("first", Integer(0, 3)),
        Output("picked", Std_logic()),
    ]


@Architecture
class Arch:
    entity = tricks
    constants = [Constant("SEGMENTS", Array(0, 3, Std_logic_vector(2)), ["11", "01", "10", "00"])]


@logic
def logic():
    odd = parity(x)
    some = fold_or(x, 4)
    coded = gray(x)
    turned = rotate_left(x, by=3)
    zeros = leading_zeros(x)
    ones = sum(x)
    square = SQUARES[n]
    sine = SINE[n]
    segment = SEGMENTS[n[:2]]
    picked = [x[0], x[7], n[0], "1"][n[2:]]

    @process
    def swap(x):
        for i in range(0, 8, 4):
            swapped[i : i + 4] = x[4 - i : 8 - i]

    match x[:3]:
        case "--1":
            first = 0
        case "-10":
            first = 1
        case "100":
            first = 2
        case "000":
            first = 3
