import { parser } from '@lezer/python';
import { ModelError, tryOrUndefined } from '../../../base/model/problem.ts';
import { isStackOverflow } from '../../../base/util/stack.ts';
import { asReason, reasonOf, routine, Unread } from '../reasons.ts';
import {
  argumentsOf,
  commaSeparated,
  expressionOf,
  listOf,
  parametersOf,
  split,
  syntaxOf,
  TOO_DEEP,
  type Syntax,
} from './expressions.ts';
import { logicalLines, type LogicalLine } from './lines.ts';
import { NONE, type Action, type Alias, type Expression, type Position, type Statement } from './tree.ts';

const strictParser = parser.configure({ strict: true });
const LONGEST_STATEMENT = 1_000_000;
const DEEPEST_BLOCK = 100;

const OLD_PRINT = /(^|^(?:if|for|else|elif)\b[^"']*:\s*)print(?:\s+[^\s(=.]|["']|\s*\(.*\)\s*%).*/s;
const PYLAB = /^(%pylab\b|get_ipython\(\)\.\w*magic\(u?['"]pylab\b).*/;
const MAGIC = /^(?:[%!?]|[\w.]+\?+$|\w+\s*=\s*[%!])/;

function treeOf(text: string): ReturnType<typeof parser.parse> {
  const parsing = strictParser.startParse(text);
  for (;;) {
    const tree = parsing.advance();
    if (tree) return tree;
    // The parser counts the terms of a long sum, and breaks it off at 300 as if it were a mistake.
    Object.assign(parsing, { bigReductionCount: 0 });
  }
}

/** Each statement is parsed alone, so that a syntax error costs no other. */
function parse(text: string): Syntax {
  if (text.length > LONGEST_STATEMENT) throw new ModelError('this statement is too long to read');
  try {
    return syntaxOf(treeOf(`${text}\n`).topNode, text).children[0];
  } catch (error) {
    throw error instanceof SyntaxError ? new ModelError('this is not valid Python', { code: 'syntax' }) : error;
  }
}

/** Python 2's `print` as a call where it can be one, for what its arguments do. What follows a `;` stays. */
function withoutOldPrint(text: string): string {
  return text.replace(OLD_PRINT, (whole, head: string) => {
    const [, shown, rest] = /^print\s*(?:>>)?((?:"[^"]*"|'[^']*'|[^;])*)(.*)$/s.exec(
      whole.slice(head.length),
    ) as RegExpExecArray;
    const called = shown.length < 1000 && tryOrUndefined(() => parse(`print(${shown})`));
    return `${head}${called ? `print(${shown})` : 'pass'}${rest}`;
  });
}

/** `%run` with no arguments for the file is `execfile`. The others that set names do so in ways that are not read. */
function asPython(text: string): string {
  const [, name, line] =
    /^%(run|load|store(?= -r)|cd)\s+(.*)/.exec(text) ??
    /^get_ipython\(\)\.\w*magic\(u?['"](run|cd)(?:\s+|['"],\s*u?['"])(.*)['"]\)$/.exec(text) ??
    [];
  if (!name) return text;
  const [, quoted, bare] = /^(?:-i\s+)?(?:["'](.+)["']|([^\s$-]\S*))$/.exec(line) ?? [];
  const path = quoted ?? bare;
  if (name === 'cd') return `__chdir__(${JSON.stringify(path ?? line)})`;
  return path && !path.endsWith('.ipynb')
    ? `execfile(${JSON.stringify(/\.\w+$/.test(path) ? path : `${path}.py`)})`
    : 'execfile()';
}

function aliasesOf(nodes: Syntax[]): Alias[] {
  return commaSeparated(nodes.filter(({ text }) => text !== '(' && text !== ')')).map((run) => {
    const [path, as] = split(run, 'as').map((part) => part.map(({ text }) => text).join(''));
    return { path, as };
  });
}

function actionOf(node: Syntax, body: Statement[]): Action {
  const parts = node.children.filter(({ name }) => name !== 'Body' && name !== 'TypeDef');
  const rest = parts.slice(1);
  const named = (wanted: string): Syntax | undefined => parts.find(({ name }) => name === wanted);
  switch (node.name) {
    case 'ExpressionStatement':
      return { kind: 'expression', value: listOf(parts) };
    case 'YieldStatement':
      return { kind: 'expression', value: expressionOf(node) };
    case 'AssignStatement': {
      const targets = split(parts, '=').map(listOf);
      // A name with only an annotation is a field of a dataclass.
      return { kind: 'assign', value: targets.length === 1 ? NONE : (targets.pop() as Expression), targets };
    }
    case 'UpdateStatement':
      return {
        kind: 'update',
        target: expressionOf(parts[0]),
        operator: parts[1].text.slice(0, -1),
        value: listOf(parts.slice(2)),
      };
    case 'DeleteStatement':
      return { kind: 'delete', targets: commaSeparated(rest).map(listOf) };
    case 'PassStatement':
    case 'PrintStatement':
      return { kind: 'pass' };
    case 'AssertStatement':
      return { kind: 'assert', value: listOf(rest.slice(0, 1)) };
    case 'BreakStatement':
      return { kind: 'break' };
    case 'ContinueStatement':
      return { kind: 'continue' };
    case 'ReturnStatement':
      return { kind: 'return', value: listOf(rest) };
    case 'RaiseStatement':
      return { kind: 'raise', value: listOf(rest.slice(0, 1)) };
    case 'ScopeStatement':
      return {
        kind: parts[0].text === 'global' ? 'global' : 'nonlocal',
        names: aliasesOf(rest).map(({ path }) => path),
      };
    case 'ImportStatement': {
      const [source, names] = split(parts, 'import');
      return { kind: 'import', from: aliasesOf(source.slice(1))[0]?.path, aliases: aliasesOf(names) };
    }
    case 'IfStatement':
    case 'WhileStatement':
      return { kind: parts[0].text === 'if' ? 'if' : 'while', test: listOf(rest), body, otherwise: [] };
    case 'ForStatement': {
      const [target, source] = split(rest, 'in').map(listOf);
      return { kind: 'for', target, source, body, otherwise: [] };
    }
    case 'TryStatement':
      return { kind: 'try', body, handlers: [], otherwise: [], last: [] };
    case 'WithStatement': {
      const items = commaSeparated(rest.filter(({ name }) => name !== '(' && name !== ')')).map(
        ([value, , target]) => ({ value: expressionOf(value), target: target && expressionOf(target) }),
      );
      return { kind: 'with', items, body };
    }
    case 'FunctionDefinition': {
      const parameters = parametersOf(named('ParamList')?.children.slice(1, -1) ?? []);
      return { kind: 'def', name: named('VariableName')?.text ?? '', parameters, body, decorators: [] };
    }
    case 'ClassDefinition': {
      const bases = named('ArgList');
      const values = bases ? argumentsOf(bases).flatMap(({ name, value }) => (name ? [] : [value])) : [];
      return { kind: 'class', name: rest[0].text, bases: values, body, decorators: [] };
    }
    default:
      throw new ModelError('this kind of statement is not read');
  }
}

const isStatement = ({ name }: Syntax): boolean => name.includes('Statement');

function statementsOf(node: Syntax, at: Position, block: Statement[]): Statement[] {
  if (node.name === 'StatementGroup')
    return node.children
      .filter(isStatement)
      .flatMap((each, part) => statementsOf(each, part ? { ...at, part } : at, []));
  const inline = node.children.findLast(({ name }) => name === 'Body')?.children.filter(isStatement) ?? [];
  const body = block.length > 0 ? block : inline.flatMap((part) => statementsOf(part, at, []));
  return [{ ...actionOf(node, body), at }];
}

/** What a line that cannot be parsed seems to assign to. */
function likelyTargets(text: string): Expression[] {
  const [targets] = /^[\w\s.,]+(?=\[|[-+*/]?=)/.exec(text) ?? [];
  if (!targets) return [];
  try {
    const [statement] = statementsOf(parse(`${targets} = 0`), { line: 0 }, []);
    return statement.kind === 'assign' ? statement.targets : [];
  } catch {
    return [];
  }
}

/** Joins an `elif`, `else`, `except` or `finally` to the statement that it continues. */
function continueStatement(
  before: Statement | undefined,
  word: string,
  text: string,
  at: Position,
  block: Statement[],
): void {
  // An `elif` is an `if` inside the `else` of the one before.
  let open = before;
  while (open?.kind === 'if' && open.otherwise.length > 0) open = open.otherwise[0];
  const header = text.slice(word.length);
  const asIf = (test: string): Statement & { kind: 'if' } =>
    statementsOf(parse(`if ${test}`), at, block)[0] as Statement & { kind: 'if' };
  if (open?.kind === 'unreadable') open.body.push(...block);
  else if (word === 'elif' && open?.kind === 'if') open.otherwise = [asIf(header)];
  else if (word === 'else' && open && 'otherwise' in open) open.otherwise = asIf(`0${header}`).body;
  else if (word === 'finally' && open?.kind === 'try') open.last = asIf(`0${header}`).body;
  else if (word === 'except' && open?.kind === 'try') {
    const [, type, name, rest] = /^\s*(\(.*?\)|[\w.]*)\s*(?:(?:as|,)\s*(\w+))?(.*)/s.exec(header) as RegExpExecArray;
    const { test, body } = asIf(`${type || 0}${rest}`);
    open.handlers.push({ type: type ? test : undefined, name, body });
  } else throw new ModelError(`this "${word}" follows nothing that it could belong to`);
}

/** A `match` on plain values, as the chain of `if`s that does the same. */
function asIfs(text: string, isFirst: boolean): string {
  const [, subject] = /^match\s+(.+):$/.exec(text) ?? [];
  if (subject) return `if [_subject := (${subject})]:`;
  const [, patterns, guard = 'True', rest] =
    /^case\s+((?:[^:"']|"[^"]*"|'[^']*')+?)(?:\s+if\s+([^:]+))?:(.*)$/.exec(text) ?? [];
  if (!patterns) return text;
  const test =
    patterns.trim() === '_'
      ? 'True'
      : `_subject in [${patterns.replace(/("[^"]*"|'[^']*')|\|/g, (_, quoted?: string) => quoted ?? ',')}]`;
  return `${isFirst ? 'if' : 'elif'} ${test} and (${guard}):${rest}`;
}

class BlockReader {
  readonly #lines: LogicalLine[];
  readonly #cell?: number;
  #next = 0;

  constructor(lines: LogicalLine[], cell?: number) {
    this.#lines = lines;
    this.#cell = cell;
  }

  /** The statements that are indented by more than `outer`. */
  block(outer: number, depth: number): Statement[] {
    const statements: Statement[] = [];
    let decorators: Expression[] = [];
    while (this.#lines[this.#next]?.indent > outer) {
      const { line, indent, text: written, note } = this.#lines[this.#next++];
      const at = { line, ...(this.#cell && { cell: this.#cell }) };
      const isHeader = written.endsWith(':') || /^(if|elif|else|for|while|def|class|with|try|except)\b/.test(written);
      const block = isHeader && depth < DEEPEST_BLOCK ? this.block(indent, depth + 1) : [];
      const code = withoutOldPrint(
        asPython(
          asIfs(written, statements.length === 0)
            .replace(/^%time\s+/, '')
            .replace(PYLAB, 'from pylab import *'),
        ),
      );
      // The grammar takes `print` for a keyword, but not its wide spelling, which Python reads as the same name.
      const text = code.replace(/^print(?=\s*=[^=])/, '\uFF50rint').replace(/:$/, ': pass');
      const word = /^(elif|else|except|finally)\b/.exec(text)?.[0];
      try {
        if (MAGIC.test(text)) throw new Unread(routine('a notebook command'));
        if (word) continueStatement(statements.at(-1), word, text, at, block);
        else if (text.startsWith('@')) decorators.push(listOf(parse(text.slice(1)).children));
        else {
          for (const statement of statementsOf(parse(text), at, block)) {
            if ('decorators' in statement) statement.decorators = decorators;
            statements.push(Object.assign(statement, { note }));
          }
          decorators = [];
        }
      } catch (error) {
        const why = isStackOverflow(error) ? TOO_DEEP : asReason('this is not Python that can be read');
        const reason = error instanceof ModelError ? reasonOf(error) : why;
        const [, defined] = /^(?:async\s+)?(?:def|class)\s+(\w+)/.exec(text) ?? [];
        const targets: Expression[] = defined ? [{ kind: 'name', name: defined }] : likelyTargets(text);
        const words =
          targets.length > 0 || isHeader || MAGIC.test(text) ? [] : (text.match(/(?<![\w.'"])[a-z_]\w*/gi) ?? []);
        // The clauses before one that cannot be read do not say what the whole statement does.
        const body = defined ? [] : [...(word ? statements.splice(-1) : []), ...block];
        statements.push({ kind: 'unreadable', reason, targets, words, body, at });
      }
    }
    return statements;
  }
}

export interface Parsed {
  statements: Statement[];
  /** It has a `print` that only Python 2 takes. */
  isPython2: boolean;
}

export function parseCode(code: string, cell?: number): Parsed {
  const lines = logicalLines(code);
  const isPython2 = lines.some(({ text }) => /^print(\s+[\w"']|["'])/.test(text));
  return { statements: new BlockReader(lines, cell).block(-1, 0), isPython2 };
}
