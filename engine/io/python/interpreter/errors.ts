// Raising errors, and catching them.
import { tryOrUndefined } from '../../../base/model/problem.ts';
import { truthOf } from '../core/operators.ts';
import { PyError, Seq, type PyValue } from '../core/values.ts';
import { routine } from '../reasons.ts';
import type { StatementOf } from '../syntax/tree.ts';
import { classNameOf, Instance, PyClass } from './classes.ts';
import type { Frame, Jump } from './frame.ts';

const SUPERSETS: Record<string, string> = {
  LookupError: 'KeyError IndexError',
  ArithmeticError: 'ZeroDivisionError OverflowError',
  ModuleNotFoundError: 'ImportError',
  IOError: 'FileNotFoundError',
  OSError: 'FileNotFoundError',
};

/** An error that the script raises itself, with the names of the classes that it belongs to. */
class Raised extends PyError {
  readonly kinds: string[];

  constructor(kinds: string[]) {
    super(kinds[0], `the script raises ${kinds[0]} here`);
    this.kinds = kinds;
  }
}

function catches(type: PyValue, error: PyError): boolean {
  if (type instanceof Seq) return type.items.some((each) => catches(each, error));
  const [name, kinds] = [classNameOf(type), error instanceof Raised ? error.kinds : [error.type]];
  return (
    /^(Base)?Exception$/.test(name) || `${name} ${SUPERSETS[name]}`.split(' ').some((kind) => kinds.includes(kind))
  );
}

export function tryBlock(frame: Frame, { body, handlers, otherwise, last }: StatementOf<'try'>): Jump {
  let jump: Jump;
  try {
    jump = handlers.length > 0 ? frame.ctx.flow.within('try', () => frame.execute(body)) : frame.execute(body);
    jump ??= frame.execute(otherwise);
  } catch (error) {
    if (!(error instanceof PyError)) throw error;
    const handler = handlers.find(({ type }) => !type || catches(frame.evaluate(type), error));
    if (!handler) {
      frame.execute(last);
      throw error;
    }
    if (handler.name) frame.setName(handler.name, error.message);
    jump = frame.execute(handler.body);
  }
  return frame.execute(last) ?? jump;
}

export function raise(frame: Frame, { value }: StatementOf<'raise'>): void {
  // A symbolic iteration cannot take a handler at only some points.
  if (frame.ctx.flow.isIn('try') && frame.ctx.flow.isIn('symbolicLoop')) frame.ctx.flow.bailOut();
  // A check that may or may not fail is taken to pass.
  if (frame.ctx.flow.isIn('branch')) return;
  if (frame.ctx.phase.isSolved && !frame.ctx.flow.isIn('try'))
    return frame.ctx.diagnostics.skip(routine("a check of a solver's results"));
  // Its message is not worked out. One of Python's own errors is held as the name of its class.
  const named = value.kind === 'call' ? value.callee : value;
  const raised = tryOrUndefined(() => frame.evaluate(named)) ?? null;
  const type = raised instanceof Instance ? raised.type : raised;
  const name = typeof type === 'string' && /^\w+$/.test(type) ? type : classNameOf(type);
  throw new Raised(type instanceof PyClass ? type.kinds : [name || ('name' in named ? named.name : 'Exception')]);
}

/** An assertion matters only where the script would catch its failure. */
export function assertion(frame: Frame, { value }: StatementOf<'assert'>): void {
  const { ctx } = frame;
  if (ctx.flow.isIn('try') && truthOf(ctx, frame.evaluate(value)) === false)
    throw new PyError('AssertionError', 'this assertion fails');
}
