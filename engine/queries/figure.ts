export const figureQueries = {};
