// The evidence for a suggested tolerance: the free ends by their distance from the nearest line. The report shows it too.

import type { ToleranceSuggestion } from '../../analysis/tolerance/suggest-tolerance.js';
import type { SpaceName } from '../../geometry/space.js';
import { NEUTRAL_COLOR } from '../scene/palette.js';
import { spellCount, spellDistance } from '../scene/wording.js';
import { element, round, text } from './markup.js';

export const HISTOGRAM_HEIGHT = 132;

const FAULT_COLOR = '#e5365f';
const TOP = 22;
const BASE = 92;
/** The width of the first bar, which stands apart because it holds all that is nearer than its end. */
const FIRST = 16;

/** Its top left corner is at the origin. */
export function drawHistogram(suggestion: ToleranceSuggestion, space: SpaceName, width: number): string[] {
  const { histogram, tolerance } = suggestion;
  const spell = (distance: number): string => spellDistance(space, distance).replace(/ units?$/, '');
  const [least, most] = [histogram[0].to, histogram[histogram.length - 1].to];
  // The bins are about a tenth of a power of ten each, so bars of one width make a logarithmic axis.
  const step = (width - FIRST) / (histogram.length - 1);
  const endOf = (bin: number): number => FIRST + bin * step;
  // Ends that lie on a line can outnumber all the others, so their bar is cut off.
  const tallest = Math.max(1, ...histogram.slice(1).map(({ count }) => count));
  const heightOf = (count: number): number => count && Math.max(1, Math.min(1, count / tallest) * (BASE - TOP));

  const bars = histogram.flatMap(({ from, to, count, background }, bin) => {
    if (count === 0) return [];
    const place = bin === 0 ? { x: 0, width: FIRST - 6 } : { x: endOf(bin - 1), width: 0.85 * step };
    const bar = (height: number, fill: string): string =>
      height > 0 ? element('rect', { ...place, y: BASE - height, height, fill }) : '';
    return element('g', { class: 'bar' }, [
      element('title', {}, `${spell(from)} to ${spell(to)}: ${spellCount(count)}`),
      bar(background < count ? heightOf(count) : 0, FAULT_COLOR),
      bar((heightOf(count) * background) / count, NEUTRAL_COLOR),
    ]);
  });
  const ticks = histogram.flatMap(({ to }, bin) => {
    if (!/^1e/.test(to.toExponential()) || (to === most && to !== least)) return [];
    return [
      element('path', { stroke: NEUTRAL_COLOR, d: `M${round(endOf(bin))} ${BASE}v4` }),
      text([endOf(bin), BASE + 15], spell(to), { 'text-anchor': 'middle' }),
    ];
  });
  const cut = endOf(histogram.findIndex(({ to }) => to >= tolerance)) - 0.075 * step;
  const isLeft = cut < width / 2;
  const peak = histogram.reduce((top, { count }) => Math.max(top, count), 0);
  return [
    element('g', { class: 'histogram', 'font-size': 11 }, [
      ...bars,
      element('path', { stroke: NEUTRAL_COLOR, d: `M0 ${BASE}H${round(width)}` }),
      ...ticks,
      element('path', { stroke: FAULT_COLOR, 'stroke-dasharray': '3 2', d: `M${round(cut)} 2V${BASE}` }),
      text([cut + (isLeft ? 5 : -5), 12], `tolerance ${spell(tolerance)}`, {
        fill: FAULT_COLOR,
        'text-anchor': isLeft ? 'start' : 'end',
      }),
      text([0, HISTOGRAM_HEIGHT - 8], `Free ends by distance to a line (most: ${spellCount(peak)})`),
    ]),
  ];
}
