/** Whether an error is a call stack that ran out. Firefox has a class of its own for that. */
export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError || (error instanceof Error && error.name === 'InternalError');
