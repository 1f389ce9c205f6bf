import type { Finding } from '../../analysis/finding.js';
import { inBatches } from '../../files/batches.js';
import { type Output, writeOutputs } from '../../files/output/write.js';
import { featureOutput } from '../../files/write-features.js';
import { changesToGeoJSON, nodesToGeoJSON } from '../../geojson/layers.js';
import { SCHEMA_MEMBER, schemaOf } from '../../geojson/schema.js';
import { lazyGeoJSON } from '../../geojson/to-geojson.js';
import type { Network } from '../../network/types.js';
import { type RepairResult, repair } from '../../repairs/repair.js';
import type { Job } from '../job.js';
import { withNodesInOrder } from '../large/node-order.js';
import { checkRoomForCopy } from '../memory.js';
import { checkReportSize, layerOutput, outputOptions, reportOutput } from '../results.js';
import { repairSummary, sizeOf, tallyOf } from '../summary.js';
import { settleTolerance, toleranceRows } from '../tolerance.js';

/** A command without a tolerance is checked for the faults that need none. */
async function remainingFindings({ network, options }: Job): Promise<Finding[]> {
  const { diagnose } = await import('../../analysis/diagnose.js');
  const { extension: _extension, split: _split, outlets: _outlets, ...shared } = options;
  checkRoomForCopy(network);
  return diagnose(network, { ...shared, tolerance: Number(options.tolerance ?? 0) }).findings;
}

export async function runRepair(job: Job, step: (network: Network, options: never) => RepairResult): Promise<void> {
  const { network, flags, terminal } = job;
  const size = terminal.quiet ? undefined : sizeOf(network);
  checkReportSize(job);
  if (flags.report) checkRoomForCopy(network);
  const before = flags.report ? network.copy() : undefined;
  await settleTolerance(job);
  terminal.progress('Repairing');
  const result = step(network, job.options as never);
  job.review(result);
  const { changes, dropped } = result;

  terminal.progress('Writing');
  const { sources, routing, others, nodeId } = flags;
  const showsNodes = routing || flags.nodes !== undefined || nodeId !== undefined;
  const written = step === repair && showsNodes ? withNodesInOrder(network) : network;
  const { members, features } = lazyGeoJSON(written, {
    sources,
    routing,
    others,
    nodeId,
    onWarning: (message) => terminal.warn(message),
  });
  const outputs: Output[] = [
    featureOutput(flags.output, { members, batches: () => inBatches(features) }, outputOptions(job, members)),
  ];
  if (flags.changes) outputs.push(layerOutput(flags.changes, changesToGeoJSON(changes, network), job, 'changes'));
  if (flags.nodes) outputs.push(layerOutput(flags.nodes, nodesToGeoJSON(written, { nodeId }), job, 'nodes'));
  if (flags.dropped && dropped) {
    const typed = { ...dropped, [SCHEMA_MEMBER]: schemaOf(members) };
    outputs.push(layerOutput(flags.dropped, typed, job, 'dropped'));
  }
  if (before) outputs.push(await reportOutput(job, { before, changes, findings: await remainingFindings(job) }));
  if (flags.output === undefined) terminal.clear();
  await writeOutputs(outputs);
  if (size) terminal.summarise([...toleranceRows(job), repairSummary(job, tallyOf(network, size, changes))].join('\n'));
}
