const PYTHON = /^\s*(?:import|from)\s+(?:underworld|UWGeodynamics|glucifer|numpy|math)\b|^[^#\n]*=.*\b(?:uw|fn)\.\w/m;
const ROW_OF_NUMBERS = /^[ \t]*[-+.\d][-+.,\deE]*[,;\t ]+[-+.\d]/gm;

/** Pasted text as the file that it would be, if it is a script, a notebook or a table. Copied nodes are the canvas's. */
export function pastedFile(text: string): File | undefined {
  if (text.trimStart().startsWith('{'))
    return /"nbformat"\s*:/.test(text) ? new File([text], 'pasted.ipynb') : undefined;
  // Code copied from a web page has no-break spaces.
  if (PYTHON.test(text)) return new File([text.replaceAll('\u00a0', ' ')], 'pasted.py');
  return (text.slice(0, 10_000).match(ROW_OF_NUMBERS)?.length ?? 0) > 1 ? new File([text], 'pasted.txt') : undefined;
}
