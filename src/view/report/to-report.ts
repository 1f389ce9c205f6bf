import { script, scriptHash, style, styleHash } from '#viewer';
import type { Network } from '../../network/types.js';
import { checkOptions } from '../../support/options.js';
import { SCENE_RULES, type SceneOptions } from '../scene/options.js';
import { sceneOf } from '../scene/scene.js';
import { escapeMarkup } from '../scene/wording.js';
import { pack } from './pack.js';

export interface ReportOptions extends SceneOptions {}

/** An HTML page with a map of the network and a list of its changes and findings. It needs no other file or server. */
export function toReport(network: Network, options: ReportOptions = {}): string {
  checkOptions('toReport', options, SCENE_RULES);
  const data = pack(sceneOf(network, options), { change: !!options.changes, finding: !!options.findings });
  // Without a "<", no property can close the element or open a comment.
  const json = JSON.stringify({ ...data, suggestion: options.suggestion }).replaceAll('<', '\\u003c');
  const policy = `default-src 'none'; script-src '${scriptHash}'; style-src '${styleHash}'; img-src data:; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeMarkup(options.title || 'Network report')}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript>This report needs JavaScript to draw its map.</noscript>
<script type="application/json" id="data">${json}</script>
<script>${script}</script>
</body>
</html>
`;
}
