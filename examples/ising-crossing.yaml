# yaml-language-server: $schema=../schema/job.schema.json
title: The Ising transition in two dimensions
description: The Binder cumulants of all sizes cross near the critical point, beta = 0.4407.

model: ising
beta: { from: 0.38, to: 0.5, step: 0.01 } # side by side, in each task
replicas: 16
sweeps: 10000
measureEvery: 5
seed: 1

scan: # a task for each
  size: [8x8, 16x16, 32x32]
