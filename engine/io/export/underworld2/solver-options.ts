// A node's options are a user's text, each `name=value`. A name is written only if it is made of plain words.
import type { NodeWriter } from '../writer/node-writer.ts';
import { oneLine, stringLiteral } from '../writer/text.ts';

export interface Option {
  name: string;
  /** As Python: a number, a bool or a string. */
  value: string;
}

const NUMBER = /^[-+]?((0|[1-9]\d*)(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const KEYWORDS =
  /^(and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally|for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield|None|True|False)$/;

const isWord = (word: string): boolean => /^[A-Za-z]\w*$/.test(word) && !KEYWORDS.test(word);

function valueOf(text: string): string {
  if (NUMBER.test(text)) return text.replace(/(e-?)0+(?=\d)/i, '$1');
  if (/^(true|false)$/i.test(text)) return /^t/i.test(text) ? 'True' : 'False';
  return stringLiteral(text.replace(/^(["'])(.*)\1$/, '$2'));
}

/** Those that `isKnown` accepts, the later of two with one name. The others earn a caution. */
export function optionsOf(py: NodeWriter, texts: readonly string[], isKnown: (name: string) => boolean): Option[] {
  const options = new Map<string, Option>();
  for (const text of texts.map(oneLine).filter(Boolean)) {
    const [, name = '', value = ''] = /^(.*?)\s*=\s*(.+)$/.exec(text) ?? [];
    if (name.split('.').every(isWord) && isKnown(name)) options.set(name, { name, value: valueOf(value) });
    else py.caution(`Its option "${text}" is not written, as Underworld has none like it.`);
  }
  return [...options.values()];
}

/** Underworld refuses an int where it wants a float. */
export const asFloat = (value: string): string => (/^[-+]?\d+$/.test(value) ? `${value}.0` : value);
