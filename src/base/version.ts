import { fileURLToPath } from 'node:url';
import manifest from '../../package.json' with { type: 'json' };
import { readIfPresent } from './files.js';

export const version: string = manifest.version;

/** A hash of hdlx's sources, which the bundler fills in. */
declare const HDLX_SOURCES: string | undefined;

/** The tests run these sources beside the bundle, and both must read the same state. */
const ofLastBundle = () =>
  readIfPresent(fileURLToPath(new URL('../../dist/sources-hash', import.meta.url)))?.toString();

/** Marks saved state and cache entries. Two builds with one version number may write them differently. */
export const buildId = `${version}+${typeof HDLX_SOURCES === 'string' ? HDLX_SOURCES : ofLastBundle()}`;
