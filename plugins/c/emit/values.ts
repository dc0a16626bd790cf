// Writes values and tests as expressions of numeric_std, each exactly as wide as its type.
import * as vhdl from 'hdlx/emit';
import type { Test, Value } from '../lower/ir.js';
import { indexesOf, mayBeZero, within } from '../lower/ranges.js';
import { unwidened } from '../lower/values.js';
import type { Width } from '../type/arithmetic.js';
import * as helpers from './helpers.js';
import { kindOf, type Locals } from './names.js';
import { routineName } from './steps.js';

const { binary, call } = vhdl;
const integers = { low: -0x7fffffffn, high: 0x7fffffffn };
const bitwise = { '&': 'and', '|': 'or', '^': 'xor' } as const;
const relations = { '==': '=', '!=': '/=', '<': '<', '<=': '<=', '>': '>', '>=': '>=' } as const;

type Binary = Value & { kind: 'binary' };

export class Values {
  constructor(readonly locals: Locals) {}

  vector(node: Value): vhdl.Expression {
    const { locals } = this;
    const { architecture } = locals;
    const { type } = node;
    switch (node.kind) {
      case 'constant':
        if (!node.name || !within(node, integers)) return vhdl.numeric(kindOf(type), node.low, type.bits);
        return call(`to_${kindOf(type)}`, this.integer(node), type.bits);
      case 'read':
        return locals.cell(node.cell);
      case 'element': {
        const { cell, index } = node;
        if (within(index, indexesOf(cell.count))) return call(locals.cell(cell), this.integer(index));
        return call(helpers.element(architecture, type, index.type), locals.cell(cell), this.vector(index));
      }
      case 'convert':
        return this.resized(this.vector(node.operand), node.operand.type, type);
      case 'negate':
        if (type.signed) return vhdl.unary('-', this.vector(node.operand));
        return binary('-', vhdl.numeric('unsigned', 0, type.bits), this.vector(node.operand));
      case 'complement':
        return vhdl.unary('not', this.vector(node.operand));
      case 'binary':
        return this.binary(node);
      case 'select':
        return call(
          helpers.choose(architecture, type),
          this.test(node.test),
          this.vector(node.left),
          this.vector(node.right),
        );
      case 'call':
        return call(routineName(architecture, node.routine), ...node.args.map((arg) => this.vector(arg)));
    }
  }

  /** For a value that is known to be an integer of VHDL. */
  integer(node: Value): vhdl.Expression {
    if (node.kind !== 'constant') return call('to_integer', this.vector(unwidened(node)));
    return node.name ? this.locals.architecture.number(node.name, node.low) : node.low;
  }

  /** The right side of an assignment, where a `?:` can be an `if`. */
  assigned(node: Value, finish = (vector: vhdl.Expression) => vector): vhdl.Value {
    const branches: { when: vhdl.Expression; value: vhdl.Expression }[] = [];
    let rest = node;
    for (; rest.kind === 'select'; rest = rest.right)
      branches.push({ when: this.test(rest.test), value: finish(this.vector(rest.left)) });
    const otherwise = finish(this.vector(rest));
    return branches.length > 0 ? { kind: 'conditional', branches, otherwise } : otherwise;
  }

  test(node: Test): vhdl.Expression {
    if (typeof node === 'boolean') return node;
    if (node.kind !== 'compare') return binary(node.kind, this.test(node.left), this.test(node.right));
    return binary(relations[node.operator], this.vector(node.left), this.rightOperand(node.right));
  }

  /** numeric_std takes an integer there, which reads better than a vector. */
  private rightOperand(node: Value): vhdl.Expression {
    return node.kind === 'constant' && within(node, integers) ? this.integer(node) : this.vector(node);
  }

  private resized(vector: vhdl.Expression, from: Width, to: Width): vhdl.Expression {
    const cast = (operand: vhdl.Expression) => (from.signed === to.signed ? operand : call(kindOf(to), operand));
    if (from.bits === to.bits) return cast(vector);
    if (!from.signed || from.bits < to.bits) return cast(call('resize', vector, to.bits));
    return to.signed
      ? call(helpers.wrap(this.locals.architecture), vector, to.bits)
      : call('resize', cast(vector), to.bits);
  }

  private binary(node: Binary): vhdl.Expression {
    const { operator, left, right, type } = node;
    if (operator === '*') return this.product(node);
    const first = this.vector(left);
    switch (operator) {
      case '<<':
      case '>>':
        return call(operator === '<<' ? 'shift_left' : 'shift_right', first, this.integer(right));
      case '+':
      case '-':
        return binary(operator, first, this.rightOperand(right));
      case '/':
      case '%': {
        const sign = operator === '/' ? '/' : 'rem';
        if (!mayBeZero(right)) return binary(sign, first, this.rightOperand(right));
        return call(helpers.division(this.locals.architecture, sign, type), first, this.vector(right));
      }
      default: {
        const isMask = right.kind === 'constant' && !(right.name && within(right, integers));
        return binary(bitwise[operator], first, isMask ? vhdl.bits(right.low, type.bits) : this.vector(right));
      }
    }
  }

  /** Operands that C widened are multiplied as they were, which is the multiplier that a designer would draw. */
  private product({ left, right, type }: Binary): vhdl.Expression {
    const narrow = [unwidened(left), unwidened(right)] as const;
    const [a, b] = narrow[0].type.signed === narrow[1].type.signed ? narrow : [left, right];
    const exact = { bits: a.type.bits + b.type.bits, signed: a.type.signed };
    const second = a.type.bits === b.type.bits ? this.rightOperand(b) : this.vector(b);
    return this.resized(binary('*', this.vector(a), second), exact, type);
  }
}
