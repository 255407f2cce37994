export const fileQueries = {};
