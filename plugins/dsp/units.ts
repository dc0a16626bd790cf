// What a description is called, found without parsing it: a broken file must still stop the builds that need it.
import type { Source } from 'hdlx/plugin';

/** `turn`, for `rtl/turn.storage.json`. */
export const stemOf = (path: string): string => path.replace(/^.*\/|\.[^.]+\.json$/gi, '');

export function unitsOf({ path, text }: Source): string[] {
  const named = (key: string) =>
    [...text.matchAll(new RegExp(`"${key}"\\s*:\\s*"(\\w+)"`, 'g'))].flatMap((m) => m[1] ?? []);
  const entities = named('entity');
  return [...(entities.length > 0 ? entities : [stemOf(path)]), ...named('testbench')];
}
