export const insightQueries = {};
