#!/usr/bin/env bash
# Runs studies as a Slurm job array, followed by a job that writes the report.
#
#   cluster/slurm.sh SHARDS CACHE [arguments of `dgvem run`...]
#
# Every node must see CACHE, the studies, and the same program: $DGVEM, or else `dgvem` on the path.
# Resources come from sbatch's own variables, such as SBATCH_PARTITION and SBATCH_MEM_PER_NODE, and from CPUS.
set -euo pipefail

# Slurm runs a copy of this script, with one of these two words first.
case "${1:-}" in
    shard-job) exec "$2" run --threads "$SLURM_CPUS_PER_TASK" --shard "$SLURM_ARRAY_TASK_ID/$3" --cache "$4" "${@:5}" ;;
    report-job) exec "$2" run --threads "$SLURM_CPUS_PER_TASK" --cache "$4" "${@:5}" ;;
esac

if [[ $# -lt 2 || ! $1 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: $0 SHARDS CACHE [arguments of dgvem run...]" >&2
    exit 2
fi
program=$(command -v "${DGVEM:-dgvem}") || { echo "error: cannot find dgvem; install it, or set DGVEM to its path" >&2; exit 2; }

submit() {
    # On a federation the job's number is followed by the cluster's name.
    sbatch --parsable --cpus-per-task "${CPUS:-1}" "$@" | cut -d ';' -f 1
}
array=$(submit --job-name dgvem-shard --array "0-$(($1 - 1))" --output "dgvem-shard-%A-%a.log" "$0" shard-job "$program" "$@")
# The report job runs even if a shard fails: it computes what is missing, or says why it cannot.
report=$(submit --job-name dgvem-report --dependency "afterany:$array" --output "dgvem-report-%j.log" "$0" report-job "$program" "$@")
echo "The shards are job $array. The verdicts will be in dgvem-report-$report.log."
