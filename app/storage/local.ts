/** Web storage throws on any touch where the user has forbidden it, and on a write when it is full. */
export function tryStorage<T>(touch: () => T): T | undefined {
  try {
    return touch();
  } catch {
    return undefined;
  }
}
