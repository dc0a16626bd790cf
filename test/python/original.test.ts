// The habits of files that were written for the Python to VHDL Converter.
import { expect, test } from 'vitest';
import { needs, project } from '../support/index.js';
import { compile, ghdl, simulate } from './support.js';

const imports = `from PythonToVhdlConverter.basic_converter import Entity, Input, Output, Signal, Architecture , Constant
from PythonToVhdlConverter.data_types import Bit, Std_logic, Std_logic_vector, Integer, Array
from PythonToVhdlConverter.to_vhdl import save_to_file
from PythonToVhdlConverter.logic_converter import nand, xnor, nor, sra, sla, logic, process, rising_edge, falling_edge
import time
`;

const unit = `${imports}
@Entity
class Unit():
   is_component = True
   name = "_4bitUnit"
   inputs = [Input("CLK", Bit()), Input("A", Std_logic_vector(4)), Input("b", Std_logic_vector(num_of_bits=4)),
             Input("op", Std_logic_vector(2)),]
   outputs = [Output("y", Std_logic_vector(4)), Output("flag", Std_logic()), Output("code", Std_logic_vector(3)), Output("ticks", Integer(0,2))]

@Architecture   
class Arch():
   path = __file__
   signals = [Signal("n", Integer(0, 2))]
   """ A remark between attributes. """
   constants = [Constant( "codes" ,Array(0, 2, Std_logic_vector(3)))]
   name = "behavior"
   entity = Unit
@logic
def logic():
    codes[0] = " 001 "
    codes[1] = " z1x "
    codes[2] = "100"
    n == 0
    match op:
        case "00" :
            flag = A[0] |nand| B[0] |nor| a[1]
        case " 01 ":
            flag = not a(3) and b(3) or A == 9
        case others:
            flag = signed(a) < signed(b)
    @process
    def process( a , b , op ):
        match OP :
            case " 00 " :
              y = A + B + '1'
            case  " 01 "  :
              y = std_logic_vector( unsigned(a) - unsigned(b) )
            case " 10 ":
              y = a |sra| conv_integer(op)
            case " 11 ":
              y = conv_std_logic_vector( conv_integer(a) * 3 % 7, 4 )
    @process
    def process(clk):
        if falling_edge(clk):
            if n == 2 :
                n = 0
            else :
                n = n + 1
    code = codes[n]
    ticks = N
`;

const bench = `${imports}import unit as unit

@Entity
class top():
   name = "top"
   inputs = []
   outputs = []

@Architecture
class Arch():
   path = __file__
   signals = [Signal("clk", Bit()), Signal("a", Std_logic_vector(4)), Signal("op", Std_logic_vector(2)), Signal("y", Std_logic_vector(4)),
              Signal("flag", Std_logic()), Signal("code", Std_logic_vector(3)), Signal("ticks", Integer())]
   name = "behavior"
   entity = top

@logic
def logic():
    uut = _4bitUnit( clk , A , " 0011 " , op , y , flag , code , ticks )
    @process
    def process():
        a = "1001"
        for i in range(1, 5):
          op = to_std_logic_vector( to_unsigned( i - 1 , 2 ) )
          clk = '1'
          time.sleep(10)
          clk = '0'
          time.sleep(10)
          print(y, flag, code, ticks)
        time.sleep()

save_to_file()`;

needs('ghdl-mcode')('files for the original converter', () => {
  test('simulate and synthesise, with warnings of their habits', async () => {
    const [design, testbench] = [await compile(unit), await compile(bench, { 'unit.py': unit })];
    expect([...design.diagnostics, ...testbench.diagnostics].map(({ message }) => message)).toEqual([
      'this statement has no effect',
      'range(a, b) stops before b, as in Python; the original converter included b',
    ]);
    expect(simulate([design.vhdl, testbench.vhdl])).toEqual([
      '1101 1 Z1X 1',
      '0110 1 100 2',
      '1110 1 001 0',
      '0110 1 Z1X 1',
    ]);
    const [, entity] = /^entity (\w+)/m.exec(design.vhdl);
    ghdl(project({ 'unit.vhd': design.vhdl }), '--synth', '--std=93', '--out=none', 'unit.vhd', '-e', entity);
  });
});

test('a script that only drives the converter is left alone', async () => {
  const script =
    'from PythonToVhdlConverter.lexer import parse_text\nwith (root / "a").open() as f:\n    parse_text(f.read())\n';
  expect(await compile(script)).toEqual({});
});
