import { plan } from '../../geometry/positions.js';
import { mergeChain } from '../../network/merge.js';
import { piecesOf } from '../../network/pieces.js';
import { twoWayAttributes } from '../../network/turn.js';
import type { Edge } from '../../network/types.js';
import { endOf } from '../../network/workspace.js';
import type { Change } from '../../repairs/change.js';
import { withoutEndNames, withoutRing } from '../edits/attributes.js';
import { removeLane } from '../edits/junctions.js';
import { DRAWING, FACES } from '../limits.js';
import { Course } from '../shapes/course.js';
import { shapeOf } from '../shapes/rings.js';
import { spineOf } from '../shapes/spine.js';
import { mayBeOneStreet } from '../streets/classes.js';
import type { Street, StreetMap } from '../streets/street-map.js';
import { backwards, pointsOf } from '../streets/track.js';

const isFlat = ({ course }: Street): boolean => shapeOf(course.ruler, course.points).width < FACES.flat;

/** A loop whose sides have been drawn together encloses no face for a survey to find. */
export function openFlatLoops(map: StreetMap, streets: Street[]): Change[] {
  return streets.flatMap(
    (street) => (street.first === street.last && !street.stale && isFlat(street) && openLoop(map, street)) || [],
  );
}

/** A loop becomes a dead end that runs up its middle. A small one at the side of a road just goes. */
export function openLoop(map: StreetMap, loop: Street): Change | undefined {
  const { workspace, ruler } = map;
  const { network, levels } = workspace;
  const stems = map.armsAt(loop.first).length - 2;
  const { level } = loop.legs[0].edge.attributes;
  const belongs = (edge: Edge): boolean =>
    edge.attributes.level === level && mayBeOneStreet(map.classOf(edge), loop.roadClass);
  if (stems === 0 || loop.fixed || !loop.edges.every(belongs)) return undefined;
  const root = endOf(loop.legs[0].edge, loop.legs[0].forward).at;
  const middle = isFlat(loop) ? loop.course.slice(0, loop.length / 2) : spineOf(loop.course);
  const spine = middle.map((point) => [...ruler.beside(plan(point), root), ...root.slice(2)]);
  const tip = spine[spine.length - 1];
  const { length } = new Course(ruler, spine);
  if (length < (stems === 1 ? 1 : DRAWING.shortestSpur) || workspace.nodeAt(tip) !== undefined)
    return removeLane(map, loop, 'turning loop');

  const steps = loop.ahead ? loop.legs : backwards(loop.legs);
  const whole = mergeChain(
    network,
    steps.map(({ edge, forward }) => ({ edge, opposite: !forward })),
    pointsOf(steps),
  );
  const [attributes] = piecesOf(workspace, { ...steps[0].edge, ...whole, coordinates: whole.attributes.coordinates }, [
    spine,
  ]);
  const end = workspace.ensureNode(plan(tip), levels.ofVertex(level, tip));
  map.forget(loop.first);
  workspace.addEdge(
    withoutEndNames(network, withoutRing(twoWayAttributes(network, attributes)), false, true),
    loop.first,
    end,
    false,
  );
  return { ...removeLane(map, loop, 'turning loop', true), differed: [...new Set(whole.differed.flat())].sort() };
}
