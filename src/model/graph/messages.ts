// The graph's errors and warnings, each with what to do about it.
import type { Diagnostic, Place } from '../../base/diagnostic.js';
import type { Guess } from '../../base/events.js';
import { originalPlace } from '../plugin/origin.js';
import { misspeltArchitecture, strayAdvice, suggestion, unitSuggestion } from './advice.js';
import { type Catalog, describe, type DesignUnit, placeOf } from './catalog.js';
import type { Report } from './node.js';

function lineOf({ file, unit }: DesignUnit): string {
  const place = originalPlace(file, unit.line);
  return `${place.file}:${place.line}`;
}

function missingLibrary({ whole: catalog }: Catalog, library: string, name: string): Omit<Report, 'severity'> {
  const exists = catalog.everywhere(name).length > 0;
  const slip =
    suggestion(library, [...catalog.libraries.keys(), ...catalog.external, 'work']) ??
    (exists ? undefined : unitSuggestion(catalog, 'work', name));
  const remedy = `list its sources under \`libraries\` in the config, or name its compiled form there: ${library}: { precompiled: 'folder' }`;
  return {
    message: `library ${library} not found, so there is no ${library}.${name}`,
    hint: slip ? `${slip} If not, ${remedy}` : remedy,
    absent: library,
    cause: `missing library ${library}`,
  };
}

export function missingUnit(own: Catalog, place: Place, library: string, name: string, kind?: string): Report {
  const catalog = own.whole;
  const error = { severity: 'error' as const, ...place, missing: name };
  const stray = { ...strayAdvice(catalog, name), ...catalog.explainMissing?.({ library, name, from: place.file }) };
  if (!own.hasLibrary(library)) return { ...error, ...missingLibrary(catalog, library, name), ...stray };
  const elsewhere = catalog.everywhere(name).filter((other) => !kind || other.unit.kind === kind);
  const names = [...new Set(elsewhere.map((other) => `${other.library}.${name}`))];
  const hint =
    names.length > 0
      ? `there is ${names.join(' and ')}: name that library, or add the file to ${library} in the config`
      : (unitSuggestion(catalog, library, name, kind) ??
        'check the name, and that its file is among the sources and not excluded or ignored by git');
  const message = `${kind ?? 'unit'} ${name} not found in library ${library}`;
  return { ...error, message, cause: `missing unit ${library}.${name}`, hint, ...stray };
}

export function openInput(place: Place, component: string, input: string): Guess {
  const message = `${place.file} is built under relaxed rules: component ${component} lacks the input ${input} of its entity`;
  return { kind: 'standard', subject: place.file ?? component, message, ...place };
}

export function missingArchitecture(catalog: Catalog, place: Place, entity: DesignUnit, name?: string): Diagnostic {
  const known = catalog.secondaries(entity).map(({ unit }) => unit.name);
  const orphan = known.length === 0 ? misspeltArchitecture(catalog.whole, entity) : undefined;
  if (orphan) {
    return {
      severity: 'error',
      ...placeOf(orphan),
      message: `entity ${orphan.unit.primary} not found in library ${orphan.library}`,
      hint: `did you mean ${entity.unit.name}? It has no architecture`,
    };
  }
  const absence = catalog.whole.explainMissing?.({ library: entity.library, name: entity.unit.name });
  const choice = known.length > 0 ? `it has ${known.join(', ')}` : 'write one, or add its file to the sources';
  return {
    severity: 'error',
    ...place,
    message: `${describe(entity)} has no architecture${name ? ` ${name}` : ''}`,
    hint: (name && suggestion(name, known)) ?? choice,
    ...strayAdvice(catalog.whole, name ?? entity.unit.name),
    // The entity may be only a namesake of one in a vendor's library.
    ...(absence?.cause === `missing library ${entity.library}` && absence),
  };
}

export function duplicate(first: DesignUnit, others: readonly DesignUnit[]): Diagnostic {
  const isOneFile = others.every(({ file }) => file === first.file);
  const places = [first, ...others.slice(0, 4)].map(lineOf).join(', ') + (others.length > 4 ? ', ...' : '');
  const example = JSON.stringify(others.slice(0, 4).map(({ file }) => file.origin?.source ?? file.path));
  return {
    severity: 'error',
    ...placeOf(first),
    message: `${describe(first)} is defined more than once: ${places}`,
    hint: isOneFile
      ? 'remove or rename one'
      : `keep one file and \`exclude\` the rest in the config${others.length > 4 ? '' : `, as in "exclude": ${example}`}, or put them in different libraries`,
    cause: `${describe(first)} is defined more than once`,
    related: others.map((other) => ({ ...placeOf(other), message: 'also defined here' })),
  };
}

export function cycle(links: { from: DesignUnit; to: DesignUnit; place: Place }[]): Diagnostic {
  const names = links.map(({ from }) => `${from.library}.${from.unit.name}`);
  const shown = names.length > 8 ? [...names.slice(0, 7), `(${names.length - 7} more)`] : names;
  return {
    severity: 'error',
    ...links[0]?.place,
    message: `these units need each other: ${[...shown, names[0]].join(' -> ')}`,
    hint: 'move what they share into a package of its own, or use it only from a package body or an architecture',
    related: links.map(({ from, to, place }) => ({ ...place, message: `${describe(from)} needs ${describe(to)}` })),
  };
}

export function unbound({ whole: catalog }: Catalog, place: Place, name: string, searched: string): Report {
  const warning = { severity: 'warning', ...place, missing: name, unbound: true } as const;
  const [other] = catalog.everywhere(name).filter(({ unit }) => unit.kind === 'entity');
  if (other) {
    return {
      ...warning,
      message: `component ${name} is not bound: its entity is in library ${other.library}, which is not searched here`,
      hint: `add \`library ${other.library}; use ${other.library}.${name};\` (with \`ghdl.synBinding\` in the config, the library clause is enough)`,
      related: [{ ...placeOf(other), message: 'the entity is here' }],
    };
  }
  return {
    ...warning,
    message: `component ${name} is not bound: there is no entity ${name}`,
    hint:
      unitSuggestion(catalog, searched, name, 'entity') ?? 'add its source; without one, nothing drives its outputs',
    cause: `there is no entity ${name}`,
    ...strayAdvice(catalog, name),
    ...catalog.explainMissing?.({ name, from: place.file }),
  };
}

export function silentDefault(entity: DesignUnit, chosen: DesignUnit, others: readonly DesignUnit[]): Diagnostic {
  return {
    severity: 'warning',
    ...placeOf(chosen),
    message: `${describe(entity)} has architectures in several files; ${chosen.unit.name} is used, as the last by path`,
    hint: `name the one you want, as in ${entity.unit.name}(${chosen.unit.name}), or \`exclude\` the other files`,
    related: others.map((other) => ({ ...placeOf(other), message: `${other.unit.name} is not used by default` })),
  };
}

export function defaultNotLast(chosen: DesignUnit, last: DesignUnit): Diagnostic {
  return {
    severity: 'warning',
    ...placeOf(last),
    message: `${describe(last)} must be analysed after ${chosen.unit.name}, so it takes over as the default architecture`,
    hint: 'name the architecture wherever the entity is used',
  };
}
