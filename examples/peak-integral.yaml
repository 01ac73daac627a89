# yaml-language-server: $schema=../schema/job.schema.json
title: A narrowing peak in six dimensions
description: The integral is close to 1 at every width. Plain points miss the peak as it narrows, and VEGAS does not.
kind: integral
code: wgsl/peak.wgsl
box: [0, 1]
dimension: 6
count: 2^20
seed: 1
scan:
  method: [plain, vegas]
  constants:
    width: [0.1, 0.08, 0.06]
