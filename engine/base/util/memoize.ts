const MOST_CACHED = 2000;

/** A reader of texts that keeps its answers, because each edit lowers the same texts again. They must not be changed. */
export function memoize<T>(read: (text: string) => T): (text: string) => T {
  const answers = new Map<string, T>();
  return (text) => {
    if (answers.size > MOST_CACHED) answers.clear();
    if (!answers.has(text)) answers.set(text, read(text));
    return answers.get(text) as T;
  };
}

/** Makes a value on first use, and keeps it. */
export function once<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= make());
}

/** Makes a value for each object on first use, and keeps it for as long as that object lives. */
export function memoizeWeak<Key extends object, T>(make: (key: Key) => T): (key: Key) => T {
  const values = new WeakMap<Key, T>();
  return (key) => values.get(key) ?? (values.set(key, make(key)).get(key) as T);
}
