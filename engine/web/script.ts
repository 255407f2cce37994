// What the page needs to work beside a model's own script.
export { withoutOutputs } from '../io/open/source.ts';
