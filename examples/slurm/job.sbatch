#!/bin/bash
# A run that may need more than one allocation. Five minutes before the limit Slurm sends SIGUSR1, dohs-run saves
# and exits with 75, and the job puts itself back in the queue, until the run is done.
#
#     sbatch job.sbatch chcs levels=7 patients=1e6
#     sbatch --ntasks 64 --time 2-00:00:00 job.sbatch model.c --until 1e9
#
# To go on from a job that was cancelled or that failed, name its files: sbatch --export=ALL,RUN=dohs-1234 ...
#
#SBATCH --job-name=dohs
#SBATCH --ntasks=8
#SBATCH --time=4:00:00
#SBATCH --signal=USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=dohs-%j.out

run=${RUN:-dohs-$SLURM_JOB_ID} # a requeued job keeps its number
threads=${SLURM_CPUS_PER_TASK:-1}

# With Open MPI, use --mpi=pmix. Without --wait, the ranks would wait out the job for one that has died.
# --kill-on-bad-exit would end them too, but its signal could then take the place of the status 75.
srun --mpi=pmi2 --cpus-per-task="$threads" --wait=30 --kill-on-bad-exit=0 \
    dohs-run --threads "$threads" --checkpoint "$run.checkpoint" --continue --checkpoint-every 30:00 \
    --log "$run.log" --report "$run.json" "$@"
status=$?

if ((status == 75)); then
    # The number of an array's last task is also that of the whole array.
    exec scontrol requeue "${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}"
fi
exit "$status"
