// PBF files that osmium would not write.

import { deflateSync } from 'node:zlib';
import { PbfWriter } from 'pbf';

function message(write) {
  const pbf = new PbfWriter();
  write(pbf);
  return pbf.finish();
}

/** A `size` of null leaves the content unpacked. */
export function blob(type, content, size = content.length) {
  const body = message((pbf) => {
    if (size === null) return pbf.writeBytesField(1, content);
    pbf.writeVarintField(2, size);
    pbf.writeBytesField(3, deflateSync(content));
  });
  const header = message((pbf) => {
    pbf.writeStringField(1, type);
    pbf.writeVarintField(3, body.length);
  });
  return Buffer.concat([Buffer.of(0, 0, 0, header.length), header, body]);
}

export const pbfOf = (...blobs) => Buffer.concat([blob('OSMHeader', Buffer.from('\x22\x0aDenseNodes')), ...blobs]);

/** One way, from (1, 2) to (3, 4) in steps of the granularity. */
export function blockOf({ granularity, offset }) {
  const strings = message((pbf) => {
    for (const text of ['', 'highway', 'path']) pbf.writeStringField(1, text);
  });
  const nodes = message((pbf) => {
    pbf.writePackedSVarint(1, [7, 1]);
    pbf.writePackedSVarint(8, [2, 2]);
    pbf.writePackedSVarint(9, [1, 2]);
  });
  const way = message((pbf) => {
    pbf.writeVarintField(1, 5);
    pbf.writePackedVarint(2, [1]);
    pbf.writePackedVarint(3, [2]);
    pbf.writePackedSVarint(8, [7, 1]);
  });
  const groups = [message((pbf) => pbf.writeBytesField(2, nodes)), message((pbf) => pbf.writeBytesField(3, way))];
  return message((pbf) => {
    pbf.writeBytesField(1, strings);
    for (const group of groups) pbf.writeBytesField(2, group);
    pbf.writeVarintField(17, granularity);
    pbf.writeVarintField(19, offset);
    pbf.writeVarintField(20, offset);
  });
}
