// A footer is only a claim. The model that it leads to is exported again, and must say what the script says.
import type { Model } from '../../../base/model/types.ts';
import { socketsOf } from '../../../graph/lowering/sockets.ts';
import { definitionOf } from '../../../graph/nodes/catalogue.ts';
import { writeScript } from '../../export/index.ts';
import type { Entry, Footer } from '../../export/writer/footer.ts';
import { parseCode } from '../syntax/statements.ts';
import { blocksOf, statementsIn, type Statement, type StatementOf } from '../syntax/tree.ts';
import type { Imported } from '../types.ts';
import { gistOf } from '../underworld/helpers.ts';
import { calledBy } from './rewrite.ts';
import { assignedBy, functionsOf, namesIn, partsIn } from './syntax.ts';

/** A script's statements, to be compared with another's. */
class Outline {
  readonly top: readonly Statement[];
  readonly all: Statement[];
  readonly functions: ReturnType<typeof functionsOf>;

  constructor(statements: readonly Statement[]) {
    this.top = statements;
    this.all = statementsIn(statements);
    this.functions = functionsOf(statements);
  }

  /** The function of each statement that assigns to a name. */
  calledFor(name: string): (StatementOf<'def'> | undefined)[] {
    return this.all.filter((one) => assignedBy(one)[0] === name).map((one) => calledBy(one, this.functions));
  }

  /** What a function says, with those that it uses. */
  meaningOf(definition: StatementOf<'def'> | undefined): string {
    const used = new Set([definition]);
    for (const next of used)
      for (const name of namesIn(next?.body)) if (this.functions.has(name)) used.add(this.functions.get(name));
    return gistOf([...used].map((one) => one && [one.parameters, one.body]));
  }
}

const OF_DATA = /^(data|load|solve|integrate|conditions|specialSets|systems)$/;

/** The statements that decide what variables hold at each solve, and what is fixed there, in their loops. */
function aboutData(block: readonly Statement[], isInLoop = false): unknown[] {
  return block.flatMap((statement): unknown[] => {
    const inner = (statement.kind === 'def' ? [statement.body] : blocksOf(statement)).map((own) =>
      aboutData(own, isInLoop || statement.kind === 'while'),
    );
    if (inner.some(({ length }) => length > 0)) return [[statement.kind, inner]];
    const matters =
      (isInLoop && statement.kind === 'assign') ||
      assignedBy(statement).includes(undefined) ||
      (statement.kind === 'update' && statement.target.kind !== 'name') ||
      partsIn(statement).some((part) => part.kind === 'attribute' && OF_DATA.test(part.name));
    return matters ? [statement] : [];
  });
}

const hasOnlyItsSockets = (model: Model, name: string): boolean =>
  model.nodes.some((node) => {
    const sockets = node.name === name && socketsOf(node, model).inputs;
    return sockets && Object.keys(node.inputs).every((key) => sockets.some((socket) => socket.name === key));
  });

/** A slider, a mesh's vertical or the names in a Run change no number. */
const isClaim = ({ type, actions }: Entry): boolean =>
  !actions && !definitionOf(type)?.literal && !definitionOf(type)?.bounds;

/** The nodes of a footer that the script does not bear out. */
function disproved(statements: readonly Statement[], footer: Footer, { model, skipped }: Imported): string[] {
  const claims = [...footer.entries].filter(([, entry]) => isClaim(entry));
  if (claims.length === 0) return [];
  const { text, lines } = writeScript(model);
  const [script, again] = [statements, parseCode(text).statements].map((each) => new Outline(each));
  const said = new Set(script.top.map(gistOf));
  // What is not read may have written to a variable that a node now holds.
  const isWhole = skipped.every(({ code }) => code === 'passed-over');

  function holds(name: string, { type, wires }: Entry): boolean {
    const { expand, conditions, isFilled } = definitionOf(type) ?? {};
    if (!Object.hasOwn(lines, name)) return false;
    if (conditions || wires || isFilled)
      return isWhole && gistOf(aboutData(script.top)) === gistOf(aboutData(again.top));
    const isOwn = ({ at: { line } }: Statement): boolean =>
      lines[name].some(([from, to]) => from <= line && line <= to);
    if (!expand) return again.top.every((one) => one.kind === 'def' || !isOwn(one) || said.has(gistOf(one)));
    const [wanted] = again.calledFor(name);
    if (!wanted || !hasOnlyItsSockets(model, name) || (!isWhole && aboutData(wanted.body).length > 0)) return false;
    return script.calledFor(name).every((called) => script.meaningOf(called) === again.meaningOf(wanted));
  }
  return claims.filter(([name, entry]) => !holds(name, entry)).map(([name]) => name);
}

/** Readings after which no claim that is left is tried, since each costs as much as the first. */
const MOST_READINGS = 4;

/** Reads an export by its footer, and again without whatever in that proves untrue, which is then plain Python. */
export function readBorneOut(
  statements: readonly Statement[],
  footer: Footer,
  read: (footer: Footer) => Imported,
): Imported {
  const entries = new Map(footer.entries);
  for (let count = 1; ; count++) {
    const imported = read({ ...footer, entries });
    const untrue = disproved(statements, { ...footer, entries }, imported);
    if (untrue.length === 0) return imported;
    // Conditions are borne out by all that writes to variables, so they are tried again without the others.
    const others = untrue.filter((name) => !definitionOf(entries.get(name)?.type ?? '')?.conditions);
    for (const [name, entry] of entries)
      if ((others.length > 0 ? others : untrue).includes(name) || (count >= MOST_READINGS && isClaim(entry)))
        entries.delete(name);
  }
}
