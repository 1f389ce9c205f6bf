export type { ReportOptions } from './report/to-report.js';
export { toReport } from './report/to-report.js';
export type { SVGOptions } from './svg/options.js';
export { toSVG } from './svg/to-svg.js';
