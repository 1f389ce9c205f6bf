#!/bin/sh
# usage: grass --tmp-location XY --exec sh grass.sh IN OUT TOLERANCE
set -e
v.in.ogr -o -t input="$1" output=raw
# -c follows the snap with break, rmdupl and rmsa, and mends more than one pass of each.
v.clean -c input=raw output=cleaned tool=snap,rmdangle threshold="$3,$3"
v.build.polylines input=cleaned output=merged
v.out.ogr -s -c input=merged output="$2" format=GeoJSON
