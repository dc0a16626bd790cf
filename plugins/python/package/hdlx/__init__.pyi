"""Hardware in Python. hdlx reads these files and never runs them, so this package has only stubs."""

from collections.abc import Callable
from enum import Enum as Enum, auto as auto
from typing import Any, TypeAlias

Value: TypeAlias = Any
"""A signal, a variable, a constant, or an expression of them."""

class Instance: ...

def Entity(cls: type) -> Callable[..., Instance]:
    """Decorates a class with `name`, `generics`, `inputs`, `outputs` and `inouts`. Call it to make an instance."""

def Architecture(cls: type) -> type:
    """Decorates a class with `name`, `entity`, `constants` and `signals`."""

def logic(body: Callable[..., Any]) -> Any:
    """Decorates the body of an architecture, in which `=` assigns a signal."""

def process(body: Callable[..., Any]) -> Any:
    """Decorates a function inside `@logic`. Its parameters are its sensitivity list."""

def Input(name: str, type: Any, value: Value = ...) -> Value:
    """An input port. One with a value may be left unconnected."""

def Output(name: str, type: Any, value: Value = ...) -> Value:
    """An output port, and the value that it starts with. The design may read it."""

def Inout(name: str, type: Any, value: Value = ...) -> Value:
    """A port that both sides can drive. Assign "Z" to let go of it."""

def Signal(name: Any, type: Any = ..., value: Value = ...) -> Value:
    """A signal, and the value that it starts with. In `s = Signal(type)` the name is left out."""

def Variable(type: Any, value: Value = ...) -> Value:
    """In a process, `v = Variable(type, value)` declares a variable that keeps its value from run to run."""

def Constant(name: Any, type: Any = ..., value: Value = ...) -> Value:
    """A constant of an architecture."""

def Generic(name: Any, type: Any = ..., value: Value = ...) -> Value:
    """A generic and its default. An instance sets it by keyword."""

def Bit() -> Any:
    """0 or 1."""

def Std_logic() -> Any:
    """One of 0 1 U X Z W L H -."""

def Boolean() -> Any:
    """True or False."""

def Std_logic_vector(width: int) -> Any:
    """Bits, of which bit 0 is the least significant. In arithmetic it is unsigned."""

def Unsigned(width: int) -> Any:
    """A number from 0 that wraps at its width."""

def Signed(width: int) -> Any:
    """A number in two's complement that wraps at its width."""

def Integer(low: int = ..., high: int = ...) -> Any:
    """A number of up to 32 bits. Both bounds are included."""

def Array(low: int, high: int, type: Any) -> Any:
    """Elements from index `low` to `high`, both included."""

class Library:
    """A VHDL library. `Library("util").fifo(...)` is an instance of its entity fifo."""

    def __init__(self, name: str) -> None: ...
    def __getattr__(self, entity: str) -> Callable[..., Instance]: ...

work: Library
"""The design's own library: `work.gcd(...)` is an instance of gcd, in any language."""

def rising_edge(clock: Value) -> bool: ...
def falling_edge(clock: Value) -> bool: ...
def to_unsigned(value: Value, width: int = ...) -> Value:
    """The bits of a vector, or the low `width` bits of a number, as Unsigned."""

def to_signed(value: Value, width: int = ...) -> Value:
    """The bits of a vector, or the low `width` bits of a number, as Signed."""

def to_std_logic_vector(value: Value, width: int = ...) -> Value: ...
def to_integer(value: Value) -> int: ...
def resize(value: Value, width: int) -> Value:
    """Extends by the sign, or keeps the low bits."""

def concat(*parts: Value) -> Value:
    """Joins bits and vectors. The first is the most significant."""

def clog2(count: int) -> int:
    """The number of bits that can tell `count` things apart."""

def sleep(ns: float = ...) -> None:
    """The same as `time.sleep`: waits some nanoseconds, or for ever."""

def wait_until(condition: Value, timeout: float = ...) -> None:
    """Waits for the next edge, or until a condition holds. Does not wait if it holds already."""

def wait_on(*signals: Value, timeout: float = ...) -> None:
    """Waits until one of the signals changes."""

def now() -> int:
    """The simulation's time, in nanoseconds."""

def finish() -> None:
    """Ends the simulation. Needs VHDL-2008."""

def save_to_file() -> None:
    """Does nothing: hdlx writes the VHDL."""

nand: Value
"""Written `a |nand| b`."""
nor: Value
"""Written `a |nor| b`."""
xnor: Value
"""Written `a |xnor| b`."""
sra: Value
"""`v |sra| n` shifts right, and repeats the leftmost bit."""
sla: Value
"""`v |sla| n` shifts left, and repeats the rightmost bit."""
