import type { Call } from '../../../base/model/types.ts';
import { append } from '../../../base/util/lists.ts';
import type { Code } from './code.ts';

/** About a node, or about a name. */
type Hint = 'is given functions' | 'is wanted as doubles' | 'is hidden in a group' | 'is kept' | 'is written out';

/** What a line needed to know of lines that come after it. The script is written in another pass while these grow. */
export class Hints {
  count = 0;
  readonly #bySubject = new Map<Call | string, Hint[]>();

  has(subject: Call | string, hint: Hint): boolean {
    return this.#bySubject.get(subject)?.includes(hint) ?? false;
  }

  add(subject: Call | string, hint: Hint): void {
    if (this.has(subject, hint)) return;
    append(this.#bySubject, subject, hint);
    this.count++;
  }

  /** Whether a node's function needs a twin whose values are doubles. A bool needs none: a conditional casts it. */
  wantsTwin(node: Call, code: Code): boolean {
    return hasNoCast(code) && this.has(node, 'is wanted as doubles');
  }

  /** A node's function, which gives `twin` when it is wanted as doubles, or else asks for one in the next pass. */
  twinned(node: Call, code: Code, twin?: Code): Code {
    if (!hasNoCast(code)) return code;
    const asDouble = (): Code => {
      if (this.has(node, 'is wanted as doubles')) return twin ?? code;
      this.add(node, 'is wanted as doubles');
      // Its sources are asked in this pass too.
      return code.asDouble?.() ?? code;
    };
    return { ...code, asDouble, twin: twin?.text ?? code.twin };
  }
}

const hasNoCast = ({ asDouble, type }: Code): boolean => asDouble !== undefined && type !== 'bool';
