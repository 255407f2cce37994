export { parseModel, serialiseModel } from './model/file.ts';
