# yaml-language-server: $schema=../schema/job.schema.json
title: The entropy of the triangular antiferromagnet
description: Population annealing gives ln Z and the entropy, which tends to about 0.32 a site in a large lattice.
model: ising:coupling=-1
lattice: triangular
beta: { from: 0.25, to: 2, step: 0.25 }
population: 256
sweeps: 5
seed: 1
scan:
  size: [6x6, 12x12]
