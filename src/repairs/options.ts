import { aListener, type GeoJSONInput } from '../geojson/from-geojson.js';
import { aFlag, type Rule, type Rules, someGeoJSON } from '../support/options.js';
import { FALSE_NODE_RULES, type RemoveFalseNodesOptions } from './chains/remove-false-nodes.js';
import { ISLAND_RULES, type RemoveIslandsOptions } from './components/remove-islands.js';
import { type CloseGapsOptions, GAP_RULES } from './ends/close-gaps.js';

/** A step that is `false` leaves its kind of fault as it is. */
export interface RepairOptions extends CloseGapsOptions, RemoveFalseNodesOptions, RemoveIslandsOptions {
  /** Lines and polygon outlines to extend to, for the ends that the network itself does not take. */
  target?: GeoJSONInput;
  /** Also splits lines that cross without a shared vertex. Such a crossing may be a bridge. */
  crossings?: boolean;
  /** Points, such as manholes or stops, that each get a node which stays. */
  points?: GeoJSONInput;
  /** Hears of joins that look wrong, and of points that got no node of their own. */
  onWarning?: (message: string) => void;
  /** Takes the tolerance at its word: also merges near nodes and near duplicates, closes corners and drops spurs. */
  thorough?: boolean;
  removeDuplicates?: boolean;
  splitAtJunctions?: boolean;
  closeGaps?: boolean;
  trimOvershoots?: boolean;
  extendLines?: boolean;
  /** The last resort, which joins a remaining dangle to the nearest point of a line. */
  snapEnds?: boolean;
  /** With `thorough`. */
  mergeNodes?: boolean;
  /** With `thorough`. */
  removeSpurs?: boolean;
  removeFalseNodes?: boolean;
}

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
  points: someGeoJSON,
  onWarning: aListener,
  thorough: aFlag,
  removeDuplicates: aFlag,
  splitAtJunctions: aFlag,
  closeGaps: aFlag,
  trimOvershoots: aFlag,
  extendLines: aFlag,
  snapEnds: aFlag,
  mergeNodes: aFlag,
  removeSpurs: aFlag,
  removeFalseNodes: aFlag,
  extension: onlyInExtendLines(0),
  split: onlyInExtendLines(true),
};
