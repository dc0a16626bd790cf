// Checks the start times that a graph gives, and finds the rest within a period and limits on its units.
import { checkWhole, DspError } from './errors.js';
import { shownLoop, type GraphNode, type SignalFlowGraph } from './graph.js';
import { at, best, count, groupBy, largest, sum } from './lists.js';
import { search, type Outcome } from './search.js';
import { earliestStarts, networkOf, postponed, readyAt, unitTypeOf, unitTypes } from './timing.js';
import type { Edge, Network, UnitType } from './timing.js';

export interface ScheduleOptions {
  /** Cycles from one sample to the next. By default the end of the given start times, or else the shortest found. */
  period?: number;
  /** The most units of each type. By default, as few as the period allows. */
  resources?: Partial<Record<UnitType, number>>;
  /** Cycles from a unit's operands to its result. By default, 1. A unit takes new operands in every cycle. */
  latencies?: Partial<Record<UnitType, number>>;
}

export interface Schedule {
  graph: SignalFlowGraph;
  period: number;
  latencies: Record<UnitType, number>;
  /** For sample 0. Each later sample is one period on. */
  startTimes: Map<GraphNode, number>;
}

type Limits = NonNullable<ScheduleOptions['resources']>;

const unitNouns = { add: 'adder', multiply: 'multiplier' };
const operationsOn = (network: Network, type: UnitType) => network.nodes.filter((node) => unitTypeOf(node) === type);

export function schedule(graph: SignalFlowGraph, options: ScheduleOptions = {}): Schedule {
  const { resources = {} } = options;
  const latencies = { add: options.latencies?.add ?? 1, multiply: options.latencies?.multiply ?? 1 };
  const network = networkOf(graph, latencies);
  for (const type of unitTypes) {
    checkWhole(latencies[type], 1, `the latency of "${type}"`);
    checkWhole(resources[type] ?? 0, 0, `the limit on "${type}"`);
    const [first] = operationsOn(network, type);
    if (first && resources[type] === 0) {
      throw new DspError(`${first.name} needs a unit, and there are none`, { field: ['resources', type] });
    }
  }
  const period = options.period ?? defaultPeriod(network, options);
  checkWhole(period, 1, 'the period');
  const starts = postponed(network, scheduleFor(network, period, resources, true), period);
  return { graph, period, latencies, startTimes: new Map(graph.nodes.map((node, index) => [node, at(starts, index)])) };
}

function defaultPeriod(network: Network, { resources }: ScheduleOptions): number {
  const untimed = network.nodes.find((node) => unitTypeOf(node) && node.startTime === undefined);
  const end = largest(network.fixed.map((start, node) => (start ?? 0) + at(network.latencies, node)));
  if (!untimed)
    return Math.max(end, ...network.nodes.map((node) => (node.type === 'input' ? (node.startTime ?? 0) + 1 : 1)));
  if (resources) return shortestPeriod(network, resources, 1) ?? end + sum(network.latencies);
  throw new DspError(`${untimed.name} has no startTime, and there is no period to schedule for`, {
    field: ['nodes', untimed.name],
    hint: 'give a "period" or "resources", or give every operation a "startTime"',
  });
}

/** The first period from `least` on that works, among a few dozen that grow apart. */
function shortestPeriod(network: Network, limits: Limits, least: number): number | undefined {
  const needed = unitTypes.map((type) => Math.ceil(operationsOn(network, type).length / (limits[type] || Infinity)));
  let period = Math.max(least, ...needed);
  for (let found = earliestStarts(network, period); 'loop' in found; found = earliestStarts(network, period)) {
    period = loopPeriod(network, found.loop);
  }
  for (let tries = 0; tries < 24; tries++, period += Math.ceil(1.5 ** (tries - 8))) {
    try {
      scheduleFor(network, period, limits, false);
      return period;
    } catch (error) {
      if (!(error instanceof DspError)) throw error;
    }
  }
  return undefined;
}

const loopLatency = (network: Network, loop: Edge[]) => sum(loop.map((edge) => at(network.latencies, edge.from)));
const loopDelays = (loop: Edge[]) => sum(loop.map((edge) => edge.delays));
const loopPeriod = (network: Network, loop: Edge[]) => Math.ceil(loopLatency(network, loop) / loopDelays(loop));

function scheduleFor(network: Network, period: number, limits: Limits, advise: boolean): number[] {
  const longerPeriod = (otherwise: string) => {
    const working = advise ? shortestPeriod(network, limits, period + 1) : undefined;
    return working ? `use a period of ${working}, or ${otherwise}` : otherwise;
  };
  checkGivenOrder(network, period);
  const found = earliestStarts(network, period);
  if ('loop' in found) {
    const names = shownLoop(found.loop.map((edge) => at(network.nodes, edge.from).name));
    const delays = loopDelays(found.loop);
    const allowed = `${count(delays, 'delay')} at a period of ${period} leaves it ${delays * period}`;
    throw new DspError(`the loop ${names} takes ${loopLatency(network, found.loop)} cycles, but ${allowed}`, {
      field: ['period'],
      hint: longerPeriod('shorten the latencies'),
    });
  }
  checkDeadlines(network, found.starts, period);

  const units = { add: 0, multiply: 0 };
  for (const type of unitTypes) {
    const operations = operationsOn(network, type);
    const fewest = Math.ceil(operations.length / period);
    const limit = limits[type] ?? Infinity;
    const together = checkGivenLoad(operations, period, type, limit);
    if (fewest > limit) {
      const given = `${count(limit, unitNouns[type])} can do ${limit * period} in a period of ${period}`;
      throw new DspError(`there are ${operations.length} operations for ${unitNouns[type]}s, but ${given}`, {
        field: ['resources', type],
        hint: longerPeriod(`allow ${fewest}`),
      });
    }
    units[type] = limits[type] ?? Math.max(fewest, together);
  }

  const attempt = (tried: typeof units): Outcome => search(network, found.starts, period, tried);
  const unlimited = unitTypes.filter((type) => limits[type] === undefined);
  const plenty = { add: limits.add ?? Infinity, multiply: limits.multiply ?? Infinity };
  let starts = attempt(plenty);
  if (typeof starts === 'string') {
    const verdict = starts === 'impossible' ? 'there is no schedule' : 'the search found no schedule';
    const given = unitTypes.flatMap((type) => (unlimited.includes(type) ? [] : count(units[type], unitNouns[type])));
    const pressure = network.nodes.some((n) => n.startTime !== undefined) ? 'loops and start times' : 'loops';
    throw new DspError(
      `${verdict} with ${given.join(' and ')} in a period of ${period} that keeps up with the ${pressure}`,
      {
        field: ['resources'],
        hint: longerPeriod('allow more units'),
      },
    );
  }
  // Multipliers cost the most, so they are cut down first.
  for (const type of unlimited.toReversed()) {
    for (plenty[type] = units[type]; typeof (starts = attempt(plenty)) === 'string';) plenty[type]++;
  }
  return starts;
}

function tooEarly(network: Network, starts: number[], edge: Edge, period: number): DspError {
  const [from, to] = [at(network.nodes, edge.from), at(network.nodes, edge.to)];
  const ready = readyAt(network, starts, edge, period);
  const operand = edge.delays > 0 ? `${from.name}, through ${count(edge.delays, 'delay')},` : from.name;
  const timing = `${from.name} starts at ${starts[edge.from]} and takes ${count(at(network.latencies, edge.from), 'cycle')}`;
  return new DspError(`${to.name} starts at ${to.startTime}, but ${operand} is not ready until ${ready}`, {
    field: ['nodes', to.name, 'startTime'],
    hint: `start it at ${ready} or later${edge.delays > 0 ? ', or lengthen the period' : ''}`,
    related: [{ field: ['nodes', from.name], message: timing }],
  });
}

function checkGivenOrder(network: Network, period: number): void {
  const { fixed, edges } = network;
  const starts = fixed.map((start) => start ?? -Infinity);
  const broken = edges.find((edge) => readyAt(network, starts, edge, period) > (fixed[edge.to] ?? Infinity));
  if (broken) throw tooEarly(network, starts, broken, period);
}

function checkDeadlines(network: Network, earliest: number[], period: number): void {
  const late = network.edges.find((e) => readyAt(network, earliest, e, period) > (network.fixed[e.to] ?? Infinity));
  if (late) throw tooEarly(network, earliest, late, period);
}

/** The most operations that are given one cycle of the period. */
function checkGivenLoad(operations: GraphNode[], period: number, type: UnitType, limit: number): number {
  const timed = operations.filter((node) => node.startTime !== undefined);
  const byCycle = groupBy(timed, (node) => (node.startTime ?? 0) % period);
  const [cycle, crowd = []] = best(byCycle, ([, nodes]) => [-nodes.length]) ?? [];
  if (crowd.length <= limit) return crowd.length;
  const names = crowd.slice(0, 8).map((node) => node.name);
  const need = `need ${count(crowd.length, unitNouns[type])} in cycle ${cycle} of the period`;
  throw new DspError(`${names.join(', ')} ${need}, but the limit is ${limit}`, {
    field: ['nodes', at(crowd, limit).name, 'startTime'],
    related: [{ field: ['resources', type], message: 'the limit is set here' }],
  });
}
