"""The built-in components. Their port lists never change."""

from hdlx import *


@Entity
class HalfAdder:
    """Adds two bits."""

    inputs = [Input("a", Std_logic()), Input("b", Std_logic())]
    outputs = [Output("sum", Std_logic()), Output("carry", Std_logic())]


@Architecture
class HalfAdder_rtl:
    entity = HalfAdder


@logic
def logic():
    sum = a ^ b
    carry = a & b


@Entity
class FullAdder:
    """Adds two bits and a carry."""

    inputs = [Input("a", Std_logic()), Input("b", Std_logic()), Input("cin", Std_logic())]
    outputs = [Output("sum", Std_logic()), Output("cout", Std_logic())]


@Architecture
class FullAdder_rtl:
    entity = FullAdder


@logic
def logic():
    sum = a ^ b ^ cin
    cout = (a & b) | (cin & (a | b))


@Entity
class DFlipFlop:
    """Takes d on each rising edge."""

    inputs = [Input("clock", Std_logic()), Input("d", Std_logic())]
    outputs = [Output("q", Std_logic(), 0)]


@Architecture
class DFlipFlop_rtl:
    entity = DFlipFlop


@logic
def logic():
    @process
    def store(clock):
        if rising_edge(clock):
            q = d


@Entity
class TFlipFlop:
    """Toggles on a rising edge while t is 1."""

    inputs = [Input("clock", Std_logic()), Input("t", Std_logic())]
    outputs = [Output("q", Std_logic(), 0)]


@Architecture
class TFlipFlop_rtl:
    entity = TFlipFlop


@logic
def logic():
    @process
    def store(clock):
        if rising_edge(clock):
            q = q ^ t


@Entity
class JKFlipFlop:
    """On a rising edge j sets, k clears, and both toggle."""

    inputs = [Input("clock", Std_logic()), Input("j", Std_logic()), Input("k", Std_logic())]
    outputs = [Output("q", Std_logic(), 0), Output("qb", Std_logic(), 1)]


@Architecture
class JKFlipFlop_rtl:
    entity = JKFlipFlop


@logic
def logic():
    @process
    def store(clock):
        if rising_edge(clock):
            q = (j & ~q) | (~k & q)

    qb = ~q


@Entity
class mux4x1:
    """Passes on the input that s numbers."""

    inputs = [Input(f"inp{i}", Std_logic()) for i in range(4)] + [Input("s", Std_logic_vector(2))]
    outputs = [Output("opt", Std_logic())]


@Architecture
class mux4x1_rtl:
    entity = mux4x1


@logic
def logic():
    match s:
        case 0:
            opt = inp0
        case 1:
            opt = inp1
        case 2:
            opt = inp2
        case 3:
            opt = inp3
        case _:
            opt = "X"


@Entity
class mux8x1:
    """Passes on the input that s numbers."""

    inputs = [Input(f"inp{i}", Std_logic()) for i in range(8)] + [Input("s", Std_logic_vector(3))]
    outputs = [Output("opt", Std_logic())]


@Architecture
class mux8x1_rtl:
    entity = mux8x1


@logic
def logic():
    match s:
        case 0:
            opt = inp0
        case 1:
            opt = inp1
        case 2:
            opt = inp2
        case 3:
            opt = inp3
        case 4:
            opt = inp4
        case 5:
            opt = inp5
        case 6:
            opt = inp6
        case 7:
            opt = inp7
        case _:
            opt = "X"


@Entity
class demux1x4:
    """Passes inp to the output that s numbers. The others are 0."""

    inputs = [Input("inp", Std_logic()), Input("s", Std_logic_vector(2))]
    outputs = [Output(f"opt{i}", Std_logic()) for i in range(4)]


@Architecture
class demux1x4_rtl:
    entity = demux1x4


@logic
def logic():
    for i, opt in enumerate([opt0, opt1, opt2, opt3]):
        opt = inp if s == i else 0


@Entity
class demux1x8:
    """Passes inp to the output that s numbers. The others are 0."""

    inputs = [Input("inp", Std_logic()), Input("s", Std_logic_vector(3))]
    outputs = [Output(f"opt{i}", Std_logic()) for i in range(8)]


@Architecture
class demux1x8_rtl:
    entity = demux1x8


@logic
def logic():
    for i, opt in enumerate([opt0, opt1, opt2, opt3, opt4, opt5, opt6, opt7]):
        opt = inp if s == i else 0


@Entity
class decoder2x4:
    """Sets the bit that inp numbers."""

    inputs = [Input("inp", Std_logic_vector(2))]
    outputs = [Output("opt", Std_logic_vector(4))]


@Architecture
class decoder2x4_rtl:
    entity = decoder2x4


@logic
def logic():
    for i in list(range(4)):
        opt[i] = inp == i


@Entity
class decoder3x8:
    """Sets the bit that inp numbers."""

    inputs = [Input("inp", Std_logic_vector(3))]
    outputs = [Output("opt", Std_logic_vector(8))]


@Architecture
class decoder3x8_rtl:
    entity = decoder3x8


@logic
def logic():
    for i in list(range(8)):
        opt[i] = inp == i


@Entity
class encoder4to2:
    """Numbers the one bit that is set, counting from the left: "1000" gives 0."""

    inputs = [Input("a", Std_logic_vector(4))]
    outputs = [Output("b", Std_logic_vector(2))]


@Architecture
class encoder4to2_rtl:
    entity = encoder4to2


@logic
def logic():
    match a:
        case "1000":
            b = 0
        case "0100":
            b = 1
        case "0010":
            b = 2
        case "0001":
            b = 3
        case _:
            b = "XX"


@Entity
class encoder8to3:
    """Numbers the one bit that is set, counting from the right: "00000001" gives 0."""

    inputs = [Input("a", Std_logic_vector(8))]
    outputs = [Output("b", Std_logic_vector(3))]


@Architecture
class encoder8to3_rtl:
    entity = encoder8to3


@logic
def logic():
    match a:
        case "00000001":
            b = 0
        case "00000010":
            b = 1
        case "00000100":
            b = 2
        case "00001000":
            b = 3
        case "00010000":
            b = 4
        case "00100000":
            b = 5
        case "01000000":
            b = 6
        case "10000000":
            b = 7
        case _:
            b = "XXX"
