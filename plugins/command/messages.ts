// Turns what a generator wrote to stderr into diagnostics.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Diagnostic, ToolResult } from 'hdlx/plugin';

const located = /^((?:\w:)?[^:]+):(\d+):(?:(\d+):)?\s*(?:(?:fatal )?(error|warning|note|info)\s*:\s*)?(.+)$/i;
const linesShown = 20;

export function diagnose(run: ToolResult, program: string, root: string, outDir: string): Diagnostic[] {
  const failed = run.exitCode !== 0;
  const diagnostics: Diagnostic[] = [];
  const other: string[] = [];
  for (const line of linesOf(run.stderr.trim() || !failed ? run.stderr : run.stdout)) {
    const [, file, row, column, label, message = ''] = located.exec(line) ?? [];
    // A time of day has the same shape as a place.
    if (!file || file.startsWith(outDir) || !existsSync(path.resolve(root, file))) other.push(line);
    else {
      const severity = severityOf(label?.toLowerCase(), failed);
      diagnostics.push({ severity, file, line: Number(row), ...(column && { column: Number(column) }), message });
    }
  }

  const rest = other.slice(-linesShown).join('\n');
  if (failed && !diagnostics.some(({ severity }) => severity === 'error')) {
    const end = run.signal ? `was ended by ${run.signal}` : `exited with code ${run.exitCode}`;
    const cause = other.length === 1 ? `: ${rest}` : '';
    diagnostics.push({
      severity: 'error',
      message: `${program} ${end}${cause}`,
      ...(other.length > 1 && { hint: rest }),
    });
  } else if (rest) diagnostics.push({ severity: 'note', message: `${program} said: ${rest}` });
  return diagnostics;
}

function linesOf(text: string): string[] {
  return stripVTControlCharacters(text)
    .split(/\r?\n/)
    .filter((line) => line.trim());
}

/** The exit code decides whether the run failed, whatever a line calls itself. */
function severityOf(label: string | undefined, failed: boolean): Diagnostic['severity'] {
  if (label === 'note' || label === 'info') return 'note';
  return failed && label !== 'warning' ? 'error' : 'warning';
}
