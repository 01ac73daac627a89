# yaml-language-server: $schema=../schema/job.schema.json
title: An Asian call against its strike
kind: mean
code: wgsl/asian-call.wgsl
count: 2^18
seed: 1
scan:
  constants:
    strike: { from: 90, to: 110, step: 5 }
    volatility: [0.1, 0.2]
