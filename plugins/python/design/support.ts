// The VHDL functions that stand in for what VHDL-93 lacks. A design gets only those that it calls.
import { attribute, binary, call, character, downto, ifThen, set, slice, text, to, unary } from 'hdlx/emit';
import type { Declaration, Expression, Statement, Subprogram, Type } from 'hdlx/emit';

/** A parameter named like a port would hide it, which GHDL warns of. */
const [a, b, c, i, result] = ['hdlx_a', 'hdlx_b', 'hdlx_c', 'hdlx_i', 'hdlx_r'];

const give = (value: Expression): Statement => ({ kind: 'return', value });
const either = (when: Expression, yes: Expression, no: Expression) => [ifThen(when, [give(yes)], [give(no)])];
const length = attribute(a, 'length');
const bitsOfA = downto(binary('-', length, 1), 0);

const local = (name: string, type: Type, value?: Expression): Declaration => ({ kind: 'variable', name, type, value });

/** `a`, renumbered from 0. As an initial value, GHDL's synthesis would keep its old indexes. */
const [renumbered, renumber] = [local(result, { name: 'std_logic_vector', indexes: [bitsOfA] }), set(result, a)];

function define(
  name: string,
  types: string[],
  returns: string,
  body: Statement[],
  ...declarations: Declaration[]
): Subprogram {
  const parameters = types.map((type, index) => ({ name: [a, b, c][index] ?? a, type }));
  return { kind: 'function', name: `hdlx_${name}`, parameters, returns, declarations, body };
}

const named = (stem: string, type: string) => (type === 'integer' ? stem : `${stem}_${type}`);

const extremes = ['integer', 'unsigned', 'signed'].flatMap((type) => [
  define(named('min', type), [type, type], type, either(binary('<', a, b), a, b)),
  define(named('max', type), [type, type], type, either(binary('<', a, b), b, a)),
]);

const quotient = binary('/', a, b);
const signBit = (name: string) => call(name, attribute(name, 'left'));
const signsDiffer = {
  integer: binary('/=', binary('<', a, 0), binary('<', b, 0)),
  signed: binary('/=', signBit(a), signBit(b)),
};
const slv = 'std_logic_vector';

/** Each comes after those that it calls. */
const functions: Subprogram[] = [
  ...extremes,
  ...Object.entries(signsDiffer).map(([type, differ]) => {
    const roundsUp = binary('and', differ, binary('/=', binary('rem', a, b), 0));
    return define(named('floor', type), [type, type], type, either(roundsUp, binary('-', quotient, 1), quotient));
  }),
  // Synthesis takes `abs` and `**` of integers only when they are constant.
  define('abs', ['integer'], 'integer', either(binary('<', a, 0), unary('-', a), a)),
  define(
    'power',
    ['integer', 'integer'],
    'integer',
    [
      set(result, 1),
      {
        kind: 'for',
        name: i,
        range: to(1, 32),
        body: [ifThen(binary('<=', i, b), [set(result, binary('*', result, a))])],
      },
      give(result),
    ],
    local(result, 'integer'),
  ),
  define('clog2', ['integer'], 'natural', [
    { kind: 'for', name: i, range: to(0, 30), body: [ifThen(binary('<=', a, binary('**', 2, i)), [give(i)])] },
    give(31),
  ]),
  define('logic', ['boolean'], 'std_logic', either(a, character('1'), character('0'))),
  define('number', ['boolean'], 'natural', either(a, 1, 0)),
  define('bit', [slv, 'natural'], 'std_logic', [renumber, give(call(result, b))], renumbered),
  define('bits', [slv, 'natural', 'natural'], slv, [
    give(call(slv, call('resize', call('shift_right', call('unsigned', a), b), c))),
  ]),
  define(
    'reverse',
    [slv],
    slv,
    [
      renumber,
      {
        kind: 'for',
        name: i,
        range: attribute(result, 'range'),
        body: [set(call(b, i), call(result, binary('-', length, 1, i)))],
      },
      give(b),
    ],
    renumbered,
    local(b, { name: slv, indexes: [bitsOfA] }),
  ),
  define('sla', [slv, 'natural'], slv, [
    give(call('hdlx_reverse', call(slv, call('shift_right', call('signed', call('hdlx_reverse', a)), b)))),
  ]),
  define(
    'binary',
    [slv],
    'string',
    [
      renumber,
      {
        kind: 'for',
        name: i,
        range: attribute(result, 'range'),
        body: [
          set(
            call(b, binary('-', length, i)),
            call(c, binary('+', call(attribute('std_logic', 'pos'), call(result, i)), 1)),
          ),
        ],
      },
      give(b),
    ],
    renumbered,
    local(b, { name: 'string', indexes: [to(1, length)] }),
    { kind: 'constant', name: c, type: { name: 'string', indexes: [to(1, 9)] }, value: text('UX01ZWLH-') },
  ),
  // The digits of `a` in base `b`, at least `c` of them; its bits if some are unknown.
  define(
    'digits',
    ['unsigned', 'natural', 'integer'],
    'string',
    [
      ifThen(call('is_x', call(slv, a)), [give(call('hdlx_binary', call(slv, a)))]),
      set(i, binary('+', call('to_integer', binary('rem', result, b)), 1)),
      ...either(
        binary('and', binary('<', result, b), binary('<=', c, 1)),
        slice('hdlx_d', to(i, i)),
        binary(
          '&',
          call('hdlx_digits', call('resize', binary('/', result, b), length), b, binary('-', c, 1)),
          call('hdlx_d', i),
        ),
      ),
    ],
    local(
      result,
      { name: 'unsigned', indexes: [downto(binary('+', length, 4), 0)] },
      call('resize', a, binary('+', length, 5)),
    ),
    local(i, 'natural'),
    {
      kind: 'constant',
      name: 'hdlx_d',
      type: { name: 'string', indexes: [to(1, 16)] },
      value: text('0123456789abcdef'),
    },
  ),
  define('digits', ['signed', 'natural', 'integer'], 'string', [
    ifThen(binary('or', call('is_x', call(slv, a)), binary('/=', call(a, attribute(a, 'left')), character('1'))), [
      give(call('hdlx_digits', call('unsigned', a), b, c)),
    ]),
    give(binary('&', text('-'), call('hdlx_digits', call('unsigned', unary('abs', a)), b, binary('-', c, 1)))),
  ]),
  define('either', ['boolean', 'string', 'string'], 'string', either(a, b, c)),
  define(
    'pad',
    ['string', 'natural'],
    'string',
    either(binary('>=', length, b), a, call('hdlx_pad', binary('&', text(' '), a), b)),
  ),
  define(
    'upper',
    ['string'],
    'string',
    [
      {
        kind: 'for',
        name: i,
        range: attribute(result, 'range'),
        body: [
          ifThen(binary('>=', call(result, i), character('a')), [
            set(
              call(result, i),
              call(
                attribute('character', 'val'),
                binary('-', call(attribute('character', 'pos'), call(result, i)), 32),
              ),
            ),
          ]),
        ],
      },
      give(result),
    ],
    local(result, { name: 'string', indexes: [to(1, length)] }, a),
  ),
];

export const supportNames = new Set([a, b, c, i, result, 'hdlx_d', ...functions.map(({ name }) => name)]);

function collectCalls(data: unknown, called: Set<unknown>): void {
  if (typeof data !== 'object' || data === null) return;
  if ('prefix' in data && typeof data.prefix === 'string') called.add(data.prefix);
  for (const part of Object.values(data)) collectCalls(part, called);
}

/** The functions that some VHDL trees call, directly or not. */
export function supportFor(...trees: unknown[]): Subprogram[] {
  const called = new Set<unknown>();
  collectCalls(trees, called);
  for (const each of functions.toReversed()) if (called.has(each.name)) collectCalls(each.body, called);
  return functions.filter(({ name }) => called.has(name));
}
