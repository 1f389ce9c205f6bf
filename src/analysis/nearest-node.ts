import type { Position } from 'geojson';
import { fitsDegrees } from '../geojson/choose-space.js';
import { comparePositions } from '../geometry/positions.js';
import type { Space } from '../geometry/space.js';
import { spaceOf } from '../network/space-of.js';
import type { Network } from '../network/types.js';
import { NetmendError, quote } from '../support/errors.js';
import { isPosition } from '../support/options.js';
import { type Shortlist, shortlistInPlane, shortlistOnSphere } from './shortlist.js';

function checkPosition(space: Space, position: Position, name: string): void {
  if (!isPosition(position)) {
    throw new NetmendError(`${name} must be [x, y], two finite numbers, not ${quote(position)}.`);
  }
  const [x, y] = position;
  if (space.name === 'geographic' && !fitsDegrees([x, y, x, y])) {
    throw new NetmendError(`${name} must be [longitude, latitude], as the network is, not ${quote(position)}.`);
  }
  if (!Number.isFinite(x * x + y * y)) {
    throw new NetmendError(`${name} is too large to measure with: ${quote(position)}.`);
  }
}

function placesOf(network: Network): Position[] {
  return network.mapNodes((key, { x, y }) => {
    if (Number.isFinite(x) && Number.isFinite(y)) return [x, y];
    throw new NetmendError(`Node ${quote(key)} needs the attributes "x" and "y".`);
  });
}

function shortlistFor(space: Space, places: Position[], queries: number): Shortlist {
  // For one position, measuring to every node is quicker than sorting them into a tree.
  if (queries === 1) return () => places.keys();
  return space.name === 'geographic' ? shortlistOnSphere(space, places) : shortlistInPlane(places);
}

/** The key of the closest node. Of equally close nodes it is the one with the lowest x, then the lowest y. */
export function nearestNode(network: Network, position: Position): string;
/** The key of the closest node for each position. The nodes are indexed once for all of them. */
export function nearestNode(network: Network, positions: readonly Position[]): string[];
export function nearestNode(network: Network, input: Position | readonly Position[]): string | string[] {
  const space = spaceOf(network);
  const many = Array.isArray(input) && (input.length === 0 || input.some(Array.isArray));
  const positions = (many ? input : [input]) as readonly Position[];
  for (const [index, at] of positions.entries()) checkPosition(space, at, many ? `Position ${index}` : 'The position');
  if (positions.length === 0) return [];
  if (network.order === 0) throw new NetmendError('The network has no nodes, so none is nearest.');

  const keys = network.nodes();
  const places = placesOf(network);
  const shortlist = shortlistFor(space, places, positions.length);
  const nearest = positions.map((from) => {
    let best = 0;
    let least = Infinity;
    for (const node of shortlist(from)) {
      const distance = space.distance(from, places[node]);
      if ((distance - least || comparePositions(places[node], places[best]) || node - best) > 0) continue;
      best = node;
      least = distance;
    }
    return keys[best];
  });
  return many ? nearest : nearest[0];
}
