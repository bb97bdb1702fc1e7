#include "cluster.h"

#include <mpi.h>

static int started, rank, size = 1;
static MPI_Comm ranks;

static void join(MPI_Comm group) {
    MPI_Comm_rank(ranks = group, &rank);
    MPI_Comm_size(ranks, &size);
}

/* Starting MPI takes a good part of a second, so a run without a launcher leaves it alone. */
void cluster_start(void) {
    started = getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK");
    if (!started)
        return;
    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    join(MPI_COMM_WORLD);
}

/* MPI splits by numbers of 31 bits, so this takes three steps. */
void cluster_split(uint64_t job) {
    for (int step = 0; step < 3 && started; step++, job >>= 31) {
        MPI_Comm group;
        MPI_Comm_split(ranks, (int)(job & INT32_MAX), rank, &group);
        join(group);
    }
}

void cluster_stop(void) {
    if (started)
        MPI_Finalize();
}

unsigned cluster_rank(void) {
    return (unsigned)rank;
}

unsigned cluster_size(void) {
    return (unsigned)size;
}

void cluster_sum(uint64_t *values, size_t count) {
    if (started)
        MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_UINT64_T, MPI_SUM, ranks);
}

int cluster_max(int value) {
    if (started)
        MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT, MPI_MAX, ranks);
    return value;
}

void cluster_take_from(unsigned sender, void *data, size_t bytes) {
    enum { PIECE = 1 << 30 };
    for (size_t done = 0; done < bytes && started; done += PIECE)
        MPI_Bcast((char *)data + done, bytes - done < PIECE ? (int)(bytes - done) : PIECE, MPI_BYTE,
                  (int)sender, ranks);
}
