// Node types, and edits of a model.
export type { NodeDefinition, NodeSocket } from '../graph/declaration/definition.ts';
export { settingRefusal, settingsOf, type Setting, type TableSetting } from '../graph/declaration/settings.ts';
export { fits, KIND_NAMES, type Kind } from '../graph/declaration/values.ts';
export { addFrame, addNode, addNodeAfter, addNodeNear, applyFix, applyFixes } from '../graph/edit/add.ts';
export { boundsOf, boxOf, FRAME_GAP, framesOf, freeSpot, GAP, isFramed, moveBy, overlap } from '../graph/edit/boxes.ts';
export { copyNodes, pasteNodes } from '../graph/edit/clipboard.ts';
export * from '../graph/edit/card-layout.ts';
export type { Guess, Roles } from '../graph/edit/flow/fields.ts';
export * from '../graph/edit/graph.ts';
export { makeGroup, removeUnusedGroups, ungroup } from '../graph/edit/groups.ts';
export { makeRoom, makeRoomForGrowth } from '../graph/edit/make-room.ts';
export { allOffers, offersFor, offersThatFit, search, suitedFirst, type Offer } from '../graph/edit/offers.ts';
export { groupRenameRefusal, renameGroup, renameNode, renameRefusal } from '../graph/edit/rename.ts';
export { addRow, moveRow, removeRow } from '../graph/edit/rows.ts';
export { changeSetting } from '../graph/edit/settings.ts';
export { taggedLinks } from '../graph/edit/wire-tags.ts';
export { estimateSize, socketOffsets } from '../graph/edit/size.ts';
export * from '../graph/edit/wiring.ts';
export type { NodeReport, Summary } from '../graph/lowering/check.ts';
export { scaledLiteral } from '../graph/lowering/literals.ts';
export { contextOf } from '../graph/lowering/lowering.ts';
export { capabilitiesOf, definitionOf, firstSource, isFrame, isSimulated } from '../graph/nodes/catalogue.ts';
export { followedBy, socketsOf } from '../graph/lowering/sockets.ts';
export { groupOf, groupsUsedBy } from '../graph/nodes/group.ts';

// These are large and seldom wanted, so they load on demand.
export const loadCollapse = (): Promise<typeof import('../graph/edit/collapse.ts')> =>
  import('../graph/edit/collapse.ts');
export const loadExpand = (): Promise<typeof import('../graph/edit/expand.ts')> => import('../graph/edit/expand.ts');
export const loadLayout = (): Promise<typeof import('../graph/edit/layout.ts')> => import('../graph/edit/layout.ts');
