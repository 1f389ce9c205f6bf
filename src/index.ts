export {
  type Counts,
  type DiagnoseOptions,
  type Diagnosis,
  diagnose,
  type Finding,
  type FindingKind,
} from './analysis/diagnose.js';
export { type EnclosureProperties, type EnclosuresOptions, enclosures } from './analysis/enclosures.js';
export { nearestNode } from './analysis/nearest-node.js';
export { fromGeoJSON, type GeoJSONInput, type ReadOptions } from './geojson/from-geojson.js';
export { changesToGeoJSON, nodesToGeoJSON } from './geojson/layers.js';
export { toGeoJSON, type WriteOptions } from './geojson/to-geojson.js';
export { NetmendError } from './network/errors.js';
export type { EdgeAttributes, Network, NetworkAttributes, NodeAttributes } from './network/types.js';
export type { Aggregator } from './repairs/aggregate.js';
export type { Change, ChangeKind, Result } from './repairs/change.js';
export { type CloseGapsOptions, closeGaps } from './repairs/close-gaps.js';
export { type ExtendLinesOptions, extendLines } from './repairs/extend-lines.js';
export { type RemoveDuplicatesOptions, removeDuplicates } from './repairs/remove-duplicates.js';
export { type RemoveFalseNodesOptions, removeFalseNodes } from './repairs/remove-false-nodes.js';
export { type IslandsResult, type RemoveIslandsOptions, removeIslands } from './repairs/remove-islands.js';
export { type RepairOptions, type RepairResult, repair } from './repairs/repair.js';
export { type SplitAtJunctionsOptions, splitAtJunctions } from './repairs/split-at-junctions.js';
export { type TrimOvershootsOptions, trimOvershoots } from './repairs/trim-overshoots.js';
