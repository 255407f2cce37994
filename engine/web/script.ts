// What the page needs to work beside a model's own script.
export { bytesOfSource, fingerprintOf, leftOutOfExport, withoutOutputs } from '../io/open/source.ts';
export { changesOf } from '../io/patch/changes.ts';
export { cellsIn } from '../io/patch/file.ts';
export { listingOf, type Listing } from '../io/patch/listing.ts';
export { mergeReading, unfinishedIn } from '../io/patch/merge.ts';
