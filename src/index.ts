export { type Counts, type DiagnoseOptions, type Diagnosis, diagnose } from './analysis/diagnose.js';
export { type EnclosureProperties, type EnclosuresOptions, enclosures } from './analysis/enclosures/enclosures.js';
export type { Finding, FindingKind } from './analysis/finding.js';
export { nearestNode } from './analysis/nearest-node.js';
export {
  type DistanceBin,
  suggestTolerance,
  type ToleranceSuggestion,
} from './analysis/tolerance/suggest-tolerance.js';
export { fromGeoJSON, type GeoJSONInput, type ReadOptions } from './geojson/from-geojson.js';
export { changesToGeoJSON, type NodesOptions, nodesToGeoJSON } from './geojson/layers.js';
export { toGeoJSON, type WriteOptions } from './geojson/to-geojson.js';
export type { EdgeAttributes, Network, NetworkAttributes, NodeAttributes } from './network/types.js';
export type { Aggregator } from './properties/aggregate.js';
export type { ProfileName } from './properties/profiles.js';
export type { Roles } from './properties/roles.js';
export { type RemoveFalseNodesOptions, removeFalseNodes } from './repairs/chains/remove-false-nodes.js';
export type { Change, ChangeKind, Result } from './repairs/change.js';
export { type IslandsResult, type RemoveIslandsOptions, removeIslands } from './repairs/components/remove-islands.js';
export { type RemoveDuplicatesOptions, removeDuplicates } from './repairs/duplicates/remove-duplicates.js';
export { type CloseGapsOptions, closeGaps } from './repairs/ends/close-gaps.js';
export { type ExtendLinesOptions, extendLines } from './repairs/ends/extend-lines.js';
export { type TrimOvershootsOptions, trimOvershoots } from './repairs/ends/trim-overshoots.js';
export { type OrientLinesOptions, orientLines } from './repairs/flow/orient-lines.js';
export { type SplitAtJunctionsOptions, splitAtJunctions } from './repairs/junctions/split-at-junctions.js';
export type { RepairOptions } from './repairs/options.js';
export { type PointsResult, type SplitAtPointsOptions, splitAtPoints } from './repairs/points/split-at-points.js';
export { type RepairResult, repair } from './repairs/repair.js';
export { type MergeNodesOptions, mergeNodes } from './repairs/slivers/merge-nodes.js';
export { type RemoveSpursOptions, removeSpurs } from './repairs/slivers/remove-spurs.js';
export {
  type ConsolidateIntersectionsOptions,
  consolidateIntersections,
} from './simplify/consolidate-intersections.js';
export { type SimplifyOptions, simplify } from './simplify/simplify.js';
export { NetmendError } from './support/errors.js';
