// The flags that say how files are read and what is written.

import { type Declaration, repeated } from './declaration.js';

export interface FileFlags {
  layer?: string;
  encoding?: string;
  ways?: string[];
  output?: string;
  changes?: string;
  findings?: string;
  dropped?: string;
  nodes?: string;
  report?: string;
  sources?: boolean;
  routing?: boolean;
  others?: boolean;
  json?: boolean;
  quiet?: boolean;
}

export const FILE_FLAGS = {
  layer: ['--layer <name>', 'the layer to read, in a file that has several of lines'],
  encoding: ['--encoding <name>', "the encoding of the input's text, such as windows-1250"],
  ways: ['--ways <keys>', 'in OpenStreetMap, read the ways that have any of these keys (default: highway)', repeated],
  output: ['-o, --output <file>', 'where to write the result (default: standard output)'],
  changes: ['--changes <file>', 'write the changes as points'],
  findings: ['--findings <file>', 'write the findings as points'],
  findingsAsOutput: ['-o, --output <file>', 'the same as --findings'],
  dropped: ['--dropped <file>', 'write the dropped islands'],
  nodes: ['--nodes <file>', 'write the nodes as points'],
  report: ['--report <file>', 'write a map as one HTML file'],
  sources: ['--sources', 'add to each line the indices of the input features that it came from'],
  routing: ['--routing', 'add to each line its node ids and its length'],
  others: ['--no-others', 'leave out the features that are not lines'],
  json: ['--json', 'print the counts and the findings as JSON'],
  quiet: ['-q, --quiet', 'print no summary and no progress'],
} satisfies Record<string, Declaration>;

/** Every command takes these. */
export const FILE_OPTIONS: (keyof typeof FILE_FLAGS)[] = ['layer', 'encoding', 'ways', 'quiet'];
