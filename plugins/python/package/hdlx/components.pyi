"""The built-in components. Each call makes an instance."""

from hdlx import Instance, Value

def HalfAdder(a: Value, b: Value, sum: Value, carry: Value) -> Instance:
    """Adds two bits."""

def FullAdder(a: Value, b: Value, cin: Value, sum: Value, cout: Value) -> Instance:
    """Adds two bits and a carry."""

def DFlipFlop(clock: Value, d: Value, q: Value) -> Instance:
    """Takes d on each rising edge."""

def TFlipFlop(clock: Value, t: Value, q: Value) -> Instance:
    """Toggles on a rising edge while t is 1."""

def JKFlipFlop(clock: Value, j: Value, k: Value, q: Value, qb: Value) -> Instance:
    """On a rising edge j sets, k clears, and both toggle."""

def mux4x1(inp0: Value, inp1: Value, inp2: Value, inp3: Value, s: Value, opt: Value) -> Instance:
    """Passes on the input that s numbers."""

def mux8x1(
    inp0: Value,
    inp1: Value,
    inp2: Value,
    inp3: Value,
    inp4: Value,
    inp5: Value,
    inp6: Value,
    inp7: Value,
    s: Value,
    opt: Value,
) -> Instance:
    """Passes on the input that s numbers."""

def demux1x4(inp: Value, s: Value, opt0: Value, opt1: Value, opt2: Value, opt3: Value) -> Instance:
    """Passes inp to the output that s numbers. The others are 0."""

def demux1x8(
    inp: Value,
    s: Value,
    opt0: Value,
    opt1: Value,
    opt2: Value,
    opt3: Value,
    opt4: Value,
    opt5: Value,
    opt6: Value,
    opt7: Value,
) -> Instance:
    """Passes inp to the output that s numbers. The others are 0."""

def decoder2x4(inp: Value, opt: Value) -> Instance:
    """Sets the bit that inp numbers."""

def decoder3x8(inp: Value, opt: Value) -> Instance:
    """Sets the bit that inp numbers."""

def encoder4to2(a: Value, b: Value) -> Instance:
    """Numbers the one bit that is set, counting from the left: "1000" gives 0."""

def encoder8to3(a: Value, b: Value) -> Instance:
    """Numbers the one bit that is set, counting from the right: "00000001" gives 0."""
