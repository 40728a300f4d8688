/* An MPI program for --command: z^2 - 1/4, of which each rank adds its share. It fails unless it has
 * as many ranks as its argument says. */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char** argv) {
  int rank, size;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  if (argc < 2 || size != atoi(argv[1])) MPI_Abort(MPI_COMM_WORLD, 9);
  for (;;) {
    double z[3] = {0, 0, 0}, sum[2];
    if (rank == 0) z[2] = scanf("%lf %lf", &z[0], &z[1]);
    MPI_Bcast(z, 3, MPI_DOUBLE, 0, MPI_COMM_WORLD);
    if (z[2] != 2) break;
    double share[2] = {(z[0] * z[0] - z[1] * z[1] - 0.25) / size, 2 * z[0] * z[1] / size};
    MPI_Reduce(share, sum, 2, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
    if (rank == 0) printf("%.17g %.17g\n", sum[0], sum[1]);
    fflush(stdout);
  }
  MPI_Finalize();
  return 0;
}
