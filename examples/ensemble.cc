// A host in C++. It splits its ranks into pairs, and each pair runs its share of a model's replications.
//
//     c++ ensemble.cc $(pkg-config --cflags --libs dohs-mpi) -o ensemble && mpiexec -n 4 ./ensemble queue.so
#include <cstdio>
#include <dohs/mpi.h>
#include <memory>
#include <stdexcept>
#include <vector>

namespace
{

constexpr int replications = 6, ranks_per_group = 2;
constexpr double end_time = 200;

// The mean of the model's first statistic. Every rank of the group returns it, or throws, alike.
double replicate(const char *model, MPI_Comm group, uint64_t seed)
{
    std::unique_ptr<dohs_sim, decltype(&dohs_sim_destroy)> owner(dohs_sim_create(), dohs_sim_destroy);
    dohs_sim *sim = owner.get();
    if (!sim)
        throw std::bad_alloc();
    if (dohs_sim_use_mpi(sim, group) || dohs_sim_set_seed(sim, seed) || dohs_sim_load(sim, model) ||
        dohs_sim_run(sim, end_time))
        throw std::runtime_error(dohs_sim_error(sim));
    const dohs_statistic *first = dohs_sim_statistic(sim, 0);
    if (!first)
        throw std::runtime_error("the model observes nothing");
    return first->mean;
}

void run_ensemble(const char *model)
{
    int rank, ranks;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    const int groups = (ranks + ranks_per_group - 1) / ranks_per_group, my_group = rank / ranks_per_group;
    MPI_Comm group;
    MPI_Comm_split(MPI_COMM_WORLD, my_group, rank, &group);

    std::vector<double> mine(replications), means(replications);
    for (int i = my_group; i < replications; i += groups) {
        const double mean = replicate(model, group, i + 1);
        if (rank % ranks_per_group == 0)
            mine[i] = mean;
    }
    MPI_Comm_free(&group);

    MPI_Reduce(mine.data(), means.data(), replications, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
    for (int i = 0; rank == 0 && i < replications; i++)
        std::printf("seed %d mean %.9g\n", i + 1, means[i]);
}

} // namespace

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv); // enough for one thread per rank
    try {
        if (argc != 2)
            throw std::runtime_error("usage: ensemble MODEL.so");
        run_ensemble(argv[1]);
    } catch (const std::exception &error) {
        std::fprintf(stderr, "ensemble: %s\n", error.what());
        MPI_Abort(MPI_COMM_WORLD, 1); // other groups may be waiting for this one
    }
    MPI_Finalize();
}
