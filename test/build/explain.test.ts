import { expect, test } from 'vitest';
import { build } from '../../src/api/build.js';
import { threeParts } from '../support/designs.js';
import { needs, project } from '../support/index.js';

needs('ghdl')('build --explain', () => {
  test('gives the reason for exactly the files that are compiled', async () => {
    const p = project(threeParts);
    async function reasons() {
      const said = {};
      const onEvent = (event) => void (event.type === 'stale' && (said[event.file] = event.reason));
      const { compiled } = await build({ cwd: p.root, cache: false, explain: true, onEvent });
      expect(compiled.toSorted()).toEqual(Object.keys(said).sort());
      return said;
    }
    const forAll = (reason) => Object.fromEntries(Object.keys(threeParts).map((file) => [file, reason]));

    expect(await reasons()).toEqual(forAll('it has not been built yet'));
    expect(await reasons()).toEqual({});
    p.edit('leaf.vhd', '300', '400');
    expect(await reasons()).toEqual({ 'leaf.vhd': 'its text changed' });
    p.edit('p.vhd', '1', '2');
    expect(await reasons()).toEqual({
      'p.vhd': 'its text changed',
      'tb.vhd': 'the interface of a unit that it uses changed, in p.vhd',
    });
    p.write('hdl.config.json', { ghdl: { relaxed: true } });
    expect(await reasons()).toEqual(forAll('its flags changed'));
    p.edit('f.vhd', '20', '30');
    expect((await p.run('build', '--explain', '--no-cache')).stderr).toMatch(/^f\.vhd: its text changed$/m);
  });
});
