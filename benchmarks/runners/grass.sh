#!/bin/sh
# usage: grass --tmp-location XY --exec sh grass.sh IN OUT TOLERANCE
set -e
v.in.ogr -o -t input="$1" output=raw
v.clean input=raw output=cleaned tool=snap,break,rmdupl,rmdangle threshold="$3,0,0,$3"
v.build.polylines input=cleaned output=merged
v.out.ogr -s -c input=merged output="$2" format=GeoJSON
