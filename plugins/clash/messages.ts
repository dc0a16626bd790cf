// Turns what GHC and Clash print into diagnostics.
import type { Diagnostic, Source } from 'hdlx/plugin';
import { outline } from '../haskell/outline.js';

const heading =
  /^(?:(.+?):(?:(\d+):(\d+)(?:-\d+)?|\((\d+),(\d+)\)-\(\d+,\d+\))|<no location info>): (error|warning):?(.*)$/i;
/** From here on, GHC only quotes the code around the place. */
const quotation = /^(• )?(In (the|an?) |Relevant bindings|CallStack|The source location of the error|NB: The source)/;

/** Clash's own errors can go on for pages of its intermediate code. */
const longest = 600;

function tidy(text: string): string {
  const plain = text.replace(/^(Clash error call: )?Clash\.[\w.]+\(\d+\): |\[(\d{4,}|LocalId|GlobalId)\]/g, '');
  return plain.length > longest ? `${plain.slice(0, longest)}...` : plain;
}

/** Clash gives no place for a recursive function, only its full name, or that of a copy: `c$Main.go_$sgo`. */
export function placeRecursion(diagnostic: Diagnostic, source: Source): Diagnostic {
  const [, module, name] =
    /recursive components: (?:c\$)?([\w.]+)\.(\w+?)(?:_\$|\[| ::)/.exec(diagnostic.message) ?? [];
  if (!name) return diagnostic;
  const { name: own, code } = outline(source.text);
  const index = module === own ? code.split('\n').findIndex((line) => line.trimStart().startsWith(`${name} `)) : -1;
  return {
    severity: 'error',
    ...(index >= 0 && { line: index + 1 }),
    message: `Clash cannot unroll the recursion of ${module}.${name}`,
    hint: 'use a function on vectors, such as foldl, or a register',
  };
}

export function parseMessages(output: string): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const lines = output.split(/\r?\n/);
  lines.forEach((text, index) => {
    const found = heading.exec(text);
    if (!found) return;
    const [, file, line = found[4], column = found[5], , , severity = '', rest = ''] = found;
    const body = [rest.replace(/\[(-W|GHC-)[^\]]*\]/g, '')];
    for (let next = index + 1; /^(\s|$)/.test(lines[next] ?? 'end'); next++) body.push(lines[next] ?? '');
    const [message = 'Clash gave no reason', ...more] = paragraphs(body).map(tidy);
    diagnostics.push({
      severity: severity.toLowerCase() === 'error' ? 'error' : 'warning',
      message,
      ...(file && { file, line: Number(line), column: Number(column) }),
      ...(more.length > 0 && { hint: more.join(' ') }),
    });
  });
  return diagnostics;
}

/** Each of GHC's bullets and suggestions on one line. */
function paragraphs(body: string[]): string[] {
  const joined: string[] = [];
  let quoting = false;
  for (const line of body.map((text) => text.trim().replace(/\s+/g, ' ')).filter(Boolean)) {
    const starts = /^(• |Perhaps |Suggested fix|Possible fix|Probable fix|Use -v)/.test(line);
    quoting = quotation.test(line) || line.startsWith('Use -v') || (quoting && !starts);
    if (quoting) continue;
    const text = line.replace(/^• /, '');
    const last = starts ? undefined : joined.pop();
    joined.push(last ? `${last}${/^(Expected|Actual)\b/.test(text) ? ';' : ''} ${text}` : text);
  }
  return joined;
}
