import { enclosures } from '../../analysis/enclosures/enclosures.js';
import { writeOutputs } from '../../files/output/write.js';
import type { Job } from '../job.js';
import { layerOutput } from '../results.js';
import { grouped, row, spaceRow, spellAmount } from '../summary.js';

export async function runEnclosures(job: Job): Promise<void> {
  const { network, flags, options, terminal } = job;
  terminal.progress('Tracing the blocks');
  const blocks = enclosures(network, options);
  terminal.clear();
  await writeOutputs([layerOutput(flags.output, blocks, job, 'enclosures')]);
  const area = blocks.features.reduce((sum, { properties }) => sum + properties.area, 0);
  const found = `${grouped(blocks.features.length)}, with an area of ${spellAmount(area)}`;
  terminal.summarise([spaceRow(network), row('lines', grouped(network.size)), row('enclosures', found)].join('\n'));
}
