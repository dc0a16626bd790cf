// Reads JSON and YAML configs. A syntax error is a UsageError at its line.
import { UsageError } from '../errors.js';
import { positionAt } from './locate.js';

export async function parseJson(text: string, file: string): Promise<unknown> {
  try {
    return JSON.parse(text);
  } catch {
    // This slower parser allows comments and trailing commas, and always says where it stopped.
    const { parse, printParseErrorCode } = await import('jsonc-parser');
    const errors: import('jsonc-parser').ParseError[] = [];
    const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    const [first] = errors;
    if (!first) return value;
    const cause = printParseErrorCode(first.error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    throw new UsageError(`invalid JSON: ${cause}`, { file, ...positionAt(text, first.offset) });
  }
}

export async function parseYaml(text: string, file: string): Promise<unknown> {
  const { load, YAMLException } = await import('js-yaml');
  try {
    return load(text);
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const { mark, reason } = error;
    throw new UsageError(`invalid YAML: ${reason}`, {
      file,
      ...(mark && positionAt(text, mark.position)),
      hint: reason.includes('alias') ? 'put a glob that starts with * in quotes' : undefined,
    });
  }
}
