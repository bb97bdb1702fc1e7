#include "cluster.h"

#include <mpi.h>

static int started, rank, size = 1;

/* Starting MPI takes a good part of a second, so a run without a launcher leaves it alone. */
void cluster_start(void) {
    started = getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK");
    if (!started)
        return;
    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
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
        MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
}

int cluster_max(int value) {
    if (started)
        MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
    return value;
}

void cluster_take_from(unsigned sender, void *data, size_t bytes) {
    enum { PIECE = 1 << 30 };
    for (size_t done = 0; done < bytes && started; done += PIECE)
        MPI_Bcast((char *)data + done, bytes - done < PIECE ? (int)(bytes - done) : PIECE, MPI_BYTE,
                  (int)sender, MPI_COMM_WORLD);
}
