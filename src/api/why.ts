import { realpathSync } from 'node:fs';
import type { ProjectOptions } from '../config/options.js';
import { perform, type Result, type RunOptions } from '../base/context.js';
import type { Guess } from '../base/events.js';
import { guessesOf } from '../features/inspect/guesses.js';
import type { Top } from '../model/graph/plan.js';
import { topName } from '../model/graph/top.js';
import { readToInspect } from '../features/inspect/read.js';
import { distinct, usualTops } from '../features/inspect/roots.js';
import { type Chain, chainsTo, explain, findSubject, guessesAbout } from '../features/inspect/why.js';
import { Project } from '../build/project.js';

export interface WhyOptions extends ProjectOptions, RunOptions {
  /** A unit, or a file from `cwd`. */
  subject: string;
  /** By default, every top. */
  top?: string;
}

export interface WhyResult extends Result {
  /** One for each top that needs the subject. */
  chains?: Chain[];
  /** What hdlx has guessed about the subject. */
  guesses?: Guess[];
}

/** Tells the chain by which each top pulls a unit or a file in, and the guesses about it. Needs no simulator. */
export function why(options: WhyOptions): Promise<WhyResult> {
  return perform(options, async (context) => {
    const { subject, top } = options;
    const project = await Project.open(options, context);
    const { root, top: configured } = project.settings;
    const { design } = await readToInspect(project, top === undefined ? [] : [top], context);
    const tops =
      top === undefined ? distinct([...usualTops(design, configured), ...design.tops()]) : [design.findTop(top)];
    const guessesFor = (some?: Top[]) => guessesOf(project, design.plan(some));
    const all = [...guessesFor(tops), ...(top === undefined ? guessesFor() : [])];
    const direct = all.filter((guess) => guess.kind === 'library' && guess.subject === subject.toLowerCase());
    const cwd = realpathSync.native(options.cwd ?? '.');
    const wanted = direct.length > 0 ? undefined : findSubject(design, subject, root, cwd);
    const chains = wanted && chainsTo(design, wanted, tops);
    // Of a top, all that was guessed for it is worth knowing.
    const itself = tops.filter((each) => chains?.some(({ top: name, links }) => name === topName(each) && !links[0]));
    const found = [...direct, ...(wanted ? guessesAbout(all, wanted) : []), ...guessesFor(itself)];
    const guesses = [...new Map(found.toReversed().map((guess) => [guess.message, guess])).values()].reverse();
    const text = explain(subject, chains, guesses, top);
    context.emit({
      type: 'document',
      format: 'text',
      text,
      data: { chains: chains ?? [], ...(guesses[0] && { guesses }) },
    });
    return { chains: chains ?? [], guesses };
  });
}
