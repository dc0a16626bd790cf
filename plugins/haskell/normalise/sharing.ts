// Keeps the output small: a function that is used again and again is built once, as a subcircuit, and then called.
import { known } from '../errors.js';
import { cone, type Net, type Subcircuit } from '../netlist/net.js';
import { heads } from '../types/types.js';
import { signatureOf, type Ground } from './ground.js';
import { later, LoopError, netValue, ready, type Machine, type Thunk, type Value, type Work } from './machine.js';
import { call, curried, fromNet, scalar, toNet } from './values.js';

/** A subcircuit of no more gates than this is not worth a name. */
const mostInlined = 12;

function gatesOf(result: Net): number {
  const weight = ({ operation, isConstant }: Net) =>
    operation === 'call' ? mostInlined : isConstant || ['input', 'select', 'aggregate'].includes(operation) ? 0 : 1;
  return cone([result], (net) => net.isConstant).reduce((sum, net) => sum + weight(net), 0);
}

/** Undefined for a function that takes or gives something that has no wire, other than a constant Int. */
export function shared(machine: Machine, name: string, type: Ground, plain: Thunk): Value | undefined {
  const { nets, grounds } = machine;
  const { args: types, result } = signatureOf(type);
  const isWhole = ({ head }: Ground) => head === heads.Int || head === heads.Integer;
  if (types.length === 0 || !grounds.wire(result) || !types.every((one) => isWhole(one) || grounds.wire(one)))
    return undefined;

  /** By the nets of the arguments. */
  const calls = new Map<string, Thunk>();
  /** By the arguments that are constant. The first use is inlined, as it may be the only one. */
  const variants = new Map<string, Subcircuit | 'used once' | 'inlined'>();
  let isInFeedback = false;

  function* inline(args: Thunk[]): Work {
    return yield* call(machine, yield plain, args);
  }

  function* build(actuals: Net[]): Work<Subcircuit | 'inlined'> {
    const formals = actuals.map((net) => (net.isConstant ? net : nets.source('input', net.wire)));
    const args = formals.map((net, index) => {
      const argType = known(types[index]);
      return ready(isWhole(argType) ? netValue(net) : fromNet(machine, net, argType));
    });
    const net = yield* toNet(machine, yield* inline(args), result);
    return gatesOf(net) > mostInlined
      ? { name, parameters: formals.filter((one) => !one.isConstant), result: net }
      : 'inlined';
  }

  function* evaluate(args: Thunk[], actuals: Net[]): Work {
    const key = actuals.map((net) => (net.isConstant ? net.id : '')).join();
    let variant = variants.get(key);
    variants.set(key, variant === 'used once' ? 'inlined' : (variant ?? 'used once'));
    if (variant === 'used once') variants.set(key, (variant = yield* build(actuals)));
    if (typeof variant !== 'object') return yield* inline(args);
    return fromNet(
      machine,
      nets.call(
        variant,
        actuals.filter((net) => !net.isConstant),
      ),
      result,
    );
  }

  return curried(types.length, function* (args) {
    if (isInFeedback) return yield* inline(args);
    machine.speculated = true;
    const actuals: Net[] = [];
    try {
      for (const [index, arg] of args.entries()) {
        const argType = known(types[index]);
        actuals.push(
          isWhole(argType) ? scalar(machine, yield arg, argType) : yield* toNet(machine, yield arg, argType),
        );
      }
    } catch (error) {
      // The arguments depend on a part of the result. Only inlining can tell whether that is a real loop.
      if (!(error instanceof LoopError)) throw error;
      isInFeedback = true;
    }
    if (isInFeedback || actuals.some((net, index) => !net.isConstant && isWhole(known(types[index]))))
      return yield* inline(args);
    const key = actuals.map((net) => net.id).join();
    let earlier = calls.get(key);
    if (!earlier || earlier.busy) calls.set(key, (earlier = later(() => evaluate(args, actuals), nets.at)));
    return yield earlier;
  });
}
