// The methods of a string.
import type { Context } from '../core/context.ts';
import { itemsOf } from '../core/items.ts';
import { native, Native, type Members } from '../core/natives.ts';
import { wholeOf } from '../core/numbers.ts';
import { braceFormat, joinText } from '../core/text.ts';
import { int, list, PyError, Seq, textOf, tuple, Unknown, type PyValue } from '../core/values.ts';

export function textMembers(ctx: Context, text: string): Members {
  ctx.budget.spend(text.length / 8);
  const strip = (isLeft: boolean, isRight: boolean): Native =>
    native('chars', (chars) => {
      const isStripped = (i: number): boolean => (chars === null ? ' \t\n\r' : textOf(chars)).includes(text[i]);
      let [start, end] = [0, text.length];
      while (start < end && isLeft && isStripped(start)) start++;
      while (end > start && isRight && isStripped(end - 1)) end--;
      return text.slice(start, end);
    });
  const splitter = (limit: (parts: string[], most: number, gap: string) => string[]): Native =>
    native('sep maxsplit', (sep, most) => {
      const parts = sep === null ? text.split(/\s+/).filter(Boolean) : text.split(textOf(sep));
      const cuts = wholeOf(ctx, most ?? int(-1));
      return list(cuts < 0 || cuts >= parts.length ? parts : limit(parts, cuts, textOf(sep ?? ' ')));
    });
  const anyOf = (test: (part: string) => boolean): Native =>
    native('part', (part) => (part instanceof Seq ? part.items : [part]).map(textOf).some(test));
  const piece = (item: PyValue): string | Unknown => (item instanceof Unknown ? item : textOf(item));
  const joined = (items: PyValue[], between: string): PyValue =>
    joinText(ctx, items.flatMap((item) => [between, piece(item)]).slice(1));
  return {
    // That of an enumeration's member.
    value: text,
    format: new Native(({ positional, named }) => braceFormat(ctx, text, positional, named)),
    join: native('items', (items) => joined(itemsOf(ctx, items), text)),
    split: splitter((parts, most, gap) => [...parts.slice(0, most), parts.slice(most).join(gap)]),
    rsplit: splitter((parts, most, gap) => [
      parts.slice(0, parts.length - most).join(gap),
      ...parts.slice(parts.length - most),
    ]),
    partition: native('sep', (sep) => {
      const [head, ...rest] = text.split(textOf(sep));
      return tuple([head, rest.length > 0 ? sep : '', rest.join(textOf(sep))]);
    }),
    count: native('part', (part) => int(text.split(textOf(part)).length - 1)),
    ljust: native('width', (width) => text.padEnd(Math.min(wholeOf(ctx, width), 1000))),
    rjust: native('width', (width) => text.padStart(Math.min(wholeOf(ctx, width), 1000))),
    title: native('', () => text.toLowerCase().replace(/(?<!\p{L})\p{L}/gu, (first) => first.toUpperCase())),
    capitalize: native('', () => text.slice(0, 1).toUpperCase() + text.slice(1).toLowerCase()),
    splitlines: native('', () => list(text.replace(/\n$/, '').split('\n'))),
    replace: native('old new', (old, fresh) => joined(text.split(textOf(old)), textOf(fresh))),
    zfill: native('width', (width) => text.padStart(Math.min(wholeOf(ctx, width), 1000), '0')),
    lower: native('', () => text.toLowerCase()),
    upper: native('', () => text.toUpperCase()),
    find: native('part', (part) => int(text.indexOf(textOf(part)))),
    index: native('part', (part) => {
      if (!text.includes(textOf(part))) throw new PyError('ValueError', 'the text does not hold this');
      return int(text.indexOf(textOf(part)));
    }),
    isdigit: native('', () => /^\d+$/.test(text)),
    strip: strip(true, true),
    lstrip: strip(true, false),
    rstrip: strip(false, true),
    startswith: anyOf((part) => text.startsWith(part)),
    endswith: anyOf((part) => text.endsWith(part)),
  };
}
