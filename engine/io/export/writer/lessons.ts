import type { Call } from '../../../base/model/types.ts';
import { append } from '../../../base/util/lists.ts';
import type { Code } from './spelling.ts';

/** About a node, or about a name. */
type Lesson = 'is given functions' | 'is wanted as doubles' | 'is hidden in a group';

/** What a line needed to know of lines that come after it. The script is drafted again while these grow. */
export class Lessons {
  count = 0;
  readonly #bySubject = new Map<Call | string, Lesson[]>();

  knows(subject: Call | string, lesson: Lesson): boolean {
    return this.#bySubject.get(subject)?.includes(lesson) ?? false;
  }

  learn(subject: Call | string, lesson: Lesson): void {
    if (this.knows(subject, lesson)) return;
    append(this.#bySubject, subject, lesson);
    this.count++;
  }

  /** Whether a node's function needs a twin whose values are doubles. A bool needs none: a conditional casts it. */
  wantsTwin(node: Call, code: Code): boolean {
    return hasNoCast(code) && this.knows(node, 'is wanted as doubles');
  }

  /** A node's function, which gives `twin` when it is wanted as doubles, or else asks for one in the next draft. */
  twinned(node: Call, code: Code, twin?: Code): Code {
    if (!hasNoCast(code)) return code;
    const asDouble = (): Code => {
      if (this.knows(node, 'is wanted as doubles')) return twin ?? code;
      this.learn(node, 'is wanted as doubles');
      // Its sources learn in this draft too.
      return code.asDouble?.() ?? code;
    };
    return { ...code, asDouble };
  }
}

const hasNoCast = ({ asDouble, type }: Code): boolean => asDouble !== undefined && type !== 'bool';
