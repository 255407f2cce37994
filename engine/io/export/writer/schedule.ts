import { dependenciesFirst } from '../../../base/util/order.ts';
import type { Lowered } from '../../../graph/lowering/instance.ts';
import { changedBy, isAct, isSetUp, isSnapshot, liveReads, overlap, type Parts } from './changes.ts';
import type { Act } from './code.ts';
import { INDENT } from './wrap.ts';
import type { Writer } from './writer.ts';

/** Lines that belong together, and the nodes that they are of. */
export interface Block {
  lines: string[];
  nodes: string[];
  /** What comes before it, where that does not go by its length. */
  gap?: 'none' | 'blank';
}

/** Puts the nodes' statements in the order in which they run, so that each reads the state that it means. */
export class Schedule {
  /** Where a node reads a variable in another state than the graph's. */
  readonly cautions: [node: string, message: string][] = [];
  readonly #writer: Writer;
  readonly #placed = new Set<string>();
  /** The nodes that are up to date, and what would end that. */
  #fresh = new Map<string, Parts>();
  readonly #solved = new Set<Act>();
  #blocks: Block[] = [];
  #hasClock = false;

  constructor(writer: Writer) {
    this.#writer = writer;
  }

  /** The blocks that `write` adds. */
  collect(write: () => void): Block[] {
    const outer = this.#blocks;
    const blocks: Block[] = (this.#blocks = []);
    write();
    this.#blocks = outer;
    return blocks;
  }

  add(node: string, lines: readonly string[] = [], isAttached = false): void {
    if (lines.length === 0) return;
    const last = this.#blocks.at(-1);
    const usual = last?.lines[0].startsWith(INDENT) ? 'blank' : undefined;
    this.#blocks.push({
      lines: [...lines],
      nodes: [node],
      gap: isAttached && last?.nodes[0] === node ? 'none' : usual,
    });
  }

  /** Adds a statement that has a body, which may not run. Single lines in it stay together. */
  nest(node: string, head: string, write: () => void): void {
    const before = new Map(this.#fresh);
    const body = this.collect(write);
    this.#fresh = new Map([...this.#fresh].filter(([name]) => before.has(name)));
    this.#blocks.push({ lines: [head], nodes: [node], gap: head.startsWith('while') ? 'blank' : 'none' });
    body.forEach(({ lines, nodes }, i) => {
      const isAfterBody = i > 0 && body[i - 1].lines[0].startsWith(INDENT) && !lines[0].startsWith(INDENT);
      this.#blocks.push({ lines: lines.map((line) => INDENT + line), nodes, gap: isAfterBody ? 'blank' : 'none' });
    });
  }

  startClock(): void {
    if (this.#hasClock) return;
    this.#hasClock = true;
    const { time, dt, step } = this.#writer.clock;
    this.#blocks.push({ lines: [`${step.text} = 0`, `${time.text} = 0.0`, `${dt.text} = 0.0`], nodes: [] });
  }

  #dependencies(node: string): Parts {
    const { analysis } = this.#writer;
    return analysis.changes.dependencies(...analysis.loweredIn(node));
  }

  /** What a node needs: all of its sources at first, and after that those which it goes on reading. */
  #sources(node: string): readonly string[] {
    const { analysis, blocks } = this.#writer;
    const live = (): string[] => analysis.loweredIn(node).flatMap(liveReads).filter(isOfModel).map(ownerOf);
    const sources = this.#placed.has(node) ? live() : analysis.sourcesOf(node);
    return sources.filter((source) => source !== node && blocks.has(source));
  }

  #upstream(node: string, isDone: (node: string) => boolean): string[] {
    return dependenciesFirst([node], (next) => (isDone(next) ? [] : this.#sources(next))).filter((one) => !isDone(one));
  }

  #place(node: string): void {
    this.#placed.add(node);
    this.add(node, this.#writer.blocks.get(node));
  }

  /** Adds whatever it takes for a node to be there and up to date. */
  need(node: string): void {
    const { upkeep, analysis } = this.#writer;
    for (const next of this.#upstream(node, (one) => this.#fresh.has(one))) {
      if (!this.#placed.has(next)) for (const lowered of analysis.setUpIn(next)) this.#prepare(lowered);
      // Solving for a snapshot may have placed it.
      if (this.#fresh.has(next)) continue;
      if (analysis.loweredIn(next).some(givesTime)) this.startClock();
      const isNew = !this.#placed.has(next);
      if (isNew || upkeep.repeated.has(next)) this.#place(next);
      this.add(next, upkeep.refreshes.get(next), isNew);
      this.#fresh.set(next, this.#dependencies(next));
    }
  }

  /** Makes the objects that a node needs and that are made only once, and works nothing out. */
  define(node: string): void {
    for (const next of this.#upstream(node, (one) => this.#placed.has(one)))
      if (!this.#writer.upkeep.repeated.has(next)) this.#place(next);
  }

  /** Brings about the state in which a part of the set-up reads its sockets. */
  #prepare(lowered: Lowered): void {
    const systems = this.#systemsBefore(lowered);
    for (const act of systems) this.solve(act);
    const { owner } = lowered.instance;
    if (this.#placed.has(owner)) return;
    const reads = lowered.reads.filter(({ value }) => value?.kind === 'function');
    if (this.#solved.size > 0)
      for (const source of reads.filter(isOfModel).map(ownerOf)) if (source !== owner) this.need(source);
    const read = this.#writer.analysis.changes.dependencies(...reads);
    const early = [...this.#solved].find((act) => !systems.includes(act) && overlap(changedBy(act.lowered), read));
    if (early)
      this.cautions.push([
        owner,
        `It reads a variable after ${ownerOf(early.lowered)} has solved for it, and not before. Store what it needs in another variable first.`,
      ]);
  }

  /** The systems that a node is wired after, the first first. */
  #systemsBefore(lowered: Lowered): Act[] {
    const before = dependenciesFirst([lowered], ({ reads }) => reads.filter(isAct)).slice(0, -1);
    return before.flatMap(({ instance }) => this.#writer.acts.get(instance.identity) ?? []);
  }

  outdate(changed: Parts): void {
    for (const [node, parts] of this.#fresh) if (overlap(parts, changed)) this.#fresh.delete(node);
  }

  perform({ lowered, lines }: Act): void {
    const node = ownerOf(lowered);
    const wasPlaced = this.#placed.has(node);
    this.need(node);
    this.add(node, lines, !wasPlaced);
    this.outdate(changedBy(lowered));
  }

  /** Solves a system unless that has been done, after those that it is wired from and before its snapshots. */
  solve(act: Act): void {
    if (this.#solved.has(act)) return;
    for (const earlier of this.#systemsBefore(act.lowered)) this.solve(earlier);
    this.#solved.add(act);
    this.perform(act);
    const { analysis, blocks } = this.#writer;
    for (const snapshot of analysis.written.filter(isSnapshot))
      if (blocks.has(ownerOf(snapshot)) && this.#systemsBefore(snapshot).at(-1) === act) this.need(ownerOf(snapshot));
  }

  /** Of some nodes, adds those whose statements are right in every state, and all of the set-up. */
  setUp(nodes: readonly string[]): void {
    const { upkeep, analysis } = this.#writer;
    const waiting = new Set<string>();
    for (const node of nodes) {
      const lowered = analysis.loweredIn(node);
      const isMeasured = upkeep.repeated.has(node) || upkeep.refreshes.has(node);
      const waits =
        lowered.some((one) => isAct(one) || givesTime(one)) ||
        (isMeasured && this.#dependencies(node).size > 0) ||
        analysis.sourcesOf(node).some((source) => waiting.has(source));
      const isState = lowered.some((one) => isSetUp(one) && (one.instance.isInModel || one.value?.kind !== 'indexSet'));
      if (waits && !isState) waiting.add(node);
      else this.need(node);
    }
  }

  /** Of some nodes, adds those that are not there yet, and measures again in the state that the script ends in. */
  finish(nodes: readonly string[], figures: readonly string[]): void {
    const { analysis } = this.#writer;
    const drawn = new Set(figures.flatMap((figure) => analysis.sourcesOf(figure)));
    // What is measured again comes in the order in which it was first, whatever the model's order.
    const given = new Set(nodes);
    for (const node of new Set([...[...this.#placed].filter((one) => given.has(one)), ...nodes])) {
      const lowered = analysis.loweredIn(node);
      const isResult =
        drawn.has(node) ||
        analysis.usersOf(node).length === 0 ||
        lowered.some(({ instance }) => instance.definition?.measures);
      const isFunction = lowered.some(({ instance, value }) => instance.isInModel && value?.kind === 'function');
      if (!this.#placed.has(node) || (isResult && isFunction && !lowered.some(isAct))) this.need(node);
    }
  }
}

const givesTime = ({ instance }: Lowered): boolean => Boolean(instance.definition?.givesTime);
const isOfModel = ({ instance }: Lowered): boolean => instance.isInModel;
const ownerOf = ({ instance }: Lowered): string => instance.owner;
