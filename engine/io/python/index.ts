import type { Model } from '../../base/model/types.ts';
import { parseFooter, type Footer } from '../export/writer/footer.ts';
import { linkWarnings } from './core/links.ts';
import { footerNatives } from './exported/natives.ts';
import { withNodes } from './exported/rewrite.ts';
import { notesOf } from './exported/settings.ts';
import { readBorneOut } from './exported/verify.ts';
import { modelOf } from './graph/model.ts';
import { withSavedNames } from './graph/saved-names.ts';
import { Script } from './interpreter/script.ts';
import { ReaderState } from './interpreter/state.ts';
import { cellsOf } from './syntax/cells.ts';
import { parseCode } from './syntax/statements.ts';
import type { Statement } from './syntax/tree.ts';
import type { Imported, ScriptSource } from './types.ts';

const LONGEST_TITLE = 80;

/** A docstring's first line is the title if it reads as one. The rest describes the model. */
function headingOf(name: string, [first]: readonly Statement[]): Pick<Model, 'title' | 'description'> {
  const parts = first?.kind === 'expression' && first.value.kind === 'format' ? first.value.parts : [];
  const docstring = parts
    .filter((part) => typeof part === 'string')
    .join('')
    .trim();
  const [line, gap = '', ...rest] = docstring.split('\n');
  if (line && line.length <= LONGEST_TITLE && !line.endsWith('.') && !gap.trim())
    return { title: line.trim(), description: rest.join('\n').trim() };
  return { title: name.replace(/^.*[\\/]/, '').replace(/\.(py|ipynb)$/i, '') || 'Untitled', description: docstring };
}

function interpret(source: ScriptSource, given: readonly Statement[], isPython2: boolean, footer?: Footer): Imported {
  const ctx = new ReaderState(source.files);
  ctx.isPython2 = isPython2;
  const script = new Script(ctx, source.name, footer && footerNatives(ctx, footer));
  for (const statement of footer ? withNodes(given, footer) : given) script.read(statement);
  ctx.budget.liftLimit();
  ctx.scene.binder.finish();
  if (ctx.phase.isSolved) ctx.links.dropUnkept();
  const losses = ctx.links.named();
  const model = {
    ...modelOf(ctx, [script.globals, ...script.setUps.values()], losses, footer),
    ...headingOf(source.name, given),
  };
  for (const { code, reason, ...at } of linkWarnings(losses, model)) ctx.diagnostics.warn(reason, at, code);
  return {
    model: withSavedNames(model, given),
    skipped: ctx.diagnostics.skipped.inOrder(),
    warnings: ctx.diagnostics.warnings.inOrder(),
  };
}

/**
 * Reads an Underworld script or notebook as a model of its initial state. Nothing in it is run.
 * Throws a `ModelError` only for a notebook that is not one, or a model past the limits.
 */
export function readScript(source: ScriptSource): Imported {
  const written = cellsOf(source);
  const cells = written.map(({ code, cell }) => parseCode(code, cell));
  const statements = cells.flatMap((cell) => cell.statements);
  const isPython2 = [...written, ...cells].some((cell) => cell.isPython2);
  const read = (footer?: Footer): Imported => interpret(source, statements, isPython2, footer);
  const code = written.map((cell) => cell.code).join('\n\n');
  const footer = parseFooter(code);
  if (!footer) return read();
  const imported = readBorneOut(statements, footer, read);
  imported.model.nodes.push(...notesOf(code, imported.model));
  return imported;
}
