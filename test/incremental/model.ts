// A random multi-library design, and random edits to it. A node uses only earlier nodes, so their order is an
// analysis order that owes nothing to hdlx.
import type { random } from '../support/index.js';

type Random = ReturnType<typeof random>;

export const libraries = ['red', 'green', 'blue'];
const bindings = ['direct', 'default', 'component', 'specification', 'configuration'] as const;

/** What an edit changes in one unit: a number that shows in the output, and comment lines that shift its reports. */
export interface Text {
  salt: number;
  comments: number;
}

export interface Secondary extends Text {
  uses: number[];
  children: { id: number; binding: (typeof bindings)[number]; choice: number }[];
}

export interface Node extends Text {
  id: number;
  kind: 'package' | 'generic' | 'instance' | 'context' | 'entity' | 'configuration';
  library: string;
  /** Ids. One that is deleted, or of the wrong kind for its place, is passed over. */
  uses: number[];
  /** How many record fields, vector bits or optional ports. */
  size: number;
  /** The package body, or the architectures. */
  secondaries: Secondary[];
  /** `joined` also shares the file of the node before it, where that is in the same library. */
  layout: 'together' | 'split' | 'joined';
  folder: number;
  deleted: boolean;
}

/** The last node is the top. */
export type Model = Node[];

const kinds =
  'package generic package instance context entity package entity configuration entity configuration entity';

function earlier(rng: Random, id: number, count: number) {
  return rng.shuffle([...Array(id).keys()]).slice(0, count);
}

function secondary(rng: Random, model: Model, id: number, children = 2): Secondary {
  const entities = model.filter((node) => node.id < id && node.kind === 'entity');
  return {
    salt: rng.int(10, 99),
    comments: 0,
    uses: earlier(rng, id, 6),
    children: rng
      .shuffle(entities)
      .slice(0, children)
      .map((child) => ({ id: child.id, binding: rng.pick(bindings), choice: rng.int(0, 5) })),
  };
}

export function randomModel(rng: Random): Model {
  const model: Model = [];
  const order = kinds.split(' ') as Node['kind'][];
  for (const [id, kind] of order.entries()) {
    const isTop = id === order.length - 1;
    const count = kind === 'entity' && !isTop ? rng.int(1, 2) : 1;
    model.push({
      id,
      kind,
      library: rng.pick(libraries),
      salt: rng.int(10, 99),
      comments: 0,
      uses: earlier(rng, id, 3),
      size: rng.int(1, 3),
      secondaries: Array.from({ length: count }, () => secondary(rng, model, id, isTop ? 3 : 2)),
      layout: rng.pick(['together', 'together', 'split', 'joined']),
      folder: rng.int(0, 2),
      deleted: false,
    });
  }
  return model;
}

const edits: Record<string, (rng: Random, node: Node, model: Model) => unknown> = {
  'change the declaration of': (rng, node) => (node.salt = rng.int(10, 99)),
  'change a body of': (rng, node) => (rng.pick(node.secondaries).salt = rng.int(10, 99)),
  'change the fields or ports of': (_rng, node) => (node.size = (node.size % 3) + 1),
  'shift the lines of': (rng, node) => (rng.pick([node, ...node.secondaries]).comments += 1),
  'change what is used by': (rng, node) => (node.uses = earlier(rng, node.id, 3)),
  'rewire a body of': (rng, node, model) => Object.assign(rng.pick(node.secondaries), secondary(rng, model, node.id)),
  'add or drop an architecture of': (rng, node, model) => {
    if (node.kind !== 'entity' || node === model.at(-1)) return;
    if (node.secondaries.length > 1 && rng.chance(0.5)) node.secondaries.pop();
    else node.secondaries.push(secondary(rng, model, node.id));
  },
  'split or join the files of': (rng, node) =>
    (node.layout = node.layout === 'split' ? rng.pick(['together', 'joined']) : 'split'),
  'move to another folder': (_rng, node) => (node.folder = (node.folder + 1) % 3),
  'move to another library': (rng, node) => (node.library = rng.pick(libraries)),
  'delete or restore': (_rng, node, model) => (node.deleted = !node.deleted && node !== model.at(-1)),
};

/** Changes the model, and says how. */
export function randomEdit(rng: Random, model: Model): string {
  // The body of a generic package is the only one that other objects depend on, so it gets extra turns.
  const generic = rng.chance(0.15) && model.find(({ kind }) => kind === 'generic');
  const node = generic || rng.pick(model);
  const names = Object.keys(edits);
  // Edits that leave every other file as it was are the ones that a stale object survives.
  const name = generic ? 'change a body of' : rng.pick(rng.chance(0.4) ? names.slice(0, 4) : names);
  edits[name](rng, node, model);
  return `${name} ${node.kind} n${node.id}`;
}
