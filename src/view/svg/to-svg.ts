import type { Box } from '../../geometry/box.js';
import type { Space } from '../../geometry/space.js';
import { spaceOf } from '../../network/space-of.js';
import type { Network } from '../../network/types.js';
import { NetmendError, quote } from '../../support/errors.js';
import { checkOptions } from '../../support/options.js';
import { type Frame, middleOf } from '../scene/frame.js';
import { scaleBarOf } from '../scene/scale-bar.js';
import { sceneOf } from '../scene/scene.js';
import type { Viewport } from '../scene/viewport.js';
import { drawHistogram, HISTOGRAM_HEIGHT } from './histogram.js';
import { drawLegend, drawScaleBar, groupKey, overlayKeys, pointKey, ROW_HEIGHT } from './legend.js';
import { element, text } from './markup.js';
import { SVG_RULES, type SVGOptions } from './options.js';
import { drawPanel, linesInView, type Panel } from './panel.js';

const MARGIN = 20;

/** A frame in the middle of `bbox`, and the box on its sheet. A box across the antimeridian has its west above its east. */
function windowOf(space: Space, bbox: readonly number[]): { frame: Frame; box: Box } {
  const [west, south, , north] = bbox;
  const east = bbox[2] < west ? bbox[2] + space.period : bbox[2];
  if (east <= west) throw new NetmendError(`\`bbox\` must have its west before its east, not ${quote(bbox)}.`);
  const origin = middleOf([west, south, east, north]);
  const reachX = (east - origin[0]) * space.scaleX(origin[1]);
  const reachY = (north - origin[1]) * space.scaleY;
  return { frame: { space: space.name, origin }, box: [-reachX, -reachY, reachX, reachY] };
}

/** Without a height, the viewport takes the shape of the box, up to a square. */
function viewportFor(box: Box, margin: number, width: number, height?: number): Viewport {
  const room = (pixels: number): number => Math.max(pixels - 2 * margin, 1);
  const tall = box[3] - box[1];
  const resolution = Math.max((box[2] - box[0]) / room(width), tall / room(height ?? width));
  return { center: middleOf(box), resolution, width, height: height ?? Math.ceil(tall / resolution + 2 * margin) };
}

/** Draws a network as an SVG document, alone or compared with `before`. It reads on light and on dark pages. */
export function toSVG(network: Network, options: SVGOptions = {}): string {
  checkOptions('toSVG', options, SVG_RULES);
  const space = spaceOf(network);
  const { title, background, nodes, arrows, suggestion, width = 640, colorBy = 'none', legend = true } = options;
  const chosen = options.bbox && windowOf(space, options.bbox);
  const { frame, box, before, after, points, groups } = sceneOf(network, options, chosen?.frame);
  const paired = before && options.layout === 'side-by-side';
  const panels: Panel[] = paired
    ? [
        { lines: before, groups: groups.filter(({ role }) => role === 'change') },
        { lines: after, points, groups: groups.filter(({ role }) => role === 'finding') },
      ]
    : [{ lines: after, underlay: before, points, groups }];

  const keys = [
    ...(before && !paired ? overlayKeys(colorBy) : []),
    ...(points.length > 0 ? [pointKey(points.length)] : []),
    ...groups.map(groupKey),
  ];
  const key = drawLegend(legend ? keys : [], width - 2 * MARGIN);
  const chart = suggestion ? HISTOGRAM_HEIGHT + 10 : 0;
  const scaleBar = options.scaleBar ?? (space.name === 'geographic' && after.length > 0);
  const top = (title ? 30 : 0) + (paired ? ROW_HEIGHT : 0);
  const bottom = chart + key.height + (scaleBar ? ROW_HEIGHT : 0) + (key.height || scaleBar ? 6 : 0);
  const gutter = paired && chosen ? MARGIN : 0;
  const viewport = viewportFor(
    chosen?.box ?? box,
    chosen ? 0 : MARGIN,
    (width - gutter) / panels.length,
    options.height && Math.max(options.height - top - bottom, 1),
  );
  const foot = top + viewport.height;
  const height = options.height ?? foot + bottom;

  const inView = Math.max(...panels.map((panel) => linesInView(viewport, panel)));
  const maps = panels.flatMap((panel, index) => {
    const x = index * (viewport.width + gutter);
    const place = { x, y: top, width: viewport.width, height: viewport.height };
    return [
      paired ? text([x + MARGIN, top - 4], index ? 'after' : 'before', { 'font-weight': 600 }) : '',
      element('svg', place, drawPanel(panel, { frame, viewport, colorBy, nodes, arrows, inView })),
    ];
  });
  const page = { xmlns: 'http://www.w3.org/2000/svg', role: 'img', width, height, viewBox: `0 0 ${width} ${height}` };
  const style = { fill: 'none', 'stroke-linejoin': 'round', 'font-family': 'system-ui, sans-serif', 'font-size': 13 };
  return element('svg', { ...page, ...style }, [
    element('title', {}, title || (before ? 'A line network, before and after' : 'A line network')),
    background ? element('rect', { width, height, fill: background }) : '',
    title ? text([MARGIN, 22], title, { 'font-size': 15, 'font-weight': 600 }) : '',
    ...maps,
    scaleBar ? drawScaleBar(scaleBarOf(frame, viewport), [width - MARGIN, foot + ROW_HEIGHT / 2]) : '',
    key.height
      ? element(
          'g',
          { class: 'legend', transform: `translate(${MARGIN} ${height - chart - key.height - 4})` },
          key.parts,
        )
      : '',
    suggestion
      ? element(
          'g',
          { transform: `translate(${MARGIN} ${height - HISTOGRAM_HEIGHT})` },
          drawHistogram(suggestion, space.name, width - 2 * MARGIN),
        )
      : '',
  ]);
}
