// A *pass* goes over all tiles with one set of options.

import type { DiagnoseOptions } from '../../analysis/diagnose.js';
import { type Decided, partFromGeoJSON } from '../../geojson/from-geojson.js';
import { type Space, spaces } from '../../geometry/space.js';
import type { Scale } from '../../network/scale.js';
import type { Network } from '../../network/types.js';
import type { Plan } from '../partition/plan.js';
import type { WorkFile } from '../work/file.js';
import type { Folder } from '../work/folder.js';
import { NodeTable } from '../work/node-table.js';
import type { Member } from './context.js';
import { GUIDES, Guide } from './guides.js';

/** What the lines of a repair are written with. */
export interface Writing {
  /** As GeoJSON text that is ready for the file. Otherwise they are values, for a writer or for their nodes' ids. */
  asText: boolean;
  others: boolean;
  nodes: boolean;
  /** The properties to add, and the names that they get. */
  columns: Partial<Record<'source' | 'target' | 'length' | 'direction' | 'sources', string>>;
}

export interface PassAbout {
  decided: Decided;
  scale: Scale;
  /** How far from a line the pass looks. */
  margin: number;
  tilesInTask: number;
  options: DiagnoseOptions;
  /** Without it, the pass gives findings. */
  writing?: Writing;
}

export class Pass {
  readonly about: PassAbout;
  readonly space: Space;
  readonly guides: Map<(typeof GUIDES)[number], Guide>;
  /** The nodes of the islands that are to go, once an earlier pass has shown which those are. */
  readonly islands: NodeTable | undefined;

  constructor(file: WorkFile<PassAbout>) {
    this.about = file.about;
    this.space = spaces[this.about.decided.space];
    const options = this.about.options as unknown as Record<string, unknown>;
    this.guides = new Map(
      GUIDES.flatMap((name) => (options[name] ? [[name, new Guide(this.space, name, options[name])]] : [])),
    );
    const nodes = file.doubles('islands');
    this.islands = nodes.length > 0 ? new NodeTable(this.space) : undefined;
    for (let i = 0; i < nodes.length; i += 3) this.islands?.add(nodes[i], nodes[i + 1], nodes[i + 2]);
  }
}

/** What a task of a pass works with. */
export interface Site {
  folder: Folder;
  results: Folder;
  plan: Plan;
  pass: Pass;
}

/** An ordinary network. Its `sources` are places among the members. */
export function networkOf({ plan, pass }: Site, members: Member[]): Network {
  return partFromGeoJSON(
    members.map(({ feature }) => feature),
    plan.reading,
    pass.about.decided,
  );
}
