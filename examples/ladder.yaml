# yaml-language-server: $schema=../schema/job.schema.json
title: An Ising ladder with open and periodic ends
description: A unit cell and an observable of your own.
model: ising
lattice:
  vectors: [[1]]
  sites: [[0], [0]]
  bonds:
    - { from: 0, to: 0, offset: [1] }
    - { from: 1, to: 1, offset: [1] }
    - { from: 0, to: 1, offset: [0], coupling: 0.5 }
size: [32]
temperature: [1.5, 2, 3]
correlation: 8
code: wgsl/aligned.wgsl
replicas: 32
sweeps: 4000
seed: 1
scan:
  boundary: [periodic, open]
