import type { GeoJSONInput } from '../geojson/from-geojson.js';
import { aFlag, checkOptions, type Rule, type Rules, someGeoJSON } from '../network/options.js';
import type { Network } from '../network/types.js';
import { Workspace } from '../network/workspace.js';
import type { Result } from './change.js';
import { type CloseGapsOptions, GAP_RULES } from './close-gaps.js';
import { Pipeline } from './pipeline.js';
import { FALSE_NODE_RULES, type RemoveFalseNodesOptions } from './remove-false-nodes.js';
import { ISLAND_RULES, type IslandsResult, type RemoveIslandsOptions } from './remove-islands.js';

/** A step that is `false` leaves its kind of fault as it is. */
export interface RepairOptions extends CloseGapsOptions, RemoveFalseNodesOptions, RemoveIslandsOptions {
  /** Lines and polygon outlines to extend to, for the ends that the network itself does not take. */
  target?: GeoJSONInput;
  /** Also splits lines that cross without a shared vertex. Such a crossing may be a bridge. */
  crossings?: boolean;
  removeDuplicates?: boolean;
  splitAtJunctions?: boolean;
  closeGaps?: boolean;
  trimOvershoots?: boolean;
  extendLines?: boolean;
  /** The last resort, which joins a remaining dangle to the nearest point of a line. */
  snapEnds?: boolean;
  removeFalseNodes?: boolean;
}

/** It has `dropped` when islands were asked for. */
export type RepairResult = Result & Partial<IslandsResult>;

function onlyInExtendLines(harmless: unknown): Rule {
  return {
    expected: `${harmless} in repair, which leaves neither overshoots nor unsplit junctions (extendLines takes other values)`,
    accepts: (value) => value === harmless,
  };
}

export const REPAIR_RULES: Rules<RepairOptions> & Record<string, Rule> = {
  ...GAP_RULES,
  ...FALSE_NODE_RULES,
  ...ISLAND_RULES,
  target: someGeoJSON,
  crossings: aFlag,
  removeDuplicates: aFlag,
  splitAtJunctions: aFlag,
  closeGaps: aFlag,
  trimOvershoots: aFlag,
  extendLines: aFlag,
  snapEnds: aFlag,
  removeFalseNodes: aFlag,
  extension: onlyInExtendLines(0),
  split: onlyInExtendLines(true),
};

/** Mends every kind of fault within the tolerance. The result is ready for routing, and a second run changes nothing. */
export function repair(network: Network, options: RepairOptions): RepairResult {
  checkOptions('repair', options, REPAIR_RULES);
  const pipeline = new Pipeline(new Workspace(network), options);
  const dropped = pipeline.run();
  return dropped ? { changes: pipeline.changes, dropped } : { changes: pipeline.changes };
}
