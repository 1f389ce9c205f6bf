import { aFlag, type Rule, type Rules } from '../../support/options.js';
import { SCENE_RULES, type SceneOptions, someText } from '../scene/options.js';
import type { ColorBy } from '../scene/palette.js';

export interface SVGOptions extends SceneOptions {
  /** With `before`: whether the earlier lines lie under the later ones (the default) or to their left. */
  layout?: 'overlay' | 'side-by-side';
  /** With `'line'`, lines that share a node differ, so false nodes show. By default all lines are alike. */
  colorBy?: ColorBy;
  /** In pixels. By default 640. */
  width?: number;
  /** In pixels. By default it follows the shape of the network. */
  height?: number;
  /** The part to show, in the network's coordinates: west, south, east, north. */
  bbox?: readonly number[];
  /** Whether to put a dot where lines share a node. By default they get one when few enough lines are in sight. */
  nodes?: boolean;
  /** Whether one-ways get arrowheads. By default they do when few enough lines are in sight. */
  arrows?: boolean;
  legend?: boolean;
  /** By default only longitude and latitude get one, as the unit of planar coordinates is unknown. */
  scaleBar?: boolean;
  /** A CSS colour. By default the page shows through. */
  background?: string;
}

function oneOf(...names: string[]): Rule {
  return {
    expected: `one of ${names.map((name) => `"${name}"`).join(', ')}`,
    accepts: (value) => names.includes(value as string),
  };
}

const aSize: Rule = {
  expected: 'a number of pixels, 100 or more',
  accepts: (value) => Number.isFinite(value) && (value as number) >= 100,
};

export const SVG_RULES: Rules<SVGOptions> = {
  ...SCENE_RULES,
  layout: oneOf('overlay', 'side-by-side'),
  colorBy: oneOf('none', 'line', 'component'),
  width: aSize,
  height: aSize,
  bbox: {
    expected: 'four numbers [west, south, east, north] that enclose an area',
    accepts: (box) =>
      Array.isArray(box) && box.length === 4 && box.every(Number.isFinite) && box[0] !== box[2] && box[1] < box[3],
  },
  nodes: aFlag,
  arrows: aFlag,
  legend: aFlag,
  scaleBar: aFlag,
  background: someText,
};
