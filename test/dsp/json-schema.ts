// The published JSON Schemas, made from the definitions that hdlx validates with.
import { toJsonSchema } from '@valibot/to-json-schema';
import { dataflowFormat, storageFormat, storageSources } from '../../plugins/dsp/files/formats.js';

// This leaves out the steps that keep lists from passing for objects, which JSON Schema does anyway.
const convert = (format) => toJsonSchema(format, { typeMode: 'output' });

export const jsonSchemas = {
  storage: {
    title: 'hdlx storage',
    ...convert(storageFormat),
    oneOf: storageSources.map((key) => ({ required: [key] })),
    dependencies: { variables: ['period'] },
  },
  dataflow: { title: 'hdlx dataflow', ...convert(dataflowFormat) },
};
