# yaml-language-server: $schema=../schema/job.schema.json
title: A cut of a random graph
description: 60 vertices and 150 edges of weight ±1. Longer searches end at the best value more often.
kind: anneal
graph: graphs/random-60.txt
problem: max-cut
seed: 1
scan:
  sweeps: [8, 32, 128, 512]
