import manifest from '../../package.json' with { type: 'json' };

export const version: string = manifest.version;

/** A hash of hdlx's sources, which the bundler fills in. */
declare const HDLX_SOURCES: string | undefined;

/** Marks saved state and cache entries. Two builds with one version number may write them differently. */
export const buildId = `${version}+${typeof HDLX_SOURCES === 'string' ? HDLX_SOURCES : 'unbundled'}`;
