// Disposable state under .hdlx/. What is damaged, or from another build of hdlx, reads as absent.
import { buildId } from './version.js';
import { readIfPresent, writeWhole } from './files.js';
import { hash } from './hash.js';

function seal(body: Uint8Array, format: string): string {
  return `hdlx ${format} ${hash(body)}\n`;
}

/** `format` is for state that has to outlast an upgrade. */
export function readState<State>(file: string, format = buildId): State | undefined {
  const content = readIfPresent(file);
  if (!content) return undefined;
  const bodyStart = content.indexOf('\n') + 1;
  const body = content.subarray(bodyStart);
  return content.toString('utf8', 0, bodyStart) === seal(body, format)
    ? (JSON.parse(body.toString()) as State)
    : undefined;
}

export function writeState(file: string, state: unknown, format = buildId): void {
  const body = Buffer.from(JSON.stringify(state));
  writeWhole(file, Buffer.concat([Buffer.from(seal(body, format)), body]));
}
