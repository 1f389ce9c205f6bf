import { type Frame, groundScale } from './frame.js';
import type { Viewport } from './viewport.js';
import { spellDistance } from './wording.js';

const LONGEST_BAR = 120;

/** The longest round distance that fits, measured from west to east in the middle of the viewport. */
export function scaleBarOf(frame: Frame, { center, resolution }: Viewport): { pixels: number; label: string } {
  const perPixel = resolution * groundScale(frame, center[1]);
  const most = perPixel * LONGEST_BAR;
  const power = 10 ** Math.floor(Math.log10(most));
  const distance = power * ([5, 2].find((multiple) => multiple * power <= most) ?? 1);
  return { pixels: distance / perPixel, label: spellDistance(frame.space, distance) };
}
