# shellcheck shell=bash
# Sourced after cli.sh by tests of sparsegb-mpi. It skips the test without that program, or with an
# mpirun that is neither Open MPI's (4 or 5) nor MPICH's.

# shellcheck disable=SC2154 # cli.sh sets these
mpi_program=$(dirname "$program")/sparsegb-mpi
if [[ ! -x $mpi_program || ! $(mpirun --version 2>&1) =~ "Open MPI"|HYDRA ]]; then
    echo "sparsegb-mpi was not built, or mpirun is of an unknown kind"
    exit 77
fi

# Shared memory between ranks, loopback to the launcher, and no remote shell. The launcher's files go
# with the test's, even after a rank is killed. Each MPI ignores the variables of the others.
# shellcheck disable=SC2154
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo \
    PMIX_MCA_ptl_tcp_if_include=lo OMPI_MCA_plm=^slurm OMPI_MCA_ras=^slurm \
    OMPI_MCA_plm_rsh_agent=false OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_orte_execute_quiet=1 \
    OMPI_MCA_orte_tmpdir_base=$scratch OMPI_MCA_btl_vader_backing_directory=$scratch \
    OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_MCA_odls_base_sigkill_timeout=0 \
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export PRTE_MCA_plm_ssh_agent=false PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe \
    PRTE_MCA_prte_tmpdir_base=$scratch
export HYDRA_LAUNCHER=fork HYDRA_IFACE=lo UCX_TLS=self,sm FI_PROVIDER=shm
# Open MPI leaks. The tests that run ranks as threads check the library's memory.
export ASAN_OPTIONS=${ASAN_OPTIONS:+$ASAN_OPTIONS:}detect_leaks=0

# The outer `timeout` only keeps a broken build from hanging the suite.
launch=(timeout -k 5 100 mpirun --bind-to none)

# on_ranks COUNT ARGUMENT...
on_ranks() {
    "${launch[@]}" -n "$1" "$mpi_program" "${@:2}"
}
