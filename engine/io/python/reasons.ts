// The two sorts of entry in an import's report that are no news, known by their words.

export const NOT_FOLLOWING = 'does not follow a change in';

/** Solvers, output and time loops are passed over in every script. */
export const isRoutine = (reason: string): boolean => reason.includes('passed over');

/** The numbers are right as they stand, so this matters only once a Constant is changed. */
export const isLostLink = (reason: string): boolean => reason.includes(NOT_FOLLOWING);
