// Finds the C functions that a file calls through `attribute foreign of f : function is "VHPIDIRECT name"` (20.2.4).
import { Lexer } from './lexer.js';
import type { ForeignCall } from './units.js';

const attribute = /attribute foreign of (\w+) : (?:function|procedure) is$/;
/** With a second word, the first is a library, which the simulator loads by itself. */
const withoutLibrary = /^"VHPIDIRECT(?: +(\w+))? *"$/;

/** Only those that name no library, and so have to be linked in. */
export function foreignCalls(text: string): ForeignCall[] {
  if (!text.includes('"VHPIDIRECT')) return [];
  const calls: ForeignCall[] = [];
  const lexer = new Lexer(text);
  for (let recent: string[] = []; lexer.next() !== 'eof'; recent = [...recent.slice(-6), lexer.name()]) {
    const value = lexer.kind === 'string' ? withoutLibrary.exec(text.slice(lexer.start, lexer.end)) : null;
    const subprogram = value && attribute.exec(recent.join(' '))?.[1];
    if (subprogram) calls.push({ name: value[1] ?? subprogram, line: lexer.line });
  }
  return calls;
}
