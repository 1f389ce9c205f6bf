// A rung joins a vertex of one path to the closest point of another that passes within the tolerance, or of a part of
// its own path that has come back.

import type { Position } from 'geojson';
import { compareDistances, comparePositions, inclusive, samePlace } from '../../geometry/positions.js';
import type { Space } from '../../geometry/space.js';
import { isLift } from '../../network/levels.js';
import type { Edge } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { areTwins } from '../chains/twins.js';
import { HUB } from './arms.js';
import { comparePaths, type Path, type Paths, type Station } from './paths.js';

export interface Rung {
  a: Station;
  b: Station;
  distance: number;
}

/** Among more segments than this, or more paths than a hub has, a search narrows, by halves, and gives up after this many. */
const CROWD = 256;
const MOST_HALVINGS = 24;
/** A vertex gets rungs to this many lines, and to the second number in a crowd. The others wait until those are gone. */
const MOST_RUNGS = [10, 2];

export function rungOf(space: Space, a: Station, b: Station): Rung {
  return { a, b, distance: space.distance(a.at, b.at) };
}

export function compareRungs(p: Rung, q: Rung): number {
  return (
    compareDistances(p.distance, q.distance) ||
    comparePositions(p.a.at, q.a.at) ||
    comparePositions(p.b.at, q.b.at) ||
    comparePaths(p.a.path, q.a.path) ||
    comparePaths(p.b.path, q.b.path) ||
    p.a.mark - q.a.mark ||
    p.b.mark - q.b.mark
  );
}

/** Whether the two sides of a rung are joined already: at a node that both paths end in, or where one turns back. */
export function isClosed({ a, b }: Rung, tolerance: number): boolean {
  if (a.path === b.path && Math.abs(a.mark - b.mark) <= tolerance) return true;
  const node = a.path.endAt(a)?.node;
  return node !== undefined && node === b.path.endAt(b)?.node;
}

export interface Sighting {
  site: Position;
  /** From the vertices there. */
  rungs: Rung[];
  /** One for each time that a path comes near. A change to any of them can change the rungs. */
  paths: Path[];
}

interface Segment {
  edge: Edge;
  index: number;
}

interface Visit {
  station: Station;
  distance: number;
}

export class RungFinder {
  private readonly workspace: Workspace;
  private readonly paths: Paths;
  private readonly tolerance: number;
  /** Where the last search ended. The next starts there, which changes its cost and not its result. */
  private halvings = 0;

  constructor(workspace: Workspace, paths: Paths, tolerance: number) {
    this.workspace = workspace;
    this.paths = paths;
    this.tolerance = tolerance;
  }

  at(site: Position): Sighting {
    const { workspace } = this;
    const segments = this.segmentsNear(site);
    const endsHere = ({ edge: { coordinates: line }, index }: Segment): boolean =>
      (index === 0 && samePlace(workspace.space, line[0], site)) ||
      (index === line.length - 2 && samePlace(workspace.space, line[index + 1], site));
    if (segments.every(endsHere)) return { site, rungs: [], paths: [] };
    const visits = this.visitsAmong(segments, site);
    const most = MOST_RUNGS[this.halvings === 0 ? 0 : 1];
    const owners = visits.filter(({ station, distance }) => distance === 0 && station.t === 0).slice(0, most);
    const rungs = owners.flatMap(({ station }) =>
      visits
        .filter((other) => other.station !== station && !this.areJoined(station, other.station))
        .slice(0, most)
        .map(({ station: other, distance }): Rung => {
          const isFirst = (comparePaths(station.path, other.path) || station.mark - other.mark) < 0;
          return isFirst ? { a: station, b: other, distance } : { a: other, b: station, distance };
        }),
    );
    return { site, rungs, paths: visits.map(({ station }) => station.path) };
  }

  private radiusAt(site: Position, halvings: number): number {
    return inclusive(this.workspace.space, this.tolerance / 2 ** halvings, site);
  }

  /** Within the widest radius that holds no crowd. */
  private segmentsNear(site: Position): Segment[] {
    const search = (halvings: number): Segment[] | undefined => {
      const found: Segment[] = [];
      const paths = new Set<Path>();
      const isCrowd = this.workspace.segments.around(
        site,
        site,
        this.radiusAt(site, halvings),
        (edge, index) =>
          !isLift(edge) && (found.push({ edge, index }) > CROWD || paths.add(this.paths.of(edge)).size > HUB),
      );
      return isCrowd ? undefined : found;
    };
    let found = search(this.halvings);
    for (let wider = found; wider && this.halvings > 0; ) {
      wider = search(this.halvings - 1);
      if (wider) [found, this.halvings] = [wider, this.halvings - 1];
    }
    while (!found && this.halvings < MOST_HALVINGS) found = search(++this.halvings);
    return found ?? [];
  }

  /** The closest point of each stay of a path within the radius, nearest first. */
  private visitsAmong(segments: Segment[], site: Position): Visit[] {
    const { paths } = this;
    const { space } = this.workspace;
    const radius = this.radiusAt(site, this.halvings);
    const inOrder = segments
      .map(({ edge, index }) => ({ path: paths.of(edge), index: paths.segmentOf(edge, index) }))
      .sort((p, q) => p.path.legs[0].edge.id - q.path.legs[0].edge.id || p.index - q.index);
    const visits: Visit[] = [];
    inOrder.forEach(({ path, index }, n) => {
      const station = path.foot(index, site);
      const distance = space.distance(site, station.at);
      if (distance > radius) return;
      const staysNear =
        inOrder[n - 1]?.path === path &&
        inOrder[n - 1].index === index - 1 &&
        visits[visits.length - 1]?.station.path === path &&
        space.distance(site, path.points[index]) <= radius;
      if (!staysNear) visits.push({ station, distance });
      else if (distance < visits[visits.length - 1].distance) visits[visits.length - 1] = { station, distance };
    });
    return visits.sort(
      (p, q) =>
        compareDistances(p.distance, q.distance) ||
        comparePaths(p.station.path, q.station.path) ||
        p.station.mark - q.station.mark,
    );
  }

  /** Twins are one street, and lines are always close where they have just left one node. */
  private areJoined(own: Station, other: Station): boolean {
    const [p, q] = [own.path.legs[0], other.path.legs[0]];
    if (p.edge.directed && q.edge.directed && p.node === q.node && areTwins(this.workspace, p, q)) return true;
    const node = other.path.endAt(other)?.node;
    if (node === undefined) return false;
    const { path, mark } = own;
    const reach = this.radiusAt(own.at, 0);
    return (
      (mark <= reach && path.legs[0].node === node) ||
      (path.length - mark <= reach && path.endAt(path.last(1))?.node === node)
    );
  }
}
