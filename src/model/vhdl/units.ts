// What a scan finds in a file: plain JSON, the same under every standard, with empty fields left out.
// Names are in lower case, but an extended identifier keeps its case and its backslashes.

export type UnitKind = 'entity' | 'architecture' | 'package' | 'package body' | 'configuration' | 'context';

/** Both start at 1. */
export interface Position {
  line: number;
  column: number;
}

/** The parts of a selected name, such as `['work', 'pkg', 'all']`. */
export type Path = [string, ...string[]];

export interface Name extends Position {
  path: Path;
}

/** A name that may lead to another unit. Whether its first part is a library is for the graph to say. */
export interface Reference extends Name {
  /**
   * A library, use or context clause; the package after `is new`; an entity or configuration; a simple name in a
   * generic map; any other name.
   */
  kind: 'library' | 'use' | 'context' | 'new' | 'unit' | 'actual' | 'name';
  /** It may be something else, such as a record's field, so it is no error when no unit matches. */
  doubtful?: true;
}

/** What an instance or a binding indication names. */
export interface Target extends Name {
  kind: 'entity' | 'configuration' | 'component' | 'open';
  architecture?: string;
}

/** The instances of one target in one region, together because a netlist has thousands. The position is the first's. */
export interface Instances extends Target {
  labels: string[];
  /** One for each label. */
  lines: number[];
  /** The labels of the enclosing blocks and generate statements, each followed by a dot. */
  region?: string;
  /** Within a generate statement, so it may never be elaborated. */
  conditional?: true;
  /** From a configuration specification. */
  binding?: Target;
  /** Written as `label : name;`, which is a procedure call unless `name` is a component. */
  bare?: true;
}

/** One `for ... end for` of a configuration declaration. */
export interface ConfigurationItem extends Position {
  /** The index of the enclosing item, which comes earlier; -1 for the outermost. */
  parent: number;
  /** An architecture, a block or generate label, or with `labels` a component. */
  name: string;
  /** Instance labels, or `all` or `others`. */
  labels?: string[];
  binding?: Target;
  /** It is for only some iterations or one alternative of a generate statement. */
  partial?: true;
}

/** The position is that of the unit's first word, after its context clause. */
export interface ScannedUnit extends Position {
  kind: UnitKind;
  /** A package body has its package's name. */
  name: string;
  /** An entity's name as it is written, when that has capitals. */
  spelling?: string;
  /** The entity of an architecture, or the package of a body. */
  primary?: string;
  /** Offsets. They take in the context clause, and any text next to the unit that could not be read. */
  start: number;
  end: number;
  /** The position of `start`. */
  from: Position;
  /** Of what other units can see. Comments and layout count in a secondary, expanded or PSL-commented unit, and so do the lines of some values. */
  hash: string;
  references: Reference[];
  /** Only for an entity. */
  hasPorts?: boolean;
  /** For every entity, and for a generic package. */
  generics?: string[];
  /** The name of each generic's type, without its package; empty for one that is no constant. */
  genericTypes?: string[];
  /** The generics that have no default. */
  openGenerics?: string[];
  /** An entity's ports, each between blanks. A `!` follows an input that has no default. */
  ports?: string;
  /** The simulator copies it into its users: it is or holds a generic package or subprogram, or takes a type. */
  expanded?: true;
  /** It instantiates a package or a subprogram. */
  instantiates?: true;
  /** The names that a primary unit declares and so hides from its secondary units, each between blanks. */
  declares?: string;
  components?: string[];
  /** The ports of each of those, written like an entity's. */
  componentPorts?: string[];
  instances?: Instances[];
  /** The entity that a configuration is of. */
  entity?: Name;
  items?: ConfigurationItem[];
}

/** Text that belongs to no design unit. */
export interface StrayText extends Position {
  /** The names in it that look like those of units. */
  names: string[];
}

export interface ForeignCall {
  /** As C spells it. */
  name: string;
  line: number;
}

export interface FileScan {
  units: ScannedUnit[];
  stray?: StrayText[];
  /** A comment may start with the word `psl`. */
  mentionsPsl?: true;
  /** The C functions that it calls without naming a library. */
  foreignCalls?: ForeignCall[];
  /** Its opening comment is that of a synthesis tool's netlist or stub. */
  netlist?: true;
}
