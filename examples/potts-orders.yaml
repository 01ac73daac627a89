# yaml-language-server: $schema=../schema/job.schema.json
title: Continuous and first-order Potts transitions
description: >
  The transition is at beta = ln(1 + √q), and is of first order for q above 4.
  A histogram of the energy series shows two peaks there.

size: 12x12
update: heat-bath+tempering
replicas: 4
sweeps: 20000
measureEvery: 10
series: true
seed: 1

cases:
  - label: q = 3
    model: potts:q=3
    beta: { from: 0.9, to: 1.1, step: 0.025 }
  - label: q = 8
    model: potts:q=8
    beta: { from: 1.24, to: 1.4, step: 0.02 }
    sweeps: 40000
