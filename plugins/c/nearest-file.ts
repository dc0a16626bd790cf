// A project has no include path or link line, so of several files that would do, the nearest counts.

function sharedFolders(a: string, b: string): number {
  const [left, right] = [a.split('/').slice(0, -1), b.split('/').slice(0, -1)];
  const differs = left.findIndex((folder, index) => folder !== right[index]);
  if (differs >= 0) return differs;
  // The very same folder beats the ones below it.
  return left.length + (left.length === right.length ? 0.5 : 0);
}

/** The paths in groups that are equally near to `from`, the nearest group first. */
export function byNearness(from: string, paths: readonly string[]): string[][] {
  const groups = new Map<number, string[]>();
  for (const file of paths) {
    const nearness = sharedFolders(from, file);
    groups.set(nearness, [...(groups.get(nearness) ?? []), file]);
  }
  return [...groups].sort(([a], [b]) => b - a).map(([, group]) => group);
}
