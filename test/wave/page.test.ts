// The page in a real browser: as a file, and live during a watch.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { testbench } from '../support/designs.js';
import { needs, project } from '../support/index.js';
import { startWatch } from '../watch/support.js';
import { huesAt, pointOf, rowsOf, sample, visit } from './support.js';

const markup = '</script><img/src=x/onerror=alert(1)>';
const patiently = { timeout: 90_000 };

needs('chromium')('hdlx wave --html', () => {
  test('one file has the hierarchy, zoom, cursor, radixes and themes', async () => {
    const p = project({ 't.vcd': sample.replace('level', markup) });
    expect((await p.run('wave', 't.vcd', '--html', 'out/t.html')).exitCode).toBe(0);
    const page = await visit(pathToFileURL(p.path('out/t.html')).href, { offline: true });
    const readout = () => page.textContent('#readout');
    // The whole run is drawn with a margin.
    const at = (time: number, row: number) => pointOf(page, time, row, [0, 81.6]);
    expect(await page.evaluate(() => [document.images.length, performance.getEntriesByType('resource')])).toEqual([
      0,
      [],
    ]);

    await page.mouse.click(...(await at(35, 2)));
    const level = `tb.dut.${markup}`;
    expect(await rowsOf(page)).toEqual({ 'tb.clk': '1', 'tb.ready': '1', 'tb.dut.data[7:0]': 'a5', [level]: '-3' });
    await page.getByLabel('Radix of tb.dut.data').selectOption('signed');
    expect((await rowsOf(page))['tb.dut.data[7:0]']).toBe('-91');
    await page.keyboard.press('ArrowRight');
    expect(await readout()).toMatch(/^cursor 40 ns/);
    expect(await rowsOf(page)).toMatchObject({ 'tb.ready': 'Z', 'tb.dut.data[7:0]': 'X' });

    const backgrounds = [];
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme });
      await page.waitForSelector(colorScheme === 'dark' ? 'html.dark' : 'html:not(.dark)');
      backgrounds.push(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
      const hues = await Promise.all([5, 25, 45].map(async (time) => huesAt(page, await at(time, 1))));
      expect(hues).toEqual([['red'], ['green'], ['amber']]);
    }
    expect(backgrounds.map((color) => Number(/\d+/.exec(color)) > 128)).toEqual([true, false]);

    const view = async () => [...(await readout())!.matchAll(/([\d.]+) ns/g)].slice(1).map(([, n]) => Math.round(+n));
    const drag = async (from: readonly [number, number], to: readonly [number, number]) => {
      await page.mouse.move(...from);
      await page.mouse.down();
      await page.mouse.move(...to);
      await page.mouse.up();
    };
    await drag(await at(20, -1), await at(40, -1));
    expect(await view()).toEqual([20, 40]);
    await drag(await pointOf(page, 35, 0, [20, 40]), await pointOf(page, 30, 0, [20, 40]));
    expect(await view()).toEqual([25, 45]);
    await page.mouse.wheel(0, -300);
    await expect.poll(view, patiently).toEqual([30, 40]);
    await page.keyboard.press('f');
    expect(await view()).toEqual([0, 80]);

    await page.click('#clear');
    await page.fill('#search', 'DUT dat');
    expect(await page.locator('#tree .signal').allTextContents()).toEqual(['tb.dut.data[7:0]']);
    await page.keyboard.press('Enter');
    await page.fill('#search', '');
    await page.click('#tree .signal[title="tb.clk"]');
    expect(Object.keys(await rowsOf(page))).toEqual(['tb.dut.data[7:0]', 'tb.clk']);
  });
});

const design = testbench(`wait for 30 ns; assert n > 100 report "${markup}" severity error;`, {
  declarations: 'signal clk : bit; signal n : integer := 0;',
  body: "clk <= not clk after 5 ns; n <= n + 100 when clk'event and clk = '1';",
});

async function serve() {
  const p = project({ 'tb.vhd': design });
  const watch = startWatch(p, 'sim', '--watch', '--ui', '--stop-time', '100ns');
  await watch.passed();
  return { p, watch, url: new URL(watch.seen().events.find(({ type }) => type === 'serving').url) };
}

needs('ghdl', 'chromium')('the live page', () => {
  test('follows each round, and keeps the zoom, the signals and the radix', async () => {
    const { p, watch, url } = await serve();
    const page = await visit(url.href);
    const status = (text: RegExp) => page.locator('#status', { hasText: text }).waitFor();
    await status(/work.tb stopped at 100 ns/);
    await page.click('#tree .signal[title="tb.clk"]');
    await page.getByLabel('Radix of tb.n').selectOption('hex');
    await page.mouse.click(...(await pointOf(page, 0.3, 0, [0, 102])));
    await page.keyboard.press('ArrowRight');
    await page.keyboard.press('+');
    const readout = await page.textContent('#readout');
    expect(readout).toMatch(/^cursor 5 ns +view 2.5 ns to 53.5 ns/);
    expect(await rowsOf(page)).toEqual({ 'tb.n': '00000064' });

    p.edit('tb.vhd', 'n + 100', 'n + 255');
    await expect.poll(() => rowsOf(page), patiently).toEqual({ 'tb.n': '000000ff' });
    expect(await page.textContent('#readout')).toBe(readout);

    p.edit('tb.vhd', 'n + 255', 'n + unheard_of');
    await status(/the build failed; the waves are from an earlier run/);
    expect(await page.textContent('#messages')).toMatch(/^error +tb.vhd:3:\d+ .*unheard_of/);

    p.edit('tb.vhd', 'unheard_of', '1');
    await status(/work.tb failed at 30 ns$/);
    expect(await page.locator('.message').allTextContents()).toEqual([expect.stringContaining(markup)]);
    expect(await page.locator('img').count()).toBe(0);
    const hues = [30, 27].map(async (time) => huesAt(page, await pointOf(page, time, -1, [2.5, 53.5])));
    expect(await Promise.all(hues)).toEqual([['red'], []]);
    await page.click('.message');
    expect(await page.textContent('#readout')).toMatch(/^cursor 30 ns/);
    expect(await rowsOf(page)).toEqual({ 'tb.n': '00000003' });

    await watch.stop();
    await status(/hdlx has stopped/);
  });
});

needs('ghdl')('the server', () => {
  test('is on loopback, and gives only the page and its data, to its own host names', async () => {
    const { p, watch, url } = await serve();
    const code = async (path: string, host = url.host, method = 'GET') => {
      const sent = request({ host: url.hostname, port: url.port, path, method, headers: { host }, agent: false }).end();
      const [response] = await once(sent, 'response');
      response.destroy();
      return response.statusCode;
    };
    for (const path of ['/', '/waves', '/status']) {
      expect(await code(path, `localhost:${url.port}`)).toBe(200);
      expect(await code(path, url.host, 'POST')).toBe(405);
      for (const host of ['other.example', `localhost.example:${url.port}`]) expect(await code(path, host)).toBe(403);
    }
    for (const path of ['/tb.vhd', '/../tb.vhd', '/.hdlx/waves/tb.vcd', '//', '/%']) expect(await code(path)).toBe(404);

    const port = Number(url.port).toString(16).toUpperCase().padStart(4, '0');
    const listening = readFileSync(`/proc/${watch.child.pid}/net/tcp`, 'utf8');
    expect(listening).toContain(` 0100007F:${port} 00000000:0000 0A`);

    const second = await p.run('sim', '--ui', '--port', url.port);
    expect(second).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('it is in use') });
  });
});

needs('chromium')('a dump past the size of a page', () => {
  test('shows its start, and asks for less', async () => {
    const bus = (step: number) => `#${step} b${step.toString(2)} ! `;
    const steps = Array.from({ length: 6000 }, (_, step) => bus(step)).join('');
    const p = project({ 't.vcd': `$timescale 1 ns $end $var reg 4000 ! wide $end $enddefinitions $end ${steps}` });
    expect((await p.run('wave', 't.vcd', '--html', 't.html')).stderr).toContain('stops at 5 us of 5.999 us');
    const page = await visit(pathToFileURL(p.path('t.html')).href);
    expect(await page.textContent('#notices')).toMatch(/too large.*--signals.*--from/);
    await page.getByLabel('Radix of wide').selectOption('unsigned');
    expect(await rowsOf(page)).toEqual({ wide: '5000' });
  });
});
