#!/usr/bin/env bash
# Runs studies as a Slurm job array, followed by a job that writes the report.
#
#   cluster/slurm.sh SHARDS CACHE [arguments of `dgvem run`...]
#
# Every node must see CACHE, the studies, and the same program: $DGVEM, or else `dgvem` on the path.
# Resources come from sbatch's own variables, such as SBATCH_PARTITION and SBATCH_MEM_PER_NODE.
# Each job gets $CPUS processors, or else as many as --threads asks for, or else one.
set -euo pipefail

# Slurm runs a copy of this script, with one of these two words first, and then the program, SHARDS and CACHE.
case "${1:-}" in
    shard-job) exec "$2" run --shard "$SLURM_ARRAY_TASK_ID/$3" --cache "$4" "${@:5}" ;;
    report-job) exec "$2" run --cache "$4" "${@:5}" ;;
esac

if [[ $# -lt 2 || ! $1 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: $0 SHARDS CACHE [arguments of dgvem run...]" >&2
    exit 2
fi
program=$(command -v "${DGVEM:-dgvem}") || { echo "error: cannot find dgvem; install it, or set DGVEM to its path" >&2; exit 2; }

threads=""
previous=""
for argument in "${@:3}"; do
    case $argument in
        --) break ;;
        --threads=*) threads=${argument#*=} ;;
        --cache | --cache=* | --shard | --shard=* | --dry-run)
            echo "error: this script does not pass on ${argument%%=*}; give it SHARDS and CACHE first" >&2
            exit 2
            ;;
    esac
    if [[ $previous == --threads ]]; then threads=$argument; fi
    previous=$argument
done
processors=${CPUS:-${threads:-1}}
if [[ ! $processors =~ ^[1-9][0-9]*$ || ! ${threads:-1} =~ ^[1-9][0-9]*$ || $previous == --threads ]]; then
    echo "error: CPUS and --threads take a whole number from 1" >&2
    exit 2
fi
if [[ -z $threads ]]; then set -- "$1" "$2" --threads "$processors" "${@:3}"; fi

submit() {
    # On a federation the job's number is followed by the cluster's name.
    sbatch --parsable --cpus-per-task "$processors" "$@" | cut -d ';' -f 1
}
array=$(submit --job-name dgvem-shard --array "0-$(($1 - 1))" --output "dgvem-shard-%A-%a.log" "$0" shard-job "$program" "$@")
# The report job runs even if a shard fails: it computes what is missing, or says why it cannot.
report=$(submit --job-name dgvem-report --dependency "afterany:$array" --output "dgvem-report-%j.log" "$0" report-job "$program" "$@")
echo "The shards are job $array. The verdicts will be in dgvem-report-$report.log."
