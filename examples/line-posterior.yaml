# yaml-language-server: $schema=../schema/job.schema.json
title: How a prior pulls the slope of a line
kind: posterior
code: wgsl/line.wgsl
data: wgsl/line.csv
bounds: [[-inf, inf], [-inf, inf], [0, inf]]
warmup: 1000
sweeps: 2000
draws: 20
seed: 1
scan:
  constants:
    slope_width: [0.2, 0.5, 1]
