// The variables that a storage file describes, in whichever of the three ways.
import { ProcessCollection } from '../library/collection.js';
import { DspError, type Field } from '../library/errors.js';
import { permutation, transposer } from '../library/permutations.js';
import { memoryVariable, type MemoryVariable } from '../library/process.js';
import { limits, storageSources, type StorageFile } from './formats.js';

export function variablesOf(file: StorageFile): ProcessCollection<MemoryVariable> {
  const [first, second] = storageSources.filter((key) => file[key] !== undefined);
  if (second) throw new DspError(`give either "${first}" or "${second}", not both`, { field: [second] });
  if (file.variables) return listed(file.variables, file.period);

  const { rows = 0, cols = 0 } = file.transpose ?? {};
  if (rows * cols > limits.period) {
    throw new DspError(`${rows} by ${cols} is more than the limit of ${limits.period} values`, {
      field: ['transpose'],
    });
  }
  if (!first) throw new DspError('one of "transpose", "permutation" and "variables" is required');
  const variables = file.permutation ? permutation(file.permutation) : transposer(rows, cols);
  if (file.period !== undefined && file.period !== variables.period) {
    throw new DspError(`"${first}" has a period of ${variables.period}, not ${file.period}`, {
      field: ['period'],
      hint: 'leave it out',
    });
  }
  return variables;
}

function listed(entries: NonNullable<StorageFile['variables']>, period: number | undefined) {
  if (period === undefined) throw new DspError('this key is required with "variables"', { field: ['period'] });

  const users = new Map<string, { name: string; field: Field }>();
  function claim(access: 'write' | 'read', port: number, time: number, name: string, field: Field) {
    const key = `${access} ${port} ${time % (period ?? 1)}`;
    const other = users.get(key);
    users.set(key, { name, field });
    if (!other) return;
    const what = `two ${access === 'write' ? 'writes to' : 'reads from'} port ${port} in cycle ${time % (period ?? 1)}`;
    throw new DspError(`${what}: ${other.name} and ${name}`, {
      field,
      hint: `give one of them another ${access === 'write' ? 'writePort or writeTime' : 'port or lifetime'}`,
      related: [{ field: other.field, message: `the other ${access}` }],
    });
  }

  const variables = entries.map(({ name, writeTime, writePort = 0, reads }, index) => {
    const field = ['variables', index];
    const shown = name ?? `variables[${index}]`;
    if (writeTime >= period) {
      throw new DspError(`cycle ${writeTime} is outside a period of ${period}`, {
        field: [...field, 'writeTime'],
        hint: `cycles count from 0 to ${period - 1}`,
      });
    }
    claim('write', writePort, writeTime, shown, [...field, 'writeTime']);
    const complete = reads.map(({ port = 0, lifetime }, read) => {
      claim('read', port, writeTime + lifetime, shown, [...field, 'reads', read]);
      return { port, lifetime };
    });
    return memoryVariable({ name: name ?? `v${index}`, writeTime, writePort, reads: complete });
  });
  return new ProcessCollection(variables, period, { cyclic: true });
}
