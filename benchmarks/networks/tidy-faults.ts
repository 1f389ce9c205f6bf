// Faults that are exact or leave a free end, which plain `repair` mends. They are a tenth of the size or more.

import type { Position } from 'geojson';
import { anyCourse, type FaultFamily, hasArms, pick, type Site, step } from './faults.js';
import { between, distance } from './lines.js';
import type { Node } from './nodes.js';

const upTo = (most: number, { random }: Site): number => most * (0.1 + 0.89 * random());

const displaced = (site: Site, at: Position, most: number): Position =>
  step(at, anyCourse(site.random), upTo(most, site));

function damageTee(site: Site, node: Node, kind: string): void {
  const { draft, random, size } = site;
  const [stem, left, right] = draft.tee(node);
  // Where the through line is all but straight, it often has no vertex at the junction to show where that was.
  const [a, b] = [draft.vertex(left, 1), draft.vertex(right, 1)];
  const onChord = between(a, b, distance(a, node.at) / (distance(a, node.at) + distance(node.at, b)));
  const hasInner = [left, right].every(({ line }) => draft.lines[line].length > 2);
  const keepsVertex = !(hasInner && distance(onChord, node.at) < size / 2 && random() < 0.7);
  if (!keepsVertex) node.at = onChord;
  draft.sew(left, right, keepsVertex);
  const from = draft.vertex(stem, 1);
  const length = distance(from, node.at);
  const miss = upTo(size, site);
  const past = kind === 'overshoot' ? miss : kind === 'undershoot' ? -Math.min(miss, length / 2) : 0;
  draft.moveEnd(stem, past === 0 ? node.at : between(from, node.at, 1 + past / length));
}

export const TIDY_FAULTS: FaultFamily = {
  atJunction(site, node) {
    const { draft, random, size } = site;
    const { arms, at } = node;
    const kind = pick(['gap', 'scatter', ...(hasArms(node, 3) ? ['undershoot', 'overshoot', 'unsplit'] : [])], random);
    if (kind === 'gap') draft.moveEnd(pick(arms, random), displaced(site, at, size));
    else if (kind === 'scatter') for (const arm of arms) draft.moveEnd(arm, displaced(site, at, size / 2));
    else damageTee(site, node, kind);
    return [{ kind, at: node.at }];
  },

  onLine(site, line) {
    const { draft, random, size, isClear } = site;
    const vertices = draft.lines[line];
    const segment = Math.floor(random() * (vertices.length - 1));
    const [a, b] = [vertices[segment], vertices[segment + 1]];
    const at = between(a, b, 0.3 + 0.4 * random());
    const kind = pick(['break', 'false node', 'duplicate'], random);
    const [startIsSewn, endIsSewn] = [draft.isSewn(line, true), draft.isSewn(line, false)];
    if (kind === 'duplicate') {
      if (startIsSewn || endIsSewn) return [];
      draft.add(random() < 0.5 ? vertices.toReversed() : [...vertices]);
      return [{ kind, at: vertices[0] }];
    }
    // A cut in a segment whose end is yet to vanish would bend the through line.
    const isOuter = (segment === 0 && startIsSewn) || (segment === vertices.length - 2 && endIsSewn);
    if (distance(a, b) <= 2 * size || !isClear(at) || isOuter) return [];
    const end = (): Position[] => [kind === 'break' ? displaced(site, at, size / 2) : at];
    draft.cut(line, { after: segment, before: segment + 1, ends: [end(), end()] });
    return [{ kind, at }];
  },
};
