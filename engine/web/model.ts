// The document, its saved form, typed numbers and units.
export { SYMMETRIC_ORDER } from '../base/arithmetic/tensors.ts';
export { parseModel, serialiseModel, serialiseModelInPieces } from '../base/model/file.ts';
export { AXES, toName } from '../base/model/names.ts';
export {
  asModelError,
  distinctProblems,
  ModelError,
  tryOrUndefined,
  type Fix,
  type Problem,
} from '../base/model/problem.ts';
export { dataKeysIn } from '../base/model/saved/blocks.ts';
export { unknownFieldsNotice } from '../base/model/saved/schema.ts';
export {
  BASE_QUANTITIES,
  emptyModel,
  inRow,
  isCall,
  isLiteral,
  isWire,
  rowKeys,
  wiresInto,
  type BaseQuantity,
  type Call,
  type Input,
  type Json,
  type Literal,
  type Model,
  type ModelNode,
  type Term,
  type Wire,
} from '../base/model/types.ts';
export { upstreamOf } from '../base/model/upstream.ts';
export { parseLiteral, splitUnit, splitVector } from '../base/syntax/literal.ts';
export { freeNames } from '../base/syntax/parser.ts';
export { numberText } from '../base/syntax/printed.ts';
export { readScale, scaleOf, scalerFor } from '../base/syntax/scaling.ts';
export {
  chosenUnit,
  describeDimension,
  LENGTH,
  SCALED,
  siUnit,
  unitsFor,
  type Dimension,
  type UnitChoices,
} from '../base/units/dimension.ts';
export { QUANTITIES, type NamedQuantity } from '../base/units/quantities.ts';
export { parseUnit } from '../base/units/unit.ts';
export { decodeBase64, encodeBase64 } from '../base/util/base64.ts';
export { lerp, clampTo, toDigits } from '../base/util/numbers.ts';
export { dependenciesFirst } from '../base/util/order.ts';
export type { Box, Point, Size } from '../base/util/plane.ts';
export { counted, formatCount } from '../base/util/wording.ts';
