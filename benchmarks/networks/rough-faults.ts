// Faults among connected nodes and doubled lines, which `thorough` mends.
//
//   split node   sliver link   node near a line   loose junction   spur     corner   overlap       near duplicate
//     \  /         \   /           \   /                |            |/      |        ------         .--------.
//     o  o          o-o              o                  o          --o--     o          ------      o----------o
//     /  \         /   \          -------            -------                  o---

import type { Position } from 'geojson';
import { anyCourse, type Fault, type FaultFamily, hasArms, pick, type Site, step } from './faults.js';
import { between, distance, type Line } from './lines.js';
import type { Arm, Node } from './nodes.js';

/** From 0.002 to 0.9 sizes, with as many in each power of ten: real data has far more small faults than large. */
const anySize = ({ random, size }: Site): number => size * 0.002 * (0.9 / 0.002) ** random();

const lengthOf = (line: Line): number => line.slice(1).reduce((sum, vertex, i) => sum + distance(line[i], vertex), 0);

/** Moves two neighbouring arms off their node, to between their courses. Returns their new place and the other arms. */
function pullApart(site: Site, { at, arms }: Node): { moved: Position; others: Arm[] } {
  const { draft, random } = site;
  const angle = (arm: Arm): number => Math.atan2(draft.course(arm)[1], draft.course(arm)[0]);
  const around = arms.toSorted((a, b) => angle(a) - angle(b));
  const first = Math.floor(random() * arms.length);
  const [a, b, ...others] = [...around.slice(first), ...around.slice(0, first)];
  const middle = angle(a) + ((angle(b) - angle(a) + 2 * Math.PI) % (2 * Math.PI)) / 2;
  const moved = step(at, [Math.cos(middle), Math.sin(middle)], anySize(site));
  for (const arm of [a, b]) draft.moveEnd(arm, moved);
  return { moved, others };
}

/** Two lines each stop short of a bend of 60° to 120°, or run past it. */
function corner({ draft, random, size, isClear }: Site, line: number): Fault[] {
  const vertices = draft.lines[line];
  const bend = vertices.findIndex((at, i) => {
    if (i === 0 || i === vertices.length - 1) return false;
    const [a, b] = [distance(vertices[i - 1], at), distance(at, vertices[i + 1])];
    const cosine = (a ** 2 + b ** 2 - distance(vertices[i - 1], vertices[i + 1]) ** 2) / (2 * a * b);
    return Math.min(a, b) > 3 * size && Math.abs(cosine) < 0.5 && isClear(at);
  });
  if (bend < 0) return [];
  const at = vertices[bend];
  const end = (from: Position): Position[] => [
    between(at, from, (pick([-1, 1], random) * size * (0.5 + 0.3 * random())) / distance(from, at)),
  ];
  draft.cut(line, { after: bend - 1, before: bend + 1, ends: [end(vertices[bend - 1]), end(vertices[bend + 1])] });
  return [{ kind: 'corner', at }];
}

/** A line is drawn in two pieces that pass each other by 2 to 8 sizes, side by side. */
function overlap(site: Site, line: number): Fault[] {
  const { draft, random, size, isClear } = site;
  const vertices = draft.lines[line];
  const segment = Math.floor(random() * (vertices.length - 1));
  const [a, b] = [vertices[segment], vertices[segment + 1]];
  const [length, doubled] = [distance(a, b), size * (2 + 6 * random())];
  const [start, end] = [-1, 1].map((side) => between(a, b, 0.5 + (side * doubled) / length / 2));
  if (length < doubled + 8 * size || !isClear(start) || !isClear(end)) return [];
  const across = [(a[1] - b[1]) / length, (b[0] - a[0]) / length];
  const aside = step(start, across, pick([-1, 1], random) * anySize(site));
  draft.cut(line, { after: segment, before: segment + 1, ends: [[end], [aside]] });
  return [start, end].map((at) => ({ kind: 'overlap', at }));
}

/** A line is traced a second time, with each vertex a little off in a direction of its own. */
function nearDuplicate(site: Site, line: number): Fault[] {
  const { draft, random, size, isClear } = site;
  const vertices = draft.lines[line];
  const ends = [vertices[0], vertices[vertices.length - 1]];
  if (lengthOf(vertices) < 5 * size || !ends.every((at) => isClear(at, 1))) return [];
  const off = anySize(site);
  const copy = vertices.map((vertex) => step(vertex, anyCourse(random), off));
  draft.add(random() < 0.5 ? copy.reverse() : copy);
  return ends.map((at) => ({ kind: 'near duplicate', at }));
}

export const ROUGH_FAULTS: FaultFamily = {
  atJunction(site, node) {
    const { draft, random } = site;
    const { arms, at } = node;
    const kinds = ['spur'];
    if (hasArms(node, 3)) kinds.push('loose junction', 'loose junction');
    if (hasArms(node, 4)) kinds.push('node near a line');
    if (arms.length >= 4) kinds.push('split node', 'sliver link');
    const kind = pick(kinds, random);
    if (kind === 'spur') draft.add([at, step(at, anyCourse(random), anySize(site))]);
    else if (kind === 'loose junction') {
      const [stem, left, right] = draft.tee(node);
      draft.sew(left, right, true);
      draft.moveEnd(stem, step(at, anyCourse(random), anySize(site)));
    } else {
      const { moved, others } = pullApart(site, node);
      if (kind === 'sliver link') draft.add([at, moved]);
      if (kind === 'node near a line') draft.sew(others[0], others[1], true);
    }
    return [{ kind, at }];
  },

  onLine: (site, line) => pick([corner, corner, corner, overlap, nearDuplicate], site.random)(site, line),
};
