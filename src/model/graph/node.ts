// A vertex of the dependency graph, and its edges.
import type { Diagnostic, Place } from '../../base/diagnostic.js';
import type { Guess } from '../../base/events.js';
import type { Position } from '../vhdl/units.js';
import type { DesignUnit } from './catalog.js';

/** An architecture with the default binding of its components, which a configuration would replace. */
export interface DefaultConfiguration {
  architecture: DesignUnit;
}

export type Node = DesignUnit | DefaultConfiguration;

export function isUnit(node: Node): node is DesignUnit {
  return 'unit' in node;
}

export const unitOf = (node: Node): DesignUnit => (isUnit(node) ? node : node.architecture);

/** The default binding of a component's instances within a generate statement. */
export interface Branch {
  component: string;
  node: Node;
}

export interface Report extends Diagnostic {
  /** The name of the unit that was not found. */
  missing?: string;
  unbound?: true;
  /** A library with no sources. */
  absent?: string;
}

/** Made only when it is shown: finding the nearest name takes time, and most faults are in units that nobody needs. */
export type Finding = () => Report;

export class Links {
  /** The units that must be analysed first, and where each is named. */
  readonly after = new Map<DesignUnit, Position>();
  /** The same units, as a list. */
  readonly before: DesignUnit[] = [];
  /** What elaboration needs besides. */
  readonly needs: Node[] = [];
  /** Where each of those that is instantiated is first named. */
  readonly named = new Map<Node, Place>();
  /** What elaboration may need, depending on values. */
  readonly mayNeed: Node[] = [];
  /** Bodies of generic subprograms and nested packages: analysed first where that makes no cycle. */
  readonly preferablyAfter: DesignUnit[] = [];
  /** The entities whose default architecture it takes. */
  readonly defaults: DesignUnit[] = [];
  /** Those of `needs` that a generate statement may make needless. */
  readonly branches: Branch[] = [];
  /** The names of the units, and of the entities for components, that were not found. */
  readonly notFound: string[] = [];
  usesMissingLibrary = false;
  /** Why it can be elaborated only under relaxed rules. */
  relaxation: Guess | undefined;
  readonly analysisErrors: Finding[] = [];
  readonly elaborationErrors: Finding[] = [];
  readonly warnings: Finding[] = [];

  follow(earlier: DesignUnit, position: Position): void {
    if (this.after.has(earlier)) return;
    this.after.set(earlier, position);
    this.before.push(earlier);
  }
}
