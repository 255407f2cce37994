export const pythonQueries = {};
