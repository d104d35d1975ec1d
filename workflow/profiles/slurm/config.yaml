# gwurt run --profile workflow/profiles/slurm
# Memory and run time stand in the rules. Downloads and publishing run on the submitting host.
executor: slurm
jobs: 32
latency-wait: 60
# Most clusters also want:
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition
