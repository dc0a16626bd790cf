// The package whose one function brings an exact result into a fixed-point format, as `quantise` does in the library.
import * as vhdl from 'hdlx/emit';
import type { Expression, Statement, Unit } from 'hdlx/emit';
import type { Format, Quantisation } from '../library/fixed-point.js';

const { binary, call, set } = vhdl;

export const resized = (value: Expression, length: number): Expression => call('resize', value, length);

/** An exact value as a word of `length` bits. The package is named in full, so that no port can hide the function. */
export function quantised(home: string, value: Expression, fractionalBits: number, to: Format, length: number) {
  const result = call(`work.${home}.quantised`, value, fractionalBits - to.fractionalBits, to.wordLength);
  return call('std_logic_vector', length === to.wordLength ? result : resized(result, length));
}

export function arithmeticPackage(name: string, { rounding, overflow }: Quantisation, at: number): Unit {
  const kept = vhdl.slice('wide', vhdl.downto(binary('-', 'length', 1), 0));
  const room = vhdl.attribute('wide', 'length');
  const half = call('shift_left', call('to_signed', 1, room), binary('-', 'dropped', 1));
  const sign = call('wide', vhdl.attribute('wide', 'high'));
  // Vectors compare without a warning while the operands are still unknown.
  const tooLarge = binary('/=', call('std_logic_vector', call('resize', kept, room)), call('std_logic_vector', 'wide'));
  const saturate: Statement = vhdl.ifThen(tooLarge, [
    set('result', vhdl.others(vhdl.unary('not', sign))),
    set(call('result', binary('-', 'length', 1)), sign),
  ]);

  const width = binary('+', vhdl.attribute('value', 'length'), vhdl.unary('abs', 'dropped'), 'length');
  const how = `${rounding === 'round' ? 'to the nearest' : 'down'}, and ${overflow === 'wrap' ? 'wraps' : 'saturates'}`;
  const body = [
    set('wide', call('resize', 'value', room)),
    vhdl.ifThen(
      binary('>', 'dropped', 0),
      [set('wide', call('shift_right', rounding === 'round' ? binary('+', 'wide', half) : 'wide', 'dropped'))],
      [set('wide', call('shift_left', 'wide', vhdl.unary('-', 'dropped')))],
    ),
    set('result', kept),
    ...(overflow === 'saturate' ? [saturate] : []),
    { kind: 'return', value: 'result' } as const,
  ];
  return {
    kind: 'package',
    name,
    at,
    declarations: [
      {
        kind: 'function',
        name: 'quantised',
        comment: `Drops low bits, rounding ${how} to a length.`,
        parameters: [
          { name: 'value', type: 'signed' },
          { name: 'dropped', type: 'integer' },
          { name: 'length', type: 'positive' },
        ],
        returns: 'signed',
        declarations: [
          { kind: 'variable', name: 'wide', type: { name: 'signed', indexes: [vhdl.downto(width, 0)] } },
          { kind: 'variable', name: 'result', type: vhdl.vector('signed', 'length') },
        ],
        body,
      },
    ],
  };
}
