export const PYTHON_KEYWORDS: ReadonlySet<string> = new Set(
  (
    'False None True and as assert async await break class continue def del elif else except finally for from ' +
    'global if import in is lambda nonlocal not or pass raise return try while with yield'
  ).split(' '),
);

export const AXES = ['x', 'y', 'z'];

const IDENTIFIER = /^[\p{ID_Start}_]\p{ID_Continue}*$/u;

/** Why `name` cannot name a node, if it cannot. */
export function nameRefusal(name: string): string | undefined {
  if (!IDENTIFIER.test(name)) return 'a name is letters, digits and _, and does not start with a digit';
  if (PYTHON_KEYWORDS.has(name)) return `${name} is a word of Python`;
  // Names key plain objects, where these already mean something.
  if (name in Object.prototype || /^__.*__$/.test(name)) return `${name} is reserved`;
  return undefined;
}

/** The nearest valid name to any text. */
export function toName(text: string): string {
  const name = text
    .normalize('NFKC')
    .replace(/\P{ID_Continue}+/gu, '_')
    .replace(/^_+|_+$/g, '');
  if (!name) return 'node';
  return [name, `${name}_`].find((candidate) => !nameRefusal(candidate)) ?? `_${name}`;
}

/** `wanted`, or the same with a number, whichever is not yet taken. */
export function unusedName(wanted: string, taken: { has(name: string): boolean }): string {
  if (!taken.has(wanted)) return wanted;
  const stem = wanted.replace(/_\d+$/, '');
  let number = 2;
  while (taken.has(`${stem}_${number}`)) number++;
  return `${stem}_${number}`;
}
