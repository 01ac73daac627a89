# yaml-language-server: $schema=../schema/job.schema.json
title: The overlap of a small spin glass
description: 256 samples of ±J bonds at each size, in four tasks that are merged into one average.
model: ising
randomBonds: bimodal
temperature: [1, 1.2, 1.5, 2]
update: metropolis+tempering
overlap: true
samples: 64
warmup: 1000
sweeps: 1000
seed: 1
scan:
  size: [3x3x3, 4x4x4]
  firstSample: { from: 0, to: 192, step: 64 }
