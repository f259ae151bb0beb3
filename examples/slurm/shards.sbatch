#!/bin/bash
#SBATCH --job-name=lrh
#SBATCH --nodes=1
#SBATCH --requeue
#
# Runs one shard of "lrh table" or "lrh graphs" for each task of a job array:
#
#   sbatch --array=0-63 shards.sbatch DIR 64 table --lattice sc --order 28 --quantity chi2
#   lrh merge DIR/*.lrh
#
# The number of shards is an argument, so that any of them can be submitted again
# (--array=7,31). A table's shard then resumes from its checkpoint in the cache.
# At order 28 a few shards need 3 GB for each core: give sbatch --mem-per-cpu=3G.
# LRH names the program if it is not on the PATH.
set -euo pipefail

if [ $# -lt 3 ] || [ -z "${SLURM_ARRAY_TASK_ID:-}" ]; then
  echo "usage: sbatch --array=0-(M-1) shards.sbatch DIR M table|graphs FLAGS..." >&2
  exit 2
fi
dir=$1
count=$2
shift 2

mkdir -p -- "$dir"
export GOMAXPROCS=${SLURM_CPUS_PER_TASK:-1}
exec "${LRH:-lrh}" "$@" --shard "$SLURM_ARRAY_TASK_ID/$count" --output "$dir/$SLURM_ARRAY_TASK_ID.lrh"
