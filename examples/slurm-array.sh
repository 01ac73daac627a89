#!/usr/bin/env bash
# One shard of a study on each GPU. From a folder that all nodes share:
#
#   array=$(sbatch --parsable --array=1-8 slurm-array.sh study.yaml 8)
#   sbatch --dependency=afterok:"$array" --wrap 'montegpu merge shards/* --out results'
#
# Shards that ran out of time resume when they are submitted again: sbatch --array=3,7 slurm-array.sh study.yaml 8
#
#SBATCH --job-name=montegpu
#SBATCH --gpus=1
#SBATCH --cpus-per-task=2
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --signal=B:TERM@60
set -euo pipefail

job=${1:?give the job file}
shards=${2:?give the number of shards}

# With exec, the signal a minute before the time limit reaches montegpu, which saves a checkpoint and ends.
# A node whose driver is broken should fail, and not spend its hours on the CPU.
exec montegpu run "$job" --shard "$SLURM_ARRAY_TASK_ID/$shards" --out "shards/$SLURM_ARRAY_TASK_ID" \
  --device "${MONTEGPU_DEVICE:-hardware}"
