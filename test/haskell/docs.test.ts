// Runs the examples of docs/haskell.md, and checks its prelude against both of ours.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Loader } from '../../plugins/haskell/resolve/modules.js';
import { readPrelude } from '../../plugins/haskell/transpile.js';
import { Inference } from '../../plugins/haskell/types/infer.js';
import { needs, project, repository } from '../support/index.js';
import { expectSameAsGhc, ghc } from './reference.js';

const page = readFileSync(`${repository}/docs/haskell.md`, 'utf8');
const blocks = (language) =>
  [...page.matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map((found) => found[1]);
const examples = Object.fromEntries(blocks('haskell').map((text) => [`${/^module (\w+)/m.exec(text)[1]}.hs`, text]));

/** The public ones, with operators in parentheses. */
const preludeNames = [...readPrelude().text.matchAll(/^([a-z(][^=\n]*?|\(==\).*?|\(>>=\)) ::/gm)].flatMap((found) =>
  found[1].split(', '),
);

test('the prelude has every name that the page lists', () => {
  const rows = page.split('| prelude | names |')[1].split('| moving elements')[0];
  const listed = [...rows.matchAll(/`([^`]+)`/g)].flatMap(([, code]) =>
    /\d\b/.test(code) ? [] : code.replaceAll('\\', '').split(' '),
  );
  expect(listed.length).toBeGreaterThan(70);
  expect(listed.filter((name) => !preludeNames.includes(name))).toEqual([]);
});

// A design checks only those that it uses.
test("each of the prelude's definitions has the type of its signature", () => {
  const inference = new Inference();
  const { values } = new Loader(readPrelude(), async () => undefined).builtIn;
  expect(values.size).toBeGreaterThan(150);
  for (const { name, binding } of values.values()) expect(() => inference.checkLate(binding), name).not.toThrow();
});

needs('ghdl', 'ghc')('docs/haskell.md', () => {
  test('the examples report what the page says', async () => {
    const lines = await expectSameAsGhc(project(examples));
    for (const shown of blocks('text')) expect(`${lines.join('\n').replace(/^\w+: /gm, '')}\n`).toContain(shown);
  });

  test('GHCi answers as the page says, and has every name of the prelude', () => {
    const imports = 'import CLasH.HardwareTypes\nimport Prelude hiding (and, or)';
    const p = project({ ...examples, 'Names.hs': `module Names (${preludeNames.join(', ')}) where\n${imports}\n` });
    const [, question, answer] = /^> (.*)\n(.*)/m.exec(blocks('console')[0]);
    expect(ghc(p, 'Smooth.hs', 'Names.hs', '-e', question).trim()).toBe(answer);
  });
});
