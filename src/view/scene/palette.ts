// Every colour is a middle tone, so that one picture reads on a white page and on a dark one.

export const LINE_COLORS = ['#3580d6', '#e5484d', '#1fa565', '#a464e0', '#e08a00', '#12a5b5', '#e055ad', '#8a9a1b'];
export const BEFORE_COLOR = '#f5a623';
export const NEUTRAL_COLOR = '#7d8590';
export const POINT_COLOR = '#0ca678';

export type ColorBy = 'none' | 'line' | 'component';

export interface Toned {
  tone: number;
  component: number;
}

/** The longest component keeps the first colour to itself, so every island stands out from it. */
export function colorOf({ tone, component }: Toned, colorBy: ColorBy, plain: string): string {
  if (colorBy === 'none') return plain;
  if (colorBy === 'line') return LINE_COLORS[tone];
  return LINE_COLORS[component && 1 + ((component - 1) % (LINE_COLORS.length - 1))];
}
