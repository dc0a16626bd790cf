// Reads a description, has it generated, and turns each fault into a diagnostic at its line.
import type { Source, TranspileContext, TranspileResult } from 'hdlx/plugin';
import { generateDataflow } from './dataflow.js';
import { Document } from './files/document.js';
import { generateStorage } from './storage.js';

export async function transpile(source: Source, context: TranspileContext): Promise<TranspileResult> {
  const document = new Document(source);
  const generate = /\.storage\.json$/i.test(source.path) ? generateStorage : generateDataflow;
  try {
    return { ...(await generate(document, context)), diagnostics: document.diagnostics };
  } catch (error) {
    document.fail(error);
    return { diagnostics: document.diagnostics };
  }
}
