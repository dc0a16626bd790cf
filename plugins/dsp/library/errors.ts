// The one error that the library throws for input it cannot use.

/** The way to a value in a description, such as `['nodes', 'sum', 'startTime']`. */
export type Field = readonly (string | number)[];

export interface Fault {
  message: string;
  field?: Field;
  /** What to do about it. */
  hint?: string;
  /** The other fields that take part in a conflict. */
  related?: readonly { field: Field; message: string }[];
}

export class DspError extends Error {
  override name = 'DspError';
  readonly fault: Fault;

  constructor(message: string, details: Omit<Fault, 'message'> = {}) {
    super(message);
    this.fault = { message, ...details };
  }
}

export function checkWhole(value: number, least: number, what: string): void {
  if (!Number.isSafeInteger(value) || value < least) {
    throw new DspError(`${what} must be a whole number from ${least}, not ${value}`);
  }
}
