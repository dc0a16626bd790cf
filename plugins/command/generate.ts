// Runs the generator for one source and gathers what it made.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import {
  decodeText,
  type GeneratedFile,
  type Place,
  type Source,
  type TranspileContext,
  type TranspileResult,
} from 'hdlx/plugin';
import { diagnose } from './messages.js';
import { listOf, placeholders, type CommandOptions, type Placeholder } from './options.js';

const placeholder = new RegExp(`\\{(${placeholders.join('|')})\\}`, 'g');
const isVhdl = (name: string) => /\.vhdl?$/i.test(name);

export async function generate(
  options: CommandOptions,
  source: Source,
  context: TranspileContext,
): Promise<TranspileResult> {
  const outDir = context.scratch();
  const { name } = path.parse(source.path);
  const values: Record<Placeholder, string> = {
    // A file's name must not pass for an option.
    input: /^[-@+]/.test(source.path) ? `./${source.path}` : source.path,
    name,
    outDir,
    output: path.join(outDir, `${name}.vhd`),
  };
  const argv = options.command.map((word) => word.replace(placeholder, (_, key: Placeholder) => values[key]));
  const [program = '', ...words] = argv;

  // Before the run, so that a save during it counts as a change.
  const globs = listOf(options.inputs);
  const named = filesNamedIn(path.isAbsolute(program) ? words : argv, context.root).filter(
    (file) => file !== values.input,
  );
  const modules = named.flatMap((file) => modulesBeside(path.resolve(context.root, file)));
  for (const file of [...named, ...modules, ...(globs.length > 0 ? await context.glob(globs) : [])]) context.read(file);

  const run = await context.run(argv, { env: { ...options.env } });
  const diagnostics = diagnose(run, program, context.root, outDir);
  // A generator also fails for causes that we cannot see, such as a library that is not installed yet.
  if (run.exitCode !== 0) return { diagnostics, volatile: true };

  const written = filesBelow(outDir).map((file) => ({ name: file, content: readFileSync(path.join(outDir, file)) }));
  const files = written.filter((file) => isVhdl(file.name)).map((file) => withMap(file.name, file.content));
  if (files.length === 0 && run.stdout.trim()) files.push(withMap(`${name}.vhd`, run.stdout));
  if (files.length === 0) {
    const hint = 'have it print the VHDL, or write to {output} or into {outDir}';
    return {
      diagnostics: [...diagnostics, { severity: 'error', message: `${program} gave no VHDL`, hint }],
      volatile: true,
    };
  }
  return { files, assets: written.filter((file) => !isVhdl(file.name)), diagnostics };
}

/** The script, its template and the like: each argument, or value of `--option=value`, that is a file. */
function filesNamedIn(words: string[], root: string): string[] {
  return words.map((word) => word.replace(/^-[\w-]+=/, '')).filter((word) => isFile(path.resolve(root, word)));
}

/** What a script is likely to import. */
function modulesBeside(script: string): string[] {
  const { dir, ext } = path.parse(script);
  if (!/^\.(py|[cm]?[jt]s|pl|rb|lua|tcl|sh)$/.test(ext)) return [];
  return readdirSync(dir)
    .filter((name) => name.endsWith(ext))
    .map((name) => path.join(dir, name));
}

function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function filesBelow(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => isFile(path.join(folder, file)))
    .map((file) => file.split(path.sep).join('/'))
    .sort();
}

/** As in C, `--#line 12 "file"` says where the next line came from, and those after it count on. */
function withMap(name: string, text: string | Uint8Array): GeneratedFile {
  const decoded = typeof text === 'string' ? text : decodeText(text);
  if (!decoded.includes('--#line')) return { name, text };
  let next: { file: string | undefined; line: number } | undefined;
  const map = decoded.split('\n').map((line): Place | undefined => {
    const marker = /^\s*--#line\s+(\d+)(?:\s+"(.*)")?\s*$/.exec(line);
    if (!marker) return next && { file: next.file, line: next.line++ };
    next = { file: marker[2] ?? next?.file, line: Number(marker[1]) };
    return undefined;
  });
  return { name, text, map };
}
